using Cyl.Host;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>Each ranked model's criterion above the best.</summary>
internal static class RankingFigure
{
    public static Figure Draw(ComparisonResult result)
    {
        Criterion criterion = result.Options.RankBy;
        ModelResult[] models = [.. result.Models.Where(model => model.Behind(criterion) is not null)];
        double[] deltas = Array.ConvertAll(models, model => model.Behind(criterion)!.Value);
        string[] labels = Array.ConvertAll(deltas, delta => delta == 0 ? "best"
            : delta < 1e7 ? Numbers.Fixed(delta, delta < 100 ? 2 : 0)
            : Numbers.Significant(delta, 3));
        string name = RankingTable.NameOf(result.Options);
        Scale names =
            Scale.Categories([.. models.Select(model => model.Name + RankingTable.Name(model).Mark)], labelWidth: 130);

        // The longest bar leaves room for its label.
        double pixels = Chart.ColumnWidth - 40 - names.Choices[0].Max(tick => Lettering.Width(tick.Label));
        double end = Math.Max(deltas.Max(), 4) * pixels / (pixels - 8 - labels.Max(label => Lettering.Width(label)));
        var chart =
            new Chart(Scale.Linear(0, end, $"{name} above the best"), names) { PlotHeight = 22 * models.Length };
        chart.Boxes(deltas.Select((delta, i) => new Box(0, delta, i - 0.3, i + 0.3)), Palette.Blue);
        for (int i = 0; i < models.Length; i++)
            chart.Label(labels[i], new DataPoint(deltas[i], i), HorizontalAlignment.Left, dx: 4);
        string reading =
            result.Options.IsScoring ? "The deviance is −2 log-likelihood. Judge a gap by the error of the difference."
                : result.IsSeries
                    ? "On dependent rows a large gap can be chance: judge it by the robust error of the difference."
                : "As a rule of thumb, a model within 2 has about as much support, and one beyond 10 has almost none.";
        return chart.Draw("ranking", $"Each model's {name} above the lowest. {reading}"
            + (models.Any(model => model.Status == FitStatus.Limit)
                ? $" {RankingTable.LimitMark} At a limit, not a maximum."
                : ""));
    }
}
