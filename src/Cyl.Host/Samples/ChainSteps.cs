namespace Cyl.Host.Samples;

/// <summary>
/// Every step that a hidden chain takes through a sample, seen or not, with its covariates. At a step without a row,
/// those that follow the clock move on, and the others keep their last value. Immutable.
/// </summary>
internal sealed class ChainSteps
{
    /// <summary>The chain has forgotten its state after a longer gap, and so begins again as on a new track.</summary>
    public const int MaxUnseen = 10_000;

    private readonly Covariates rows;
    private readonly List<int> sources = [], offsets = [];
    private readonly List<bool> starts = [];

    public ChainSteps(Sample sample)
    {
        rows = sample.Covariates!;
        StepOf = new int[sample.Count];
        RowOrder order = sample.Order;
        bool Opens(int segment) =>
            segment == order.Segments.Length || order.DistanceBefore(segment) is <= 0 or > MaxUnseen;
        for (int segment = 0; segment < order.Segments.Length; segment++)
        {
            (int first, int end) = (order.Segments[segment].FirstRow, order.EndOf(segment));
            int begin = sources.Count;
            int before = Opens(segment) ? EndOfTrack(rows.InTable(first), -1) : rows.InTable(first - 1);
            if (Opens(segment) && before != rows.InTable(first))
                Add(before, 0);
            AddBetween(before, rows.InTable(first));
            for (int row = first; row < end; row++)
                StepOf[row] = Add(rows.InTable(row), 0);
            starts[begin] = Opens(segment);

            int last = rows.InTable(end - 1), after = Opens(segment + 1) ? EndOfTrack(last, 1) : last;
            AddBetween(last, after);
            if (after != last)
                Add(after, 0);
        }
        IsStart = [.. starts];
        Covariates = Count == sample.Count ? rows : AtSteps();
    }

    public int Count => IsStart.Length;

    /// <summary>The step of each of the sample's rows.</summary>
    public int[] StepOf { get; }

    /// <summary>Whether the chain is in its stationary law at a step, whatever came before.</summary>
    public bool[] IsStart { get; }

    /// <summary>With a row for each step.</summary>
    public Covariates Covariates { get; }

    private int Add(int source, int offset)
    {
        sources.Add(source);
        offsets.Add(offset);
        starts.Add(false);
        return sources.Count - 1;
    }

    // The steps strictly between two rows of the table.
    private void AddBetween(int from, int to)
    {
        for (int source = from; source < to; source++)
        {
            long steps = rows.TableOrder.PlaceOf(source + 1).Step - rows.TableOrder.PlaceOf(source).Step;
            for (int offset = source == from ? 1 : 0; offset < steps; offset++)
                Add(source, offset);
        }
    }

    // The furthest row of the table in one direction that is in the same track, and near enough to matter.
    private int EndOfTrack(int source, int direction)
    {
        RowOrder table = rows.TableOrder;
        (int track, long step) = table.PlaceOf(source);
        bool IsNear(int other) => other >= 0 && other < table.Count
            && table.PlaceOf(other) is var place && place.Track == track && Math.Abs(place.Step - step) <= MaxUnseen;
        while (!rows.IsTrimmed && IsNear(source + direction))
            source += direction;
        return source;
    }

    private Covariates AtSteps()
    {
        CovariateColumn Along(CovariateColumn column)
        {
            var values = new double[sources.Count];
            for (int step = 0; step < values.Length; step++)
                values[step] = column.Values[sources[step]] + offsets[step] * column.PerStep;
            return column with { Values = values };
        }
        return new Covariates(Array.ConvertAll(rows.Columns, Along), RowOrder.Unbroken(sources.Count));
    }
}
