using System.CommandLine;

namespace Cyl.Cli;

/// <summary>A command with the examples that end its help.</summary>
internal abstract class CylCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <summary>Does the work and returns the exit code. Bad input is an <see cref="Host.InputException"/>.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);
}
