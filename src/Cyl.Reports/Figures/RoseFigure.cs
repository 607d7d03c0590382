using Cyl.Host;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>
/// A rose diagram of the angles with the fitted marginal densities. Areas, not radii, stand for shares.
/// </summary>
internal sealed class RoseFigure(Observations data, AngleAxis angle, AngleDisplay display, bool isCompass)
{
    private const int Nodes = 361;

    /// <summary>
    /// The angles at which a curve gives its density per radian: every degree, and finer where the data are.
    /// </summary>
    public double[] Grid { get; } =
        [.. Scale.Hidden(angle.Start, angle.Start + Math.Tau).Grid(Nodes)
            .Concat(angle.IsWholeTurn ? [] : angle.Scale.Grid(Nodes / 3)).Order()];

    private string Orientation => !isCompass ? "Mathematical orientation: 0 at the right, anticlockwise"
        : display.Unit == AngleUnit.Hours ? "Clock orientation: 0 at the top, clockwise"
        : "Compass orientation: 0 is north, clockwise";

    public Figure Draw(IReadOnlyList<Curve> curves, string undrawn = "")
    {
        double[] edges =
            angle.Sectored(!angle.IsWholeTurn ? 72 : data.TotalWeight < 100 ? 18 : data.TotalWeight < 1000 ? 24 : 36);
        double width = edges[1] - edges[0];
        double[] shares = [.. edges[..^1].Select(edge =>
            new[] { edge, edge + Math.Tau }.Sum(from => angle.Tally.Between(from, from + width)) / data.TotalWeight)];
        double tallest = Math.Max(shares.Max(),
            Math.Min(curves.SelectMany(curve => curve.Heights).DefaultIfEmpty().Max() * width, 2 * shares.Max()));
        double top = ((double[])[2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 40, 50, 60, 80, 100])
            .FirstOrDefault(percent => percent >= 100 * tallest, 100) / 100;
        double Radius(double share) => Math.Sqrt(share / top);

        var chart = new Chart(Scale.Hidden(-1.34, 1.34) with { Title = Orientation }, Scale.Hidden(-1.19, 1.19))
        {
            Title = angle.Scale.Title,
            PlotHeight = (Chart.ColumnWidth - 8) * 1.19 / 1.34,
        };
        double[] rings = [top / 10, top / 2, top];
        foreach (double ring in rings)
            chart.Line(Arc(0, Math.Tau, Radius(ring)), new Pen(ring == top ? Palette.Muted : Palette.Faint, 0.8));
        for (int spoke = 0; spoke < 8; spoke++)
        {
            double direction = spoke * Math.Tau / 8;
            DataPoint end = Point(direction, 1);
            chart.Line([new(0, 0), end], new Pen(Palette.Faint, 0.8));
            chart.Label(SpokeLabel(spoke, direction), end,
                Math.Abs(end.X) < 0.1 ? HorizontalAlignment.Center
                    : end.X > 0 ? HorizontalAlignment.Left
                    : HorizontalAlignment.Right,
                dx: 5 * end.X, dy: -10 * end.Y);
        }
        for (int sector = 0; sector < shares.Length; sector++)
        {
            if (shares[sector] > 0)
            {
                chart.Polygon([new(0, 0), .. Arc(edges[sector], edges[sector + 1], Radius(shares[sector]))],
                    Palette.Bars, new Pen(Palette.Grey(0x90), 0.5));
            }
        }
        chart.Keys.Add(new Key("Data", Patch: Palette.Bars));
        foreach (Curve curve in curves)
        {
            chart.Line(Grid.Select((at, i) => Radius(curve.Heights[i] * width) is <= 1.001 and var radius
                ? Point(at, radius)
                : DataPoint.Undefined), curve.Pen);
        }
        chart.Keys.AddRange(curves.Select(curve => new Key(curve.Label, curve.Pen)));

        // The rings are labelled between two spokes, where the fewest marks come near them.
        double Clutter(double direction)
        {
            var labels = rings.Select(ring => Point(direction, Radius(ring))).ToList();
            var marks = curves
                .SelectMany(curve => Grid.Select((at, i) => Point(at, Radius(curve.Heights[i] * width))))
                .Concat(shares.Select((share, i) => Point(edges[i] + width / 2, Radius(share))));
            int covered = marks.Sum(mark =>
                labels.Count(label => Math.Abs(mark.X - label.X) < 0.15 && Math.Abs(mark.Y - label.Y) < 0.08));
            double nearbyShare = shares.Where((_, i) => Math.Cos(edges[i] + width / 2 - direction) > 0.9).Sum();
            return covered + 2000 * nearbyShare;
        }

        double free = Enumerable.Range(0, 8).Select(i => (i + 0.5) * Math.Tau / 8).MinBy(Clutter);
        foreach (double ring in rings)
            chart.Label(Numbers.Exact(Math.Round(100 * ring, 1)) + "%", Point(free, Radius(ring)),
                colour: Palette.Muted, isBacked: true);
        string sectorWidth = display.Unit == AngleUnit.Hours
            ? $"{Numbers.Exact(Math.Round(display.Scale(width) * 60, 1))} minutes"
            : $"{Numbers.Exact(Math.Round(width * 360 / Math.Tau, 1))}°";
        return chart.Draw("rose", $"A rose diagram of {angle.Name}, with the fitted marginal densities. "
            + "A sector's area shows its share of the rows, "
            + $"and the rings give that share for a sector of {sectorWidth}."
            + (curves.Any(curve => curve.Heights.Max() * width > 1.01 * top)
                ? " Curves are cut off at the outer ring."
                : "")
            + undrawn);
    }

    private string SpokeLabel(int spoke, double direction) =>
        (isCompass && spoke % 2 == 0 && display.Unit != AngleUnit.Hours ? "NESW"[spoke / 2] + " " : "")
            + angle.Label(direction)
            + display.Unit switch { AngleUnit.Degrees => "°", AngleUnit.Hours => " h", _ => "" };

    private DataPoint Point(double direction, double radius) => isCompass
        ? new(radius * Math.Sin(direction), radius * Math.Cos(direction))
        : new(radius * Math.Cos(direction), radius * Math.Sin(direction));

    private IEnumerable<DataPoint> Arc(double from, double to, double radius) =>
        Scale.Hidden(from, to).Grid(2 + (int)((to - from) * 24)).Select(direction => Point(direction, radius));
}
