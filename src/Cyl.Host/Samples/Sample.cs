namespace Cyl.Host;

/// <summary>
/// Rows as they were recorded: their points, and beside them their order, tracks, gaps and cells. A plugin is given only the points,
/// so nothing that it would ignore is kept among them. Immutable, and safe to share between threads.
/// </summary>
internal sealed class Sample
{
    private readonly Lazy<Recording> recording;
    private readonly Lazy<Sample> pooled;
    private readonly Lazy<SampleScale> scale;
    private readonly Dictionary<int, Sample> thinned = [];
    private int[]? extremes;

    /// <param name="points">One for each row.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="lacksCalms">Whether rows were set aside for their low value.</param>
    /// <param name="threads">The most that a sum over the rows may use.</param>
    public Sample(Observations points, RowOrder? order = null, bool lacksCalms = false, int threads = 1)
    {
        Points = points.WithThreads(threads);
        Order = order ?? RowOrder.Unbroken(points.Count);
        (LacksCalms, Threads) = (lacksCalms, threads);
        recording = new(() => Recording.Of(this));
        pooled = new(() => Ties.Collapse(this));
        scale = new(() => new SampleScale(this));
    }

    public Observations Points { get; }

    public RowOrder Order { get; }

    public bool LacksCalms { get; }

    public int Threads { get; }

    /// <summary>The number of stored rows.</summary>
    public int Count => Points.Count;

    /// <summary>The number of observations: a weighted row counts as often as its weight says.</summary>
    public double Size => Points.TotalWeight;

    /// <summary>What the rows were rounded to, which gives each its cell.</summary>
    public Recording Recording => recording.Value;

    /// <summary>The same rows with ties collapsed to weights, for work that has no use for their order.</summary>
    public Sample Pooled => pooled.Value;

    public SampleScale Scale => scale.Value;

    public Sample WithThreads(int threads) => threads == Threads ? this : new Sample(Points, Order, LacksCalms, threads);

    /// <summary>The chosen rows, with new weights; null counts each once.</summary>
    public Sample Take(int[] rows, double[]? weights) => new(Points.Take(rows, weights), Order.Take(rows), LacksCalms);

    /// <summary>The rows with these counts, in their own order.</summary>
    public Sample Counted(double[] counts)
    {
        int[] present = [.. Enumerable.Range(0, counts.Length).Where(row => counts[row] > 0)];
        double[] weights = Array.ConvertAll(present, row => counts[row]);
        return Take(present, Array.TrueForAll(weights, weight => weight == 1) ? null : weights);
    }

    /// <summary>Each row's index, as often as its weight says.</summary>
    public int[] ExpandedRows() => [.. Enumerable.Range(0, Count).SelectMany(row => Enumerable.Repeat(row, (int)Points.Weight(row)))];

    /// <summary>Each row as often as its weight says; of more than <paramref name="most"/>, that many, evenly spread.</summary>
    public Sample Spread(int most) => Points.Weights.IsEmpty && Count <= most ? this : Take(EvenRows.Distinct(Points, most), null);

    /// <summary>About this many rows, evenly spread, with the lowest and the highest value; all rows if there are not many more.</summary>
    public Sample Thinned(int size)
    {
        if (Count <= size + size / 2)
            return this;
        lock (thinned)
        {
            if (!thinned.TryGetValue(size, out Sample? some))
                thinned[size] = some = Take([.. EvenRows.Proportional(Points, size), .. ExtremeRows()], null);
            return some;
        }
    }

    /// <summary>The rows of the lowest and the highest value, which decide where a density may vanish.</summary>
    public int[] ExtremeRows() => extremes ??= FindExtremes();

    private int[] FindExtremes()
    {
        ReadOnlySpan<double> values = Points.Values;
        int lowest = 0, highest = 0;
        for (int row = 1; row < values.Length; row++)
        {
            if (values[row] < values[lowest])
                lowest = row;
            else if (values[row] > values[highest])
                highest = row;
        }
        return [lowest, highest];
    }
}
