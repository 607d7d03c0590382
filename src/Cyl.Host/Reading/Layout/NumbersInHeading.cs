using Cyl.Host.Reading.Meaning;

namespace Cyl.Host.Reading.Layout;

/// <summary>
/// Recognises a row of numbers that describes the columns: the sensors' heights or channels, or 1, 2, 3.
/// </summary>
internal static class NumbersInHeading
{
    private const int MinRowsBelow = 10, MinInPattern = 3;

    private const string Labels = " height heights höhe hoogte hauteur altura altitude elevation depth level channel "
        + "sensor serial scale slope offset multiplier precision resolution ";

    /// <summary>Whether the row at <paramref name="index"/>, which has only heading above it, is such a row.</summary>
    public static bool Includes(Grid grid, Header header, int index)
    {
        GridRow row = grid.Rows[index];
        GridRow[] below = Array.FindAll(grid.Typical, other => other.Line.Number > row.Line.Number);
        if (below.Length == 0)
            return false;
        if (row[0].IsWord && IsLabel(row[0].Text, below))
            return true;
        if (!AreSmallWholeNumbers(row))
            return false;
        return KnownLayouts.HasHeightsAt(grid, header, index)
            || (below.Length >= MinRowsBelow && StandsApart(row, below));
    }

    // The word stands where the rows have their dates or numbers. If it names what the row holds, it is a label and not
    // a typing error.
    private static bool IsLabel(string text, GridRow[] below) =>
        ColumnNames.Words(text).Exists(word => ColumnNames.IsAmong(word, Labels))
        && 2 * below.Count(row => row[0].IsDate || row[0].IsDatum) > below.Length;

    // Zeros and missing codes are what a logger writes as it starts, and those are rows.
    private static bool AreSmallWholeNumbers(GridRow row)
    {
        foreach (SampleField field in row.Cells)
        {
            if (!field.IsBlank
                && !(field.IsNumber && field.Number > 0 && double.IsInteger(field.Number)
                    && !MissingCodes.IsUsual(field.Number)))
                return false;
        }
        return row.Filled > 1;
    }

    private static bool StandsApart(GridRow row, GridRow[] below)
    {
        double[] numbers = [.. row.Cells.Where(field => !field.IsBlank).Select(field => field.Number)];
        int distinct = numbers.Distinct().Count();
        int unlike = Enumerable.Range(0, row.Cells.Length).Count(at => IsUnlike(row[at], at, below));
        bool counts = numbers.Index().All(pair => pair.Item == pair.Index + 1);
        if (distinct == 1 || counts)
            return below.All(other => other[0].IsDate) || unlike >= (numbers.Length >= MinInPattern ? 1 : 2);
        // Several sensors share a height.
        return distinct < numbers.Length && unlike >= 2;
    }

    // Farther from the column's numbers than they spread, or anything but a date in a column of dates.
    private static bool IsUnlike(SampleField field, int column, GridRow[] below)
    {
        if (below.All(row => row[column].IsDate))
            return true;
        double[] numbers = [.. below.Where(row => row[column].IsNumber).Select(row => row[column].Number)];
        if (field.IsBlank || numbers.Length < MinRowsBelow)
            return false;
        double low = numbers.Min(), high = numbers.Max();
        return high > low && Math.Max(field.Number - high, low - field.Number) > high - low;
    }
}
