namespace Cyl.Host;

/// <summary>Whole rows that stand for fractions of rows.</summary>
internal static class RowDraws
{
    /// <summary>So many draws in proportion to the weights, evenly spaced: the rows that were drawn, and how often each was.</summary>
    public static (int[] Rows, double[] Times) Spread(double[] weights, int draws)
    {
        var rows = new int[Math.Min(draws, weights.Length)];
        var times = new double[rows.Length];
        double scale = draws / StateVectors.Total(weights), due = 0.5;
        int found = 0;
        for (int row = 0; row < weights.Length && found < rows.Length; row++)
        {
            due += weights[row] * scale;
            if (!(due >= 1))
                continue;
            rows[found] = row;
            due -= times[found++] = Math.Floor(due);
        }
        return (rows.AsSpan(0, found).ToArray(), times.AsSpan(0, found).ToArray());
    }
}
