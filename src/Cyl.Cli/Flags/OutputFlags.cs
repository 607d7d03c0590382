using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Reports;
using Cyl.Reports.Comparison;
using Cyl.Reports.Formats;
using Cyl.Reports.Pages;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Flags;

/// <summary>The flags that say how a comparison is shown.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> format =
        Flag.OneOf("--format", "The form of the output.", "table", "json", "csv", "markdown", "latex");
    private readonly Option<bool> full = Full();
    private readonly Option<bool> allEstimates = Flag.Switch("--all-estimates", "The same as --full.");
    private readonly Option<string> page =
        Flag.Single("--report", "FILE.html", "Write a page with the tables and figures.");
    private readonly Option<string> figures = Flag.Single("--figures", "DIR", "Write each figure as an SVG file.");
    private readonly Option<string> orientation =
        Flag.OneOf("--orientation", "How polar plots are turned.", "auto", "compass", "math");
    private readonly Option<string> valueScale =
        Flag.OneOf("--value-scale", "The value's axis in figures.", "auto", "linear", "log");

    public static Option<bool> Full() =>
        Flag.Switch("--full", "Print every table, estimate and note, instead of one page.");

    public void AddTo(CylCommand command) =>
        command.AddGroup(Help.Output, format, full, allEstimates, page, figures, orientation, valueScale);

    /// <summary>Checks the flags before any work is done, and returns the step that shows the result.</summary>
    public Action<ComparisonResult, ModelCatalog> Prepare(ParseResult parsed, Terminal terminal, string inputFile)
    {
        string chosen = parsed.Word(format), turned = parsed.Word(orientation), scale = parsed.Word(valueScale);
        ReportFiles? files = (parsed.GetValue(page), parsed.GetValue(figures)) is (null, null)
            ? null
            : new(parsed.GetValue(page), parsed.GetValue(figures), inputFile);
        return (result, catalog) =>
        {
            Print(result, chosen, parsed.GetValue(full) || parsed.GetValue(allEstimates), terminal);
            if (files is not null && !terminal.Cancellation.IsCancellationRequested)
                Draw(result, catalog, files, terminal, turned, scale);
        };
    }

    private static void Print(ComparisonResult result, string format, bool showsAll, Terminal terminal)
    {
        string repetition = RecordedCommand.Explicit(terminal.Arguments, result) is { } command
            ? $"--auto stood for the flags of this command, which repeats the analysis:\n{command}\n"
            : "";
        terminal.Out.Write(format switch
        {
            "json" => result.ToJson(),
            "csv" => result.ToTables(TableFormat.Csv),
            "markdown" => result.ToTables(TableFormat.Markdown),
            "latex" => result.ToTables(TableFormat.Latex),
            _ => showsAll ? result.ToTables() + repetition : Summary.Of(result, repetition),
        });
        terminal.Out.Flush();
        if (format != "table")
            terminal.Error.Write(repetition);
        if (format == "csv")
        {
            terminal.Error.Write(TerminalFormat.Write(
                Reading.Of(result.Data), new Paragraph(Verdict.Of(result)), new Bullets("Notes", result.Notes)));
        }
    }

    private static void Draw(ComparisonResult result, ModelCatalog catalog, ReportFiles files, Terminal terminal,
        string orientation, string scale)
    {
        var options = new ReportOptions
        {
            Orientation = orientation switch
            {
                "compass" => PolarOrientation.Compass,
                "math" => PolarOrientation.Mathematical,
                _ => PolarOrientation.Automatic,
            },
            ValueScale =
                scale switch { "linear" => ValueScale.Linear, "log" => ValueScale.Log, _ => ValueScale.Automatic },
            Command = RecordedCommand.Explicit(terminal.Arguments, result) ?? RecordedCommand.Of(terminal.Arguments),
        };
        var report = new ComparisonReport(result, catalog, options, terminal.Cancellation);
        foreach (string warning in report.Warnings)
            terminal.Warn(warning);
        terminal.Error.Write(TerminalFormat.Wrap(files.Write(report)));
    }
}
