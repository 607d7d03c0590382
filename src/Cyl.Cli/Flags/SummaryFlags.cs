using System.CommandLine;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports;
using Cyl.Reports.Batches;
using Cyl.Reports.Formats;
using Cyl.Reports.Pages;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Flags;

/// <summary>How the summary of a batch or a study is shown.</summary>
internal sealed class SummaryFlags
{
    private readonly Option<string> report =
        Flag.Single("--report", "FILE.html", "Draw the summary on one self-contained page.");

    /// <summary>Prints the summary, writes the pages, and returns the exit code.</summary>
    public static int Show(Terminal terminal, string folder, string? report, JobSummary summary)
    {
        terminal.Out.Write(summary.ToTables());
        if (summary is StudySummary study)
            study.SaveReport(folder, terminal.Cancellation);
        if (report is not null)
            AtomicFile.Write(report, summary.ToHtml());
        string files = summary is BatchSummary
            ? "ranking.csv, estimates.csv, regimes.csv, effects.csv, tests.csv, summary.csv, notes.csv, and items.csv, "
                + "which names each item's result."
            : "selection.csv, estimates.csv, tests.csv, fits.csv, failures.csv, tables.tex and report.html.";
        terminal.Out.Write("\n" + TerminalFormat.Wrap($"Saved in {folder}: {files}"));
        terminal.Out.Flush();
        if (summary.Failed == 0)
            return Exit.Done;
        terminal.Fail($"{Numbers.Count(summary.Failed)} of {Text.Count(summary.Items, "item")} failed. " +
            $"The first: {JobBlocks.Line(summary.Failures[0])}");
        return Exit.Failed;
    }

    public void AddTo(CylCommand command) => command.AddGroup(Help.Output, report);

    /// <summary>The page's path, checked before any work; null if none is wanted.</summary>
    public string? Report(ParseResult parsed, string folder, IEnumerable<string> inputs)
    {
        if (parsed.GetValue(report) is not { } path)
            return null;

        // The extension also keeps the page off the folder's own tables, and off the data that 'merge' does not know
        // of.
        if (Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
            throw new InputException($"--report takes a file whose name ends in .html, not '{path}'.");

        // The checks that a comparison's page gets: above all, that it can be written.
        _ = new ReportFiles(path, null, inputs);
        ReportFiles.RequireRoom(path, "--out", folder);
        return path;
    }
}
