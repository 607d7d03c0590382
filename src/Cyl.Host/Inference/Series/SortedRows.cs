using Cyl.Host.Samples;

namespace Cyl.Host.Inference.Series;

/// <summary>Recognizes rows whose neighbours are alike only because someone sorted them.</summary>
internal static class SortedRows
{
    // A table of counts starts its classes again in each sector, and its sectors in each month. Rows in time order turn
    // at about half.
    private const double TurnsInATable = 0.25;

    // A series may pass through fewer compass points than this without ever coming back.
    private const int MinGroups = 8, CompassPoints = 32;

    /// <summary>What every track is sorted by, as a word; null if the rows are not sorted.</summary>
    public static string? By(Sample sample)
    {
        if (!sample.HasOrder)
            return "class";
        Observations rows = sample.Points;
        bool isTable = rows.TotalWeight != rows.Count;
        if (IsSorted(rows.Values, sample.Order, isTable, restarts: 0))
            return "value";
        if (isTable && IsSorted(rows.Weights, sample.Order, isTable: false, restarts: 0))
            return "count";
        if (!rows.IsSpherical)
        {
            // Calms and rows without an angle hold a representative point, which has no place in the order.
            Sample angled = sample.Cells is null ? sample : sample.Where(row => sample.CellOf(row).HasAngle);
            ReadOnlySpan<double> angles = angled.Points.Angles;
            return IsSorted(angles, angled.Order, isTable, restarts: 1) || IsGrouped(angles) ? "angle" : null;
        }
        for (int axis = 0; axis < rows.Dimension; axis++)
        {
            if (IsSorted(rows.Component(axis), sample.Order, isTable, restarts: 0))
                return "direction";
        }
        var longitudes = new double[rows.Count];
        for (int row = 0; row < longitudes.Length; row++)
            longitudes[row] = Math.Atan2(rows.Component(1)[row], rows.Component(0)[row]);
        return IsSorted(longitudes, sample.Order, isTable, restarts: 1) ? "direction" : null;
    }

    // Compass points that were sorted as text run E, ENE, ESE, N: in no order of size, yet each comes only once.
    private static bool IsGrouped(ReadOnlySpan<double> column)
    {
        HashSet<double> seen = [];
        for (int row = 0; row < column.Length; row++)
        {
            if (row > 0 && column[row] == column[row - 1])
                continue;
            bool isPoint = Math.Abs(Math.IEEERemainder(column[row], Math.Tau / CompassPoints)) < 1e-9;
            if (!isPoint || !seen.Add(column[row]))
                return false;
        }
        return seen.Count >= MinGroups;
    }

    // A sorted angle may pass the seam of the circle, but only once: one that goes round and round is a clock or a
    // tide.
    private static bool IsSorted(ReadOnlySpan<double> column, RowOrder order, bool isTable, int restarts)
    {
        long rises = 0, falls = 0, tracks = 0;
        for (int segment = 0; segment < order.Segments.Length; segment++)
        {
            bool opensTrack = segment == 0 || order.Segments[segment].Track != order.Segments[segment - 1].Track;
            tracks += opensTrack ? 1 : 0;
            for (int row = order.Segments[segment].FirstRow + (opensTrack ? 1 : 0); row < order.EndOf(segment); row++)
            {
                // Equal directions may differ in their last digits after a conversion.
                double change = column[row] - column[row - 1], noise = 1e-12 * Math.Abs(column[row]);
                rises += change > noise ? 1 : 0;
                falls += change < -noise ? 1 : 0;
            }
        }
        long turns = Math.Min(rises, falls), changes = rises + falls;
        bool isOneWay = turns <= restarts * tracks && turns <= TurnsInATable * changes;
        return changes > 0 && (isOneWay || (isTable && turns < TurnsInATable * changes));
    }
}
