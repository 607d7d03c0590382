using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Each row as a point in which distances mean something, whatever the geometry and the unit: the rank of its value,
/// and then the coordinates of its direction. Immutable.
/// </summary>
internal sealed class RowFeatures
{
    // So many rows show a component's centre, spread and quantiles well enough for a start.
    private const int SummaryRows = 96;

    // A region's centre is extrapolated from the component's mean through one of its rows, by one of these factors.
    // With the largest, the region is nearly a half-space.
    private static readonly double[] Extrapolations = [0, 1, 1, 1, 5, 5];

    private readonly double[][] columns;

    private RowFeatures(double[][] columns) => this.columns = columns;

    public static RowFeatures Of(Observations rows)
    {
        var columns = new double[1 + rows.Dimension][];
        columns[0] = Ranks(rows);
        for (int axis = 0; axis < rows.Dimension; axis++)
            columns[1 + axis] = rows.Component(axis).ToArray();
        return new RowFeatures(columns);
    }

    /// <summary>
    /// Each row averaged with about so many neighbours to each side, which separates persistent states whose
    /// distributions overlap.
    /// </summary>
    public RowFeatures Smoothed(double neighbours) => new(Array.ConvertAll(columns, column =>
    {
        double[] smooth = [.. column];
        double keep = neighbours / (neighbours + 1);
        for (int row = 1; row < smooth.Length; row++)
            smooth[row] += keep * (smooth[row - 1] - smooth[row]);
        for (int row = smooth.Length - 2; row >= 0; row--)
            smooth[row] += keep * (smooth[row + 1] - smooth[row]);
        return smooth;
    }));

    /// <summary>Marks this share of the rows, with the highest values or the lowest.</summary>
    public bool[] Tail(double share, bool isUpper) =>
        Array.ConvertAll(columns[0], rank => (isUpper ? 1 - rank : rank) <= share);

    /// <summary>Marks the rows of some compact region that holds this share of a component.</summary>
    /// <param name="counts">How much of each row belongs to the component.</param>
    /// <param name="share">From 0 to 1.</param>
    /// <param name="random">Chooses the region's place and shape.</param>
    public bool[] Region(double[] counts, double share, Random random)
    {
        (int[] rows, double[] times) = EvenRows.Systematic(counts, SummaryRows);
        var distances = new double[counts.Length];
        int anchor = rows[MixtureLaw.Pick(Array.ConvertAll(times, count => count / SummaryRows), random)];
        double extrapolation = Extrapolations[random.Next(Extrapolations.Length)];

        // In a quarter of the regions only the value counts, and in a quarter only the direction.
        double valueWeight = Math.Clamp(2 * random.NextDouble() - 0.5, 0, 1);
        AddDistances(columns[..1], valueWeight);
        AddDistances(columns[1..], 1 - valueWeight);

        double[] seen = Array.ConvertAll(rows, row => distances[row]);
        Array.Sort(seen, times);
        int last = 0;
        for (double passed = times[0]; last < seen.Length - 1 && passed < share * SummaryRows;)
            passed += times[++last];
        var region = new bool[counts.Length];
        for (int row = 0; row < region.Length; row++)
            region[row] = distances[row] <= seen[last];
        return region;

        void AddDistances(double[][] group, double weight)
        {
            var means = new double[group.Length];
            double variance = double.Epsilon;
            for (int axis = 0; axis < group.Length; axis++)
            {
                for (int i = 0; i < rows.Length; i++)
                    means[axis] += group[axis][rows[i]] * times[i] / SummaryRows;
                for (int i = 0; i < rows.Length; i++)
                    variance += Math.Pow(group[axis][rows[i]] - means[axis], 2) * times[i] / SummaryRows;
            }
            double factor = weight / Math.Max(variance, 1e-12);
            for (int axis = 0; axis < group.Length; axis++)
            {
                double[] column = group[axis];
                double centre = means[axis] + extrapolation * (column[anchor] - means[axis]);
                for (int row = 0; row < distances.Length; row++)
                    distances[row] += factor * (column[row] - centre) * (column[row] - centre);
            }
        }
    }

    private static double[] Ranks(Observations rows)
    {
        double[] sorted = rows.Values.ToArray(), ranks = new double[rows.Count];
        var order = new int[rows.Count];
        for (int row = 0; row < order.Length; row++)
            order[row] = row;
        Array.Sort(sorted, order);
        double passed = 0;
        for (int first = 0, end = 0; first < order.Length; first = end)
        {
            double before = passed;
            for (; end < order.Length && sorted[end] == sorted[first]; end++)
                passed += rows.Weight(order[end]);
            foreach (int row in order.AsSpan(first..end))
                ranks[row] = (before + passed) / 2 / rows.TotalWeight;
        }
        return ranks;
    }
}
