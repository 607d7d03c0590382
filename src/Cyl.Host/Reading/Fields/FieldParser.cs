using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Cyl.Host.Reading.Fields;

/// <summary>
/// Reads the fields that are not plain numbers: words, compass points, times, and numbers as people write them.
/// </summary>
internal static class FieldParser
{
    private const int LongestCell = 64;

    private static readonly string[] CompassPoints =
        ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"];

    private static readonly string[] Cardinals = ["NORTH", "EAST", "SOUTH", "WEST"];

    public static FieldKind Parse(ReadOnlySpan<byte> field, out double number)
    {
        number = 0;
        if (field.Length > LongestCell)
            return FieldKind.Text;
        Span<char> letters = stackalloc char[LongestCell];
        int length = Utf8.IsValid(field)
            ? Encoding.UTF8.GetChars(field, letters)
            : Encoding.Latin1.GetChars(field, letters);
        ReadOnlySpan<char> text = Simplified(letters[..length]);
        if (text is ['=', '"', .., '"'])
            text = text[2..^1];
        else if (text is ['\'', _, ..])
            text = text.Trim('\'');

        FieldKind kind = Word(text);
        if (kind != FieldKind.Text)
            return kind;
        if (char.IsAsciiLetter(text[0]))
            return TryCompass(text, stackalloc char[3], out number) ? FieldKind.Compass : FieldKind.Text;
        if (text.Contains(':'))
            return TryClock(text, out number) ? FieldKind.Clock : FieldKind.Text;
        if (text[^1] == '°')
            return Grouped(text[..^1].TrimEnd(), out number) == FieldKind.Text ? FieldKind.Text : FieldKind.Degrees;
        if (text.Contains('°'))
            return TryMinutes(text, out number) ? FieldKind.Degrees : FieldKind.Text;
        return Grouped(text, out number);
    }

    /// <summary>
    /// Whether the text is an error value in any language of a spreadsheet: #DIV/0!, #NAME?, #WERT!, #N/A, Err:502.
    /// </summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) => text switch
    {
        "#N/A" or "#NV" or "#N/D" or "#N/B" or "#YOK" or "#Н/Д" or "#I/T" or "#GETTING_DATA" => true,
        ['#', _, _, .., '!' or '?'] => !text.Contains(' ') && !text.ContainsAnyInRange('a', 'z'),
        ['E', 'R', 'R', ':', _, _, _] => true,
        // A column too narrow for its number is saved as it is shown.
        _ => text.Length > 2 && !text.ContainsAnyExcept('#'),
    };

    private static ReadOnlySpan<char> Simplified(Span<char> letters)
    {
        foreach (ref char letter in letters)
            letter = Simplify(letter);
        return ((ReadOnlySpan<char>)letters).Trim(' ');
    }

    private static char Simplify(char letter) => letter switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2014') => '-',
        '\u2019' => '\'',
        'º' or '˚' => '°',
        '\u001A' or '\uFEFF' or '\u200B' or '\u200E' or '\u200F' => ' ',
        >= '\uFF01' and <= '\uFF5E' => char.ToUpperInvariant((char)(letter - 0xFEE0)),
        _ => char.IsWhiteSpace(letter) ? ' ' : char.ToUpperInvariant(letter),
    };

    private static FieldKind Word(ReadOnlySpan<char> text) => text switch
    {
        "NA" or "N/A" or "N.A." or "<NA>" or "NAN" or "-NAN" or "NULL" or "\\N" or "NONE" or "NIL" or "M" or "MM"
            or "MISSING" or "MSG" or "ND" or "N/D" or "N.D." or "NR" or "NO DATA" or "NODATA" or "UNKNOWN" or "UNK" =>
            FieldKind.Missing,
        "VRB" or "VAR" or "VRBL" or "VARIABLE" => FieldKind.Variable,
        "CALM" or "CLM" => FieldKind.Calm,
        _ => text.Trim("-*/?._").IsEmpty || IsSpreadsheetError(text) ? FieldKind.Missing : FieldKind.Text,
    };

    private static bool TryCompass(ReadOnlySpan<char> text, Span<char> initials, out double degrees)
    {
        degrees = 0;
        int count = 0;
        for (; !text.IsEmpty && count < initials.Length; count++)
        {
            initials[count] = text[0];
            int length = 1;
            foreach (string cardinal in Cardinals)
                length = text.StartsWith(cardinal) ? cardinal.Length : length;
            text = text[length..].TrimStart(" -");
        }
        for (int point = 0; text.IsEmpty && point < CompassPoints.Length; point++)
        {
            degrees = 22.5 * point;
            if (initials[..count].SequenceEqual(CompassPoints[point]))
                return true;
        }
        return false;
    }

    // 14:30, 14:30:15.5 or 2:30 PM, alone or after a date. The time is taken as written, whatever its zone.
    private static bool TryClock(ReadOnlySpan<char> text, out double hours)
    {
        hours = 0;
        int start = text[..text.IndexOf(':')].LastIndexOfAny(' ', 'T') + 1;
        if (start > 0 && (start < 7 || !char.IsAsciiDigit(text[0])))
            return false;
        text = text[start..];
        if (start > 0 && text.IndexOfAny("Z+-UG") is > 0 and int zone)
            text = text[..zone].TrimEnd();
        bool afternoon = text.EndsWith("PM"), twelveHours = afternoon || text.EndsWith("AM");
        text = twelveHours ? text[..^2].TrimEnd() : text;
        int parts = 0;
        foreach (Range range in text.Split(':'))
        {
            NumberStyles style = parts == 2 ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
            if (parts > 2 || !double.TryParse(text[range], style, CultureInfo.InvariantCulture, out double part)
                || !(part >= 0) || part >= (parts == 0 ? (twelveHours ? 13 : 1000) : parts == 1 ? 60 : 61))
                return false;
            hours += (parts == 0 && twelveHours ? part % 12 + (afternoon ? 12 : 0) : part) / Math.Pow(60, parts++);
        }
        return parts > 1;
    }

    // 69°30' or -69° 30' 15.5"
    private static bool TryMinutes(ReadOnlySpan<char> text, out double degrees)
    {
        degrees = 0;
        int sign = text[0] == '-' ? -1 : 1, parts = 0;
        for (text = text[(sign < 0 ? 1 : 0)..]; !text.IsEmpty; parts++)
        {
            int end = parts == 0 ? text.IndexOf('°')
                : parts == 1 ? text.IndexOfAny('\'', '′')
                : text.IndexOfAny('"', '″');
            if (parts > 2
                || end < 0
                || !double.TryParse(
                    text[..end], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double part)
                || !(part >= 0 && part < (parts == 0 ? 1000 : 60)))
                return false;
            degrees += sign * part / Math.Pow(60, parts);
            text = text[(end + 1)..].TrimStart();
        }
        return true;
    }

    // A number that may have marks between its thousands: 1,234.5 or 1.234,5 or 1 234 or 1'234.
    private static FieldKind Grouped(ReadOnlySpan<char> text, out double number)
    {
        number = 0;
        Span<byte> plain = stackalloc byte[LongestCell];
        if (!Ascii.IsValid(text))
            return FieldKind.Text;
        plain = plain[..Encoding.ASCII.GetBytes(text, plain)];
        FieldKind kind = NumberParser.Parse(plain, out number);
        int sign = text is ['-' or '+', ..] ? 1 : 0, at = text.IndexOfAny(",. '"), length = at;
        if (kind != FieldKind.Text || at - sign is < 1 or > 3 || text[sign] == '0')
            return kind;
        char mark = text[at];
        for (; at + 4 <= text.Length && text[at] == mark && !text.Slice(at + 1, 3).ContainsAnyExceptInRange('0', '9');
            at += 4, length += 3)
            plain.Slice(at + 1, 3).CopyTo(plain[length..]);
        if (at == length || (at < text.Length && (text[at] == mark || text[at] is not ('.' or ','))))
            return FieldKind.Text;
        plain[at..].CopyTo(plain[length..]);
        kind = NumberParser.Parse(plain[..(length + text.Length - at)], out number);
        return kind != FieldKind.Whole ? kind : mark == ',' ? FieldKind.Point : mark == '.' ? FieldKind.Comma : kind;
    }
}
