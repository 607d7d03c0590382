namespace Cyl.Host;

/// <summary>Tells a table of counts, which has lost the order of its observations, from a series in which some rows are repeated.</summary>
internal static class CountTable
{
    /// <summary>Whether the rows have weights, and either most of those are above 1 or the rows are sorted.</summary>
    public static bool Is(Observations rows)
    {
        if (rows.Weights.IsEmpty)
            return false;
        int ones = 0;
        foreach (double weight in rows.Weights)
            ones += weight == 1 ? 1 : 0;
        return 2 * ones < rows.Count || IsSorted(rows.Values) || (!rows.IsSpherical && IsSorted(rows.Angles));
    }

    private static bool IsSorted(ReadOnlySpan<double> column)
    {
        int rises = 0, falls = 0;
        for (int row = 1; row < column.Length; row++)
        {
            rises += column[row] > column[row - 1] ? 1 : 0;
            falls += column[row] < column[row - 1] ? 1 : 0;
        }

        // An angle's order may pass the end of the circle once.
        return Math.Min(rises, falls) <= 1;
    }
}
