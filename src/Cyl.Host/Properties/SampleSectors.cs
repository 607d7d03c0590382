using System.Runtime.CompilerServices;
using Cyl.Host.Samples;
using Cyl.Numerics;

namespace Cyl.Host.Properties;

/// <summary>
/// Sums rows by sector. A row in a cell is shared among the sectors that its arc overlaps, so one without an angle goes
/// to all alike, and its value is the middle of its range.
/// </summary>
internal sealed class SampleSectors
{
    // In sectors. An angle that was recorded on an edge may have fallen just short of it on the way to radians.
    private const double Slack = 1e-9;

    private readonly double width;
    private readonly double[] weights, sums, cubes;

    private SampleSectors(int count)
    {
        width = Sector.Width(count);
        (weights, sums, cubes) = (new double[count], new double[count], new double[count]);
    }

    public static Sector[] Of(Sample sample, int count)
    {
        var sectors = new SampleSectors(count);
        Sample rows = sample.IsAsRecorded ? sample.Pooled : sample;
        for (int row = 0; row < rows.Count; row++)
        {
            RowCell cell = rows.CellOf(row);
            sectors.Add(cell.Angle, Middle(cell.Value, rows.Scale.LowestValue >= 0), rows.Points.Weight(row));
        }
        return [.. Enumerable.Range(0, count).Select(i => sectors.At(i, sample.Size))];
    }

    /// <summary>The whole circle. For exact rows it is one quick pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Sector Whole(Sample sample)
    {
        if (sample.Cells is not null)
            return Of(sample, 1)[0];
        ReadOnlySpan<double> values = sample.Points.Values, counts = sample.Points.Weights;
        double sum = 0, cube = 0;
        for (int row = 0; row < values.Length; row++)
        {
            double weighted = counts.IsEmpty ? values[row] : counts[row] * values[row];
            sum += weighted;
            cube += weighted * values[row] * values[row];
        }
        return new Sector(0, 1, sum / sample.Size, cube / sample.Size);
    }

    // A calm reaches down to zero. Any other open range has no middle.
    private static double Middle(Interval range, bool isPositive) =>
        double.IsNegativeInfinity(range.Lower) && isPositive ? range.Upper / 2
            : double.IsFinite(range.Width) ? range.Middle
            : double.NaN;

    private void Add(Interval arc, double value, double weight)
    {
        double from = Circle.Wrap(arc.Lower) / width + 0.5, span = arc.Width / width, to = from + span;
        int first = (int)Math.Floor(from + Slack);
        if (to <= first + 1 + Slack)
        {
            AddTo(first, value, weight);
            return;
        }
        for (int sector = first; sector < to - Slack; sector++)
            AddTo(sector, value, weight * (Math.Min(to, sector + 1) - Math.Max(from, sector)) / span);
    }

    private void AddTo(int sector, double value, double weight)
    {
        int i = (sector + weights.Length) % weights.Length;
        weights[i] += weight;
        sums[i] += weight * value;
        cubes[i] += weight * value * value * value;
    }

    private Sector At(int i, double total) => weights[i] > 0 && !double.IsNaN(sums[i])
        ? new Sector(i * width, weights[i] / total, sums[i] / weights[i], cubes[i] / weights[i])
        : new Sector(i * width, weights[i] / total, null, null);
}
