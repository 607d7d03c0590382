using System.Text;
using Cyl.Host.Samples;

namespace Cyl.Host.Reading.Fields;

/// <summary>
/// Reads a value that is known only to lie in a range: &lt;0.5, &gt;=40, 40+, 2-4, 2 to 4, 2-&lt;4 or (2,4].
/// </summary>
internal static class RangeParser
{
    private const int LongestCell = 64;

    private static readonly string[] Below = ["<=", "<", "≤", "under", "below", "less than", "up to"];
    private static readonly string[] Above = [">=", ">", "≥", "over", "above", "more than"];
    private static readonly string[] AndUp = ["+", "and over", "and above", "or more"];
    private static readonly string[] Between = ["to", "..", "-"];

    /// <summary>The range; null if the field holds none.</summary>
    /// <param name="field">The field's text.</param>
    /// <param name="mark">Decides an end such as 1,234. Without it, such a field is no range.</param>
    public static Interval? Parse(string field, DecimalMark? mark = null)
    {
        if (field.Length > LongestCell)
            return null;
        string text =
            field.Trim().ToLowerInvariant().Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u2014', '-');
        if (Array.Find(Below, sign => text.StartsWith(sign, StringComparison.Ordinal)) is { } below)
            return Ordered(double.NegativeInfinity, Number(text[below.Length..], mark));
        if (Array.Find(Above, sign => text.StartsWith(sign, StringComparison.Ordinal)) is { } above)
            return Ordered(Number(text[above.Length..], mark), double.PositiveInfinity);
        if (Array.Find(AndUp, sign => text.EndsWith(sign, StringComparison.Ordinal)) is { } andUp)
            return Ordered(Number(text[..^andUp.Length], mark), double.PositiveInfinity);
        if (text is ['(' or '[', .., ')' or ']']
            && text[1..^1].Split(text.Contains(';') ? ';' : ',') is [string from, string to])
            return Ordered(End(from, mark), End(to, mark));
        return Pair(text, mark);
    }

    // The first character may be a minus sign, so the search for a dash begins after it.
    private static Interval? Pair(string text, DecimalMark? mark)
    {
        foreach (string link in Between)
        {
            int at = text.Length < 2 ? -1 : text.IndexOf(link, 1, StringComparison.Ordinal);
            if (at > 0)
                return Ordered(
                    Number(text[..at], mark), Number(text[(at + link.Length)..].TrimStart(' ', '<', '=', '≤'), mark));
        }
        return null;
    }

    private static Interval? Ordered(double? lower, double? upper) =>
        lower < upper && (double.IsFinite(lower.Value) || double.IsFinite(upper.Value))
            ? new Interval(lower.Value, upper.Value)
            : null;

    private static double? End(string text, DecimalMark? mark) => text.Trim() switch
    {
        "inf" or "+inf" or "∞" => double.PositiveInfinity,
        "-inf" or "-∞" => double.NegativeInfinity,
        _ => Number(text, mark),
    };

    private static double? Number(string text, DecimalMark? mark)
    {
        FieldKind kind = NumberParser.Parse(Encoding.UTF8.GetBytes(text.Trim()), out double number);
        bool isInDoubt = kind == FieldKind.CommaOrThousands && mark is null;
        return isInDoubt || kind >= FieldKind.Degrees ? null : NumberParser.Under(mark, kind, number);
    }
}
