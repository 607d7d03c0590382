namespace Cyl.Host.Utilities;

/// <summary>Words for a POSIX shell.</summary>
internal static class Shell
{
    /// <summary>
    /// The word as the shell must read it to pass it on unchanged. A leading = is quoted too, since zsh expands it.
    /// </summary>
    public static string Quote(string word) => word is [not '=', ..]
        && word.All(
            letter => char.IsAsciiLetterOrDigit(letter) || "-_./=,:+@%".Contains(letter, StringComparison.Ordinal))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
