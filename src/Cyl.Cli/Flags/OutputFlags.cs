using System.CommandLine;
using Cyl.Host;
using Cyl.Reports;

namespace Cyl.Cli;

/// <summary>The flags that say how a comparison is shown.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> format = Flag.OneOf("--format", "The form of the output.", "table", "json", "csv", "markdown", "latex");

    public void AddTo(Command command) => command.AddOptions(format);

    /// <summary>Checks the flags before any work is done, and returns the step that shows the result.</summary>
    public Action<ComparisonResult, ModelCatalog> Prepare(ParseResult parsed, Terminal terminal, string inputFile)
    {
        string chosen = parsed.Word(format);
        return (result, _) => Print(result, chosen, terminal);
    }

    private static void Print(ComparisonResult result, string format, Terminal terminal)
    {
        terminal.Out.Write(format switch
        {
            "json" => result.ToJson(),
            "csv" => result.ToTables(TableFormat.Csv),
            "markdown" => result.ToTables(TableFormat.Markdown),
            "latex" => result.ToTables(TableFormat.Latex),
            _ => result.ToTables(),
        });
        terminal.Out.Flush();
        if (format == "csv")
            terminal.Error.Write(TerminalFormat.Write(Reading.Of(result.Data), new Bullets("Notes", result.Notes)));
    }
}
