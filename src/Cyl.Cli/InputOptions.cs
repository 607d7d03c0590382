using System.CommandLine;
using System.Globalization;
using Cyl.Host;

namespace Cyl.Cli;

/// <summary>The flags that say what to read from a data file, shared by every command that reads one.</summary>
internal sealed class InputOptions
{
    private readonly Option<string> angle = Column("--angle", "The column of angles: a name, or a position counted from 1.");
    private readonly Option<string> value = Column("--value", "The column of values.");
    private readonly Option<string> u = Column("--u", "The column of eastward components, instead of --angle and --value.");
    private readonly Option<string> v = Column("--v", "The column of northward components.");
    private readonly Option<string> longitude = Column("--longitude", "On the sphere: the column of longitudes.");
    private readonly Option<string> latitude = Column("--latitude", "On the sphere: the column of latitudes.");
    private readonly Option<string> vector = Flag("--vector", "COLUMN,...", "On the sphere: the columns of a direction's coordinates.");
    private readonly Option<string> unit = Flag("--unit", "deg|rad|hours", "The unit of the angles. Default: from the header or range.");
    private readonly Option<string> weight = Column("--weight", "A column of counts, as in a frequency table.");
    private readonly Option<string> missing = Flag("--missing", "CODE,...", "The codes for a missing cell, or none. Replaces the guesses.");
    private readonly Option<string> calm = Flag("--calm", "X", "Set aside values from 0 up to and including X.");
    private readonly Option<string> mark = Flag("--decimal", "point|comma", "The decimal mark, where a number such as 1,234 leaves doubt.");
    private readonly Option<string> sheet = Flag("--sheet", "SHEET", "The sheet of a workbook: a name, or a position.");
    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Set aside unreadable rows instead of stopping." };

    public void AddTo(Command command)
    {
        Option[] all = [angle, value, u, v, longitude, latitude, vector, unit, weight, missing, calm, mark, sheet, skipBadRows];
        foreach (Option option in all)
            command.Options.Add(option);
    }

    /// <exception cref="InputException">A flag's value is malformed, or the flags contradict each other.</exception>
    public ReadOptions Read(ParseResult parsed)
    {
        var options = new ReadOptions
        {
            Angle = parsed.GetValue(angle),
            Value = parsed.GetValue(value),
            U = parsed.GetValue(u),
            V = parsed.GetValue(v),
            Longitude = parsed.GetValue(longitude),
            Latitude = parsed.GetValue(latitude),
            Vector = parsed.GetValue(vector)?.Split(',', StringSplitOptions.TrimEntries),
            Unit = parsed.GetValue(unit) is { } name ? ParseUnit(name) : null,
            Weight = parsed.GetValue(weight),
            Missing = parsed.GetValue(missing) is { } codes ? ParseCodes(codes) : null,
            Calm = parsed.GetValue(calm) is { } threshold ? ParseCalm(threshold) : null,
            DecimalMark = parsed.GetValue(mark) is { } word ? ParseMark(word) : null,
            Sheet = parsed.GetValue(sheet),
            SkipBadRows = parsed.GetValue(skipBadRows),
        };
        options.Validate();
        return options;
    }

    private static AngleUnit ParseUnit(string name) => name.ToUpperInvariant() switch
    {
        "DEG" or "DEGREE" or "DEGREES" => AngleUnit.Degrees,
        "RAD" or "RADIAN" or "RADIANS" => AngleUnit.Radians,
        "H" or "HOUR" or "HOURS" => AngleUnit.Hours,
        _ => throw new InputException($"--unit takes deg, rad or hours, not '{name}'."),
    };

    private static DecimalMark ParseMark(string word) => word.ToUpperInvariant() switch
    {
        "POINT" or "." => DecimalMark.Point,
        "COMMA" or "," => DecimalMark.Comma,
        _ => throw new InputException($"--decimal takes point or comma, not '{word}'."),
    };

    private static string[] ParseCodes(string codes) => codes.Equals("none", StringComparison.OrdinalIgnoreCase)
        ? []
        : codes.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static double ParseCalm(string threshold) =>
        double.TryParse(threshold, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw new InputException($"--calm takes a number such as 0.5, not '{threshold}'.");

    private static Option<string> Column(string name, string description) => Flag(name, "COLUMN", description);

    private static Option<string> Flag(string name, string argument, string description) =>
        new(name) { HelpName = argument, Description = description };
}
