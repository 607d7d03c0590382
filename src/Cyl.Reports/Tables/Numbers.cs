using System.Globalization;

namespace Cyl.Reports.Tables;

/// <summary>
/// Numbers as text, the same in every locale. Null and NaN give an empty string, and a zero has no sign.
/// </summary>
internal static class Numbers
{
    /// <summary>So many decimals; from 1e15, where doubles have none, a power of ten.</summary>
    public static string Fixed(double? number, int decimals)
    {
        if (number is not double x || !double.IsFinite(x))
            return NotFinite(number);
        if (Math.Abs(x) >= 1e15)
            return Scientific(x, 6);
        string text = Format(x, "F", decimals);
        return text[0] == '-' && text.AsSpan().IndexOfAnyInRange('1', '9') < 0 ? text[1..] : text;
    }

    /// <summary>So many significant digits, with a power of ten outside 0.0001 to 10 million.</summary>
    public static string Significant(double? number, int digits = 4) =>
        number is not double x || !double.IsFinite(x) ? NotFinite(number)
        : x == 0 ? "0"
        : IsPlain(x) ? Fixed(x, Math.Max(0, digits - 1 - Magnitude(x, digits)))
        : Scientific(x, digits);

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double? number) => number is double x && double.IsFinite(x)
        ? x.ToString("R", CultureInfo.InvariantCulture)
        : "";

    /// <summary>"1,200".</summary>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A share as a percentage that says 0% and 100% only when it is so.</summary>
    public static string Percent(double? share) => share switch
    {
        null => "",
        > 0 and < 0.001 => "<0.1%",
        > 0.999 and < 1 => ">99.9%",
        _ => Fixed(100 * share, 1) + "%",
    };

    /// <summary>
    /// A probability, given its logarithm to base 10, so that it stays right far below the smallest double.
    /// </summary>
    public static string Probability(double? log10)
    {
        if (log10 is not double log || !double.IsFinite(log))
            return "";
        if (log >= -3)
            return Fixed(Math.Pow(10, log), log < -2 ? 4 : 3);
        double power = Math.Floor(log), mantissa = Math.Round(Math.Pow(10, log - power), 1);
        return mantissa < 10 ? $"{Fixed(mantissa, 1)}e{Fixed(power, 0)}" : $"1.0e{Fixed(power + 1, 0)}";
    }

    /// <summary>A p-value that a double holds.</summary>
    public static string PValue(double? p) => p is double value ? value > 0 ? Probability(Math.Log10(value)) : "0" : "";

    /// <summary>
    /// The power of ten of the last digit worth showing: the error's second (or first), and at least the second decimal
    /// below 1000. Without an error, three significant digits.
    /// </summary>
    public static int Place(double estimate, double? error, int errorDigits = 2)
    {
        int size = estimate == 0 ? 0 : Magnitude(estimate, 3);
        int place = error is double e and > 0 && double.IsFinite(e)
            ? Magnitude(e, errorDigits) - errorDigits + 1
            : size - 2;
        if (Math.Abs(estimate) < 1000)
            place = Math.Min(place, -2);
        // An estimate far below its error still shows that it is not zero, unless it is rounding noise.
        return Math.Max(size < place && size > place - 3 ? size : place, size - 14);
    }

    /// <summary>A number whose last digit is at a power of ten.</summary>
    public static string AtPlace(double? number, int place)
    {
        if (number is not double x || !double.IsFinite(x))
            return NotFinite(number);
        if (x == 0 && place is < -7 or > 0)
            return "0";
        if (place > 3 || Math.Abs(x) >= 1e9 || (place < -7 && Math.Abs(x) < 1e-3))
            return Scientific(x, Math.Clamp(Magnitude(x, 15) - place + 1, 2, 15));
        return place <= 0 ? Fixed(x, -place) : Fixed(Math.Round(x / Math.Pow(10, place)) * Math.Pow(10, place), 0);
    }

    /// <summary>
    /// Splits a figure's powers of ten from the rest: "5.8e-7 to 1" gives ("5.8", "-7") and (" to 1", null).
    /// </summary>
    public static IEnumerable<(string Text, string? Power)> Powers(string figure)
    {
        int start = 0;
        for (int at = 1; at < figure.Length - 1; at++)
        {
            if (figure[at] != 'e' || !char.IsAsciiDigit(figure[at - 1]))
                continue;
            int end = at + 2;
            while (end < figure.Length && char.IsAsciiDigit(figure[end]))
                end++;
            yield return (figure[start..at], figure[(at + 1)..end]);
            start = end;
        }
        yield return (figure[start..], null);
    }

    private static bool IsPlain(double x) => Math.Abs(x) is >= 1e-4 and < 1e7;

    // After rounding, so that 0.0996 at two digits counts as 0.10.
    private static int Magnitude(double x, int digits)
    {
        string text = Format(x, "E", digits - 1);
        return int.Parse(text.AsSpan(text.IndexOf('E', StringComparison.Ordinal) + 1), CultureInfo.InvariantCulture);
    }

    private static string Scientific(double x, int digits) =>
        $"{Format(x, "E", digits - 1).Split('E')[0]}e{Fixed(Magnitude(x, digits), 0)}";

    private static string Format(double x, string kind, int precision) =>
        x.ToString(kind + precision.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string NotFinite(double? number) =>
        number switch { double.PositiveInfinity => "inf", double.NegativeInfinity => "-inf", _ => "" };
}
