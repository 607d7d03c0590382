using System.CommandLine;
using System.Text;
using Cyl.Cli.Commands;
using Cyl.Reports.Formats;

namespace Cyl.Cli;

/// <summary>The text of --help. The parser's own has no headings, and compare has over forty flags.</summary>
internal static class Help
{
    /// <summary>The headings that several sets of flags share.</summary>
    public const string Series = "Tracks, stations and times";
    public const string Models = "Models";
    public const string Output = "Output";
    public const string Running = "Running";

    // Descriptions begin in this column. A longer flag gets a line to itself.
    private const int Margin = 30;

    /// <param name="command">The command.</param>
    /// <param name="path">How it is called, such as "cyl plugin new".</param>
    public static string Of(Command command, string path)
    {
        var text = new StringBuilder(TerminalFormat.Wrap(command.Description ?? ""));
        string operands = command.Subcommands.Count > 0
            ? " COMMAND"
            : string.Concat(command.Arguments.Select(argument => $" {Usage(argument)}"));
        text.Append("\nUsage: ").Append(path).Append(operands).Append(" [flags]\n");
        Section(text, "Commands", command.Subcommands.Select(sub => (sub.Name, sub.Description)));
        Section(text, "Arguments", command.Arguments.Select(argument => (argument.Name, argument.Description)));

        // The command's own flags come first, and those that seldom matter last.
        foreach (IGrouping<string?, Option> group in command.Options
            .GroupBy(flag => (command as CylCommand)?.HeadingOf(flag))
            .OrderBy(group => group.Key switch { null => 0, Running => 2, _ => 1 }))
            Section(text, group.Key ?? "Flags", group.Select(
                flag => ($"{flag.Name} {flag.HelpName}".TrimEnd(), flag.Description)));

        text.Append("\nExamples:\n");
        foreach (string example in command is CylCommand one ? one.Examples : FirstExamples(command))
            text.Append("  ").Append(example.Replace("\n", " \\\n      ", StringComparison.Ordinal)).Append('\n');
        return text.ToString();
    }

    private static string Usage(Argument argument)
    {
        string word = argument.Arity.MaximumNumberOfValues > 1 ? $"{argument.Name}..." : argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{word}]" : word;
    }

    private static void Section(
        StringBuilder text, string heading, IEnumerable<(string Name, string? Description)> entries)
    {
        if (entries.Any())
            text.Append('\n').Append(heading).Append(":\n");
        string indent = new(' ', Margin);
        foreach ((string name, string? description) in entries)
        {
            string label = $"  {name}  ";
            text.Append(label.Length > Margin ? $"{label.TrimEnd()}\n{indent}" : label.PadRight(Margin));
            text.AppendJoin($"\n{indent}", Wrapping.Lines(description ?? "", Terminal.Width - Margin)).Append('\n');
        }
    }

    private static IEnumerable<string> FirstExamples(Command command) =>
        command is CylCommand one ? one.Examples.Take(1) : command.Subcommands.SelectMany(FirstExamples);
}
