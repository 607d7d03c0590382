using System.Text.Json.Serialization;
using Cyl.Host.Reading;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>The mark between the whole part of a number and its decimals.</summary>
public enum DecimalMark
{
    /// <summary>1.5, and 1,234 for a thousand and more.</summary>
    Point,

    /// <summary>1,5, and 1.234 for a thousand and more.</summary>
    Comma,
}

/// <summary>
/// What to read from a file. A column is a name, or a position counted from 1; what is left null is inferred.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>
    /// Chooses whichever of these is not given: the columns or positions, the times, the ids and the rounding. A
    /// comparison of such rows searches the models, unless it names some.
    /// </summary>
    public bool Auto { get; init; }

    /// <summary>The column of angles.</summary>
    public string? Angle { get; init; }

    /// <summary>The column of values.</summary>
    public string? Value { get; init; }

    /// <summary>
    /// The column of eastward components. With <see cref="V"/>, the angle is atan2(u, v) and the value the length.
    /// </summary>
    public string? U { get; init; }

    /// <summary>The column of northward components.</summary>
    public string? V { get; init; }

    /// <summary>The column of longitudes, for data on the sphere.</summary>
    public string? Longitude { get; init; }

    /// <summary>The column of latitudes, for data on the sphere.</summary>
    public string? Latitude { get; init; }

    /// <summary>Two or more columns that hold the coordinates of a direction on the sphere.</summary>
    public IReadOnlyList<string>? Vector { get; init; }

    /// <summary>
    /// The columns of x and y of planar positions. A row then holds the step from its position to the next, in the
    /// file's unit, and the anticlockwise turn into that step. A step without a turn counts through the value's
    /// marginal law.
    /// </summary>
    public IReadOnlyList<string>? Track { get; init; }

    /// <summary>
    /// The same for columns of longitude and latitude in degrees. The steps are kilometres on the WGS84 ellipsoid.
    /// </summary>
    public IReadOnlyList<string>? TrackLonLat { get; init; }

    /// <summary>The unit of the angles; null takes it from the header, or else from their range.</summary>
    public AngleUnit? Unit { get; init; }

    /// <summary>A column of counts, or of shares of <see cref="Count"/>: a row counts as often as it says.</summary>
    public string? Weight { get; init; }

    /// <summary>
    /// The codes that mean a missing field, each for every column in use or written COLUMN=CODE.
    /// They replace every guess at numeric codes, so an empty list says that there are none.
    /// </summary>
    public IReadOnlyList<string>? Missing { get; init; }

    /// <summary>
    /// Values from zero up to and including this one are calms, unless some value is negative.
    /// They are set aside, except under <see cref="Rounded"/> and in a track.
    /// </summary>
    public double? Calm { get; init; }

    /// <summary>
    /// Takes the rows as they were recorded: each counts by the probability of its field, and so do calms, ranges such
    /// as &lt;0.5, and values without an angle. Null takes them as exact points.
    /// </summary>
    public Rounding? Rounded { get; init; }

    /// <summary>
    /// The number of observations behind the shares of a table such as WAsP's, or of <see cref="Weight"/>.
    /// </summary>
    public long? Count { get; init; }

    /// <summary>
    /// Decides numbers such as 1,234, which can be read in two ways; null goes by the file's other numbers.
    /// </summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>A column that names independent tracks or stations. Their rows may be interleaved.</summary>
    public string? Id { get; init; }

    /// <summary>
    /// The times of the rows: one column of timestamps or numbers, or several with commas between, such as "date,hour".
    /// </summary>
    public string? Time { get; init; }

    /// <summary>
    /// Keeps rows about this far apart, such as "30min", "4h" or "1d"; for times that are plain numbers, a number.
    /// Nothing is interpolated.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Every { get; init; }

    /// <summary>
    /// Keeps values of exactly 0 whatever their angles, so that a comparison gives every model a mass there. Calms up
    /// to <see cref="Calm"/> then count too.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ZeroMass { get; init; }

    /// <summary>Decides dates such as 03/04/2020; null goes by the file's other dates.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The columns to read as covariates, which <c>ComparisonOptions.ToRead</c> lists for its formulas. One of angles
    /// is written "toward(z)". A row that lacks one is set aside. With any list, even an empty one, the times are kept
    /// too.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonInclude]
    internal IReadOnlyList<string>? Covariates { get; init; }

    /// <summary>
    /// Conditions written NAME=VALUE: only the rows that meet them are read. Several for one name are alternatives. A
    /// NetCDF coordinate takes its nearest value.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Where { get; init; }

    /// <summary>The sheet of a workbook, by name or by position.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether a row that cannot be read is set aside and counted, instead of being an error.</summary>
    public bool SkipBadRows { get; init; }

    /// <summary>The most threads to use; null for every core. It never changes the result.</summary>
    public int? Threads { get; init; }

    /// <summary>The rows of a saved fit, whose columns serve where none are named and the file has them.</summary>
    internal DataSummary? Like { get; init; }

    internal IReadOnlyList<string>? Positions => Track ?? TrackLonLat;

    /// <summary>The length of the direction vectors, if the options name any.</summary>
    internal int? SphereDimension => Vector?.Count ?? (Longitude is null ? null : 3);

    /// <exception cref="InputException">The options contradict each other.</exception>
    internal void Validate()
    {
        ValidateTrack();
        bool components = U is not null || V is not null, globe = Longitude is not null || Latitude is not null;
        if ((Angle is null ? 0 : 1) + (components ? 1 : 0) + (globe ? 1 : 0) + (Vector is null ? 0 : 1) > 1)
            throw new InputException(
                "Give the direction in one way only: --angle, --u and --v, --longitude and --latitude, or --vector.");
        if (components && (U is null || V is null))
            throw new InputException("--u and --v go together: give both.");
        if (globe && (Longitude is null || Latitude is null))
            throw new InputException("--longitude and --latitude go together: give both.");
        if (components && Value is not null)
            throw new InputException(
                "--value cannot go with --u and --v: the value is the length of the two components.");
        if (Unit is not null && (components || Vector is not null))
            throw new InputException(
                $"--unit cannot go with {(components ? "--u and --v" : "--vector")}: no angle is read.");
        if (Vector is not null && (Vector.Count < 2 || Vector.Any(string.IsNullOrWhiteSpace)))
            throw new InputException(
                "--vector takes two or more columns with commas between them, such as --vector x,y,z.");
        Condition.Parse(Where);
        if (Every is not null)
            Thinning.Parse(Every);
        if (Calm is { } calm && !(calm >= 0 && double.IsFinite(calm)))
            throw new InputException("--calm takes a number that is zero or more.");
        if (Rounded is not null && (globe || Vector is not null))
            throw new InputException(Rounding.NotOnSphere);
        if (Count < 1 || Count > ReadLimits.Weight)
            throw new InputException(
                $"--count takes a whole number from 1 to {Text.Invariant($"{ReadLimits.Weight:N0}")}.");
        Rounded?.Validate();
    }

    private void ValidateTrack()
    {
        if (Positions is null)
            return;
        if (Track is not null && TrackLonLat is not null)
            throw new InputException("Give the positions in one way only: --track or --track-lonlat.");
        (string flag, string example) = Track is null ? ("--track-lonlat", "lon,lat") : ("--track", "x,y");
        if (Positions.Count != 2 || Positions.Any(string.IsNullOrWhiteSpace))
            throw new InputException($"{flag} takes two columns with a comma between them, such as {flag} {example}.");
        if ((Angle ?? Value ?? U ?? V ?? Longitude ?? Latitude) is not null || Vector is not null)
            throw new InputException(
                $"{flag} gives both the angle and the value, as turns and steps: name no other columns for them.");
        if (Unit is not null)
            throw new InputException(
                $"--unit cannot go with {flag}: turns are in radians, and longitudes and latitudes in degrees.");
        if (Weight is not null)
            throw new InputException($"--weight cannot go with {flag}: each position is one point of a track.");
    }
}
