namespace Cyl.Host;

/// <summary>Whether neighbouring rows may be correlated.</summary>
public enum RowDependence
{
    /// <summary>A series if the rows look like one and are not merely sorted, or if they belong to several tracks.</summary>
    Auto,

    /// <summary>Independent rows, whatever they look like.</summary>
    Independent,

    /// <summary>A series, or a series in each track.</summary>
    Series,
}

/// <summary>How the rows were taken to go together.</summary>
public sealed record DependenceSummary
{
    /// <summary>Independent, or a series. Only a series has robust errors and p-values.</summary>
    public RowDependence Rows { get; init; }

    /// <summary>The largest correlation between neighbouring rows, among the value and the direction's coordinates.</summary>
    public double LagOne { get; init; }

    /// <summary>About how many independent rows would tell as much; null if the rows are taken as independent.</summary>
    public double? EffectiveRows { get; init; }

    /// <summary>Whether the robust figures rest on how whole tracks differ, rather than on the course of time within each.</summary>
    public bool IsByTrack { get; init; }
}

/// <summary>A standard error and a 95% interval that allow for the dependence of the rows.</summary>
/// <param name="StandardError">From the sandwich; null wherever <see cref="ParameterResult.StandardError"/> is.</param>
/// <param name="Lower">As <see cref="ParameterResult.Lower"/>, and by the same <see cref="ParameterResult.Interval"/> method.</param>
/// <param name="Upper">An end is null where the interval is unbounded. Both are if too few effective rows leave no interval.</param>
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
/// <param name="Difference">Its log-likelihood less the first one's.</param>
/// <param name="StandardError">The standard error of that difference; robust on a series.</param>
/// <param name="PValue">Vuong's two-sided p-value for an equally good fit; null unless the models are separate.</param>
/// <param name="Relation">Why there is a p-value, or none.</param>
/// <param name="IsDistinguishable">
/// Whether the data tell the two apart at the 5% level, by this p-value or by the ratio tests between them; null if no test holds.
/// </param>
public sealed record VersusBestResult(double Difference, double? StandardError, double? PValue, ModelRelation Relation, bool? IsDistinguishable);
