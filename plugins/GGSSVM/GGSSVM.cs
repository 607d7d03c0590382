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
        // log X has the standard deviation √ψ′(k) / γ, and ψ′(k) is roughly (1 + 1/k) / k.
        var moments = new SkewedPowerStarts(data);
        double PowerFor(double k) => Math.Sqrt((1 + 1 / k) / k) / moments.LogDeviation;
        double r = Math.Min(moments.ResultantLength, 1 - 1e-9), direction = moments.MeanDirection;
        foreach (double k in (double[])[1, 0.15, 0.02])
        {
            double gamma = PowerFor(k);
            (double beta, double mu, double kappa) = moments.ForPower(gamma, k);
            yield return [k * gamma, beta, gamma, mu, Math.Min(kappa, 3), Math.Clamp(2 * r * Math.Sin(direction - mu), -0.8, 0.8)];
            if (k < 1)
                yield return [k * gamma, beta, gamma, direction - Math.PI / 2, 0.1, Math.Min(2 * r, 0.8)];
        }

        // At large k the angle is sine-skewed von Mises with concentration kκ, which tends to have a maximum for each sign of λ.
        const double Large = 30;
        double power = PowerFor(Large), rate = moments.ForPower(power, Large).Beta, concentration = r * (2 - r * r) / (1 - r * r);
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
            gamma = Math.Sqrt(gamma * Math.Max(1e-3 / deviation, -2 * Math.Log(Math.Min(gamma * deviation, 0.5)) / 640));
        (lower[Gamma], upper[Gamma], upper[Kappa]) = (gamma, 1e6 / deviation, 20);
    }
}
