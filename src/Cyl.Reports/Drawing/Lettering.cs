using System.Text;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Drawing;

/// <summary>Measures and fits the text of figures, with no font at hand.</summary>
internal static class Lettering
{
    public const string Family = "Helvetica, Arial, 'Liberation Sans', sans-serif";

    /// <summary>In pixels: about 8 points when a figure fills a journal's column.</summary>
    public const double Size = 11, LineHeight = 14;

    /// <summary>Raised digits and the minus, which a canvas sets as a superscript.</summary>
    public const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

    // Room for bold type, or for a wider font in Helvetica's place.
    private const double Slack = 1.1;

    // Helvetica's widths from the space to the tilde, in hundredths of the size.
    private static ReadOnlySpan<byte> Widths =>
    [
        28, 28, 35, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56, 28, 28,
        58, 58, 58, 56,
        102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78, 67, 78, 72, 67, 61, 72, 67, 94, 67, 67, 61, 28,
        28, 28, 47, 56,
        33, 56, 56, 50, 56, 56, 28, 56, 56, 22, 22, 50, 22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50, 50, 33,
        26, 33, 58,
    ];

    public static double Width(string text, double size = Size)
    {
        int total = 0;
        foreach (Rune letter in text.EnumerateRunes())
        {
            total += letter.Value is >= ' ' and <= '~' ? Widths[letter.Value - ' ']
                : letter.Value is '°' or '²' or '³' or '¹' or (>= '⁰' and <= '⁻') ? 42
                : letter.Value is '−' or '×' or 'π' ? 60
                : Wrapping.Width(letter) * (letter.Value < 0x2000 ? 72 : 90);
        }
        return total * size * Slack / 100;
    }

    /// <summary>"10⁻⁹".</summary>
    public static string PowerOfTen(int power) =>
        "10" + string.Concat(Numbers.Fixed(power, 0).Select(digit => Raised[digit == '-' ? 10 : digit - '0']));

    /// <summary>
    /// A user's text on one line of this width. If it is too long its middle is left out, since names often differ at
    /// the end.
    /// </summary>
    public static string Fit(string text, double width)
    {
        text = Text.Printable(text);
        Rune[] letters = [.. text.EnumerateRunes()];
        for (int kept = Math.Min(letters.Length - 1, 200); kept >= 0 && Width(text) > width; kept--)
            text = $"{string.Concat(letters[..((kept + 1) / 2)])}…{string.Concat(letters[^(kept / 2)..])}";
        return text;
    }

    /// <summary>A user's text on at most two lines of this width.</summary>
    public static string[] Lines(string text, double width)
    {
        text = Text.Printable(text);
        if (Width(text) <= width)
            return text == "" ? [] : [text];
        int cut = Enumerable.Range(1, Math.Min(text.Length, 200) - 1)
            .LastOrDefault(at => text[at] == ' ' && Width(text[..at]) <= width);
        return cut == 0 && text.LastIndexOf(' ') is > 0 and int last
            ? [Fit(text[..last], width), Fit(text[(last + 1)..], width)]
            : cut == 0 ? [Fit(text, width)]
            : [text[..cut], Fit(text[(cut + 1)..], width)];
    }
}
