using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The heavy-tailed model of Imoto, Shimizu and Abe (2019).</summary>
public sealed class CylindricalPareto : ICylindricalModel, IFormula, IStartingValues
{
    /// <inheritdoc />
    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        // f = √(1 − κ²) / (2παx) · (x/β)^(1/α) · (1 + ξP)^−(1/ξ + 1), with ξ = τ/α and P = (x/β)^(1/α)
        // · (1 − κ cos(θ − μ)).
        Term alpha = p["alpha"], kappa = p["kappa"], xi = p["tau"] / alpha;
        Term logPower = Log(value / p["beta"]) / alpha, tilt = 1 - kappa + kappa * Versine(angle - p["mu"]);
        Term power = Exp(logPower) * tilt, y = xi * power;

        // The decay is log(1 + y) / ξ. Its series holds through τ = 0, where it is P.
        Term series = power * (1 - y * (1.0 / 2 - y * (1.0 / 3 - y * (1.0 / 4 - y * (1.0 / 5 - y / 6)))));
        Term decay = Choose(y < 1e-3, series, LogSumExp(0, Log(xi) + logPower + Log(tilt)) / xi, joinsSmoothly: true);
        return Log((1 - kappa) * (1 + kappa)) / 2 - Log(Tau * alpha * value) + logPower - (1 + xi) * decay;
    }

    /// <inheritdoc />
    public string Name => "CylindricalPareto";

    /// <inheritdoc />
    public string Description => "Pareto-type value, wrapped Cauchy angle (Imoto, Shimizu and Abe 2019)";

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Scale("beta"),
        Parameter.Between("tau", 0, double.PositiveInfinity),
        Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", phase: "mu", upper: 1, includesUpper: false),
    ];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels { get; } =
    [
        // The WeiSSVM with λ = 0, in these parameters.
        new("SymmetricWeiSSVM", Constraint.Fix("tau", 0))
        {
            Reference = TestReference.EdgeMixture,
            ParameterNote = "Its alpha, beta and kappa are the WeiSSVM's 1/alpha, 1/beta and tanh kappa.",
        },
        new("JohnsonWehrly", Constraint.Fix("alpha", 1), Constraint.Fix("tau", 0))
        {
            IsPlugin = true,
            Reference = TestReference.EdgeMixture,
            Embed = p => [1, 1 / p[0], 0, p[1], Math.Min(Math.Tanh(p[2]), Math.BitDecrement(1))],
        },
    ];

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new ParetoDistribution(this, parameters);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data)
    {
        var moments = new SkewedPowerStarts(data);
        (double rate, double mu, double kappa) = moments.ForPower(moments.WeibullShape);
        (double largestLog, double mean, _) = SampleMoments.OfLogs(data);

        // A Weibull tail, then a log-logistic one (τ = α), whose log has the standard deviation απ / √3.
        double alpha = moments.LogDeviation / 1.81, length = Math.Min(moments.ResultantLength, 0.999);
        return
        [
            [1 / moments.WeibullShape, 1 / rate, 0, mu, Math.Tanh(kappa)],
            [alpha, Math.Exp(largestLog + mean), alpha, moments.MeanDirection, 2 * length / (1 + length * length)],
        ];
    }
}
