namespace Cyl.Host.Samples;

/// <summary>The rows that have a value, yet were set aside because they cannot count as points.</summary>
/// <param name="HasCalms">Whether any were set aside for their low value.</param>
/// <param name="Rows">The calms and the rows without an angle, as far as they are known.</param>
/// <param name="CalmThreshold">The threshold that the user gave.</param>
internal sealed record Omissions(bool HasCalms, WrittenRows? Rows = null, double? CalmThreshold = null)
{
    public static Omissions None { get; } = new(HasCalms: false);

    /// <summary>Those of <see cref="Rows"/>, if any were read.</summary>
    public Covariates? Covariates { get; init; }

    /// <summary>The number of known observations.</summary>
    public double Size => Rows?.Weights?.Sum() ?? Rows?.Count ?? 0;
}
