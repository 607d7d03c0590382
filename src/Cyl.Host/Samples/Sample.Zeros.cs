namespace Cyl.Host.Samples;

// The forms of a sample that a model with a mass at zero needs.
internal sealed partial class Sample
{
    /// <summary>Whether its zeros, and those of its simulated samples, count as <see cref="RowCell.Zero"/>.</summary>
    public bool CountsZeros { get; private init; }

    /// <summary>The same rows, in which those of that cell are their representative points.</summary>
    public Sample WithoutZeroCell => field ??= Array.IndexOf(Cells?.Distinct ?? [], RowCell.Zero) is >= 0 and int zero
        ? new(Points, Order,
            InUse(Cells! with { OfRow = Array.ConvertAll(Cells.OfRow, cell => cell == zero ? RowCells.Exact : cell) }),
            Covariates, Threads, this)
        : this;

    /// <summary>A row's value as far as it may be shown: 0 for a zero, and otherwise that of its point.</summary>
    public double ValueOf(int row) => CellOf(row) == RowCell.Zero ? 0 : Points.Values[row];

    /// <summary>
    /// The same rows with their zeros in one cell. Its point has the smallest other value, which a plugin can take.
    /// </summary>
    public Sample WithZeros()
    {
        if (CountsZeros)
            return this;

        int[] zeros = [.. Enumerable.Range(0, Count).Where(row => CellOf(row).Value == RowCell.Zero.Value)];
        if (zeros.Length == 0)
            return new(Points, Order, Cells, Covariates, Threads, this) { CountsZeros = true };

        (double[] angles, double[] values) = (Points.Angles.ToArray(), Points.Values.ToArray());
        RowCell[] distinct = [.. Cells?.Distinct ?? [], RowCell.Zero];
        int[] ofRow = [.. Cells?.OfRow ?? Enumerable.Repeat(RowCells.Exact, Count)];
        double smallest = values.Where(value => value > 0).DefaultIfEmpty(1).Min();
        foreach ((int place, int row) in zeros.Index())
            (angles[row], values[row], ofRow[row]) = (Math.Tau * EvenRows.Offset(place), smallest, distinct.Length - 1);
        var points = Observations.Own(angles, values, Points.Weights.IsEmpty ? null : Points.Weights.ToArray());
        return new Sample(
            points, Order, InUse(new RowCells(distinct, ofRow)), IsAsRecorded ? Recording : Recording.Exact)
        {
            CountsZeros = true,
            HasOrder = HasOrder,
        }.WithCovariates(Covariates).WithThreads(Threads);
    }

    private RowCells? InUse(RowCells cells) => cells.Take([.. Enumerable.Range(0, Count)]);
}
