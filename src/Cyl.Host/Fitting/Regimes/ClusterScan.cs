using Cyl.Host.Likelihoods.Regimes;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Scans for small groups of rows that lie closer together than a fit expects. Where the data need no further
/// component, the highest maxima put it on such a group, and random starts seldom hit the best one.
/// </summary>
internal sealed class ClusterScan
{
    // The rows that are tried as a group's centre. Among a few thousand rows, a group of ten is likely to have one.
    private const int MaxCentres = 512;

    // How much the value counts in a distance, beside the direction: from groups that are tight only in direction to
    // those that are tight only in value.
    private static readonly double[] ValueWeights = [1e-4, 0.03, 0.5, 0.97, 1 - 1e-4];

    private readonly double[] values, terms;
    private readonly double[][] axes;

    /// <param name="rows">The rows.</param>
    /// <param name="support">Positive values are judged by their logarithms.</param>
    /// <param name="logDensities">Of each row, under the fit.</param>
    public ClusterScan(Observations rows, Support support, ReadOnlySpan<double> logDensities)
    {
        values = (support == Support.Positive ? rows.LogValues : rows.Values).ToArray();
        terms = logDensities.ToArray();
        if (support == Support.Positive)
            StateVectors.LinearCombination(1, terms, 1, values, terms);
        double deviation = Math.Sqrt(Variance(values, [.. Enumerable.Range(0, values.Length)]));
        StateVectors.LinearCombination(1 / deviation, values, 0, values, values);
        axes = [.. Enumerable.Range(0, rows.Dimension).Select(axis => rows.Component(axis).ToArray())];
    }

    /// <summary>
    /// For each shape, the most promising groups of so many rows and of twice as many. Those of one kind share no row.
    /// </summary>
    public List<bool[]> Find(int size, int ofEachKind)
    {
        List<bool[]> regions = [];
        int spacing = (values.Length + MaxCentres - 1) / MaxCentres;
        foreach (double valueWeight in 4 * size < values.Length ? ValueWeights : [])
        {
            int[][] groups = [.. Enumerable.Range(0, values.Length / spacing)
                .Select(centre => Nearest(centre * spacing, 2 * size, valueWeight))];
            regions.AddRange(Best(Array.ConvertAll(groups, group => group[..size]), ofEachKind));
            regions.AddRange(Best(groups, ofEachKind));
        }
        return regions;
    }

    private static double Variance(double[] column, int[] group)
    {
        double mean = 0, sum = 0;
        foreach (int row in group)
            mean += column[row] / group.Length;
        foreach (int row in group)
            sum += (column[row] - mean) * (column[row] - mean);
        return sum / group.Length;
    }

    private List<bool[]> Best(int[][] groups, int count)
    {
        List<bool[]> regions = [];
        double[] losses = Array.ConvertAll(groups, Loss);
        int[][] ordered = [.. groups];
        Array.Sort(losses, ordered);
        for (int i = 0; i < ordered.Length && regions.Count < count; i++)
        {
            if (!double.IsFinite(losses[i]) || regions.Exists(taken => Array.Exists(ordered[i], row => taken[row])))
                continue;
            regions.Add(new bool[values.Length]);
            foreach (int row in ordered[i])
                regions[^1][row] = true;
        }
        return regions;
    }

    // Up to a constant, the group's mean log-density under the fit, less that under a normal law fitted to the group.
    // It is not finite for tied rows.
    private double Loss(int[] group)
    {
        double spread = 0, fitted = 0;
        foreach (double[] axis in axes)
            spread += Variance(axis, group);
        foreach (int row in group)
            fitted += terms[row] / group.Length;
        return fitted + (Math.Log(Variance(values, group)) + (axes.Length - 1) * Math.Log(spread)) / 2;
    }

    // Nearest first.
    private int[] Nearest(int centre, int count, double valueWeight)
    {
        var rows = new int[count];
        var distances = new double[count];
        Array.Fill(distances, double.PositiveInfinity);
        for (int row = 0; row < values.Length; row++)
        {
            double distance = valueWeight * (values[row] - values[centre]) * (values[row] - values[centre]);
            foreach (double[] axis in axes)
                distance += (1 - valueWeight) * (axis[row] - axis[centre]) * (axis[row] - axis[centre]);
            if (!(distance < distances[^1]))
                continue;
            int place = count - 1;
            for (; place > 0 && distances[place - 1] > distance; place--)
                (distances[place], rows[place]) = (distances[place - 1], rows[place - 1]);
            (distances[place], rows[place]) = (distance, row);
        }
        return rows;
    }
}
