using System.Globalization;
using System.Text;

namespace Cyl.Reports.Formats;

/// <summary>Measures and breaks text in the columns of a terminal.</summary>
internal static class Wrapping
{
    /// <summary>The columns that text fills: two for East Asian letters and emoji, none for accents.</summary>
    public static int Width(string text)
    {
        int width = 0;
        foreach (Rune letter in text.EnumerateRunes())
            width += Width(letter);
        return width;
    }

    public static int Width(Rune letter) => letter.Value switch
    {
        < 0x300 => 1,
        (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF)
            or (>= 0xFE30 and <= 0xFE6F) or (>= 0xFF00 and <= 0xFF60) or (>= 0xFFE0 and <= 0xFFE6)
            or (>= 0x1F300 and <= 0x1FAFF) or >= 0x20000 => 2,
        _ => Rune.GetUnicodeCategory(letter)
            is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark or UnicodeCategory.Format
            ? 0
            : 1,
    };

    /// <summary>
    /// At least one line. Lines break at spaces, and inside a word only if it is longer than a line: then between the
    /// parts of a formula, if it has any.
    /// </summary>
    public static List<string> Lines(string text, int width)
    {
        List<string> lines = [];
        while (Width(text) > width)
        {
            int end = 0, used = 0;
            foreach (Rune letter in text.EnumerateRunes())
            {
                if ((used += Width(letter)) > width && end > 0)
                    break;
                end += letter.Utf16SequenceLength;
            }
            int space = text.LastIndexOf(' ', Math.Min(end, text.Length - 1));
            end = text.AsSpan(0, end).LastIndexOfAny("[;+") is > 0 and int mark ? mark + 1 : end;
            lines.Add(text[..(space > 0 ? space : end)]);
            text = text[(space > 0 ? space + 1 : end)..];
        }
        lines.Add(text);
        return lines;
    }
}
