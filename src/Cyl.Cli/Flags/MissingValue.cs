using System.CommandLine;

namespace Cyl.Cli.Flags;

/// <summary>
/// Finds a value that is missing, as an unset shell variable leaves it. The parser would take the next flag for it.
/// </summary>
internal static class MissingValue
{
    /// <summary>What is wrong, as sentences; null if nothing is.</summary>
    public static string? In(string[] words, Command command)
    {
        for (int i = 0; i < words.Length && words[i] != "--"; i++)
        {
            if (Named(words[i].TrimEnd('='), command) is not { Arity.MinimumNumberOfValues: > 0 } flag)
                continue;
            if (words[i].EndsWith('='))
                return $"{flag.Name} has no value after its '='.";
            if (++i < words.Length && IsFlag(words[i], flag, command))
                return $"{flag.Name} needs a value, and is followed by '{words[i]}'. "
                    + $"If that is the value, write {flag.Name}={words[i]}.";
        }
        return null;
    }

    // The values of --sbatch are another program's flags.
    private static bool IsFlag(string word, Option before, Command command) =>
        word is "--help" or "-h" || Named(word.Split('=')[0], command) is not null
        || (before.Name != JobFlags.Sbatch && word is ['-', '-', char letter, ..] && char.IsAsciiLetter(letter));

    private static Option? Named(string word, Command command) => word.StartsWith('-')
        ? command.Options.FirstOrDefault(option => option.Name == word || option.Aliases.Contains(word))
        : null;
}
