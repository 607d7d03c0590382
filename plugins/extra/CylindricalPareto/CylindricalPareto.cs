namespace Cyl.Plugins;

/// <summary>The heavy-tailed model of Imoto, Shimizu and Abe (2019).</summary>
public sealed class CylindricalPareto : ICylindricalModel, IFastLikelihood, IStartingValues
{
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
        new("SymmetricWeiSSVM", Constraint.Fix("tau", 0)) { Reference = TestReference.EdgeMixture },
        new("JohnsonWehrly", Constraint.Fix("alpha", 1), Constraint.Fix("tau", 0))
        {
            IsPlugin = true,
            Reference = TestReference.EdgeMixture,
            Embed = p => [1, 1 / p[0], 0, p[1], Math.Min(Math.Tanh(p[2]), Math.BitDecrement(1))],
        },
    ];

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new ParetoDistribution(parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new ParetoLikelihood(data);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data)
    {
        var moments = new SkewedPowerStarts(data);
        (double rate, double mu, double kappa) = moments.ForPower(moments.WeibullShape);
        (double top, double mean, _) = SampleMoments.OfLogs(data);

        // A Weibull tail, then a log-logistic one (τ = α), whose log has the standard deviation απ / √3.
        double alpha = moments.LogDeviation / 1.81, length = Math.Min(moments.ResultantLength, 0.999);
        return
        [
            [1 / moments.WeibullShape, 1 / rate, 0, mu, Math.Tanh(kappa)],
            [alpha, Math.Exp(top + mean), alpha, moments.MeanDirection, 2 * length / (1 + length * length)],
        ];
    }
}
