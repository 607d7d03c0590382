namespace Cyl.Host;

/// <summary>Whether neighbouring rows may be correlated.</summary>
public enum RowDependence
{
    /// <summary>
    /// A series if the rows look like one and are not merely sorted, or if they belong to several tracks.
    /// </summary>
    Auto,

    /// <summary>Independent rows, whatever they look like.</summary>
    Independent,

    /// <summary>A series, or a series in each track.</summary>
    Series,
}

/// <summary>How the rows were taken to go together.</summary>
public sealed record DependenceSummary
{
    /// <summary>
    /// With fewer effective rows than the first, intervals get a warning. Below the second they are withheld.
    /// </summary>
    internal const double FewRows = 30, TooFewRows = 5;

    /// <summary>Independent, or a series. Only a series has robust errors and p-values.</summary>
    public RowDependence Rows { get; init; }

    /// <summary>
    /// The largest correlation between neighbouring rows, among the value and the direction's coordinates.
    /// </summary>
    public double LagOne { get; init; }

    /// <summary>
    /// About how many independent rows would tell as much; null if the rows are taken as independent.
    /// </summary>
    public double? EffectiveRows { get; init; }

    /// <summary>
    /// Whether the robust figures rest on how whole tracks differ, rather than on the course of time within each.
    /// </summary>
    public bool IsByTrack { get; init; }
}

/// <summary>A standard error and an interval that allow for the dependence of the rows.</summary>
/// <param name="StandardError">From the sandwich; null wherever <see cref="ParameterResult.StandardError"/> is.</param>
/// <param name="Lower">
/// As <see cref="ParameterResult.Lower"/>, and by the same <see cref="ParameterResult.Interval"/> method.
/// </param>
/// <param name="Upper">
/// An end is null where the interval is unbounded. Both are if too few effective rows leave no interval.
/// </param>
public sealed record RobustEstimate(double? StandardError, double? Lower, double? Upper);

/// <summary>How a model stands to the one ranked first.</summary>
public enum ModelRelation
{
    /// <summary>Neither contains the other, and Vuong's test applies.</summary>
    Separate,

    /// <summary>One contains the other, so the likelihood ratio tests decide.</summary>
    Nested,

    /// <summary>Their fits are so alike that Vuong's statistic is not normal.</summary>
    NearlyEqual,
}

/// <summary>A model beside the one ranked first.</summary>
public sealed record VersusBestResult
{
    /// <summary>Two fits further apart than this are not alike, even if no test tells them apart.</summary>
    internal const double LargeGap = 50;

    /// <summary>Its log-likelihood less the first one's.</summary>
    public double Difference { get; init; }

    /// <summary>The standard error of that difference; robust on a series.</summary>
    public double? StandardError { get; init; }

    /// <summary>Vuong's two-sided p-value for an equally good fit; null unless the models are separate.</summary>
    public double? PValue { get; init; }

    /// <summary>Why there is a p-value, or none.</summary>
    public ModelRelation Relation { get; init; }

    /// <summary>
    /// Whether this p-value, or the ratio tests between the two, tell them apart at the 5% level; null if not known.
    /// </summary>
    public bool? IsDistinguishable { get; init; }

    /// <summary>Whether one burst of neighbouring rows gives most of the difference, and so its large error.</summary>
    public bool RestsOnBurst { get; init; }
}
