using System.Globalization;

namespace Cyl.Host.Utilities;

/// <summary>The pieces that the reader's messages share.</summary>
internal static class Messages
{
    public const string SkipHint = "Correct it, or pass --skip-bad-rows to set such rows aside.";

    public static InputException At(string label, long line, string cause) =>
        new(Text.Invariant($"{label}, line {line}: {cause}"));

    /// <summary>A file's text in quotes, short and safe to print.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Number(double number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>The first few items of a list, and the count of the others.</summary>
    public static string Some(IEnumerable<string> items, int max = 12)
    {
        string[] all = [.. items.Select(item => Shorten(item))];
        return Text.List(all.Length <= max ? all : [.. all[..max], Text.Count(all.Length - max, "other")]);
    }

    /// <summary>A file's text, short and safe to print.</summary>
    public static string Shorten(string text, int longest = 60) =>
        Text.Printable(text.Length <= longest ? text : text[..(longest - 3)] + "...");
}
