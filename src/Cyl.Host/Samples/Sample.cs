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
    private readonly Dictionary<int, Sample> thinned = [], sketches = [];
    private readonly Recording? stated;
    private int[]? extremes;

    /// <param name="points">One for each row.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="lacksCalms">Whether rows were set aside for their low value.</param>
    /// <param name="threads">The most that a sum over the rows may use.</param>
    public Sample(Observations points, RowOrder? order = null, bool lacksCalms = false, int threads = 1)
        : this(points, order, lacksCalms, threads, cells: null, stated: null)
    {
    }

    /// <param name="points">For a row in a cell, a stand-in.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="cells">Null if every row is exact.</param>
    /// <param name="recording">What gave the rows their cells.</param>
    public Sample(Observations points, RowOrder? order, RowCells? cells, Recording recording)
        : this(points, order, lacksCalms: false, threads: 1, cells, recording)
    {
    }

    private Sample(Observations points, RowOrder? order, bool lacksCalms, int threads, RowCells? cells, Recording? stated)
    {
        (Cells, this.stated) = (cells, stated);
        Points = points.WithThreads(threads);
        Order = order ?? RowOrder.Unbroken(points.Count);
        (LacksCalms, Threads) = (lacksCalms, threads);
        recording = new(() => stated ?? Recording.Of(this));
        pooled = new(() => Ties.Collapse(this));
        scale = new(() => new SampleScale(this));
    }

    /// <summary>
    /// A row in a cell has a stand-in here: the numbers as written, or some point of the cell where an angle or a plain value is lacking.
    /// It may guide a search, but must never be shown or scored.
    /// </summary>
    public Observations Points { get; }

    /// <summary>Null where every row counts as its point.</summary>
    public RowCells? Cells { get; }

    /// <summary>Whether the rows count as they were recorded, so that simulated ones must be recorded likewise.</summary>
    public bool IsAsRecorded => stated is not null;

    public RowOrder Order { get; }

    /// <summary>False for the cells of a table, whose order means nothing.</summary>
    public bool HasOrder => stated is not { IsTable: true };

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

    /// <summary>The same rows, whose cells are integrated by the next finer rule.</summary>
    public Sample Finer
    {
        get
        {
            lock (sketches)
                return field ??= Cells is null
                    ? this
                    : new(Points, Order, LacksCalms, Threads, Cells with { Fineness = Cells.Fineness + 1 }, stated);
        }
    }

    /// <summary>The rows that are exact, where others lie in cells.</summary>
    public Sample ExactRows => field ??= Where(row => Cells!.OfRow[row] == RowCells.Exact).WithThreads(Threads);

    public Sample WithThreads(int threads) => threads == Threads ? this : new Sample(Points, Order, LacksCalms, threads, Cells, stated);

    /// <summary>The same rows in other tracks or steps.</summary>
    public Sample InOrder(RowOrder order) => new(Points, order, LacksCalms, Threads, Cells, stated);

    /// <summary>What was seen of a row, as the likelihood takes it.</summary>
    public RowCell CellOf(int row) => Cells?.OfRow[row] is int cell and not RowCells.Exact
        ? Cells.Distinct[cell]
        : new RowCell(Interval.Exactly(Points.Angles[row]), Interval.Exactly(Points.Values[row]));

    /// <summary>Whether a row's point is no stand-in: it has an angle, and its value's cell is the one that a plain value gets.</summary>
    public bool IsWrittenInFull(int row) => CellOf(row).HasAngle && HasPlainValue(row);

    /// <summary>Whether a row's value was written as a number, rather than as a range or a calm.</summary>
    public bool HasPlainValue(int row) => Cells is null || CellOf(row).Value is var value && (value.IsExact
        || (double.IsFinite(value.Lower) && value == Recording.Scheme!.CellOf(double.NaN, Interval.Exactly(Points.Values[row])).Value));

    /// <summary>The rows that meet a condition, with their weights.</summary>
    public Sample Where(Func<int, bool> isKept)
    {
        int[] rows = new int[Count];
        int count = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            if (isKept(row))
                rows[count++] = row;
        }
        Array.Resize(ref rows, count);
        return Take(rows, Points.Weights.IsEmpty ? null : Array.ConvertAll(rows, Points.Weight));
    }

    /// <summary>About this many points scattered over the cells, on which a search can begin. They have no order.</summary>
    public Sample Sketch(int size)
    {
        lock (sketches)
        {
            if (!sketches.TryGetValue(size, out Sample? points))
                sketches[size] = points = CellSketch.Of(this, size);
            return points;
        }
    }

    /// <summary>The chosen rows, with new weights; null counts each once.</summary>
    public Sample Take(int[] rows, double[]? weights) =>
        new(Points.Take(rows, weights), Order.Take(rows), LacksCalms, threads: 1, Cells?.Take(rows), stated);

    /// <summary>The rows with these counts, in their own order.</summary>
    public Sample Counted(double[] counts)
    {
        int[] present = [.. Enumerable.Range(0, counts.Length).Where(row => counts[row] > 0)];
        double[] weights = Array.ConvertAll(present, row => counts[row]);
        return Take(present, Array.TrueForAll(weights, weight => weight == 1) ? null : weights);
    }

    /// <summary>Each row's index, as often as its weight says. Rows without an order are shuffled, always in the same way.</summary>
    public int[] ExpandedRows()
    {
        int[] rows = [.. Enumerable.Range(0, Count).SelectMany(row => Enumerable.Repeat(row, (int)Points.Weight(row)))];
        if (!HasOrder)
            new Random(Seed: 1).Shuffle(rows);
        return rows;
    }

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
