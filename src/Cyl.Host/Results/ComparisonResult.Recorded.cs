namespace Cyl.Host;

public sealed partial record ComparisonResult
{
    /// <summary>The rows with their cells; null where they count as points, and in a result that was read from JSON.</summary>
    internal Sample? Recorded { get; init; }

    /// <summary>The data as they were compared; null in a result that was read from JSON.</summary>
    internal DataSet? Compared { get; init; }
}
