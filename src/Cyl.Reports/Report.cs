using Cyl.Host;
using Cyl.Host.Utilities;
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
        TableFormat.Terminal => TerminalFormat.Write(Blocks(result, result.Models)),
        TableFormat.Markdown => MarkdownFormat.Write(Blocks(result, result.Models)),
        TableFormat.Latex => LatexFormat.Preamble + PaperTable.Latex(result)
            + LatexFormat.Write(Blocks(result, result.Models, areFloats: true)),
        TableFormat.Csv => ComparisonCsv.Write(result),
        _ => throw new ArgumentOutOfRangeException(nameof(format)),
    };

    /// <summary>The terminal's tables, with the estimates of the leading models only.</summary>
    internal static string ToLeadingTables(this ComparisonResult result)
    {
        List<Block> blocks = Blocks(result, Leaders.Of(result));
        if (Leaders.Behind(result).Length is > 0 and int count)
            blocks.Insert(blocks.Count - 1,
                new Paragraph($"--all-estimates shows those of the other {Text.Count(count, "model")} too."));
        return TerminalFormat.Write(blocks);
    }

    private static List<Block> Blocks(
        ComparisonResult result, IReadOnlyList<ModelResult> estimated, bool areFloats = false)
    {
        List<Block> blocks = [Reading.Of(result.Data), new Paragraph(Verdict.Of(result)), RankingTable.Of(result)];
        foreach (Table? table in new[] { VersusBestTable.Of(result), RankingTable.Stability(result),
            TestTable.Of(result),
            GoodnessTable.Of(result), EstimateTable.Of(result, estimated) })
        {
            if (table is not null)
                blocks.Add(table);
        }
        blocks.AddRange(RegimeTables.Of(result, estimated, standAlone: areFloats));
        blocks.Add(new Bullets("Notes", result.Notes));
        return blocks;
    }
}
