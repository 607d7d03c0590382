using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The generalized gamma sine-skewed von Mises model of Abe and Ley.</summary>
public sealed class GGSSVM : ICylindricalModel, IFormula, IFastLikelihood, IStartingValues, ISearchLimits
{
    private const int Gamma = 2, Kappa = 4;

    /// <inheritdoc />
    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        // f = C (1 + λ sin d) x^(α−1) exp(−(βx)^γ (1 − tanh κ cos d)). Measured from its mean k, the power leaves no
        // large terms to cancel.
        Term gamma = p["gamma"], kappa = p["kappa"], d = angle - p["mu"];
        Term k = p["alpha"] / gamma, y = gamma * Log(p["beta"] * value) - Log(k);
        Term excess = ExpM1(y) * TiltFactor(kappa, d) - Tanh(kappa) * Cos(d) - y;
        return Computed(LogConstant, k, kappa) + Log(gamma / (Tau * value)) + LogSineSkew(p["lambda"], d) - k * excess;
    }

    /// <inheritdoc />
    public string Name => "GGSSVM";

    /// <inheritdoc />
    public string Description => "Generalized gamma sine-skewed von Mises (Abe and Ley)";

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        Parameter.Positive("gamma"),
        Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", phase: "mu", negates: ["lambda"]),
        Parameter.Between("lambda", -1, 1),
    ];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels { get; } =
        [new("WeiSSVM", Constraint.Tie("gamma", to: "alpha")) { IsPlugin = true }];

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new SkewedPowerLikelihood(data, isGeneralized: true);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data)
    {
        // Maxima lie anywhere between the log-normal limit (k = α/γ large) and a sharp upper cut-off (k small).
        // log X has the standard deviation √ψ′(k) / γ, and ψ′(k) is roughly (1 + 1/k) / k.
        var moments = new SkewedPowerStarts(data);
        double PowerFor(double k) => Math.Sqrt((1 + 1 / k) / k) / moments.LogDeviation;
        double r = Math.Min(moments.ResultantLength, 1 - 1e-9), direction = moments.MeanDirection;
        foreach (double k in (double[])[1, 0.15, 0.02])
        {
            double gamma = PowerFor(k);
            (double beta, double mu, double kappa) = moments.ForPower(gamma, k);
            yield return [k * gamma, beta, gamma, mu, Math.Min(kappa, 3),
                Math.Clamp(2 * r * Math.Sin(direction - mu), -0.8, 0.8)];
            if (k < 1)
                yield return [k * gamma, beta, gamma, direction - Math.PI / 2, 0.1, Math.Min(2 * r, 0.8)];
        }

        // At large k the angle is sine-skewed von Mises with concentration kκ, which tends to have a maximum for each
        // sign of λ.
        const double Large = 30;
        double power = PowerFor(Large);
        double rate = moments.ForPower(power, Large).Beta;
        double concentration = r * (2 - r * r) / (1 - r * r);
        foreach (double lambda in (double[])[0.95, 0, -0.95])
            yield return [Large * power, rate, power, direction - Math.Atan(lambda / concentration),
                Math.Asinh(concentration / Large), lambda];
    }

    /// <inheritdoc />
    public void Narrow(Observations data, Span<double> lower, Span<double> upper)
    {
        // Toward the log-normal limit, log β grows as −2 log(γ·deviation) / γ, and must stay below the largest double.
        double deviation = SampleMoments.OfLogs(data).Deviation, gamma = 0.01 / deviation;
        for (int round = 0; round < 20; round++)
            gamma =
                Math.Sqrt(gamma * Math.Max(1e-3 / deviation, -2 * Math.Log(Math.Min(gamma * deviation, 0.5)) / 640));
        (lower[Gamma], upper[Gamma], upper[Kappa]) = (gamma, 1e6 / deviation, 20);
    }

    // k log k − k − log Γ(k) − log(coshᵏκ P_{k−1}(cosh κ)), of k and κ.
    private static double LogConstant(double[] at, Span<double> gradient, Span<double> hessian)
    {
        (double stirling, double derivative, double curvature) = Stirling.At(at[0]);
        var legendre = TiltIntegral.At(at[0], at[1]);
        if (!gradient.IsEmpty)
            (gradient[0], gradient[1]) = (derivative - legendre.ByK, -legendre.ByKappa);
        if (!hessian.IsEmpty)
        {
            (hessian[0], hessian[3]) = (curvature - legendre.ByKK, -legendre.ByKappaKappa);
            hessian[1] = hessian[2] = -legendre.ByKKappa;
        }
        return stirling - legendre.Value;
    }

    private sealed class Member(IFormula model, ReadOnlySpan<double> parameters)
        : SkewedPowerDistribution(model, parameters)
    {
        private RejectionSampler? offsets;

        protected override (double K, double Gamma, double Lambda) Shape =>
            (Parameters["alpha"] / Parameters["gamma"], Parameters["gamma"], Parameters["lambda"]);

        // The angle is sine-skewed Jones-Pewsey, whose symmetric part falls from 0 to π; given it, (βX)^γ times the
        // tilt is Gamma(k).
        public override (double Angle, double Value) Sample(Random random)
        {
            offsets ??= new RejectionSampler(LogSymmetricPart, (from, _) => LogSymmetricPart(from), 0, Math.PI);
            double d = random.SineSkew(offsets.Sample(random), Known.Lambda);
            return Known.Point(d, random.NextLogGamma(Known.K));
        }

        private double LogSymmetricPart(double d) => -Known.K * Known.Tilt.LogAt(d);
    }
}
