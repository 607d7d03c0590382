namespace Cyl.Host.Samples;

// Finding the grids and the calm threshold of written rows.
internal sealed partial record Recording
{
    /// <summary>Enough rows to fill every level that matters, and few enough to sort in a moment.</summary>
    public const int InspectedRows = 20_000;

    // In steps, for the digits of a midpoint that were not written.
    private const double MidpointSlack = 0.01;

    /// <summary>
    /// Whatever <paramref name="steps"/> and <paramref name="calm"/> leave open is found from the rows.
    /// </summary>
    /// <param name="rows">Calms and rows without an angle included.</param>
    /// <param name="steps">With the angle's in radians.</param>
    /// <param name="calm">The calm threshold, if it was given.</param>
    public static Recording Detect(WrittenRows rows, Rounding steps, double? calm)
    {
        (double lowest, double lowestAboveZero) = Lowest(rows);
        double highestCalm = lowest < 0 ? double.NegativeInfinity : calm ?? 0;
        double[] writtenValues = Column(rows, highestCalm, ofAngles: false);
        double? side = steps.ValueStep is null && lowest >= 0
            ? SquareLattice.Side(highestCalm > 0 ? Column(rows, 0, ofAngles: false) : writtenValues)
            : null;
        if (side is not null)
        {
            steps = new Rounding(steps.AngleStep ?? 0, 0);
            calm = calm > 0 || lowest > 0 ? calm : SquareLattice.CalmRadius(side.Value);
        }
        RoundingGrid? angles = Grid(Column(rows, highestCalm, ofAngles: true), steps.AngleStep, isCircular: true);
        RoundingGrid? values = Grid(writtenValues, steps.ValueStep, isCircular: false);

        double threshold = calm > 0 ? calm.Value : (steps.ValueStep ?? values?.Width ?? 0) / 2;
        if (calm is null or 0 && steps.ValueStep is null && double.IsFinite(lowestAboveZero))
        {
            double edge = values?.EdgeAboveZero(lowestAboveZero) ?? Math.BitDecrement(lowestAboveZero);
            threshold = lowest == 0 ? edge : Math.Min(threshold, edge);
        }

        // Values half a step off zero, such as 1, 3 and 5, are the midpoints of classes, of which the lowest starts at
        // 0.
        bool areMidpoints = calm is null or 0 && lowest > 0 && values is not null
            && Math.Abs(Math.IEEERemainder(values.Cell(values.Lowest).Lower / values.Width, 1)) < MidpointSlack;
        bool hasCalms = lowest >= 0 && threshold > 0 && !areMidpoints;
        var found = new Recording(angles, values, hasCalms ? threshold : double.NegativeInfinity);
        return found with
        {
            LatticeSide = side,
            ClipsRanges = hasCalms && (calm > 0 || lowest <= threshold),
            Simulator = new(() => new RecordingSimulator(rows, found)),
        };
    }

    /// <summary>
    /// The recording of rows that count as points, from some of them and from those that were left out.
    /// </summary>
    public static Recording Detect(Sample points)
    {
        if (points.Points.IsSpherical)
            return Exact;
        Omissions omissions = points.Omissions;
        Observations some = points.Spread(InspectedRows).Points;
        double lowest = points.Points.Values[points.ExtremeRows()[0]];

        // Two rows without weight show the lowest value, which a subsample may lack, and that there were calms.
        var extremes = new WrittenRows([0, 0], [lowest, omissions.HasCalms ? Math.Min(lowest, 0) : lowest], [0, 0]);
        WrittenRows? omitted = omissions.Rows?.Scaled(some.Count / points.Size);
        WrittenRows rows = WrittenRows.Of(some).Concat(omitted).Concat(extremes);
        Recording found = Detect(rows, Rounding.Auto, omissions.CalmThreshold);
        return found with { Calm = found.EdgeAboveCalms ?? found.Calm };
    }

    // A range counts with its lower end for the sign and for the lowest cell. It is never a zero: 0-2 is a class.
    private static (double Lowest, double AboveZero) Lowest(WrittenRows rows)
    {
        double lowest = double.PositiveInfinity, aboveZero = double.PositiveInfinity;
        for (int i = 0; i < rows.Count; i++)
        {
            Interval value = rows.ValueOf(i);
            double lower = double.IsFinite(value.Lower) ? value.Lower : value.Upper;
            lowest = value.IsExact || lower < 0 ? Math.Min(lowest, lower) : lowest;
            aboveZero = lower > 0 ? Math.Min(aboveZero, lower) : aboveZero;
        }
        return (lowest, aboveZero);
    }

    // One entry for each row that shows this column's grid, or for a large sample of them.
    private static double[] Column(WrittenRows rows, double highestCalm, bool ofAngles)
    {
        double[] entries = new double[rows.Count], weights = new double[rows.Count];
        int count = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            Interval value = rows.ValueOf(i);
            bool showsGrid = ofAngles ? !double.IsNaN(rows.Angles[i]) : value.IsExact;
            if (!showsGrid || value.Upper <= highestCalm || rows.Weight(i) == 0)
                continue;
            entries[count] = ofAngles ? rows.Angles[i] : value.Lower;
            weights[count++] = Math.Ceiling(rows.Weight(i));
        }
        Array.Resize(ref entries, count);
        int[] picked = EvenRows.Distinct(Observations.Own(entries, entries, weights[..count]), InspectedRows);
        return Array.ConvertAll(picked, row => entries[row]);
    }

    private static RoundingGrid? Grid(double[] column, double? step, bool isCircular)
    {
        if (column.Length == 0 || step == 0)
            return null;
        return step is null
            ? RoundingGrid.Trace(column, isCircular)
            : RoundingGrid.Even(column, step.Value, isCircular);
    }
}
