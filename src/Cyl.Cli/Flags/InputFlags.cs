using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;

namespace Cyl.Cli.Flags;

/// <summary>The flags that say what to read from a data file, shared by every command that reads one.</summary>
internal sealed class InputFlags
{
    private readonly Option<bool> auto = Flag.Switch(
        "--auto", "Choose what is not given: the columns or positions, times, ids, rounding and models.");
    private readonly Option<string> angle = Column("--angle", "The column of angles: a name, or a position from 1.");
    private readonly Option<string> value = Column("--value", "The column of values.");
    private readonly Option<string> u = Column("--u", "Eastward components, instead of --angle and --value.");
    private readonly Option<string> v = Column("--v", "Northward components.");
    private readonly Option<string> longitude = Column("--longitude", "On the sphere: the column of longitudes.");
    private readonly Option<string> latitude = Column("--latitude", "On the sphere: the column of latitudes.");
    private readonly Option<string> vector =
        Flag.Single("--vector", "COLUMN,...", "On the sphere: the coordinates of a direction.");
    private readonly Option<string> track =
        Flag.Single("--track", "X,Y", "Planar positions, from which steps and turns are derived.");
    private readonly Option<string> trackLonLat =
        Flag.Single("--track-lonlat", "LON,LAT", "The same on the globe, with steps in km.");
    private readonly Option<string> unit = Flag.Single("--unit", "deg|rad|hours|deg10",
        "The angles' unit; deg10 is tens of degrees. Default: from the header or range.");
    private readonly Option<string> weight = Column("--weight", "A column of counts, or of shares with --count.");
    private readonly Option<string[]> where = Flag.Repeatable(
        "--where", "NAME=VALUE", "Read only the rows with this value. A NetCDF coordinate takes its nearest.");
    private readonly Option<string[]> missing =
        Flag.Repeatable("--missing", "CODE,...", "Missing codes instead of the guesses: CODE, COLUMN=CODE or none.");
    private readonly Option<string> calm = Flag.Single(
        "--calm", "X", "Values from 0 up to and including X are calms: set aside, unless --rounded or in a track.");
    private readonly Option<string> rounded = Flag.Single("--rounded", "auto|ANGLE,VALUE",
        "Fit the rows as recorded: to these steps (0 is exact), with calms, ranges and lost angles.");
    private readonly Option<string> count =
        Flag.Single("--count", "N", "The number of observations behind a table of shares.");
    private readonly Option<string> mark =
        Flag.Single("--decimal", "point|comma", "The decimal mark, where 1,234 leaves doubt.");
    private readonly Option<string> id = Column("--id", "The column that names independent tracks or stations.");
    private readonly Option<string> time =
        Flag.Single("--time", "COLUMN,...", "The times of the rows: timestamps, or DATE,HOUR.");
    private readonly Option<string> every =
        Flag.Single("--every", "DURATION", "Keep rows about this far apart, such as 30min, 4h or 1d.");

    private readonly Option<bool> zeroMass = Flag.Switch(
        "--zero-mass", "Count values of exactly 0, by the further parameter zero in every model.");

    private readonly Option<string> dateOrder =
        Flag.Single("--date-order", "dmy|mdy|ymd", "A date's order, where 03/04 leaves doubt.");
    private readonly Option<string> sheet =
        Flag.Single("--sheet", "SHEET", "The sheet of a workbook: a name, or a position.");
    private readonly Option<bool> skipBadRows =
        Flag.Switch("--skip-bad-rows", "Set aside unreadable rows instead of stopping.");

    public void AddTo(CylCommand command)
    {
        command.AddGroup("Which columns", auto, angle, value, unit, u, v, track, trackLonLat, longitude, latitude,
            vector, weight, where);
        command.AddGroup("How the file is written", missing, mark, sheet, skipBadRows);
        command.AddGroup("How the rows were recorded", rounded, calm, zeroMass, count);
        command.AddGroup(Help.Series, id, time, every, dateOrder);
    }

    /// <exception cref="InputException">A flag's value is malformed, or the flags contradict each other.</exception>
    public ReadOptions Read(ParseResult parsed)
    {
        var options = new ReadOptions
        {
            Auto = parsed.GetValue(auto),
            Angle = parsed.GetValue(angle),
            Value = parsed.GetValue(value),
            U = parsed.GetValue(u),
            V = parsed.GetValue(v),
            Longitude = parsed.GetValue(longitude),
            Latitude = parsed.GetValue(latitude),
            Vector = parsed.GetValue(vector)?.Split(',', StringSplitOptions.TrimEntries),
            Track = parsed.GetValue(track)?.Split(',', StringSplitOptions.TrimEntries),
            TrackLonLat = parsed.GetValue(trackLonLat)?.Split(',', StringSplitOptions.TrimEntries),
            Unit = parsed.GetValue(unit) is { } name ? ParseUnit(name) : null,
            Weight = parsed.GetValue(weight),
            Where = parsed.GetValue(where) is [_, ..] conditions ? conditions : null,
            Missing = parsed.GetResult(missing) is null ? null
                : parsed.Entries(missing) is var codes && codes is ["none"] ? []
                : codes,
            Calm = parsed.GetValue(calm) is { } threshold ? Flag.Number(threshold, calm.Name) : null,
            Rounded = parsed.GetValue(rounded) is { } steps ? ParseRounding(steps) : null,
            Count = parsed.Count(count),
            DecimalMark = parsed.GetValue(mark) is null ? null
                : parsed.Word(mark) == "comma" ? DecimalMark.Comma
                : DecimalMark.Point,
            Id = parsed.GetValue(id),
            Time = parsed.GetValue(time),
            Every = parsed.GetValue(every),
            ZeroMass = parsed.GetValue(zeroMass),
            DateOrder = parsed.GetValue(dateOrder) is null ? null : ParseDateOrder(parsed.Word(dateOrder)),
            Sheet = parsed.GetValue(sheet),
            SkipBadRows = parsed.GetValue(skipBadRows),
        };
        options.Validate();
        return options;
    }

    /// <exception cref="InputException">The text is neither auto nor two steps.</exception>
    public static Rounding ParseRounding(string text)
    {
        static double? Step(string step) =>
            step.Equals("auto", StringComparison.OrdinalIgnoreCase) ? null : Flag.Number(step, "--rounded");

        return text.Split(',', StringSplitOptions.TrimEntries) switch
        {
            [string word] when word.Equals("auto", StringComparison.OrdinalIgnoreCase) => Rounding.Auto,
            [string angleStep, string valueStep] => new Rounding(Step(angleStep), Step(valueStep)),
            _ => throw new InputException(
                $"--rounded takes auto, or the angle's step and the value's, as in --rounded 10,1; not '{text}'."),
        };
    }

    private static DateOrder ParseDateOrder(string word) =>
        word switch { "dmy" => DateOrder.DayFirst, "mdy" => DateOrder.MonthFirst, _ => DateOrder.YearFirst };

    public static AngleUnit ParseUnit(string name) => name.ToUpperInvariant() switch
    {
        "DEG" or "DEGREE" or "DEGREES" => AngleUnit.Degrees,
        "RAD" or "RADIAN" or "RADIANS" => AngleUnit.Radians,
        "H" or "HOUR" or "HOURS" => AngleUnit.Hours,
        "DEG10" => AngleUnit.TensOfDegrees,
        _ => throw new InputException($"--unit takes deg, rad, hours or deg10, not '{name}'."),
    };

    private static Option<string> Column(string name, string description) => Flag.Single(name, "COLUMN", description);
}
