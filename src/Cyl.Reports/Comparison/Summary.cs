using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>A comparison on one page of the terminal.</summary>
internal static class Summary
{
    public const int MaxLines = 60;

    // What was read is cut to this length, since names from a file can be of any.
    private const int MaxFactLength = 170;

    // So many unranked models are given with their cause.
    private const int MaxCauses = 2;

    // From the most to the least: the first that fits is printed.
    private static readonly Detail[] Details =
    [
        new(Models: 8, Tests: 4, Estimates: 2, Warnings: int.MaxValue),
        new(Models: 6, Tests: 4, Estimates: 1, Warnings: int.MaxValue),
        new(Models: 3, Tests: 2, Estimates: 2, Warnings: int.MaxValue),
        new(Models: 3, Tests: 0, Estimates: 2, Warnings: int.MaxValue),
        new(Models: 3, Tests: 0, Estimates: 1, Warnings: int.MaxValue),
        new(Models: 2, Tests: 0, Estimates: 1, Warnings: 4),
        new(Models: 0, Tests: 0, Estimates: 1, Warnings: 4),
        new(Models: 2, Tests: 0, Estimates: 0, Warnings: 4),
        new(Models: 0, Tests: 0, Estimates: 0, Warnings: 2),
        new(Models: 0, Tests: 0, Estimates: 0, Warnings: 0),
    ];

    /// <param name="result">The comparison.</param>
    /// <param name="ending">Whole lines to end with, which count toward the page.</param>
    public static string Of(ComparisonResult result, string ending = "")
    {
        string page = "";
        foreach (Detail detail in Details)
        {
            page = TerminalFormat.Write(Blocks(result, detail)) + ending;
            if (page.Count('\n') <= MaxLines)
                break;
        }
        return page;
    }

    private static IEnumerable<Block> Blocks(ComparisonResult result, Detail detail)
    {
        yield return ShortReading(result);
        foreach (string paragraph in Verdict.Paragraphs(result))
            yield return new Paragraph(paragraph);
        if (result.Best is null)
            yield return new Bullets("Models", [.. RankingTable.Remarks(result).Take(detail.Models)]);
        foreach (Table table in result.Best is null ? [] : Tables(result, detail))
            yield return table;

        string?[] concerned = [null, result.Answers.Law, result.Answers.Sequence];
        string[] warnings =
        [
            .. result.PluginProblems.Select(RankingTable.NotLoaded),
            .. from note in result.NoteDetails
               where !Verdict.Covers(note) && !result.IsRemark(note) && concerned.Contains(note.Model)
               select note.Text,
        ];
        yield return new Bullets("Warnings", [.. warnings.Take(detail.Warnings)]);
        string more = warnings.Length > detail.Warnings
            ? $"Read {Text.Count(warnings.Length - detail.Warnings, "more warning")} with --full, which also"
            : "--full";
        yield return new Paragraph($"{more} prints every table, estimate and note.");
    }

    private static Facts ShortReading(ComparisonResult result)
    {
        Facts facts = Reading.Of(result.Data);
        facts.Lines.RemoveAll(fact => fact.Label == Reading.LinesLabel);
        if (result.Dependence?.EffectiveRows is double effective)
        {
            facts.Add("Series", $"worth about {Text.Count((long)Math.Round(effective), "independent row")}; "
                + "errors and tests allow for that");
        }
        for (int i = 0; i < facts.Lines.Count; i++)
            facts.Lines[i] = facts.Lines[i] with { Text = Messages.Shorten(facts.Lines[i].Text, MaxFactLength) };
        return facts;
    }

    private static IEnumerable<Table> Tables(ComparisonResult result, Detail detail)
    {
        string[] leading = [.. Leaders.Ranked(result).Take(detail.Models).Select(model => model.Name)];
        Table? Short(Table? table, int columns = 1) =>
            table?.WithRows(row => row.Take(columns).Any(cell => leading.Contains(cell.Text)));

        // A ranking by the criterion that chose the answer keeps the form of the paper's table.
        bool isPlain = !result.HasChain
            && (result.Options.IsScoring || result.AnswerRule.Criterion == result.Options.RankBy);
        Table?[] rankings = detail.Models == 0 ? []
            : isPlain ? [Short(RankingTable.Of(result) as Table, columns: 2)]
            : [.. AnswerTables.Rankings(result, result.HasChain ? Math.Min(detail.Models, 4) : detail.Models)];
        if (rankings is [.., { } last])
        {
            last.Footnotes.Clear();
            last.Footnotes.AddRange(Unranked(result, rankings));
        }

        TestResult[] tests = [.. result.Tests.Where(test => Holds(result, test, leading)).Take(detail.Tests)];
        Table?[] tables =
        [
            .. rankings,
            Short(RankingTable.Stability(result)),
            TestTable.Of(result with { Tests = tests })?.WithMarksOnly(),
            Short(GoodnessTable.Of(result)),
            .. Leaders.Answers(result).Take(detail.Estimates).Select(answer => Estimates(result, answer)),
            Effects(result, detail.Effects),
        ];
        return tables.OfType<Table>().Where(table => table.Rows.Count > 0);
    }

    private static Table? Effects(ComparisonResult result, int maxRows)
    {
        if (EffectTables.Leader(result) is not { } model)
            return null;

        Table table = EffectTables.Effects(result, model).WithMarksOnly();
        if (table.Rows.Count > maxRows)
        {
            table.Footnotes.Add($"--full has {Text.Count(table.Rows.Count - maxRows, "more effect")}.");
            table.Rows.RemoveRange(maxRows, table.Rows.Count - maxRows);
        }

        return table;
    }

    private static IEnumerable<string> Unranked(ComparisonResult result, Table?[] rankings)
    {
        if (rankings.Any(table => table!.Rows.Any(row => row[1].Mark == RankingTable.LimitMark)))
            yield return $"{RankingTable.LimitMark} At a limit, not a maximum.";
        ModelResult[] unranked = [.. result.Models.Where(model => model.Rank is null)];
        foreach (ModelResult model in unranked.Take(MaxCauses))
            yield return Messages.Shorten(RankingTable.WhyUnranked(model), MaxFactLength);
        if (unranked.Length > MaxCauses)
            yield return "Not ranked either: "
                + $"{Messages.Some(unranked.Skip(MaxCauses).Select(model => model.Name), 3)}.";
    }

    private static bool Holds(ComparisonResult result, TestResult test, string[] leading) =>
        leading.Contains(test.Alternative)
        && (test.BootstrapPValue ?? (result.IsSeries ? test.RobustPValue : test.PValue)) is not null;

    private static Table? Estimates(ComparisonResult result, ModelResult answer)
    {
        if (answer.Regimes is not { } regimes)
            return EstimateTable.Of(result, [answer])?.WithMarksOnly();
        Table whole = AnswerTables.States(result, answer, regimes, withParameters: true);
        bool fits = TerminalFormat.Write(whole).Count('\n') == whole.Rows.Count + 3;
        return fits ? whole : AnswerTables.States(result, answer, regimes, withParameters: false);
    }

    /// <summary>The most of each that a page shows.</summary>
    private sealed record Detail(int Models, int Tests, int Estimates, int Warnings)
    {
        /// <summary>The rows of effects, which are what a user of covariates has asked for, and so go last.</summary>
        public int Effects => Models > 2 ? 12 : Warnings == 0 ? 0 : 6;
    }
}
