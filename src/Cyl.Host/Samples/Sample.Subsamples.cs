using System.Runtime.CompilerServices;

namespace Cyl.Host.Samples;

// Subsamples for a search. They depend on which rows there are, and never on their order.
internal sealed partial class Sample
{
    // So many times the rows wanted are drawn by their hash, and then thinned evenly along their values.
    private const int Oversampling = 3;

    private readonly Dictionary<int, Sample> thinned = [], jittered = [];
    private int[]? extremes;

    /// <summary>The same rows by rising value, and then by direction.</summary>
    public Sample Sorted => field ??= TakeWeighted(InOrderOfValue([.. Enumerable.Range(0, Count)]));

    /// <summary>About this many points scattered over the cells, on which a search can begin.</summary>
    public Sample Jittered(int size)
    {
        lock (jittered)
            return jittered.TryGetValue(size, out Sample? known)
                ? known
                : jittered[size] = JitteredPoints.Of(Sorted, size);
    }

    /// <summary>
    /// About this many rows, evenly spread over the values, and then the rows of the lowest and the highest value; all
    /// rows if there are not many more.
    /// </summary>
    public Sample Thinned(int size)
    {
        if (Count <= size + size / 2)
            return this;
        lock (thinned)
        {
            if (thinned.TryGetValue(size, out Sample? known))
                return known;
            int[] pool = InOrderOfValue(DrawnByHash(Points.Weights.IsEmpty ? (double)Oversampling * size / Count : 1));
            int[] picked = EvenRows.Proportional(Points.Take(pool, WeightsOf(pool)), size);
            return thinned[size] = Take([.. Array.ConvertAll(picked, place => pool[place]), .. ExtremeRows()], null);
        }
    }

    /// <summary>The rows of the lowest and the highest value, which decide where a density may vanish.</summary>
    public int[] ExtremeRows() => extremes ??= FindExtremes();

    private ReadOnlySpan<double> FirstCoordinates => Points.IsSpherical ? Points.Component(0) : Points.Angles;

    private double[]? WeightsOf(int[] rows) => Points.Weights.IsEmpty ? null : Array.ConvertAll(rows, Points.Weight);

    private Sample TakeWeighted(int[] rows) =>
        new(Points.Take(rows, WeightsOf(rows)), order: null, Cells?.Take(rows), Covariates?.Take(rows), Threads, this);

    // A simple random sample of about this share of the rows; all of them if ties leave that far too small.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] DrawnByHash(double share)
    {
        ReadOnlySpan<double> values = Points.Values, directions = FirstCoordinates;
        List<int> rows = [];
        for (int row = 0; row < values.Length; row++)
        {
            if (EvenRows.Hash(values[row], directions[row]) < share)
                rows.Add(row);
        }
        return 2 * rows.Count < share * Count && share < 1 ? DrawnByHash(1) : rows.ToArray();
    }

    private int[] InOrderOfValue(int[] rows)
    {
        ReadOnlySpan<double> values = Points.Values, directions = FirstCoordinates;
        var keys = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
            keys[i] = values[rows[i]];
        Array.Sort(keys, rows);
        for (int first = 0, end = 0; first < rows.Length; first = end)
        {
            for (double value = keys[first]; end < rows.Length && keys[end] == value; end++)
                keys[end] = directions[rows[end]];
            Array.Sort(keys, rows, first, end - first);
        }
        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindExtremes()
    {
        ReadOnlySpan<double> values = Points.Values, directions = FirstCoordinates;
        int lowest = 0, highest = 0;
        for (int row = 1; row < values.Length; row++)
        {
            if (values[row] < values[lowest] || (values[row] == values[lowest] && directions[row] < directions[lowest]))
                lowest = row;
            if (values[row] > values[highest]
                || (values[row] == values[highest] && directions[row] < directions[highest]))
                highest = row;
        }
        return [lowest, highest];
    }
}
