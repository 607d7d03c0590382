using System.CommandLine;
using Cyl.Cli.Flags;

namespace Cyl.Cli.Commands;

/// <summary>A command with the examples that end its help.</summary>
internal abstract class CylCommand(string name, string description, params string[] examples)
    : Command(name, description)
{
    private readonly Dictionary<Option, string> headings = [];

    public IReadOnlyList<string> Examples => examples;

    /// <summary>Adds flags that the help shows together. Several calls may add to one heading.</summary>
    public void AddGroup(string heading, params Option[] flags)
    {
        this.AddOptions(flags);
        foreach (Option flag in flags)
            headings[flag] = heading;
    }

    /// <summary>Null for a flag that is this command's own.</summary>
    public string? HeadingOf(Option flag) => headings.GetValueOrDefault(flag);

    /// <summary>Does the work and returns the exit code. Bad input is an <see cref="Host.InputException"/>.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);
}
