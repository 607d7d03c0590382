namespace Cyl.Host;

/// <summary>The positions from which steps and turns were derived.</summary>
public sealed record PositionSummary
{
    /// <summary>The columns of x and y, or of the longitude and the latitude.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Whether they are degrees on the WGS84 ellipsoid, so that the steps are kilometres.</summary>
    public bool IsOnGlobe { get; init; }
}
