namespace Cyl.Host;

/// <summary>A likelihood ratio test of a submodel within a larger model.</summary>
public sealed record TestResult
{
    /// <summary>The submodel's name.</summary>
    public required string Null { get; init; }

    /// <summary>The larger model's name.</summary>
    public required string Alternative { get; init; }

    /// <summary>The constraints, such as "alpha = 1, lambda = 0".</summary>
    public string Hypothesis { get; init; } = "";

    /// <summary>Twice the difference in log-likelihood; never negative.</summary>
    public double Statistic { get; init; }

    /// <summary>The difference in the number of free parameters.</summary>
    public int Df { get; init; }

    /// <summary>The distribution behind <see cref="PValue"/>.</summary>
    public TestReference Reference { get; init; }

    /// <summary>
    /// The large-sample p-value; null when only the bootstrap applies. Below about 1e-308 it is 0: see
    /// <see cref="Log10PValue"/>.
    /// </summary>
    public double? PValue { get; init; }

    /// <summary>The p-value's logarithm to base 10, accurate however small it is.</summary>
    public double? Log10PValue { get; init; }

    /// <summary>
    /// The p-value that allows for dependent rows; null if they are taken as independent, or if no χ² law holds.
    /// </summary>
    public double? RobustPValue { get; init; }

    /// <summary>
    /// The statistic over the mean factor by which the dependence inflates it; null with <see cref="RobustPValue"/>.
    /// </summary>
    public double? RobustStatistic { get; init; }

    /// <summary>
    /// (1 + replicates at least as extreme) / (1 + replicates that were fitted); null without a bootstrap, and on a
    /// series unless the alternative is a hidden Markov model.
    /// </summary>
    public double? BootstrapPValue { get; init; }

    /// <summary>The bootstrap replicates that could not be fitted; null without a bootstrap.</summary>
    public int? BootstrapFailed { get; init; }
}
