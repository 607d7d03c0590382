using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Batches;

/// <summary>A study's results as tables, each figure with its Monte Carlo error in brackets.</summary>
internal static class StudyBlocks
{
    private const string Brackets = "Monte Carlo standard errors are in brackets.";

    public static IEnumerable<Block> Of(StudySummary study, bool isBrief) =>
    [
        new Paragraph(Overview(study)), Truths(study), Selection(study),
        .. Estimates(study, isBrief), .. new[] { Tests(study), Fits(study) }.Where(table => table.Rows.Count > 0),
        JobBlocks.Failures(study), new Bullets("Notes", study.Notes),
    ];

    public static string Overview(StudySummary study)
    {
        FitCounts[] fits = [.. study.Cells.SelectMany(scenario => scenario.Models).Select(model => model.Fits)];
        (long Count, string Ending)[] endings =
        [
            (fits.Sum(counts => counts.Limit), "ended at a limit"), (fits.Sum(counts => counts.Failed), "failed"),
            (fits.Sum(counts => counts.NotApplicable), "did not apply to the sample"),
        ];
        string others = Text.List(endings.Where(kind => kind.Count > 0)
            .Select(kind => $"{Numbers.Count(kind.Count)} {kind.Ending}"));
        int truths = study.Cells.DistinctBy(scenario => scenario.Truth.Name).Count();
        string replicates = Text.Count(study.Cells[0].Replicates, "replicate");
        string sizes = Text.List(study.Cells.Select(scenario => Text.Invariant($"{scenario.SampleSize}")).Distinct());
        string allFits = Text.Count(study.Items * study.Cells[0].Models.Count, "fit");
        return $"{replicates} for {(truths > 1 ? "each of " : "")}{Text.Count(truths, "truth")} at n = {sizes}. "
            + (others == "" ? "Every fit converged." : $"Of {allFits}, {others}.");
    }

    public static Table Truths(StudySummary study)
    {
        var table = new Table("Truths", Column.Left("Truth"), Column.Left("Model"), Column.Left("Parameters"),
            Column.Left("Contained in"));
        foreach (CellSummary scenario in study.Cells.DistinctBy(scenario => scenario.Truth.Name))
        {
            var truth = scenario.Truth;
            string parameters = string.Join(
                ", ", truth.Parameters.Select(pair => Text.Invariant($"{pair.Key}={pair.Value:G6}")));
            if (truth.Correlation > 0)
                parameters += Text.Invariant($"; a series with correlation {truth.Correlation}");
            IEnumerable<string> containing =
                scenario.Models.Where(model => model.ContainsTruth).Select(model => model.Name);
            table.Add(
                Label(scenario), truth.Model, parameters, string.Join(", ", containing.DefaultIfEmpty("no candidate")));
        }
        return table;
    }

    // Models run down the page, so that any number of them fits.
    public static Table Selection(StudySummary study)
    {
        Criterion[] criteria = [.. study.Cells.SelectMany(scenario => scenario.Criteria).Distinct().Order()];
        Table table = Grouped("How often each criterion chooses each model, in percent",
            [Column.Left("Model"), .. criteria.Select(c => new Column(RankingTable.NameOf(c)))]);
        bool IsShown(CandidateSummary model) =>
            model.ContainsTruth || model.Chosen.Values.Any(share => share.Value > 0);
        Cell[] Row(CandidateSummary model) =>
        [
            new(model.Name, Mark: model.ContainsTruth ? "*" : ""),
            .. criteria.Select(criterion => Percent(model.Chosen[criterion])),
        ];
        AddGroups(table, study, scenario => scenario.Models.Where(IsShown).Select(Row));
        table.Footnotes.Add(
            $"{Brackets} * The model contains the truth. Any other model is left out where it was never chosen.");
        return table;
    }

    /// <summary>One table for each truth that a candidate contains.</summary>
    public static IEnumerable<Table> Estimates(StudySummary study, bool isBrief) =>
        study.Cells.Where(scenario => scenario.Estimates.Count > 0).GroupBy(scenario => scenario.Truth.Name)
            .Select(scenarios => Estimates([.. scenarios], isBrief));

    public static Table Tests(StudySummary study)
    {
        bool hasBootstrap = study.Options.Bootstrap > 0;
        Table table = Grouped(
            "How often each test rejects, in percent",
            [Column.Left("Test"), Column.Left("Measures"), new("Level"), new("Asymptotic"),
                .. hasBootstrap ? [new("Bootstrap")] : Array.Empty<Column>(), new("Robust"), new("Tested")]);
        AddGroups(table, study, scenario => scenario.Tests
            .GroupBy(test => (test.Null, test.Alternative, test.Case, test.Level)).Select(methods => (Cell[])
        [
            $"{methods.Key.Null} in {methods.Key.Alternative}",
            methods.Key.Case switch { TestCase.Size => "size", TestCase.Power => "power", _ => "neither" },
            Cell.Figure(Text.Invariant($"{100 * methods.Key.Level:0.######}")),
            .. methods.Select(test => Percent(test.Rejection)),
            methods.First().RobustRejection is { } robust ? Percent(robust) : Cell.Empty,
            Cell.Figure(string.Join('/', methods.Select(test => Numbers.Count(test.Rejection.Replicates)).Distinct())),
        ]));
        table.Footnotes.Add($"{Brackets} A rate is a size if the smaller model contains the truth, a power if only the "
            + "larger does, and neither if both are wrong. Tested counts the replicates with a p-value.");
        return table.Rows.Count == 0 ? table : table.WithoutEmptyColumns();
    }

    public static Table Fits(StudySummary study)
    {
        Table table = Grouped(
            "Fits without a maximum", Column.Left("Model"), new("At a limit"), new("Failed"), new("Not applicable"));
        AddGroups(table, study, scenario => scenario.Models.Where(model => model.Fits.Converged < scenario.Replicates)
            .Select(model => (Cell[])[model.Name, .. new[] { model.Fits.Limit, model.Fits.Failed,
                model.Fits.NotApplicable }.Select(count => Cell.Figure(Numbers.Count(count)))]));
        return table;
    }

    private static Table Estimates(CellSummary[] scenarios, bool isBrief)
    {
        var table = new Table($"Estimates under the truth: {Label(scenarios[0])}", new("n"), Column.Left("Model"),
            Column.Left("Parameter"), new("True"), new("Bias"), new("RMSE"), new("Coverage"), new("Robust"),
            new("Fits"))
        { KeyColumns = 3, IsGrouped = true };
        HashSet<ParameterCase> cases = [];
        foreach (CellSummary scenario in scenarios)
        {
            IGrouping<string, EstimateSummary>[] models =
                [.. scenario.Estimates.GroupBy(row => row.Model).OrderBy(rows => rows.Count())];
            foreach ((int place, EstimateSummary row) in models.Take(isBrief ? 1 : models.Length)
                .SelectMany(rows => rows.Index()))
            {
                (long fits, long intervals) = (row.Bias.Replicates, row.Coverage.Replicates);
                cases.Add(row.Case);
                table.Add(place == 0 ? Cell.Figure(Numbers.Count(scenario.SampleSize)) : Cell.Empty,
                    place == 0 ? row.Model : "", new(row.Parameter, CellKind.Symbol, new string('*', (int)row.Case)),
                    Cell.Significant(row.TrueValue, 3), WithError(row.Bias),
                    WithError(row.Rmse) with { Mark = row.HasOutliers ? "a" : "" }, Percent(row.Coverage),
                    row.RobustCoverage is { } robust ? Percent(robust) : Cell.Empty,
                    Cell.Figure(row.Case == ParameterCase.Unidentified
                        ? ""
                        : Numbers.Count(fits) + (intervals < fits ? $"/{Numbers.Count(intervals)}" : "")));
            }
        }
        table.Footnotes.Add($"{Brackets} Coverage is that of 95% intervals, in percent. "
            + "Angles are in radians, with errors on the circle. Fits counts the converged fits and, after a stroke, "
            + "those with an interval if they are fewer.");
        table.Footnotes.AddRange(cases.Where(found => found != ParameterCase.Regular).Order()
            .Select(found => new string('*', (int)found) + found switch
            {
                ParameterCase.Edge => " The true value is at an end of its range, so the estimate is biased inward and "
                    + "95% is not to be expected.",
                ParameterCase.Singular =>
                    " The information is singular at the truth, so the estimate converges slowly or not at all.",
                _ => " The truth does not determine this parameter.",
            }));
        if (table.Rows.Exists(row => Array.Exists(row, scenario => scenario.Mark == "a")))
            table.Footnotes.Add(
                "(a) A few wild estimates make up this bias and RMSE, so neither they nor their errors have settled.");
        if (isBrief && scenarios[0].Estimates.Any(row => row.Model != scenarios[0].Estimates[0].Model))
            table.Footnotes.Add("estimates.csv and the report also have the larger models that contain this truth.");
        if (scenarios[0].Estimates.Any(row => row.RobustCoverage is not null))
            table.Footnotes.Add(
                "Robust: the coverage of the intervals that allow for a series, where they were not withheld.");
        return table.WithoutEmptyColumns();
    }

    private static string Label(CellSummary scenario) => JobBlocks.Short(scenario.Truth.Name);

    private static Table Grouped(string title, params Column[] columns) =>
        new(title, [Column.Left("Truth"), new("n"), .. columns]) { KeyColumns = 3, IsGrouped = true };

    private static void AddGroups(Table table, StudySummary study, Func<CellSummary, IEnumerable<Cell[]>> rows)
    {
        foreach (CellSummary scenario in study.Cells)
        {
            foreach ((int index, Cell[] row) in rows(scenario).Index())
                table.Add([index == 0 ? Label(scenario) : "",
                    index == 0 ? Cell.Figure(Numbers.Count(scenario.SampleSize)) : Cell.Empty, .. row]);
        }
    }

    private static Cell Percent(MonteCarlo share)
    {
        int decimals = share.Replicates >= 2000 ? 2 : 1;
        return Bracketed(Numbers.Fixed(100 * share.Value, decimals), Numbers.Fixed(100 * share.Error, decimals));
    }

    // To the second digit of the error.
    private static Cell WithError(MonteCarlo figure)
    {
        if (figure is not { Value: double value, Error: double error and > 0 })
            return Cell.Significant(figure.Value, 3);
        int place = (int)Math.Floor(Math.Log10(error)) - 1;
        return place is >= -6 and <= 3
            ? Bracketed(Numbers.Fixed(value, Math.Max(0, -place)), Numbers.Fixed(error, Math.Max(0, -place)))
            : Bracketed(Numbers.Significant(value, 2), Numbers.Significant(error, 1));
    }

    private static Cell Bracketed(string value, string error) =>
        Cell.Figure(error == "" ? value : $"{value} ({error})");
}
