using System.Globalization;

namespace Cyl.Host.Utilities;

/// <summary>Cells of the CSV files that Cyl writes.</summary>
internal static class Csv
{
    /// <summary>
    /// Text as a cell. Whatever a spreadsheet would run as a formula gets an apostrophe in front; a plain number such
    /// as -3 does not.
    /// </summary>
    public static string Cell(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return "";
        bool IsNumber() => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number);
        bool startsWithSign = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
        bool isFormula = text[0] is '\t' or '\r' || (startsWithSign && !IsNumber());
        string kept = isFormula ? "'" + text : text;

        // A spreadsheet may also split at semicolons and tabs, which would start a new cell.
        return kept.Any(letter => letter is ',' or ';' or '\t' or '"' or '\r' or '\n') || kept[0] == ' '
            || kept[^1] == ' '
            ? $"\"{kept.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : kept;
    }

    /// <summary>A number with all its digits; empty if it is unknown or not finite.</summary>
    public static string Cell(double? value) =>
        value is double number && double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "";

    /// <summary>
    /// One line, without its line break, from text, numbers, truth values, enums (spelt as in JSON) and nulls.
    /// </summary>
    public static string Row(params object?[] cells) => string.Join(',', Array.ConvertAll(cells, cell => cell switch
    {
        null => "",
        double number => Cell(number),
        bool truth => truth ? "true" : "false",
        Enum word => Codes.Of(word),
        int or long => Convert.ToString(cell, CultureInfo.InvariantCulture),
        _ => Cell(Text.Printable(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "", keepLineBreaks: true)),
    }));
}
