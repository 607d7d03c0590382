using System.Text.Json.Serialization;

namespace Cyl.Host;

/// <summary>The unit that a file gives its angles in.</summary>
public enum AngleUnit
{
    /// <summary>Radians.</summary>
    [JsonStringEnumMemberName("rad")]
    Radians,

    /// <summary>Degrees, or points of the compass.</summary>
    [JsonStringEnumMemberName("deg")]
    Degrees,

    /// <summary>Hours of a 24-hour day, or clock times.</summary>
    Hours,

    /// <summary>Tens of degrees: 27 is 270°. It is for reading only, and a result says <see cref="Degrees"/>.</summary>
    [JsonStringEnumMemberName("deg10")]
    TensOfDegrees,
}

/// <summary>Where some rows were taken, and their means, for a map.</summary>
/// <param name="Latitude">In degrees north.</param>
/// <param name="Longitude">In degrees east.</param>
/// <param name="MeanDirection">Of the rows, in radians.</param>
/// <param name="MeanValue">Of the rows.</param>
public sealed record SiteSummary(double Latitude, double Longitude, double MeanDirection, double MeanValue);

/// <summary>Which way a direction of flow is counted.</summary>
public enum DirectionSense
{
    /// <summary>Where it comes from, as is usual for winds and waves.</summary>
    From,

    /// <summary>Where it goes, as is usual for currents.</summary>
    Toward,
}

/// <summary>What was read: the part of every result that describes its input.</summary>
public sealed record DataSummary
{
    /// <summary>How <see cref="AngleUnitSource"/> begins for tens of degrees that the user declared.</summary>
    internal const string InTens = "ten times";

    /// <summary>The file as the user named it, or another label for the rows.</summary>
    public string Source { get; init; } = "";

    /// <summary>The SHA-256 of the file's bytes in hexadecimal; null for rows that came from memory.</summary>
    public string? Sha256 { get; init; }

    /// <summary>
    /// The columns that gave the direction: one angle, two components, longitude and latitude, or coordinates.
    /// </summary>
    public IReadOnlyList<string> DirectionColumns { get; init; } = [];

    /// <summary>The column that gave the value; null when the value is the length of two components.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>The value's unit, if a units row gave one.</summary>
    public string? ValueUnit { get; init; }

    /// <summary>The positions that gave the columns "turn" and "step"; null if none did.</summary>
    public PositionSummary? Positions { get; init; }

    /// <summary>The column of counts, if any.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>The column that names tracks or stations, if any.</summary>
    public string? IdColumn { get; init; }

    /// <summary>The number of them that have usable rows; null without such a column.</summary>
    public int? Tracks { get; init; }

    /// <summary>What the times showed; null if none were read.</summary>
    public TimeSummary? Times { get; init; }

    /// <summary>The unit of the input's angles. Results are in radians whatever it is.</summary>
    public AngleUnit AngleUnit { get; init; }

    /// <summary>How the unit was decided, to follow the unit's name in a sentence: "from the header".</summary>
    public string AngleUnitSource { get; init; } = "";

    /// <summary>Whether the angles look like bearings, clockwise from north. It only orients figures.</summary>
    public bool IsBearing { get; init; }

    /// <summary>Null unless the file says so, as a NetCDF file's names do.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DirectionSense? Sense { get; init; }

    /// <summary>The conditions that chose the rows, with the values that were taken; null if there were none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Where { get; init; }

    /// <summary>Null unless the rows have one latitude and longitude.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SiteSummary? Site { get; init; }

    /// <summary>The length of the direction vectors on the sphere; null for cylindrical data.</summary>
    public int? SphereDimension { get; init; }

    /// <summary>The number of data rows. A weighted row counts as often as its weight says, here and below.</summary>
    public long Rows { get; init; }

    /// <summary>The number of rows that every model was scored on.</summary>
    public long Used { get; init; }

    /// <summary>Those of them whose value is exactly 0, and counts by a mass there; null without such a mass.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Zeros { get; init; }

    /// <summary>The other rows, counted by reason.</summary>
    public IReadOnlyDictionary<string, long> SetAside { get; init; } = new Dictionary<string, long>();

    /// <summary>
    /// How the rows were taken, if they count by the probability of their cells; null if they count as points.
    /// </summary>
    public RoundingSummary? Rounding { get; init; }

    /// <summary>
    /// What became of each line of the whole file; null for rows from memory, and in results of version 0.1.
    /// </summary>
    public LineAccount? Lines { get; init; }

    /// <summary>
    /// What <see cref="ReadOptions.Auto"/> chose, as the words of the flags that read the same rows without it; null if
    /// it was not set.
    /// </summary>
    public IReadOnlyList<string>? AutoFlags { get; init; }

    /// <summary>A column that may name tracks, though it was not given as their ids.</summary>
    internal string? UnusedIdColumn { get; init; }
}
