using Cyl.Host.Samples;

namespace Cyl.Host.Reading.Tables;

/// <summary>How often each class of values occurred in each sector.</summary>
/// <param name="Sectors">The sectors.</param>
/// <param name="Classes">In any order, without overlaps.</param>
/// <param name="Amounts">
/// Counts or shares, by class and sector. After the last sector come those without a direction.
/// </param>
/// <param name="RowLines">The lines that hold them.</param>
internal sealed record FrequencyTable(Sectors Sectors, Interval[] Classes, double[][] Amounts, int[] RowLines)
{
    /// <summary>Null if the table does not list them.</summary>
    public double? Calms { get; init; }

    /// <summary>As the calms' heading gives it; NaN if it does not.</summary>
    public double CalmThreshold { get; init; } = double.NaN;

    /// <summary>Observations that have no value, by the reason for which they are set aside.</summary>
    public IReadOnlyDictionary<string, double> Unusable { get; init; } = new Dictionary<string, double>();

    /// <summary>Whether the table shows that its amounts are no counts.</summary>
    public bool HasShares { get; init; }

    public string? ValueUnit { get; init; }

    public string ValueName { get; init; } = "value";

    public bool HasBearings { get; init; } = true;

    public double Sum => Amounts.Sum(row => row.Sum()) + (Calms ?? 0) + Unusable.Values.Sum();
}
