using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures;

/// <summary>
/// The observations behind a figure: dots if they are few, and otherwise shaded cells, whose size does not grow with
/// the rows.
/// </summary>
internal sealed class DataLayer
{
    public const int MaxDots = 1500;

    /// <summary>The shares that contours enclose, and that the shades hold.</summary>
    public static readonly double[] Shares = [0.5, 0.8, 0.95];

    private static readonly OxyColor[] shades =
        [Palette.Grey(0x8C), Palette.Grey(0xB4), Palette.Grey(0xD4), Palette.Grey(0xEB)];
    private readonly (DataPoint At, double Size)[] dots = [];
    private readonly List<Box>[] cells = [];
    private readonly bool hasTies;

    /// <param name="xs">The rows' first coordinates.</param>
    /// <param name="ys">Their second coordinates.</param>
    /// <param name="data">Gives their weights.</param>
    /// <param name="grid">The cells, given about how many there should be along a side.</param>
    public DataLayer(double[] xs, double[] ys, Observations data, Func<int, CellGrid> grid)
    {
        if (data.TotalWeight > MaxDots)
        {
            cells = Shade(grid((int)Math.Clamp(Math.Sqrt(data.TotalWeight / 6), 24, 72)), xs, ys, data);
            return;
        }
        dots =
        [
            .. Enumerable.Range(0, data.Count).GroupBy(row => (xs[row], ys[row]))
                .Select(tie => (new DataPoint(tie.Key.Item1, tie.Key.Item2), Math.Sqrt(tie.Sum(data.Weight)))),
        ];
        hasTies = dots.Any(dot => dot.Size > 1);

        // Areas follow the counts, and the largest dot stays small enough to show the contours.
        double shrink = Math.Min(1, 2.6 / dots.Max(dot => dot.Size));
        dots = Array.ConvertAll(dots, dot => (dot.At, Math.Max(0.5, shrink * dot.Size)));
    }

    /// <summary>Shaded cells, however few the rows are.</summary>
    public DataLayer(double[] xs, double[] ys, Observations data, CellGrid grid) => cells = Shade(grid, xs, ys, data);

    /// <summary>A sentence on how the rows are drawn.</summary>
    public string Explanation => cells.Length > 0 ? "The rows are binned: the darkest cells hold 50% of them, and each "
        + "lighter shade brings that to 80%, 95% and all."
        : hasTies ? "Each dot is a row; tied rows make a larger dot."
        : "Each dot is a row.";

    public void AddTo(Chart chart)
    {
        if (cells.Length == 0)
        {
            var marker = new Marker(OxyColor.FromAColor(dots.Length > 200 ? (byte)120 : (byte)190, Palette.Ink),
                OxyColors.Undefined, dots.Length > 600 ? 1.3 : dots.Length > 120 ? 1.7 : 2.2);
            chart.Dots(dots, marker);
            chart.Keys.Add(new Key("Data", Dot: marker));
            return;
        }
        chart.Keys.Add(new Key("Data:"));
        for (int shade = 0; shade < cells.Length; shade++)
        {
            chart.Boxes(cells[shade], shades[shade]);
            chart.Keys.Add(new Key(shade < Shares.Length ? Percent(Shares[shade]) : "all", Patch: shades[shade]));
        }
    }

    public static string Percent(double share) => Numbers.Fixed(100 * share, 0) + "%";

    private static List<Box>[] Shade(CellGrid grid, double[] xs, double[] ys, Observations data)
    {
        int columns = grid.XEdges.Length - 1, rows = grid.YEdges.Length - 1;
        var counts = new double[columns * rows];
        for (int row = 0; row < xs.Length; row++)
        {
            (int i, int j) = (Tally.Search(grid.XEdges, xs[row]) - 1, Tally.Search(grid.YEdges, ys[row]) - 1);
            i = grid.Wraps && i == columns ? 0 : Math.Max(i, grid.Wraps ? 0 : -1);
            if (i >= 0 && i < columns && j >= 0 && j < rows)
                counts[j * columns + i] += data.Weight(row);
        }
        double Area(int cell) => (grid.XEdges[cell % columns + 1] - grid.XEdges[cell % columns])
            * (grid.Y.Place(grid.YEdges[cell / columns + 1]) - grid.Y.Place(grid.YEdges[cell / columns]));

        // Cells of equal density share a shade: that of the middle of their rows.
        int[] shadeOf = [.. counts.Select(_ => -1)];
        double passed = 0;
        foreach (IGrouping<float, int> alike in Enumerable.Range(0, counts.Length).Where(cell => counts[cell] > 0)
            .GroupBy(cell => (float)(counts[cell] / Area(cell))).OrderByDescending(group => group.Key))
        {
            double share = alike.Sum(cell => counts[cell]) / data.TotalWeight;
            foreach (int cell in alike)
                shadeOf[cell] = Shares.Count(limit => passed + share / 2 > limit);
            passed += share;
        }

        List<Box>[] boxes = [.. shades.Select(_ => new List<Box>())];
        for (int cell = 0, end; cell < counts.Length; cell = end)
        {
            for (end = cell + 1; end % columns != 0 && shadeOf[end] == shadeOf[cell];)
                end++;
            if (shadeOf[cell] < 0)
                continue;
            var box = new Box(grid.XEdges[cell % columns], grid.XEdges[(end - 1) % columns + 1],
                grid.YEdges[cell / columns], grid.YEdges[cell / columns + 1]);
            boxes[shadeOf[cell]].Add(box);
            if (grid.Wraps && cell % columns == 0)
                boxes[shadeOf[cell]].Add(box with { X0 = box.X0 + Math.Tau, X1 = grid.XEdges[1] + Math.Tau });
        }
        return boxes;
    }
}

/// <summary>
/// The edges of cells. If it <c>Wraps</c>, the first edges span one turn and the first column comes round again after
/// the last.
/// </summary>
internal sealed record CellGrid(double[] XEdges, double[] YEdges, Scale Y, bool Wraps = false);
