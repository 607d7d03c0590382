namespace Cyl.Reports;

/// <summary>How a polar plot is turned.</summary>
public enum PolarOrientation
{
    /// <summary>As a compass for bearings, and mathematically otherwise.</summary>
    Automatic,

    /// <summary>Zero at the top, clockwise.</summary>
    Compass,

    /// <summary>Zero at the right, anticlockwise.</summary>
    Mathematical,
}

/// <summary>The scale of the value's axis.</summary>
public enum ValueScale
{
    /// <summary>Logarithmic for positive values that crowd near zero, and linear otherwise.</summary>
    Automatic,

    /// <summary>Linear.</summary>
    Linear,

    /// <summary>Logarithmic, if every value is positive.</summary>
    Log,
}

/// <summary>How a report is drawn.</summary>
public sealed record ReportOptions
{
    /// <summary>The orientation of polar plots.</summary>
    public PolarOrientation Orientation { get; init; }

    /// <summary>The scale of the value's axis.</summary>
    public ValueScale ValueScale { get; init; }

    /// <summary>The command that reproduces the result, to be shown on the page; null for none.</summary>
    public string? Command { get; init; }
}
