using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>The histogram of the value with the fitted marginal densities.</summary>
internal sealed class HistogramFigure(ValueAxis value, CellBars? cells = null)
{
    /// <summary>The values at which a curve gives its density per unit of the value.</summary>
    public double[] Grid { get; } = [.. value.Scale.Grid(161).Select(at => at == 0 ? value.Scale.High / 2000 : at)];

    public Figure Draw(IReadOnlyList<Curve> curves, string source = "")
    {
        Scale scale = value.Scale;
        int bins = (int)Math.Clamp(3 * Math.Cbrt(value.Tally.Total), 10, 60);
        double[] edges = cells?.Edges(scale, bins) ?? value.Tally.Edges(scale, bins);
        double Share(double from, double to) =>
            cells?.Share(from, to) ?? value.Tally.Between(from, to) / value.Tally.Total;
        Box Bar(double from, double to) =>
            new(from, to, 0, Share(from, to) / (scale.IsLog ? Math.Log10(to / from) : to - from));
        Box[] bars = [.. edges.Zip(edges[1..], Bar).Where(bar => bar.Y1 > 0)];
        DataPoint[] Points(Curve curve) =>
            [.. Grid.Select((at, i) => new DataPoint(at, curve.Heights[i] * (scale.IsLog ? at * Math.Log(10) : 1)))];

        // A density that is infinite at zero must not flatten the bars.
        double tallest = bars.Select(bar => bar.Y1).DefaultIfEmpty(1).Max();
        double peak = curves.SelectMany(Points).Select(point => point.Y).DefaultIfEmpty().Max();
        var chart = new Chart(scale, Scale.Linear(
            0, 1.06 * Math.Clamp(peak, tallest, 1.6 * tallest), scale.IsLog ? "Density per factor of 10" : "Density"))
        {
            PlotHeight = 288,
        };
        chart.Boxes(bars, Palette.Bars, new Pen(Palette.Grey(0x90), 0.5));
        chart.Keys.Add(new Key("Data", Patch: Palette.Bars));
        foreach (Curve curve in curves)
            chart.Line(Points(curve), curve.Pen);
        chart.Keys.AddRange(curves.Select(curve => new Key(curve.Label, curve.Pen)));
        return chart.Draw("histogram", $"The histogram of {value.Name}{(scale.IsLog ? " on a logarithmic axis" : "")}, "
            + $"with the fitted marginal densities{source}.{value.Beyond}{OfCells}");
    }

    private string OfCells => cells is null
        ? ""
        : " Each row is spread evenly over its cell." + (cells.InOpenRanges == 0
            ? ""
            : $" There is no bar for the {Text.Count((long)Math.Round(cells.InOpenRanges), "row")} in an open range.");
}
