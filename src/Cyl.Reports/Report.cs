using Cyl.Host;
using Cyl.Reports.Comparison;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Reports;

/// <summary>A form in which tables are written.</summary>
public enum TableFormat
{
    /// <summary>Aligned plain text within 100 columns.</summary>
    Terminal,

    /// <summary>Markdown with pipe tables.</summary>
    Markdown,

    /// <summary>LaTeX to paste or input, which needs the booktabs package.</summary>
    Latex,

    /// <summary>
    /// One rectangle at full precision. It has no room for <see cref="ComparisonResult.Notes"/>: show them yourself.
    /// </summary>
    Csv,
}

/// <summary>Writes results as tables. <see cref="ComparisonReport"/> draws a comparison.</summary>
public static class Report
{
    /// <summary>What was read, the verdict, the ranking, the tests, the estimates and the notes.</summary>
    public static string ToTables(this ComparisonResult result, TableFormat format = TableFormat.Terminal) =>
        format switch
        {
            TableFormat.Terminal => TerminalFormat.Write(Blocks(result)),
            TableFormat.Markdown => MarkdownFormat.Write(Blocks(result)),
            TableFormat.Latex => LatexFormat.Preamble + (result.Options.IsScoring ? "" : PaperTable.Latex(result))
                + LatexFormat.Write(Blocks(result, areFloats: true)),
            TableFormat.Csv => ComparisonCsv.Write(result),
            _ => throw new ArgumentOutOfRangeException(nameof(format)),
        };

    /// <summary>
    /// One page of the terminal: what was read, which model to use for what, and how far to trust it.
    /// </summary>
    public static string ToSummary(this ComparisonResult result) => Summary.Of(result);

    private static List<Block> Blocks(ComparisonResult result, bool areFloats = false)
    {
        List<Block> blocks =
            [Reading.Of(result.Data), .. Verdict.Paragraphs(result).Select(text => new Paragraph(text))];
        if (result.HasChain)
            blocks.AddRange(AnswerTables.Rankings(result, maxRows: int.MaxValue));
        blocks.Add(RankingTable.Of(result));
        foreach (Table? table in new[] { VersusBestTable.Of(result), RankingTable.Stability(result),
            TestTable.Of(result),
            GoodnessTable.Of(result), EstimateTable.Of(result, result.Models) })
        {
            if (table is not null)
                blocks.Add(table);
        }
        blocks.AddRange(RegimeTables.Of(result, result.Models, standAlone: areFloats));
        blocks.AddRange(result.Models.SelectMany(model => EffectTables.Of(result, model)));
        blocks.Add(new Bullets("Notes", result.Notes));
        return blocks;
    }
}
