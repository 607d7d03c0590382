namespace Cyl.Host.Utilities;

/// <summary>Words for a POSIX shell, or for the command prompt of Windows.</summary>
internal static class Shell
{
    /// <summary>For the shell of this system, to be pasted.</summary>
    public static string QuoteHere(string word) => OperatingSystem.IsWindows() ? QuoteForWindows(word) : Quote(word);

    /// <summary>The prompt knows only double quotes. A backslash counts double only before one of those.</summary>
    public static string QuoteForWindows(string word)
    {
        if (word.Length > 0
            && word.All(
                letter => char.IsLetterOrDigit(letter) || @"-_./\=,:+".Contains(letter, StringComparison.Ordinal)))
            return word;
        static string Closed(string part) => part + new string('\\', part.Length - part.TrimEnd('\\').Length);
        return $"\"{string.Join("\"\"", word.Split('"').Select(Closed))}\"";
    }

    /// <summary>
    /// The word as the shell must read it to pass it on unchanged. A leading = is quoted too, since zsh expands it.
    /// </summary>
    public static string Quote(string word) => word is [not '=', ..]
        && word.All(
            letter => char.IsAsciiLetterOrDigit(letter) || "-_./=,:+@%".Contains(letter, StringComparison.Ordinal))
        ? word
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
