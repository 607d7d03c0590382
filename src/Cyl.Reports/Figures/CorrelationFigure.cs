using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>The squared circular-linear correlation over a grid of parameters.</summary>
internal static class CorrelationFigure
{
    private const int MaxLevels = 8;

    // A correlation that varies by less than this is level, and its contours would trace rounding errors.
    private const double MinRange = 1e-6;

    public static Figure Draw(SummaryGrid grid)
    {
        double[] heights = [.. grid.Points.Select(point => point.Summary.CorrelationSquared ?? double.NaN)];
        double[] known = Array.FindAll(heights, double.IsFinite);
        double top = known.DefaultIfEmpty().Max();
        Scale Axis(int i) => Scale.Linear(grid.Axes[i][0], grid.Axes[i][^1], grid.Parameters[i]);
        bool isCurve = grid.Axes.Length == 1;
        string title = "R² of " + DistributionPlots.Title(grid.Model, grid.Held);
        Scale upright = isCurve ? Scale.Linear(0, top < MinRange ? 1 : 1.1 * top, "R²") : Axis(1);
        var chart = new Chart(Axis(0), upright) { Title = title };
        var middle = new DataPoint(Axis(0).At(0.5), upright.At(0.5));

        if (known.Length == 0)
            chart.Label("No R² anywhere on this grid", middle);
        else if (isCurve)
            chart.Line(grid.Axes[0].Zip(heights, (at, height) => new DataPoint(at, height)), Palette.Pens[0]);
        else if (top - known.Min() < MinRange)
            chart.Label($"R² = {Numbers.Fixed(top, 4)} throughout", middle);
        else
            AddContours(chart, grid.Axes[0], grid.Axes[1], heights, known.Min(), top);
        string gaps = known.Length < heights.Length
            ? " It is blank where R² does not exist or could not be computed."
            : "";
        return chart.Draw("correlation", $"{title}, over {Text.List(grid.Parameters)}.{gaps}");
    }

    private static void AddContours(Chart chart, double[] xs, double[] ys, double[] heights, double low, double high)
    {
        Tick[] levels = Scale.RoundTicks(low, high, (value, place) => Numbers.Fixed(value, Math.Max(0, -place)))
            .First(ticks => ticks.Length <= MaxLevels);
        foreach (Tick level in levels.Where(level => level.Value > low + MinRange && level.Value < high))
        {
            List<(DataPoint From, DataPoint To)> pieces = Trace(xs, ys, heights, level.Value);
            if (pieces.Count == 0)
                continue;
            var pen = new Pen(Palette.Ramp(0.5 + 0.5 * (level.Value - low) / (high - low)));
            chart.Line(pieces.SelectMany(piece => new[] { piece.From, piece.To, DataPoint.Undefined }), pen);

            chart.Label(level.Label, pieces.Select(piece => piece.From).MinBy(point => Awkwardness(point, xs, ys)),
                isBacked: true);
        }
    }

    // Labels stand near one upright line, toward its top, where neighbouring contours are apart; and off the frame if
    // they can.
    private static double Awkwardness(DataPoint point, double[] xs, double[] ys)
    {
        const double Line = 0.7, Height = 0.8, PullToLine = 4, Rim = 0.05;
        double across = (point.X - xs[0]) / (xs[^1] - xs[0]), up = (point.Y - ys[0]) / (ys[^1] - ys[0]);
        bool isOnRim = across is < Rim or > 1 - Rim || up is < Rim or > 1 - Rim;
        return double.Hypot(PullToLine * (across - Line), up - Height) + (isOnRim ? PullToLine : 0);
    }

    // Cell by cell, so that one with a missing corner stays blank.
    private static List<(DataPoint From, DataPoint To)> Trace(double[] xs, double[] ys, double[] heights, double level)
    {
        List<(DataPoint, DataPoint)> pieces = [];
        for (int i = 0; i + 1 < xs.Length; i++)
        {
            for (int j = 0; j + 1 < ys.Length; j++)
            {
                int left = i * ys.Length + j, right = left + ys.Length;
                if (double.IsNaN(heights[left] + heights[left + 1] + heights[right] + heights[right + 1]))
                    continue;
                double[,] cell = { { heights[left], heights[left + 1] }, { heights[right], heights[right + 1] } };
                Conrec.Contour(cell, xs[i..(i + 2)], ys[j..(j + 2)], [level],
                    (x0, y0, x1, y1, _) => pieces.Add((new(x0, y0), new(x1, y1))));
            }
        }
        return pieces;
    }
}
