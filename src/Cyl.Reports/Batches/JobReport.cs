using Cyl.Host;
using Cyl.Reports.Batches;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Reports;

/// <summary>Shows the summary of a batch or a study.</summary>
public static class JobReport
{
    /// <summary>
    /// The summary of a batch or a study. For the terminal, a study's estimates are cut to the smallest true model.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The format is CSV: those tables are in the job's folder.
    /// </exception>
    public static string ToTables(this JobSummary summary, TableFormat format = TableFormat.Terminal)
    {
        Block[] blocks = summary is BatchSummary batch
            ? [.. BatchBlocks.Of(batch)]
            : [.. StudyBlocks.Of((StudySummary)summary, isBrief: format == TableFormat.Terminal)];
        return format switch
        {
            TableFormat.Terminal => TerminalFormat.Write(blocks),
            TableFormat.Markdown => MarkdownFormat.Write(blocks),
            TableFormat.Latex => LatexFormat.Preamble + LatexFormat.Write(blocks),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };
    }

    /// <summary>The summary of a batch or a study as one self-contained page, with its figures.</summary>
    public static string ToHtml(this JobSummary summary) =>
        summary is BatchSummary batch ? BatchPage.Of(batch) : StudyPage.Of((StudySummary)summary);

    /// <summary>Writes tables.tex and report.html into the study's folder, beside its CSV tables.</summary>
    /// <exception cref="InputException">The folder is not a study's, or cannot be written.</exception>
    public static void SaveReport(this StudySummary summary, string folder, CancellationToken cancellation = default) =>
        JobSummary.SaveFiles(folder,
            [("tables.tex", summary.ToTables(TableFormat.Latex)), ("report.html", summary.ToHtml())], cancellation);
}
