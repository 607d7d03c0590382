namespace Cyl.Host.Samples;

/// <summary>
/// Rows as they were recorded: their points, and beside them their order, tracks, gaps and cells. A plugin is given
/// only the points, so nothing that it would ignore is kept among them. Immutable, and safe to share between threads.
/// </summary>
internal sealed partial class Sample
{
    private readonly Lazy<Recording> recording;
    private readonly Lazy<Sample> pooled;
    private readonly Lazy<SampleScale> scale;

    /// <summary>Rows that count as points.</summary>
    /// <param name="points">One for each row.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="omissions">The rows that were set aside; null for none.</param>
    /// <param name="threads">The most that a sum over the rows may use.</param>
    public Sample(Observations points, RowOrder? order = null, Omissions? omissions = null, int threads = 1)
        : this(points, order, cells: null, covariates: null, threads, origin: null) =>
        Omissions = omissions ?? Omissions.None;

    /// <summary>Rows that count as they were recorded.</summary>
    /// <param name="points">For a row in a cell, a representative point.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="cells">Null if every row is exact.</param>
    /// <param name="recording">What gave the rows their cells.</param>
    public Sample(Observations points, RowOrder? order, RowCells? cells, Recording recording)
        : this(points, order, cells, covariates: null, threads: 1, origin: null) =>
        (this.recording, IsAsRecorded) = (new(recording), true);

    // Every derived sample is made here, so that none can lose what is known of how its origin was recorded.
    private Sample(
        Observations points, RowOrder? order, RowCells? cells, Covariates? covariates, int threads, Sample? origin)
    {
        Points = points.WithThreads(threads);
        Order = order ?? RowOrder.Unbroken(points.Count);
        Cells = cells;
        Covariates = covariates;
        Threads = threads;
        IsAsRecorded = origin?.IsAsRecorded ?? false;
        HasOrder = origin?.HasOrder ?? true;
        CountsZeros = origin?.CountsZeros ?? false;
        Omissions = origin?.Omissions ?? Omissions.None;
        recording = origin?.recording ?? new(() => Recording.Detect(this));
        pooled = new(() => Ties.Collapse(this) is var tied && tied != this ? tied.WithCovariates(null) : this);
        scale = new(() => new SampleScale(this));
    }

    /// <summary>
    /// A row in a cell has a representative point here: the numbers as written, or some point of the cell where an
    /// angle or a plain value is lacking. It may guide a search, but must never be shown or scored.
    /// </summary>
    public Observations Points { get; }

    /// <summary>Null where every row counts as its point.</summary>
    public RowCells? Cells { get; }

    /// <summary>
    /// Whether the rows count by their cells, and so include the calms and the rows without an angle.
    /// </summary>
    public bool IsAsRecorded { get; }

    public RowOrder Order { get; }

    /// <summary>False for the cells of a table, whose order means nothing.</summary>
    public bool HasOrder { get; private init; }

    /// <summary>What was set aside when the rows were read.</summary>
    public Omissions Omissions { get; }

    public int Threads { get; }

    /// <summary>The number of stored rows.</summary>
    public int Count => Points.Count;

    /// <summary>The number of observations: a weighted row counts as often as its weight says.</summary>
    public double Size => Points.TotalWeight;

    /// <summary>How the rows were written down, whether or not they count by their cells.</summary>
    public Recording Recording => recording.Value;

    /// <summary>The same rows with ties collapsed to weights, for work that has no use for their order.</summary>
    public Sample Pooled => pooled.Value;

    public SampleScale Scale => scale.Value;

    /// <summary>The same rows, whose cells are integrated by the next finer rule; null if there are no cells.</summary>
    public Sample? Finer => Cells is null
        ? null
        : field ??= new(Points, Order, Cells with { Fineness = Cells.Fineness + 1 }, Covariates, Threads, this);

    /// <summary>The same rows, whose cells are integrated by a rule that is only good enough for a search.</summary>
    public Sample Rough => Cells is { Fineness: 0 }
        ? field ??= new(Points, Order, Cells with { Fineness = RowCells.Rough }, Covariates, Threads, this)
        : this;

    /// <summary>The rows that count as points; null if there are none.</summary>
    public Sample? ExactRows => Cells switch
    {
        null => this,
        { HasExactRows: true } => field ??= Where(row => Cells.OfRow[row] == RowCells.Exact).WithThreads(Threads),
        _ => null,
    };

    public Sample WithThreads(int threads) =>
        threads == Threads ? this : new(Points, Order, Cells, Covariates, threads, this);

    /// <summary>The same rows in other tracks or steps.</summary>
    public Sample InOrder(RowOrder order) => new(Points, order, Cells, Covariates?.Trimmed(), Threads, this);

    /// <summary>The same rows, marked as the cells of a table.</summary>
    public Sample WithoutOrder() => new(Points, order: null, Cells, Covariates, Threads, this) { HasOrder = false };

    /// <summary>What was seen of a row, as the likelihood takes it.</summary>
    public RowCell CellOf(int row) => Cells?.OfRow[row] is int cell and not RowCells.Exact
        ? Cells.Distinct[cell]
        : new RowCell(Interval.Exactly(Points.Angles[row]), Interval.Exactly(Points.Values[row]));

    /// <summary>Whether a row was written with an angle and a plain value, so that its point may be shown.</summary>
    public bool IsWrittenInFull(int row) => CellOf(row).HasAngle && HasPlainValue(row);

    /// <summary>Whether a row's value was written as a number, rather than as a range or a calm.</summary>
    public bool HasPlainValue(int row)
    {
        Interval value = CellOf(row).Value, number = Interval.Exactly(Points.Values[row]);
        return value.IsExact || (double.IsFinite(value.Lower) && value == Recording.CellOf(double.NaN, number).Value);
    }

    /// <summary>The rows that meet a condition, with their weights.</summary>
    public Sample Where(Func<int, bool> isKept)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(isKept)];
        return Take(rows, WeightsOf(rows));
    }

    /// <summary>The chosen rows, with new weights; null counts each once.</summary>
    public Sample Take(int[] rows, double[]? weights) =>
        new(Points.Take(rows, weights), Order.Take(rows), Cells?.Take(rows), Covariates?.Take(rows), threads: 1, this);

    /// <summary>The rows in their own order, each counted as often as it is listed.</summary>
    public Sample Counted(IEnumerable<int> rows)
    {
        var counts = new double[Count];
        foreach (int row in rows)
            counts[row]++;
        int[] present = [.. Enumerable.Range(0, Count).Where(row => counts[row] > 0)];
        double[] weights = Array.ConvertAll(present, row => counts[row]);
        return Take(present, Array.TrueForAll(weights, weight => weight == 1) ? null : weights);
    }

    /// <summary>
    /// Each row's index, as often as its weight says. Rows without an order are shuffled, always in the same way.
    /// </summary>
    public int[] ExpandedRows()
    {
        int[] rows = [.. Expanded(0, Count)];
        if (!HasOrder)
            new Random(Seed: 1).Shuffle(rows);
        return rows;
    }

    /// <summary>The indices from one up to another, each as often as its weight says.</summary>
    public IEnumerable<int> Expanded(int from, int to) =>
        Enumerable.Range(from, to - from).SelectMany(row => Enumerable.Repeat(row, (int)Points.Weight(row)));

    /// <summary>
    /// Each row as often as its weight says; of more than <paramref name="max"/>, that many, evenly spread.
    /// </summary>
    public Sample Spread(int max) =>
        Points.Weights.IsEmpty && Count <= max ? this : Take(EvenRows.Distinct(Points, max), null);
}
