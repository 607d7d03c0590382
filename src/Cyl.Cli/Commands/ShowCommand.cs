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

    public ShowCommand() : base(
        "show", "Print the tables of a saved result, without fitting again.", "cyl show result.json --format latex")
    {
        Arguments.Add(file);
        Options.Add(format);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        TableFormat? chosen =
            parsed.Word(format) switch { "markdown" => TableFormat.Markdown, "latex" => TableFormat.Latex, _ => null };
        ComparisonResult result = SavedResult.Open(parsed.GetRequiredValue(file), Name, terminal);
        terminal.Out.Write(chosen is { } markup ? result.ToTables(markup) : result.ToTables());
        return Exit.Done;
    }
}
