using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;
using Cyl.Reports;

namespace Cyl.Cli.Commands;

internal sealed class ShowCommand : CylCommand
{
    private readonly Argument<string> file =
        new("RESULT.json") { Description = "A saved result; - for standard input." };
    private readonly Option<string> format =
        Flag.OneOf("--format", "The form of the output.", "table", "markdown", "latex");

    private readonly Option<bool> full = OutputFlags.Full();

    public ShowCommand() : base(
        "show", "Print the tables of a saved result, without fitting again.", "cyl show result.json --format latex")
    {
        Arguments.Add(file);
        Options.Add(format);
        Options.Add(full);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        TableFormat? chosen =
            parsed.Word(format) switch { "markdown" => TableFormat.Markdown, "latex" => TableFormat.Latex, _ => null };
        ComparisonResult result = SavedResult.Open(parsed.GetRequiredValue(file), Name, terminal);
        bool isWhole = chosen is not null || parsed.GetValue(full);
        terminal.Out.Write(isWhole ? result.ToTables(chosen ?? TableFormat.Terminal) : result.ToSummary());
        return Exit.Done;
    }
}
