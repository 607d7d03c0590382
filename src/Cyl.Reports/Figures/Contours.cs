using Cyl.Host;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures;

/// <summary>The contours of a density that enclose <see cref="DataLayer.Shares"/> of its mass.</summary>
internal static class Contours
{
    private static readonly Pen[] pens =
        [new(Palette.Deep, 2), new(Palette.Deep, 1.3, [5, 2]), new(Palette.Deep, 1.3, [1.3, 1.3])];

    /// <summary>
    /// The log-density that each share of the draws exceeds. It is negative infinity where the share cannot be reached,
    /// because too many draws lie where the figure has no density.
    /// </summary>
    public static double[] Levels(IEnumerable<double> heightsOfDraws)
    {
        double[] sorted = [.. heightsOfDraws];
        Array.Sort(sorted);
        return Array.ConvertAll(DataLayer.Shares, share => sorted[(int)((1 - share) * sorted.Length)]);
    }

    /// <summary>
    /// Nodes along the value's axis. A positive model's density is continued down to an axis that starts at zero.
    /// </summary>
    public static double[] ValueNodes(Scale scale, int count)
    {
        double[] values = scale.Grid(count);
        values[0] = values[0] == 0 ? values[1] / 50 : values[0];
        return values;
    }

    /// <summary>Draws the contours of a log-density, which is asked for at the nodes of a grid.</summary>
    /// <exception cref="InputException">The density is not a number somewhere.</exception>
    public static void Add(Chart chart, double[] xs, double[] ys, Func<double, double, double> height, double[] levels)
    {
        double[] finite = [.. levels.Where(double.IsFinite)];
        double[,] heights = Heights(xs, ys, height, levels);
        chart.Keys.Add(new Key("Model:"));
        for (int k = 0; k < finite.Length; k++)
        {
            chart.Contour(heights, finite[k], pens[k]);
            chart.Keys.Add(new Key(DataLayer.Percent(DataLayer.Shares[k]), pens[k]));
        }
    }

    /// <summary>
    /// A log-density on a grid, held near the levels so that a cliff drags no contour across its cell.
    /// </summary>
    /// <exception cref="InputException">The density is not a number somewhere.</exception>
    public static double[,] Heights(double[] xs, double[] ys, Func<double, double, double> height, double[] levels)
    {
        double[] finite = [.. levels.Where(double.IsFinite)];
        (double floor, double ceiling) = (finite.DefaultIfEmpty().Min() - 20, finite.DefaultIfEmpty().Max() + 20);
        var heights = new double[xs.Length, ys.Length];
        for (int i = 0; i < xs.Length; i++)
        {
            for (int j = 0; j < ys.Length; j++)
            {
                heights[i, j] = height(xs[i], ys[j]) is var log && !double.IsNaN(log)
                    ? Math.Clamp(log, floor, ceiling)
                    : throw NotANumber();
            }
        }
        return levels.Any(double.IsNaN) ? throw NotANumber() : heights;
    }

    public static InputException NotANumber() => new("its density is not a number at some points of the figure");
}
