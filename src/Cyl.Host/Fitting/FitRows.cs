namespace Cyl.Host;

/// <summary>The rows as the optimizer wants them: ties collapsed to weights, and reduced samples for the global search.</summary>
internal sealed class FitRows
{
    private const int FewestToCollapse = 200, TieProbe = 8192, SummaryRows = 2048;

    private readonly Dictionary<int, Observations> samples = [];

    public FitRows(Observations data, int threads = 1)
    {
        All = Collapse(data).WithThreads(threads);
        ReadOnlySpan<double> values = All.Values;
        for (int row = 1; row < values.Length; row++)
        {
            if (values[row] < values[LowestRow])
                LowestRow = row;
            else if (values[row] > values[HighestRow])
                HighestRow = row;
        }

        // Scaled by the range, so that no square overflows.
        Observations some = Sample(SummaryRows);
        double range = values[HighestRow] - values[LowestRow], square = 0, cos = 0, sin = 0;
        for (int row = 0; row < some.Count; row++)
        {
            double share = some.Weight(row) / some.TotalWeight;
            (ValueMean, cos, sin) = (ValueMean + share * some.Values[row], cos + share * some.Cos[row], sin + share * some.Sin[row]);
        }
        for (int row = 0; row < some.Count; row++)
            square += some.Weight(row) * Math.Pow((some.Values[row] - ValueMean) / range, 2);
        ValueSpread = range > 0 ? range * Math.Sqrt(square / some.TotalWeight) : 1;
        (MeanDirection, ResultantLength) = (Math.Atan2(sin, cos), double.Hypot(cos, sin));
    }

    public Observations All { get; }

    public double ValueMean { get; }

    public double ValueSpread { get; }

    /// <summary>On the sphere, that of the first two coordinates.</summary>
    public double MeanDirection { get; }

    public double ResultantLength { get; }

    public double LowestValue => All.Values[LowestRow];

    private int LowestRow { get; }

    private int HighestRow { get; }

    /// <summary>About this many rows, spread evenly over all the weight; all rows if there are not many more.</summary>
    public Observations Sample(int size)
    {
        if (All.Count <= size + size / 2)
            return All;
        lock (samples)
        {
            if (!samples.TryGetValue(size, out Observations? sample))
                samples[size] = sample = All.Take(SampleRows(size), null);
            return sample;
        }
    }

    private static Observations Collapse(Observations data)
    {
        if (data.IsSpherical || data.Count < FewestToCollapse)
            return data;
        int stride = Math.Max(1, data.Count / TieProbe);
        (int[] rows, double[] weights) = Distinct(data, stride);
        if (stride > 1 && rows.Length > 0.97 * data.Count / stride)
            return data;
        if (stride > 1)
            (rows, weights) = Distinct(data, 1);

        // Weighted rows cost a little more each.
        return rows.Length < 0.7 * data.Count ? data.Take(rows, weights) : data;
    }

    private static (int[] Rows, double[] Weights) Distinct(Observations data, int stride)
    {
        Dictionary<Key, int> seen = [];
        List<int> rows = [];
        List<double> weights = [];
        for (int row = 0; row < data.Count; row += stride)
        {
            var key = new Key(BitConverter.DoubleToInt64Bits(data.Angles[row]), BitConverter.DoubleToInt64Bits(data.Values[row]));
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

    // One row from each stretch, at a golden-ratio offset that no daily cycle can match. The extremes decide where a density may vanish.
    private int[] SampleRows(int size)
    {
        var rows = new int[size + 2];
        (rows[size], rows[size + 1]) = (LowestRow, HighestRow);
        double passed = 0;
        for (int i = 0, row = 0; i < size; i++)
        {
            double position = (i + i * 0.6180339887498949 % 1) * All.TotalWeight / size;
            while (!All.Weights.IsEmpty && row < All.Count - 1 && passed + All.Weight(row) <= position)
                passed += All.Weight(row++);
            rows[i] = All.Weights.IsEmpty ? (int)position : row;
        }
        return rows;
    }

    private readonly struct Key(long angle, long value) : IEquatable<Key>
    {
        private readonly long angle = angle, value = value;

        public bool Equals(Key other) => angle == other.angle && value == other.value;

        public override bool Equals(object? obj) => obj is Key other && Equals(other);

        public override int GetHashCode() =>
            (int)((((ulong)angle >> 29) ^ (ulong)angle ^ (((ulong)value >> 31) + (ulong)value * 31)) * 0x9E3779B97F4A7C15 >> 32);
    }
}
