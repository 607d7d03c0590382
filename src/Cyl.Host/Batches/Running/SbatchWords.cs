using System.Globalization;
using System.Text.RegularExpressions;

namespace Cyl.Host.Batches.Running;

/// <summary>The user's options for <c>sbatch</c>, one word each, in whichever spelling it accepts.</summary>
internal sealed class SbatchWords(IEnumerable<string> given)
{
    // The short options without a value, which may share one dash.
    private const string Switches = "HOQWsv";

    // With --quiet, sbatch keeps the job's id to itself. It has nothing else to be quiet about here.
    private readonly string[] words =
        [.. given.SelectMany(Separated).Where(word => !Is(word, "--quiet", "--qu", "-Q"))];

    public IEnumerable<string> ForArray => words.Where(word => word is not ("--wait" or "-W"));

    public IEnumerable<string> ForMerge => words.Where(word => !Is(word, "--array", "--ar", "-a"));

    /// <summary>Where the user sent a job's output, as Slurm spells it out; null if they did not.</summary>
    public string? LogOf(string id, string defaultName)
    {
        if (ValueOf("--output", "--ou", "-o") is not { } pattern)
            return null;
        string Expand(Match symbol) => symbol.Groups[2].Value switch
        {
            "%" => "%",
            "j" or "J" or "A" => id.PadLeft(int.Parse("0" + symbol.Groups[1].Value, CultureInfo.InvariantCulture), '0'),
            "u" => Environment.UserName,
            "x" => ValueOf("--job-name", "--j", "-J") ?? defaultName,
            _ => symbol.Value,
        };
        return Path.Combine(ValueOf("--chdir", "--ch", "-D") ?? "", Regex.Replace(pattern, "%([0-9]?)(.)", Expand));
    }

    // A long option may be cut short, as far as it stays unambiguous.
    private static bool Is(string word, string name, string shortest, string letter) =>
        word.StartsWith(letter, StringComparison.Ordinal)
            || (word.StartsWith(shortest, StringComparison.Ordinal)
                && name.StartsWith(word.Split('=')[0], StringComparison.Ordinal));

    private static IEnumerable<string> Separated(string word) =>
        word is ['-', char first, _, ..] && Switches.Contains(first, StringComparison.Ordinal)
            ? [word[..2], .. Separated("-" + word[2..])]
            : [word];

    private string? ValueOf(string name, string shortest, string letter) =>
        Array.FindLast(words, word => Is(word, name, shortest, letter)) switch
        {
            null => null,
            ['-', '-', ..] word => word.Split('=', 2).ElementAtOrDefault(1),
            var word => word[2..],
        };
}
