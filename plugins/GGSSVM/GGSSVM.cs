namespace Cyl.Plugins;

/// <summary>The generalized gamma sine-skewed von Mises model of Abe and Ley.</summary>
public sealed class GGSSVM : ICylindricalModel, IFastLikelihood, IStartingValues, ISearchLimits
{
    private const int Gamma = 2, Kappa = 4;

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
    public IReadOnlyList<Submodel> Submodels { get; } = [new("WeiSSVM", Constraint.Tie("gamma", to: "alpha")) { IsPlugin = true }];

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
        new GGSSVMDistribution(parameters[0], parameters[1], parameters[2], parameters[3], parameters[4], parameters[5]);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new SkewedPowerLikelihood(data, isGeneralized: true);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data)
    {
        // Maxima lie anywhere between the log-normal limit (k = α/γ large) and a sharp upper cut-off (k small).
        var moments = new SkewedPowerStarts(data);
        foreach (double k in (double[])[1, 8, 0.15, 0.02])
        {
            // log X has the standard deviation √ψ′(k) / γ, and ψ′(k) is roughly (1 + 1/k) / k.
            double gamma = Math.Sqrt((1 + 1 / k) / k) / moments.LogDeviation;
            (double beta, double mu, double kappa) = moments.ForPower(gamma, k);
            kappa = Math.Min(kappa / Math.Sqrt(Math.Max(k, 1)), 3);
            yield return [k * gamma, beta, gamma, mu, kappa, Math.Clamp(2 * moments.ResultantLength * Math.Sin(moments.MeanDirection - mu), -0.8, 0.8)];
            yield return [k * gamma, beta, gamma, moments.MeanDirection - Math.PI / 2, 0.1, Math.Min(2 * moments.ResultantLength, 0.8)];
        }
    }

    /// <inheritdoc />
    public void Narrow(Observations data, Span<double> lower, Span<double> upper)
    {
        // Toward the log-normal limit, log β grows as −2 log(γ·deviation) / γ, and must stay below the largest double.
        double deviation = SampleMoments.OfLogs(data).Deviation, gamma = 0.01 / deviation;
        for (int round = 0; round < 20; round++)
            gamma = Math.Sqrt(gamma * Math.Max(1e-3 / deviation, -2 * Math.Log(Math.Min(gamma * deviation, 0.5)) / 640));
        (lower[Gamma], upper[Gamma], upper[Kappa]) = (gamma, 1e6 / deviation, 20);
    }
}
