namespace Cyl.Cli.Commands;

/// <summary>
/// How simulate and density lay out a point. The reader knows these names, so their CSV can be read back.
/// </summary>
internal static class PointColumns
{
    public static string[] Names(Observations points) => points.IsSpherical
        ? [.. Enumerable.Range(1, points.Dimension).Select(axis => $"x{axis}"), "value"]
        : ["angle_rad", "value"];

    /// <summary>A row's angle, or the coordinates of its unit vector.</summary>
    public static double[] Direction(Observations points, int row) => points.IsSpherical
        ? [.. Enumerable.Range(0, points.Dimension).Select(axis => points.Component(axis)[row])]
        : [points.Angles[row]];
}
