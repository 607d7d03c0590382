namespace Cyl.Host.Samples;

// Giving written rows their cells.
internal sealed partial record Recording
{
    /// <summary>Takes rows as they were recorded, under the recording that they show.</summary>
    /// <inheritdoc cref="Detect(WrittenRows, Rounding, double?)"/>
    public static Sample InCells(
        WrittenRows rows, RowOrder? order, Rounding steps, double? calm, out WrittenRows distinct)
    {
        distinct = rows.Distinct(out int[] places);
        return Detect(distinct, steps, calm).InCells(rows, order, distinct, places);
    }

    /// <summary>A sample in which these rows count by their cells.</summary>
    /// <param name="rows">Taken over, and overwritten with representative points.</param>
    /// <param name="order">Null for one track without gaps.</param>
    public Sample InCells(WrittenRows rows, RowOrder? order) =>
        InCells(rows, order, rows.Distinct(out int[] places), places);

    public RoundingSummary Summarize(WrittenRows distinct)
    {
        double calms = 0, withoutAngle = 0, ranges = 0;
        for (int i = 0; i < distinct.Count; i++)
        {
            bool isCalm = IsCalm(distinct.ValueOf(i));
            calms += isCalm ? distinct.Weight(i) : 0;
            withoutAngle += !isCalm && double.IsNaN(distinct.Angles[i]) ? distinct.Weight(i) : 0;
            ranges += !isCalm && !distinct.ValueOf(i).IsExact ? distinct.Weight(i) : 0;
        }
        return new RoundingSummary
        {
            AngleStep = Angles?.Width ?? 0,
            ValueStep = Values?.Width ?? 0,
            CalmThreshold = HasCalms ? Calm : null,
            Calms = (long)Math.Round(calms),
            WithoutAngle = (long)Math.Round(withoutAngle),
            Ranges = (long)Math.Round(ranges),
        };
    }

    // It is above zero wherever the range reaches above zero, so that models of positive values still apply.
    private static double Representative(Interval range, double deviation)
    {
        if (double.IsInfinity(range.Upper))
            return range.Lower + deviation;
        if (double.IsFinite(range.Lower))
            return range.Middle;
        return range.Upper > 0 ? Math.Max(range.Upper - deviation, range.Upper / 2) : range.Upper - deviation;
    }

    // A rough standard deviation of the values, since rows span about six of those.
    private static double RoughDeviation(WrittenRows rows)
    {
        (double lowest, double highest) = Interval.Extent(rows.Count, rows.ValueOf);
        return highest > lowest ? (highest - lowest) / 6 : Math.Max(Math.Abs(highest) / 6, 1);
    }

    // Each row's place among the distinct rows is overwritten with the index of its cell.
    private Sample InCells(WrittenRows rows, RowOrder? order, WrittenRows distinct, int[] places)
    {
        var cells = new RowCell[distinct.Count];
        var indices = new int[distinct.Count];
        double[] angles = new double[distinct.Count], values = new double[distinct.Count];
        double deviation = RoughDeviation(distinct);
        int count = 0, calmIndex = -1;
        for (int i = 0; i < distinct.Count; i++)
        {
            Interval written = distinct.ValueOf(i);
            RowCell cell = CellOf(distinct.Angles[i], written);
            bool isCalm = IsCalm(written);
            if (cell.IsExact || (isCalm && calmIndex >= 0))
            {
                indices[i] = cell.IsExact ? RowCells.Exact : calmIndex;
            }
            else
            {
                indices[i] = count;
                cells[count++] = cell;
            }
            calmIndex = isCalm ? indices[i] : calmIndex;

            // The representatives of rows without an angle are scattered round the circle.
            angles[i] = cell.HasAngle
                ? distinct.Angles[i]
                : Math.Tau * EvenRows.Hash(cell.Value.Lower, cell.Value.Upper);
            values[i] = written.IsExact && !isCalm ? written.Lower : Representative(cell.Value, deviation);
        }
        for (int row = 0; row < places.Length; row++)
        {
            int place = places[row];
            rows.Angles[row] = angles[place];
            rows.Values[row] = values[place];
            places[row] = indices[place];
        }
        var points = Observations.Own(rows.Angles, rows.Values, rows.Weights);
        return new Sample(points, order, count == 0 ? null : new RowCells(cells[..count], places), this);
    }
}
