namespace Cyl.Host;

/// <summary>The model to use for each of the two questions that a comparison answers.</summary>
/// <param name="Law">
/// The best distribution of one row, for sectors, quantiles and energy. It is never a hidden Markov model, and is null
/// if no other is ranked.
/// </param>
/// <param name="Sequence">
/// The best model of the rows in their order, for states and dwell times. It is null unless a hidden Markov model is
/// ranked and beats the law.
/// </param>
public sealed record Answers(string? Law, string? Sequence)
{
    /// <summary>What the two are called in results and on the command line.</summary>
    internal const string OfLaw = "law", OfSequence = "sequence";
}

/// <summary>How well a model's law of one row describes the rows. A figure is null if it could not be found.</summary>
public sealed record AdequacyResult
{
    /// <summary>The model's mean value over the sample's, less 1; null if some value is negative.</summary>
    public double? MeanError { get; init; }

    /// <summary>The same for the mean cube, which the energy of a flow follows.</summary>
    public double? MeanCubeError { get; init; }

    /// <summary>The share of the rows that would have to change their sector or class to match the model.</summary>
    public double? MisplacedShare { get; init; }

    /// <summary>
    /// The misplaced share that chance exceeds in about one such record in twenty, if the model is true.
    /// </summary>
    public double? MisplacedByChance { get; init; }

    /// <summary>Whether the misfit is large enough to matter, and larger than chance is likely to make it.</summary>
    public bool IsPoor { get; init; }

    /// <summary>For a hidden Markov model: the larger lag-1 autocorrelation of its two one-step residuals.</summary>
    public double? ResidualLagOne { get; init; }

    /// <summary>The p-value for no such autocorrelation: from the bootstrap if there was one.</summary>
    public double? MemoryPValue { get; init; }
}
