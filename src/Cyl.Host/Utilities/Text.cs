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

    /// <summary>A name without its case and blanks.</summary>
    public static string Loose(string name) => string.Concat(name.Split((char[]?)null)).ToUpperInvariant();

    /// <summary>The trimmed parts between the separators that stand in no brackets, parentheses or backticks.</summary>
    public static List<string> SplitOutsideBrackets(string text, char separator)
    {
        List<string> parts = [];
        int start = 0, depth = 0;
        bool isQuoted = false;
        for (int at = 0; at < text.Length; at++)
        {
            isQuoted ^= text[at] == '`';
            depth += isQuoted ? 0 : text[at] switch { '[' or '(' => 1, ']' or ')' => -1, _ => 0 };
            if (text[at] != separator || depth > 0 || isQuoted)
                continue;
            parts.Add(text[start..at].Trim());
            start = at + 1;
        }
        return [.. parts, text[start..].Trim()];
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
