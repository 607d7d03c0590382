using System.Globalization;

namespace Cyl.Host.Utilities;

/// <summary>Words and numbers for messages, the same in every locale.</summary>
internal static class Text
{
    public static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>"1 row", "1,200 rows".</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A user's text with every character that could steer a terminal made visible.</summary>
    public static string Printable(string text, bool keepLineBreaks = false)
    {
        bool Steers(char letter) =>
            (char.IsControl(letter) && !(keepLineBreaks && letter == '\n'))
                || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
        return text.Any(Steers)
            ? string.Concat(text.Select(letter => Steers(letter) ? $"\\u{(int)letter:X4}" : letter.ToString()))
            : text;
    }
}
