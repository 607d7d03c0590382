namespace Cyl.Host;

internal sealed partial record Recording
{
    /// <summary>Gives rows their cells; null where they are taken as points.</summary>
    public CellScheme? Scheme { get; private init; }

    /// <summary>Whether the rows were tallied in a table, which keeps nothing of their order.</summary>
    public bool IsTable { get; init; }

    private Lazy<RecordingHabits>? Habits { get; init; }

    /// <summary>
    /// Takes rows as they were recorded. Whatever <paramref name="steps"/> and <paramref name="calm"/> leave open is found.
    /// </summary>
    /// <param name="rows">Taken over, and overwritten with the stand-ins.</param>
    /// <param name="order">Null for one track without gaps.</param>
    /// <param name="steps">With the angle's in radians.</param>
    /// <param name="calm">The calm threshold, if it was given.</param>
    /// <param name="distinct">Receives the distinct rows as they were written.</param>
    public static Sample AsCells(WrittenRows rows, RowOrder? order, Rounding steps, double? calm, out WrittenRows distinct)
    {
        WrittenRows written = rows.Distinct(out int[] places);
        distinct = written;
        CellScheme scheme = SchemeOf(written, steps, calm);
        var recording = new Recording(scheme.Angles, scheme.Values, double.NegativeInfinity)
        {
            Scheme = scheme,
            Habits = new(() => new RecordingHabits(written, scheme)),
        };
        return recording.InCells(rows, order, written, places);
    }

    /// <summary>The grids and the calm threshold of distinct written rows.</summary>
    public static CellScheme SchemeOf(WrittenRows distinct, Rounding steps, double? calm)
    {
        (double lowest, double lowestAboveZero) = Lowest(distinct);
        double floor = lowest < 0 ? double.NegativeInfinity : calm ?? 0;
        if (steps.ValueStep is null && lowest >= 0 && SquareLattice.Side(Column(distinct, 0, ofAngles: false)) is double side)
            (steps, calm) = (new Rounding(steps.AngleStep ?? 0, 0), calm > 0 || lowest > 0 ? calm : SquareLattice.CalmRadius(side));
        RoundingGrid? angles = Grid(Column(distinct, floor, ofAngles: true), steps.AngleStep, isCircular: true);
        RoundingGrid? values = Grid(Column(distinct, floor, ofAngles: false), steps.ValueStep, isCircular: false);
        double threshold = calm > 0 ? calm.Value : (steps.ValueStep ?? values?.Width ?? 0) / 2;
        if (calm is null or 0 && steps.ValueStep is null && double.IsFinite(lowestAboveZero))
        {
            double edge = values?.EdgeAboveZero(lowestAboveZero) ?? Math.BitDecrement(lowestAboveZero);
            threshold = lowest == 0 ? edge : Math.Min(threshold, edge);
        }
        if (lowest < 0 || threshold == 0)
            return new CellScheme(angles, values, double.NegativeInfinity, ClipsRanges: false);
        return new CellScheme(angles, values, threshold, ClipsRanges: calm > 0 || lowest <= threshold);
    }

    /// <summary>Exact rows as they would have been recorded, one for one. It is for a recording that has a <see cref="Scheme"/>.</summary>
    public Sample Record(Observations exact, RowOrder? order, Random random)
    {
        WrittenRows rows = Habits!.Value.Write(exact, random);
        return InCells(rows, order, rows.Distinct(out int[] places), places);
    }

    // A range counts with its lower end for the sign and for the lowest cell, but is never a zero: 0-2 is a class, and no calm.
    private static (double Lowest, double AboveZero) Lowest(WrittenRows rows)
    {
        double lowest = double.PositiveInfinity, aboveZero = double.PositiveInfinity;
        for (int i = 0; i < rows.Count; i++)
        {
            Interval value = rows.ValueOf(i);
            double least = double.IsFinite(value.Lower) ? value.Lower : value.Upper;
            lowest = value.IsExact || least < 0 ? Math.Min(lowest, least) : lowest;
            aboveZero = least > 0 ? Math.Min(aboveZero, least) : aboveZero;
        }
        return (lowest, aboveZero);
    }

    // One entry for each row that shows this column's grid, or for a large sample of them.
    private static double[] Column(WrittenRows rows, double floor, bool ofAngles)
    {
        double[] entries = new double[rows.Count], weights = new double[rows.Count];
        int count = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            Interval value = rows.ValueOf(i);
            if (value.Upper <= floor || (ofAngles ? double.IsNaN(rows.Angles[i]) : !value.IsExact))
                continue;
            entries[count] = ofAngles ? rows.Angles[i] : value.Lower;
            weights[count++] = Math.Ceiling(rows.Weight(i));
        }
        Array.Resize(ref entries, count);
        int[] picked = EvenRows.Distinct(Observations.Own(entries, entries, weights[..count]), InspectedRows);
        var column = new double[picked.Length];
        for (int i = 0; i < picked.Length; i++)
            column[i] = entries[picked[i]];
        return column;
    }

    private static RoundingGrid? Grid(double[] column, double? step, bool isCircular)
    {
        if (column.Length == 0 || step == 0)
            return null;
        return step is double stated ? RoundingGrid.Even(column, stated, isCircular) : RoundingGrid.Trace(column, isCircular);
    }

    private Sample InCells(WrittenRows rows, RowOrder? order, WrittenRows distinct, int[] places)
    {
        RowCells? cells = Scheme!.Assign(rows, distinct, places);
        return new Sample(Observations.Own(rows.Angles, rows.Values, rows.Weights), order, cells, this);
    }
}
