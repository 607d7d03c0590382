using System.CommandLine;
using Cyl.Host;

namespace Cyl.Cli;

/// <summary>The flags that say how a comparison is shown.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json");

    public void AddTo(Command command) => command.AddOptions(format);

    /// <summary>Checks the flags before any work is done, and returns the step that shows the result.</summary>
    public Action<ComparisonResult, ModelCatalog> Prepare(ParseResult parsed, Terminal terminal, string inputFile)
    {
        string chosen = parsed.Word(format);
        return (result, _) => terminal.Out.Write(
            chosen == "json" ? result.ToJson() : string.Concat(result.Models.Select(row => Text.Invariant($"{inputFile} {row.Name} {row.Aic:F2} {row.Cause}\n"))));
    }
}
