using System.Buffers;

namespace Cyl;

/// <summary>
/// Adds the terms of the rows from <paramref name="start"/> to <paramref name="totals"/>, which arrives as zeros.
/// </summary>
public delegate void RowSum(int start, int count, Span<double> totals);

/// <summary>
/// Rows of a direction, a value and a weight, held by column. Immutable and safe to share between threads.
/// </summary>
public sealed class Observations
{
    // Sums are formed block by block and then in block order, so the number of threads cannot change a digit.
    private const int BlockRows = 8192;

    private readonly Columns columns;
    private readonly int threads;

    private Observations(Columns columns, int threads) => (this.columns, this.threads) = (columns, threads);

    /// <summary>The number of stored rows.</summary>
    public int Count => columns.Values.Length;

    /// <summary>The sum of the weights: the sample size.</summary>
    public double TotalWeight => columns.TotalWeight;

    /// <summary>Whether the directions are unit vectors, for spherical models, rather than angles.</summary>
    public bool IsSpherical => columns.Angles is null;

    /// <summary>The length of a direction vector: 2 for angles.</summary>
    public int Dimension => IsSpherical ? columns.Components!.Length : 2;

    /// <summary>The angles in radians; empty on the sphere.</summary>
    public ReadOnlySpan<double> Angles => columns.Angles;

    /// <summary>The values.</summary>
    public ReadOnlySpan<double> Values => columns.Values;

    /// <summary>How many times each row counts; empty when every row counts once.</summary>
    public ReadOnlySpan<double> Weights => columns.Weights;

    /// <summary>The logarithms of the values, computed once.</summary>
    public ReadOnlySpan<double> LogValues => columns.LogValues ?? Derive().LogValues;

    /// <summary>The cosines of the angles, computed once.</summary>
    public ReadOnlySpan<double> Cos => Component(0);

    /// <summary>The sines of the angles, computed once.</summary>
    public ReadOnlySpan<double> Sin => Component(1);

    /// <summary>Copies angles in radians, their values and, if given, their counts.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a number is not finite, or a weight is not a whole number above zero.
    /// </exception>
    public static Observations OnCircle(
        ReadOnlySpan<double> angles, ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        Require(angles, values, weights);
        return Own(angles.ToArray(), values.ToArray(), weights.IsEmpty ? null : weights.ToArray());
    }

    /// <summary>
    /// Copies unit vectors, given as one array for each coordinate, their values and, if given, their counts.
    /// </summary>
    /// <exception cref="ArgumentException">As for <see cref="OnCircle"/>, or a vector's length is not 1.</exception>
    public static Observations OnSphere(
        IReadOnlyList<double[]> components, ReadOnlySpan<double> values, ReadOnlySpan<double> weights = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(components.Count, 2);
        foreach (double[] component in components)
            Require(component, values, weights);
        for (int row = 0; row < values.Length; row++)
        {
            if (Math.Abs(components.Sum(component => component[row] * component[row]) - 1) > 1e-9)
                throw new ArgumentException($"The direction at index {row} is not a unit vector.");
        }
        return Own([.. components.Select(component => component.ToArray())], values.ToArray(),
            weights.IsEmpty ? null : weights.ToArray());
    }

    /// <summary>One coordinate of every direction vector. For angles, 0 is the cosine and 1 the sine.</summary>
    public ReadOnlySpan<double> Component(int axis) => (columns.Components ?? Derive().Components!)[axis];

    /// <summary>How many times a row counts.</summary>
    public double Weight(int row) => columns.Weights is { } weights ? weights[row] : 1;

    /// <summary>
    /// Fills <paramref name="totals"/> with sums over all rows. Large data are split over the threads that the host
    /// allows, so <paramref name="kernel"/> must be safe to call concurrently. The result never depends on their
    /// number.
    /// </summary>
    public void Sum(Span<double> totals, RowSum kernel)
    {
        totals.Clear();
        if (Count <= BlockRows)
            kernel(0, Count, totals);
        else
            SumBlocks(totals, kernel);
    }

    /// <summary>Takes the arrays without copying or checking them.</summary>
    internal static Observations Own(double[] angles, double[] values, double[]? weights = null) =>
        new(new Columns(angles, values, weights), 1);

    /// <summary>Takes the arrays without copying or checking them.</summary>
    internal static Observations Own(double[][] components, double[] values, double[]? weights = null) =>
        new(new Columns(null, values, weights) { Components = components }, 1);

    /// <summary>The same rows, summed on up to this many threads.</summary>
    internal Observations WithThreads(int count) => count == threads ? this : new(columns, count);

    /// <summary>The chosen rows, with new weights; null counts each once.</summary>
    internal Observations Take(int[] rows, double[]? weights)
    {
        double[] Pick(double[] column)
        {
            var picked = new double[rows.Length];
            for (int i = 0; i < rows.Length; i++)
                picked[i] = column[rows[i]];
            return picked;
        }

        return columns.Angles is { } angles
            ? Own(Pick(angles), Pick(columns.Values), weights)
            : Own(Array.ConvertAll(columns.Components!, Pick), Pick(columns.Values), weights);
    }

    private static void Require(
        ReadOnlySpan<double> directions, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        if (directions.Length != values.Length || (!weights.IsEmpty && weights.Length != values.Length))
            throw new ArgumentException("Directions, values and weights must have the same length.");
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsFinite(directions[row]) || !double.IsFinite(values[row]))
                throw new ArgumentException($"The row at index {row} holds a number that is not finite.");
            if (!weights.IsEmpty && !(weights[row] > 0 && double.IsInteger(weights[row])))
                throw new ArgumentException($"The weight at index {row} is not a whole number above zero.");
        }
    }

    private void SumBlocks(Span<double> totals, RowSum kernel)
    {
        int width = totals.Length, blocks = (Count + BlockRows - 1) / BlockRows;
        double[] partial = ArrayPool<double>.Shared.Rent(blocks * width);
        Array.Clear(partial, 0, blocks * width);
        ForEachBlock((start, count) => kernel(start, count, partial.AsSpan(start / BlockRows * width, width)));
        for (int block = 0; block < blocks; block++)
        {
            for (int j = 0; j < width; j++)
                totals[j] += partial[block * width + j];
        }
        ArrayPool<double>.Shared.Return(partial);
    }

    private void ForEachBlock(Action<int, int> work)
    {
        int blocks = (Count + BlockRows - 1) / BlockRows;
        void Run(int block) => work(block * BlockRows, Math.Min(BlockRows, Count - block * BlockRows));
        if (threads > 1 && blocks > 2)
        {
            Parallel.For(0, blocks, new ParallelOptions { MaxDegreeOfParallelism = threads }, Run);
            return;
        }
        for (int block = 0; block < blocks; block++)
            Run(block);
    }

    private Columns Derive()
    {
        lock (columns)
        {
            if (columns.LogValues is not null)
                return columns;
            double[] values = columns.Values, logs = GC.AllocateUninitializedArray<double>(Count);
            double[]? angles = columns.Angles;
            double[][] unit = columns.Components
                ?? [GC.AllocateUninitializedArray<double>(Count), GC.AllocateUninitializedArray<double>(Count)];
            ForEachBlock((start, count) =>
            {
                for (int row = start; row < start + count; row++)
                {
                    logs[row] = Math.Log(values[row]);
                    if (angles is not null)
                        (unit[1][row], unit[0][row]) = Math.SinCos(angles[row]);
                }
            });
            (columns.Components, columns.LogValues) = (unit, logs);
            return columns;
        }
    }

    private sealed class Columns(double[]? angles, double[] values, double[]? weights)
    {
        public readonly double[]? Angles = angles;

        // Weights that are all 1 are no weights.
        public readonly double[]? Weights = weights is not null && Array.Exists(weights, weight => weight != 1)
            ? weights
            : null;
        public readonly double[] Values = values;
        public readonly double TotalWeight = weights?.Sum() ?? values.Length;
        public volatile double[][]? Components;
        public volatile double[]? LogValues;
    }
}
