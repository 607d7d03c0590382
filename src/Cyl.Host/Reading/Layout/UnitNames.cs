using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>Units as headers and units rows write them.</summary>
internal static class UnitNames
{
    private const string DegreeWords =
        " deg degs degree degrees degt degm degn degtrue grad graden grados graus gradi degrés degré ° º ";
    private const string RadianWords = " rad rads radian radians ";
    private const string HourWords = " h hr hrs hour hours hh hhmm hh:mm hh:mm:ss uhr uhrzeit stunde heure hora ";

    private const string OtherWords = " m cm mm km µm nm ft in mi nmi metres meters feet s sec seconds min m/s ms-1 m "
        + "s-1 mps cm/s mm/s km/h kmh kph mph kt kts kn knot knots ft/s meters/second metres/second hpa kpa pa mb mbar "
        + "inhg degc degf °c °f k c % percent ppm ppb kg g w/m2 w/m² volts utc ";

    // Loggers add a row that says how each column was sampled.
    private const string DescriptionWords = " ts rn smp avg wvc tot std ";

    private static readonly string[] TensSigns =
        ["10SDEG", "10SOFDEG", "TENSOFDEG", "TENSDEG", "(10DEG", "(10°", "DEKAGRAD"];

    public static bool IsUnit(string text)
    {
        string unit = text.Trim(' ', '(', ')', '[', ']');
        return ColumnNames.IsAmong(unit, OtherWords) || ColumnNames.IsAmong(unit, DegreeWords)
            || ColumnNames.IsAmong(unit, RadianWords) || ColumnNames.IsAmong(unit, " h hr hrs hours ")
            || unit.StartsWith("degrees_", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether a line gives units, or the like, rather than names.</summary>
    public static bool IsUnitsRow(string[] fields)
    {
        static bool Describes(string field) => IsUnit(field) || ColumnNames.IsAmong(field, DescriptionWords)
            || field is ['(', .., ')'] or ['[', .., ']'] || IsFormat(field);
        // M and MM alone could be a row of missing fields.
        return 5 * fields.Count(Describes) >= 2 * fields.Count(field => field.Length > 0)
            && !fields.Any(field => !Describes(field) && ColumnNames.IsAngleName(field))
            && fields.Any(field => Describes(field) && field is not ("M" or "MM"));
    }

    /// <summary>Whether a line gives each column's width and type, as some databases write it: 5s, 20d, 14n.</summary>
    public static bool IsFormatRow(string[] fields) =>
        Array.TrueForAll(fields, IsFormat) && Array.Exists(fields, field => field[^1] != 's');

    /// <summary>The angular unit that a name or a unit spells out; null if it has none, or more than one.</summary>
    public static AngleUnit? OfAngle(string? text)
    {
        List<string> words = ColumnNames.Words(text ?? "");
        bool Has(string list) => words.Exists(word => ColumnNames.IsAmong(word, list));
        // Degrees Celsius, and hourly or solar radiation, are no angles.
        bool degrees = Has(DegreeWords) && !Has(" c f k celsius fahrenheit kelvin temp temperature ");
        bool radians = Has(RadianWords) && !Has(" solar global net sw lw w ");
        if (degrees || radians)
            return degrees == radians ? null : degrees ? AngleUnit.Degrees : AngleUnit.Radians;
        // In "angle_1h" or "wd_hr" the hour is a period of averaging, and a lone h is as likely a height or a heading.
        bool hours = Has(HourWords) && !Has(" km per m ") && text is not ("h" or "H") && !ColumnNames.IsBearing(text!)
            && !words.Exists(word => char.IsAsciiDigit(word[0]) && word is not ("0" or "24"));
        return hours ? AngleUnit.Hours : null;
    }

    /// <summary>Whether the text says tens of degrees, as in "Wind Dir (10s deg)".</summary>
    public static bool SaysTens(string? text)
    {
        string loose = string.Concat(Text.Loose(text ?? "").Split('\'', '_', '.'));
        return Array.Exists(TensSigns, sign => loose.Contains(sign, StringComparison.Ordinal));
    }

    private static bool IsFormat(string field) =>
        field is [_, .., 's' or 'n' or 'd'] && field[..^1].All(char.IsAsciiDigit);
}
