using Cyl.Host.Samples;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures;

/// <summary>
/// The bars of a histogram of rows in cells. Each row is spread evenly over its range, and a calm over all that counts
/// as calm.
/// </summary>
internal sealed class CellBars
{
    // The shaded cells along each axis.
    private const int Side = 36;

    // The angle is NaN where there is none.
    private readonly List<(Interval Range, double Weight, double Angle)> rows = [];
    private readonly double total, calm;

    public CellBars(Sample sample)
    {
        Sample pooled = sample.Pooled;
        (total, calm) = (pooled.Size, sample.Recording.Calm);
        bool isNeverNegative = pooled.Scale.LowestValue >= 0;
        for (int row = 0; row < pooled.Count; row++)
        {
            Interval range = pooled.CellOf(row).Value;
            range = isNeverNegative ? range with { Lower = Math.Max(range.Lower, 0) } : range;
            if (double.IsFinite(range.Width))
                rows.Add((range,
                    pooled.Points.Weight(row), pooled.CellOf(row).HasAngle ? pooled.Points.Angles[row] : double.NaN));
            else
                InOpenRanges += pooled.Points.Weight(row);
        }
    }

    /// <summary>The rows that count in the total but have no bar.</summary>
    public double InOpenRanges { get; }

    /// <summary>The edges of about so many bins. They are edges of cells, unless some values are exact.</summary>
    public double[] Edges(Scale scale, int bins)
    {
        double[] edges = scale.Grid(bins + 1);
        if (!rows.Exists(row => row.Range.IsExact))
        {
            double[] ends = [.. rows.SelectMany(row => (double[])[row.Range.Lower, row.Range.Upper]).Order()];
            double[] known = [.. ends.Where((end, i) => i == 0 || end - ends[i - 1] > 1e-9 * (ends[^1] - ends[0]))];
            int stride = Math.Max(1, (int)Math.Round((double)known.Length / bins));
            edges = [.. known.Where((_, i) => i % stride == 0 || i == known.Length - 1)];
        }
        IEnumerable<double> kept = double.IsFinite(calm) ? [0, calm, .. edges.Where(edge => edge > calm)] : edges;
        return [.. kept.Select(edge => Math.Clamp(edge, scale.Low, scale.High)).Distinct()];
    }

    /// <summary>The share of all rows from one number up to another.</summary>
    public double Share(double from, double to) => rows.Sum(row => row.Weight * Part(row.Range, from, to)) / total;

    /// <summary>The rows that have an angle and a closed range, as shaded cells; null if there are none.</summary>
    public DataLayer? Shaded(AngleAxis angle, Scale scale, out double shown)
    {
        double[] edges = Edges(scale, Side);
        List<double> xs = [], ys = [], weights = [];
        foreach ((Interval range, double weight, double direction) in rows.Where(row => !double.IsNaN(row.Angle)))
        {
            for (int bin = 1; bin < edges.Length; bin++)
            {
                // Two cells' shared edge may differ in its last digit.
                if (Part(range, edges[bin - 1], edges[bin]) is not (> 1e-6 and double part))
                    continue;
                xs.Add(angle.Unwrap(direction));
                ys.Add((edges[bin - 1] + edges[bin]) / 2);
                weights.Add(weight * part);
            }
        }
        shown = weights.Sum();
        (double[] angles, double[] values) = ([.. xs], [.. ys]);
        return shown == 0
            ? null
            : new DataLayer(
                angles, values, Observations.OnCircle(angles, values, [.. weights]), angle.Grid(Side, edges, scale));
    }

    private static double Part(Interval range, double from, double to)
    {
        if (range.IsExact)
            return range.Lower >= from && range.Lower < to ? 1 : 0;
        return Math.Max(Math.Min(range.Upper, to) - Math.Max(range.Lower, from), 0) / range.Width;
    }
}
