using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

public sealed partial class DataSet
{
    /// <summary>
    /// Rows in memory that count by the probability of their cells, as <c>--rounded</c> takes a file's. A calm has a
    /// value of zero.
    /// </summary>
    /// <param name="observations">The rows.</param>
    /// <param name="rounding">The steps, with the angle's in radians.</param>
    /// <param name="calm">Values up to this one are calms; null goes by the value's step.</param>
    /// <param name="label">Names the rows in the result.</param>
    /// <exception cref="InputException">The rows are spherical, or a step or the threshold is negative.</exception>
    public static DataSet Rounded(
        Observations observations, Rounding rounding, double? calm = null, string label = "data")
    {
        rounding.Validate();
        if (calm is { } threshold && !(threshold >= 0 && double.IsFinite(threshold)))
            throw new InputException("The calm threshold must be zero or more.");
        if (observations.IsSpherical)
            throw new InputException(Rounding.NotOnSphere);
        DataSummary summary = new DataSet(observations, label).Summary;
        return OfWritten(WrittenRows.Of(observations), null, rounding.InRadians(Math.Tau), calm, summary, []);
    }

    /// <summary>Takes rows as they were recorded.</summary>
    /// <param name="rows">Taken over.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="steps">With the angle's in radians.</param>
    /// <param name="calm">The calm threshold, if it was given.</param>
    /// <param name="summary">Counts every one of the rows as used.</param>
    /// <param name="notes">From the reading.</param>
    internal static DataSet OfWritten(
        WrittenRows rows, RowOrder? order, Rounding steps, double? calm, DataSummary summary, IReadOnlyList<Note> notes)
    {
        Sample sample = Recording.InCells(rows, order, steps, calm, out WrittenRows distinct);
        summary = summary with { Rounding = sample.Recording.Summarize(distinct) };
        List<Note> told = [.. notes];
        RoundingNotes.Add(told, distinct, sample.Recording, steps, calm, summary);
        return new DataSet(sample, summary, told);
    }

    /// <summary>A frequency table, whose rows always count as cells.</summary>
    /// <param name="cells">
    /// Sectors of one width by classes of values. An open class has an infinite end, and a calm row is
    /// <see cref="Interval.Turn"/> by <see cref="Interval.UpTo"/> its threshold.
    /// </param>
    /// <param name="counts">For each cell. One of zero is left out.</param>
    /// <param name="summary">Its <see cref="DataSummary.Used"/> is the sum of the counts.</param>
    /// <param name="notes">From the reading.</param>
    internal static DataSet OfCells(
        IReadOnlyList<RowCell> cells, IReadOnlyList<double> counts, DataSummary summary, IReadOnlyList<Note> notes)
    {
        int[] filled = [.. Enumerable.Range(0, cells.Count).Where(i => counts[i] > 0)];
        double[] Column(Func<RowCell, double> of) => Array.ConvertAll(filled, i => of(cells[i]));
        var rows = new WrittenRows(
            Column(cell => cell.HasAngle ? cell.Angle.Middle : double.NaN), Column(cell => cell.Value.Lower),
            Array.ConvertAll(filled, i => counts[i]), Column(cell => cell.Value.Upper));
        double sector = cells.Where(cell => cell.HasAngle).Select(cell => cell.Angle.Width).FirstOrDefault();
        double? calm = cells.Where(cell => !cell.HasAngle && double.IsInfinity(cell.Value.Lower))
            .Max(cell => (double?)cell.Value.Upper);
        return OfWritten(rows, order: null, new Rounding(sector, 0), calm, summary, notes);
    }

    /// <summary>
    /// Whether these recorded rows would be lost in part, or fitted with a bias, if they were taken as points.
    /// </summary>
    internal bool NeedsCells => Summary.Rounding is not { Calms: 0, WithoutAngle: 0, Ranges: 0 }
        || Sample.IsCoarse(Sample.Recording.Coarseness);

    /// <summary>The same cells, marked as those of a table.</summary>
    internal DataSet WithoutOrder() => new(Sample.WithoutOrder(), Summary, NoteDetails);

    private DataSet AsFarAsWritten() => Observations.Count == 0
        ? throw new InputException(
            $"{Summary.Source}: no row has both an angle and a plain value, so the sample has no moments.")
        : Noting(NoteCode.OtherRows,
            $"The sample's moments are those of the {Text.Count((long)Observations.TotalWeight, "row")} with an angle "
                + "and a plain value. The model's also cover the calms, the ranges and the rows without an angle.");

    private Observations WrittenInFull()
    {
        (RowCell[] distinct, int[] ofRow) = Sample.Cells!;
        Observations points = Sample.Points;
        var isPlain = new bool?[distinct.Length];
        var rows = new int[ofRow.Length];
        int count = 0;
        for (int row = 0; row < ofRow.Length; row++)
        {
            if (ofRow[row] == RowCells.Exact || (isPlain[ofRow[row]] ??= Sample.IsWrittenInFull(row)))
                rows[count++] = row;
        }
        if (count == rows.Length)
            return points;
        Array.Resize(ref rows, count);
        return points.Take(rows, points.Weights.IsEmpty ? null : Array.ConvertAll(rows, points.Weight));
    }
}
