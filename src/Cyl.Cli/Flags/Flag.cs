using System.CommandLine;
using System.Globalization;
using Cyl.Host;
using Cyl.Host.Utilities;

namespace Cyl.Cli.Flags;

/// <summary>Makes flags, and reads their values with messages that name the flag.</summary>
internal static class Flag
{
    public static Option<string> Single(string name, string argument, string description) =>
        new(name) { HelpName = argument, Description = description };

    public static Option<string[]> Repeatable(string name, string argument, string description) =>
        new(name) { HelpName = argument, Description = description, Arity = ArgumentArity.OneOrMore };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>A flag that takes one of some words. The first is the default.</summary>
    public static Option<string> OneOf(string name, string description, params string[] words) =>
        Single(name, string.Join('|', words), $"{description} Default: {words[0]}.");

    public static void AddOptions(this Command command, params Option[] options)
    {
        foreach (Option option in options)
            command.Options.Add(option);
    }

    /// <summary>The word given to a <see cref="OneOf"/> flag, in lower case.</summary>
    public static string Word(this ParseResult parsed, Option<string> flag)
    {
        string[] words = flag.HelpName!.Split('|');
        string given = parsed.GetValue(flag) ?? words[0];
        return Array.Find(words, word => word.Equals(given, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{flag.Name} takes {Text.List(words, "or")}, not '{given}'.");
    }

    /// <summary>The whole number given to a flag; null if the flag is absent.</summary>
    public static int? Count(this ParseResult parsed, Option<string> flag, int min = 1) =>
        parsed.GetValue(flag) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double n)
            && double.IsInteger(n) && n >= min && n <= int.MaxValue ? (int)n
        : throw new InputException($"{flag.Name} takes a whole number of at least {min}, not '{text}'.");

    /// <summary>The seed given to a flag; 1 if the flag is absent.</summary>
    public static long Seed(this ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is not { } text ? 1
        : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long seed) ? seed
        : throw new InputException($"{flag.Name} takes a whole number, not '{text}'.");

    /// <summary>The entries of a repeatable flag, each of which may be a list with commas.</summary>
    public static string[] Entries(this ParseResult parsed, Option<string[]> flag) => [.. (parsed.GetValue(flag) ?? [])
        .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>
    /// The same for names of models and of coefficients, in whose brackets a comma separates nothing.
    /// </summary>
    public static string[] Names(this ParseResult parsed, Option<string[]> flag) => [.. (parsed.GetValue(flag) ?? [])
        .SelectMany(list => Text.SplitOutsideBrackets(list, ',')).Where(name => name != "")];

    /// <summary>A finite number. <paramref name="what"/> names its place in the message.</summary>
    public static double Number(string text, string what) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : throw new InputException(
                $"{what}: '{text}' is not a number. Write numbers with a decimal point, such as 0.5 or 1e-3.");
}
