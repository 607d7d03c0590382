namespace Cyl.Host.Samples;

/// <summary>Collapses equal rows to one with a weight.</summary>
internal static class Ties
{
    // With fewer rows a sum is quick as it is.
    private const int MinToCollapse = 200;

    // A large sample is probed with this many rows first. If nearly all of those differ, a full pass would not pay.
    private const int ProbeRows = 8192;
    private const double NearlyAll = 0.97;

    // Weighted rows cost a little more each, so they must be clearly fewer.
    private const double WorthwhileShare = 0.7;

    /// <summary>The sample itself if too few rows are tied.</summary>
    /// <param name="sample">The rows.</param>
    /// <param name="patterns">For exact rows, a number that tied ones must share too.</param>
    public static Sample Collapse(Sample sample, int[]? patterns = null)
    {
        Observations data = sample.Points;
        if (sample.Cells is { } cells)
            return ByCell(sample, cells);
        if (data.IsSpherical || data.Count < MinToCollapse)
            return sample;
        int stride = Math.Max(1, data.Count / ProbeRows);
        (int[] rows, double[] weights) = Distinct(data, patterns, stride);
        if (stride > 1 && rows.Length > NearlyAll * data.Count / stride)
            return sample;
        if (stride > 1)
            (rows, weights) = Distinct(data, patterns, 1);
        return rows.Length < WorthwhileShare * data.Count
            ? sample.Take(rows, weights).WithThreads(sample.Threads)
            : sample;
    }

    // One row for each cell, and then the exact rows as they are.
    private static Sample ByCell(Sample sample, RowCells cells)
    {
        int count = cells.Distinct.Length, exact = cells.HasExactRows ? cells.OfRow.AsSpan().Count(RowCells.Exact) : 0;
        if (count + exact >= WorthwhileShare * sample.Count)
            return sample;
        var rows = new int[count + exact];
        double[] weights = cells.Totals(sample.Points.Weights);
        Array.Resize(ref weights, rows.Length);
        for (int row = 0; row < cells.OfRow.Length; row++)
        {
            int cell = cells.OfRow[row];
            if (cell == RowCells.Exact)
            {
                cell = count++;
                weights[cell] = sample.Points.Weight(row);
            }
            rows[cell] = row;
        }
        return sample.Take(rows, weights).WithThreads(sample.Threads);
    }

    private static (int[] Rows, double[] Weights) Distinct(Observations data, int[]? patterns, int stride)
    {
        Dictionary<Key, int> seen = [];
        List<int> rows = [];
        List<double> weights = [];
        for (int row = 0; row < data.Count; row += stride)
        {
            var key = new Key(
                BitConverter.DoubleToInt64Bits(data.Angles[row]), BitConverter.DoubleToInt64Bits(data.Values[row]),
                patterns?[row] ?? 0);
            if (seen.TryGetValue(key, out int index))
            {
                weights[index] += data.Weight(row);
                continue;
            }
            seen[key] = rows.Count;
            rows.Add(row);
            weights.Add(data.Weight(row));
        }
        return (rows.ToArray(), weights.ToArray());
    }

    private readonly struct Key(long angle, long value, int pattern) : IEquatable<Key>
    {
        private readonly long angle = angle, value = value;
        private readonly int pattern = pattern;

        public bool Equals(Key other) => angle == other.angle && value == other.value && pattern == other.pattern;

        public override bool Equals(object? obj) => obj is Key other && Equals(other);

        // Rounded numbers differ only in their high bits, which the shifts and Fibonacci hashing spread over the
        // result.
        public override int GetHashCode() => pattern ^
            (int)((((ulong)angle >> 29) ^ (ulong)angle ^ (((ulong)value >> 31) + (ulong)value * 31))
                * 0x9E3779B97F4A7C15 >> 32);
    }
}
