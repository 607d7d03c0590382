namespace Cyl.Host;

/// <summary>Gives written rows their cells. Immutable.</summary>
/// <param name="Angles">Null for exact angles.</param>
/// <param name="Values">Null for exact values.</param>
/// <param name="Calm">Values up to this one are calms; negative infinity if none are.</param>
/// <param name="ClipsRanges">Whether calms are known to be written as such, so that a range holds none.</param>
internal sealed record CellScheme(RoundingGrid? Angles, RoundingGrid? Values, double Calm, bool ClipsRanges)
{
    public bool IsCalm(Interval written) => written.Upper <= Calm;

    /// <param name="angle">NaN if there is none.</param>
    /// <param name="written">A value or a range.</param>
    public RowCell CellOf(double angle, Interval written)
    {
        if (IsCalm(written))
            return new RowCell(Interval.Turn, Interval.UpTo(Calm));
        Interval arc = double.IsNaN(angle) ? Interval.Turn : Angles?.Cell(angle) ?? Interval.Exactly(angle);
        Interval value = written.IsExact ? Values?.Cell(written.Lower) ?? written : written;
        bool isClipped = (written.IsExact || ClipsRanges) && value.Lower < Calm && value.Upper > Calm;
        return new RowCell(arc, isClipped ? value with { Lower = Calm } : value);
    }

    /// <summary>The rows' cells, or null if all are exact. Each row's numbers are replaced by its stand-in.</summary>
    /// <param name="rows">Overwritten.</param>
    /// <param name="distinct">Its distinct rows.</param>
    /// <param name="places">Each row's place among those. Overwritten.</param>
    public RowCells? Assign(WrittenRows rows, WrittenRows distinct, int[] places)
    {
        var cells = new RowCell[distinct.Count];
        var indices = new int[distinct.Count];
        double[] angles = new double[distinct.Count], values = new double[distinct.Count];
        double reach = Reach(distinct);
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
            // Stand-ins without an angle go round the circle in a way that favours no direction.
            angles[i] = cell.HasAngle ? distinct.Angles[i] : Math.Tau * EvenRows.Offset(indices[i]);
            values[i] = written.IsExact && !isCalm ? written.Lower : StandIn(cell.Value, reach);
        }
        for (int row = 0; row < places.Length; row++)
        {
            int place = places[row];
            rows.Angles[row] = angles[place];
            rows.Values[row] = values[place];
            places[row] = indices[place];
        }
        return count == 0 ? null : new RowCells(cells[..count], places);
    }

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
            CalmThreshold = double.IsFinite(Calm) ? Calm : null,
            Calms = (long)Math.Round(calms),
            WithoutAngle = (long)Math.Round(withoutAngle),
            Ranges = (long)Math.Round(ranges),
        };
    }

    // It is above zero wherever the range reaches above zero, so that models of positive values still apply.
    private static double StandIn(Interval range, double reach)
    {
        if (double.IsInfinity(range.Upper))
            return range.Lower + reach;
        if (double.IsFinite(range.Lower))
            return range.Middle;
        return range.Upper > 0 ? Math.Max(range.Upper - reach, range.Upper / 2) : range.Upper - reach;
    }

    // How far beyond its edge a row of an open range might lie: about a standard deviation, since rows span some six.
    private static double Reach(WrittenRows rows)
    {
        (double lowest, double highest) = Interval.Extent(rows.Count, rows.ValueOf);
        return highest > lowest ? (highest - lowest) / 6 : Math.Max(Math.Abs(highest) / 6, 1);
    }
}
