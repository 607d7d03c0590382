using Cyl.Reports.Drawing;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>
/// A response at one place: its centre, and its quantiles at <see cref="Regression.Probabilities"/>. NaN where there is
/// none.
/// </summary>
internal sealed record Spread(double At, double Centre, double[] Quantiles)
{
    public bool IsKnown => double.IsFinite(Centre) && Array.TrueForAll(Quantiles, double.IsFinite);

    public Spread Shifted(double by) => new(At, Centre + by, Array.ConvertAll(Quantiles, quantile => quantile + by));
}

/// <summary>
/// A regression curve in its bands, under the rows themselves or, if they are many, the same summary of them in bins.
/// </summary>
internal sealed class Regression
{
    public static readonly double[] Probabilities = [0.025, 0.25, 0.75, 0.975];

    private const int MaxDots = 500, MinInBin = 20;
    private static readonly OxyColor outer = OxyColor.FromRgb(0xDC, 0xEC, 0xF6);
    private static readonly OxyColor inner = OxyColor.FromRgb(0xA9, 0xCF, 0xE8);
    private static readonly Marker centreMarker = new(OxyColors.White, Palette.Ink, 2.3),
        rowMarker = new(OxyColor.FromAColor(200, Palette.Ink), OxyColors.Undefined, 2);
    private readonly (Scale X, Scale Y) axes;
    private readonly bool isCircular;
    private readonly DataPoint[] rows = [];
    private readonly Spread[] bins = [];

    /// <param name="axes">The predictor's and the response's.</param>
    /// <param name="xs">The rows' predictors.</param>
    /// <param name="ys">Their responses.</param>
    /// <param name="data">Gives their weights.</param>
    /// <param name="edges">The bins of the predictor.</param>
    /// <param name="isCircular">Whether the response is an angle.</param>
    public Regression(
        (Scale X, Scale Y) axes, double[] xs, double[] ys, Observations data, double[] edges, bool isCircular)
    {
        (this.axes, this.isCircular) = (axes, isCircular);
        if (data.TotalWeight <= MaxDots)
        {
            rows = [.. xs.Zip(ys, (x, y) => new DataPoint(x, y))];
            return;
        }
        List<int>[] members = [.. Enumerable.Range(0, edges.Length + 1).Select(_ => new List<int>())];
        for (int row = 0; row < xs.Length; row++)
            members[Tally.Search(edges, xs[row])].Add(row);
        bins = [.. members.Where(bin => bin.Sum(data.Weight) >= MinInBin).Select(bin => Summarize(bin, xs, ys, data))];
        rows = [.. members.Where(bin => bin.Sum(data.Weight) < MinInBin).SelectMany(bin => bin)
            .Select(row => new DataPoint(xs[row], ys[row]))];
    }

    /// <summary>A sentence on how the rows are drawn.</summary>
    public string Explanation => bins.Length == 0 ? "Each dot is a row."
        : "Circles show the mean of the rows in each bin, with bars over their central 50% and 95%."
            + (rows.Length > 0 ? $" Where a bin has fewer than {MinInBin} rows, each is a dot." : "");

    public Chart Draw(string title, string centreName, IEnumerable<Spread> curve)
    {
        var chart = new Chart(axes.X, axes.Y) { Title = title };
        List<Spread[]> pieces = [.. Pieces(curve).SelectMany(Turns)];
        foreach ((int low, OxyColor colour) in new[] { (0, outer), (1, inner) })
        {
            foreach (Spread[] piece in pieces)
                chart.Polygon(
                    [.. piece.Select(one => Point(one, low)), .. piece.Select(one => Point(one, 3 - low)).Reverse()],
                    colour);
        }
        foreach (Spread[] piece in pieces)
            chart.Line(piece.Select(one => new DataPoint(one.At, one.Centre)), Palette.Pens[0]);

        Spread[] shown = [.. bins.SelectMany(bin => Turns([bin])).Select(turn => turn[0])];
        chart.Line(shown.SelectMany(bin => new[] { Point(bin, 0), Point(bin, 3), DataPoint.Undefined }),
            new Pen(Palette.Muted, 0.7));
        chart.Line(shown.SelectMany(bin => new[] { Point(bin, 1), Point(bin, 2), DataPoint.Undefined }),
            new Pen(Palette.Ink, 1.8));
        chart.Dots(rows.Select(row => (row, bins.Length > 0 || rows.Length > 120 ? 0.65 : 1)), rowMarker);
        chart.Dots(shown.Select(bin => new DataPoint(bin.At, bin.Centre)), centreMarker);
        chart.Keys.AddRange([new("Data", Dot: bins.Length > 0 ? centreMarker : rowMarker),
            new(centreName, Palette.Pens[0]), new("50%", Patch: inner), new("95%", Patch: outer)]);
        return chart;
    }

    private static DataPoint Point(Spread spread, int quantile) => new(spread.At, spread.Quantiles[quantile]);

    private Spread Summarize(List<int> bin, double[] xs, double[] ys, Observations data)
    {
        double[] weights = data.Weights.IsEmpty ? [] : [.. bin.Select(data.Weight)];
        double total = bin.Sum(data.Weight);
        double Mean(Func<int, double> of) => bin.Sum(row => data.Weight(row) / total * of(row));
        double centre = isCircular
            ? Math.Atan2(Mean(row => Math.Sin(ys[row])), Mean(row => Math.Cos(ys[row])))
            : Mean(row => ys[row]);
        var tally = new Tally(
            [.. bin.Select(row => isCircular ? centre + Numerics.Circle.Wrap(ys[row] - centre) : ys[row])], weights);
        return new Spread(Mean(row => xs[row]), centre, Array.ConvertAll(Probabilities, tally.Quantile));
    }

    // A mean direction is followed across the seam, and broken where it flips.
    private IEnumerable<Spread[]> Pieces(IEnumerable<Spread> curve)
    {
        List<Spread> piece = [];
        foreach (Spread next in curve)
        {
            Spread one = isCircular && piece.Count > 0
                ? next.Shifted(Math.Tau * Math.Round((piece[^1].Centre - next.Centre) / Math.Tau))
                : next;
            if (piece.Count > 0
                && (!one.IsKnown || (isCircular && Math.Abs(one.Centre - piece[^1].Centre) > Math.PI / 2)))
            {
                yield return [.. piece];
                piece.Clear();
            }
            if (one.IsKnown)
                piece.Add(one);
        }
        if (piece.Count > 0)
            yield return [.. piece];
    }

    // What leaves an axis of angles at the top comes back at the bottom.
    private IEnumerable<Spread[]> Turns(Spread[] piece)
    {
        if (!isCircular)
            return [piece];
        int first = (int)Math.Ceiling((axes.Y.Low - piece.Max(one => one.Quantiles[3])) / Math.Tau);
        int last = (int)Math.Floor((axes.Y.High - piece.Min(one => one.Quantiles[0])) / Math.Tau);
        return Enumerable.Range(first, Math.Max(0, last - first + 1))
            .Select(turn => Array.ConvertAll(piece, one => one.Shifted(turn * Math.Tau)));
    }
}
