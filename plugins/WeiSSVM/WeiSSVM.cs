using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The Weibull sine-skewed von Mises model of Abe and Ley.</summary>
public sealed class WeiSSVM : ICylindricalModel, IFormula, IFastLikelihood, IStartingValues
{
    /// <inheritdoc />
    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term alpha = p["alpha"], kappa = p["kappa"], d = angle - p["mu"];
        Term power = Pow(p["beta"] * value, alpha);
        return Log(alpha * power / value) - Log(Tau) - LogCosh(kappa) + LogSineSkew(p["lambda"], d)
            - power * TiltFactor(kappa, d);
    }

    /// <inheritdoc />
    public string Name => "WeiSSVM";

    /// <inheritdoc />
    public string Description => "Weibull sine-skewed von Mises (Abe and Ley)";

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", phase: "mu", negates: ["lambda"]),
        Parameter.Between("lambda", -1, 1),
    ];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels { get; } =
    [
        new("JohnsonWehrly", Constraint.Fix("alpha", 1), Constraint.Fix("lambda", 0)) { IsPlugin = true },
        new("Independence", Constraint.Fix("kappa", 0)),
    ];

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new SkewedPowerLikelihood(data, isGeneralized: false);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data)
    {
        var moments = new SkewedPowerStarts(data);
        double alpha = moments.WeibullShape;
        (double beta, double mu, double kappa) = moments.ForPower(alpha);

        // The data's direction may come from the tilt, from the skew (which peaks a quarter turn from μ), or from both.
        return
        [
            [alpha, beta, mu, kappa, 0],
            [alpha, beta, mu - 0.5 / Math.Cosh(kappa), kappa, 0.8],
            [alpha, beta, mu + 0.5 / Math.Cosh(kappa), kappa, -0.8],
            [alpha, beta, moments.MeanDirection - Math.PI / 2, 0.1, Math.Min(2 * moments.ResultantLength, 0.8)],
        ];
    }

    private sealed class Member(IFormula model, ReadOnlySpan<double> parameters)
        : SkewedPowerDistribution(model, parameters)
    {
        protected override (double K, double Gamma, double Lambda) Shape =>
            (1, Parameters["alpha"], Parameters["lambda"]);

        // The angle is sine-skewed wrapped Cauchy; given it, (βX)^α times the tilt is exponential.
        public override (double Angle, double Value) Sample(Random random)
        {
            double d = random.SineSkew(random.NextWrappedCauchy(Known.Tilt.Kappa), Known.Lambda);
            return Known.Point(d, Math.Log(random.NextExponential()));
        }
    }
}
