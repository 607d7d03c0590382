using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Pages;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Batches;

/// <summary>A study's report: its tables, with the shares and rates drawn against the sample size.</summary>
internal static class StudyPage
{
    private const string Bars = "Bars are two Monte Carlo errors each way.";

    public static string Of(StudySummary study)
    {
        var page = new Page("Study", Text.Count(study.Items, "sample"));
        CellSummary[][] truths = [.. study.Cells.GroupBy(scenario => scenario.Truth.Name)
            .Select(scenarios => scenarios.OrderBy(scenario => scenario.SampleSize).ToArray())];
        page.Lead(StudyBlocks.Overview(study));
        page.Add(StudyBlocks.Truths(study));

        page.Section("Selection");
        page.Figures(
            from truth in truths.Index()
            from criterion in (Criterion[])[Criterion.Aic, Criterion.Bic]
            let title = $"Chosen by {RankingTable.NameOf(criterion)}, %"
            select Shares(truth.Item, $"selection-{truth.Index}-{criterion}", title, Bars, null,
                scenario => scenario.Models.Select(model => (model.Name, model.Chosen[criterion]))));
        page.Add(StudyBlocks.Selection(study));
        page.Add(StudyBlocks.Estimates(study, isBrief: false));
        if (study.Cells[0].Tests is [{ Level: double level }, ..])
        {
            page.Section("Size and power");
            page.Figures(
                from truth in truths.Index()
                from isBootstrap in study.Cells[0].Tests.Select(test => test.IsBootstrap).Distinct()
                let title = isBootstrap ? "Rejected by the bootstrap, %" : "Rejected, %"
                let caption = $"The grey line is the level. {Bars}"
                select Shares(truth.Item, $"tests-{truth.Index}-{isBootstrap}", title, caption, level, scenario =>
                    from test in scenario.Tests
                    where test.Level == level && test.IsBootstrap == isBootstrap && test.Case != TestCase.Misspecified
                    let kind = test.Case == TestCase.Size ? "size" : "power"
                    select ($"{test.Null} in {test.Alternative}: {kind}", test.Rejection)));
            page.Add(StudyBlocks.Tests(study));
        }
        if (StudyBlocks.Fits(study) is { Rows.Count: > 0 } fits)
            page.Add(fits);
        page.Add(JobBlocks.Failures(study), new Bullets("Notes", study.Notes), JobBlocks.Settings(study));
        return page.ToHtml();
    }

    private static Figure Shares(
        CellSummary[] scenarios, string name, string axis, string caption, double? level,
        Func<CellSummary, IEnumerable<(string Name, MonteCarlo Share)>> series)
    {
        var chart = new Chart(
            Scale.Categories([.. scenarios.Select(scenario => Numbers.Count(scenario.SampleSize))], 80, "Sample size",
                downward: false),
            Scale.Linear(-3, 103, axis))
        {
            Title = $"Truth: {JobBlocks.Short(scenarios[0].Truth.Name)}",
            PlotHeight = 180,
        };
        if (level is double line)
            chart.Line([new(-0.5, 100 * line), new(scenarios.Length - 0.5, 100 * line)], new Pen(Palette.Bars, 1.5));
        (string Name, MonteCarlo Share)[][] columns = [.. scenarios.Select(scenario => series(scenario).ToArray())];
        for (int index = 0; index < columns[0].Length; index++)
        {
            // The series stand a little apart, so that their bars do not hide one another.
            double shift = 0.2 * ((index + 0.5) / columns[0].Length - 0.5);
            Pen pen = Palette.Pens[index % Palette.Pens.Count];
            (DataPoint At, double Reach)[] points = [.. columns.Select((column, x) =>
                (new DataPoint(x + shift, 100 * column[index].Share.Value ?? double.NaN), 200
                    * column[index].Share.Error
                    ?? 0))
                .Where(point => point.Item1.IsDefined())];
            if (points.Length == 0 || (level is null && Array.TrueForAll(points, point => point.At.Y == 0)))
                continue;
            var marker =
                new Marker(index / Palette.Pens.Count % 2 == 0 ? pen.Colour : OxyColors.White, pen.Colour, 2.5);
            chart.Line(points.Select(point => point.At), pen);
            foreach ((DataPoint at, double reach) in points)
                chart.Line([new(at.X, Math.Max(0, at.Y - reach)), new(at.X, Math.Min(100, at.Y + reach))],
                    new Pen(pen.Colour, 1));
            chart.Dots(points.Select(point => point.At), marker);
            chart.Keys.Add(new Key(columns[0][index].Name, Line: pen, Dot: marker));
        }
        return chart.Draw(name, caption);
    }
}
