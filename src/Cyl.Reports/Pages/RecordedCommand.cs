using System.Text;
using Cyl.Host;
using Cyl.Host.Utilities;

namespace Cyl.Reports.Pages;

/// <summary>A call of the tool, as it can be pasted into this system's shell.</summary>
internal static class RecordedCommand
{
    private const string Threads = "--threads";

    /// <summary>The number of threads is left out, since it changes no result.</summary>
    public static string Of(IReadOnlyList<string> arguments)
    {
        List<string> words = ["cyl"];
        bool flagsEnded = false;
        for (int i = 0; i < arguments.Count; i++)
        {
            flagsEnded |= arguments[i] == "--";
            if (flagsEnded || arguments[i].Split('=', ':')[0] != Threads)
                words.Add(Quote(arguments[i]));
            else if (arguments[i] == Threads)
                i++;
        }
        return string.Join(' ', words);
    }

    /// <summary>The same with what <c>--auto</c> chose in its place; null if that was not given.</summary>
    public static string? Explicit(IReadOnlyList<string> arguments, ComparisonResult result)
    {
        if (result.Data.AutoFlags is not { } chosen)
            return null;
        string[] Unless(string flag, string value) =>
            result.Options.IsScoring || arguments.Any(word => word.Split('=', ':')[0] == flag) ? [] : [flag, value];
        string[] models = [.. Unless("--models", "auto"), .. Unless("--order-states", "value")];
        return Of([.. arguments.SelectMany(word => word == "--auto" ? [.. chosen, .. models] : (string[])[word])]);
    }

    /// <summary>A word with a control character takes the form with escapes, since it is shown to a reader.</summary>
    public static string Quote(string word) => Text.Printable(word) == word || OperatingSystem.IsWindows()
        ? Shell.QuoteHere(Text.Printable(word))
        : $"$'{string.Concat(Encoding.UTF8.GetBytes(word).Select(Octal))}'";

    private static string Octal(byte code) => (char)code is >= ' ' and <= '~' and not ('\'' or '\\' or '!')
        ? $"{(char)code}"
        : $"\\{Convert.ToString(code, 8).PadLeft(3, '0')}";
}
