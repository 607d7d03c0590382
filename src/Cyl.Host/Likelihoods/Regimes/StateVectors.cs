using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// Vector loops over a column of rows for each state. The columns lie a stride apart, which is a whole number of SIMD
/// vectors.
/// </summary>
internal static class StateVectors
{
    // A state whose log-density is this far below a row's largest is given zero. That keeps products clear of subnormal
    // numbers, which are slow.
    private const double Negligible = -300;

    /// <summary>Room for so many rows in whole vectors.</summary>
    public static int Padded(int rows) =>
        (rows + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>The vectors that hold so many rows from the start of a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(Span<double> column, int rows) =>
        MemoryMarshal.Cast<double, Vector<double>>(column[..Padded(rows)]);

    /// <summary>
    /// Replaces each state's log-density by its density over the row's highest, whose logarithm goes to
    /// <paramref name="largestLogs"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleByLargest(Span<double> logs, int stride, int states, int rows, Span<double> largestLogs)
    {
        Span<Vector<double>> largest = Of(largestLogs, rows);
        Of(logs, rows).CopyTo(largest);
        for (int k = 1; k < states; k++)
        {
            // This maximum passes a NaN on, so that a plugin's fault reaches the likelihood.
            Span<Vector<double>> column = Of(logs[(k * stride)..], rows);
            for (int i = 0; i < largest.Length; i++)
                largest[i] = Vector.Max(largest[i], column[i]);
        }
        Vector<double> negligible = new(Negligible);
        for (int k = 0; k < states; k++)
        {
            Span<Vector<double>> column = Of(logs[(k * stride)..], rows);
            for (int i = 0; i < largest.Length; i++)
            {
                Vector<double> gap = column[i] - largest[i], matters = Vector.GreaterThan<double>(gap, negligible);
                column[i] = Vector.Exp(gap & matters) & matters;
            }
        }
    }

    /// <summary>
    /// Replaces each state's log-density by its density over the mixture's, whose logarithm goes to
    /// <paramref name="terms"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(Span<double> logs, int stride, double[] weights, int rows, Span<double> terms)
    {
        ScaleByLargest(logs, stride, weights.Length, rows, terms);
        Span<Vector<double>> term = Of(terms, rows), all = MemoryMarshal.Cast<double, Vector<double>>(logs);
        int vectors = stride / Vector<double>.Count;
        for (int i = 0; i < term.Length; i++)
        {
            Vector<double> density = default;
            for (int k = 0; k < weights.Length; k++)
                density += weights[k] * all[k * vectors + i];
            Vector<double> inverse = (Vector<double>.One / density) & Vector.GreaterThan<double>(density, default);
            for (int k = 0; k < weights.Length; k++)
                all[k * vectors + i] *= inverse;
            term[i] += Vector.Log(density);
        }
    }

    /// <summary>The same with a column of weights for each state, as far apart as the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(
        Span<double> logs, Span<double> weights, int stride, int states, int rows, Span<double> terms)
    {
        ScaleByLargest(logs, stride, states, rows, terms);
        Span<Vector<double>> term = Of(terms, rows), all = MemoryMarshal.Cast<double, Vector<double>>(logs);
        Span<Vector<double>> shares = MemoryMarshal.Cast<double, Vector<double>>(weights);
        int vectors = stride / Vector<double>.Count;
        for (int i = 0; i < term.Length; i++)
        {
            Vector<double> density = default;
            for (int k = 0; k < states; k++)
                density += shares[k * vectors + i] * all[k * vectors + i];
            Vector<double> inverse = (Vector<double>.One / density) & Vector.GreaterThan<double>(density, default);
            for (int k = 0; k < states; k++)
                all[k * vectors + i] *= inverse;
            term[i] += Vector.Log(density);
        }
    }

    /// <summary>Adds the logarithm of each entry of a padded column to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLogs(Span<double> column, int rows, Span<double> sums)
    {
        Span<Vector<double>> logs = Of(sums, rows), entries = Of(column, rows);
        for (int i = 0; i < logs.Length; i++)
            logs[i] += Vector.Log(entries[i]);
    }

    /// <summary>x·y, which is zero if x is, whatever y. The spans need no padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> right = MemoryMarshal.Cast<double, Vector<double>>(y);
        Span<Vector<double>> product = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < product.Length; i++)
            product[i] = Vector.AndNot(left[i] * right[i], Vector.Equals<double>(left[i], default));
        for (int i = product.Length * Vector<double>.Count; i < result.Length; i++)
            result[i] = x[i] == 0 ? 0 : x[i] * y[i];
    }

    /// <summary>
    /// Zeroes a state's scores, which need not be finite, in the rows where it has no density. No padding is needed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ZeroWhereImpossible(ReadOnlySpan<double> densities, Span<double> scores)
    {
        ReadOnlySpan<Vector<double>> density = MemoryMarshal.Cast<double, Vector<double>>(densities);
        Span<Vector<double>> score = MemoryMarshal.Cast<double, Vector<double>>(scores);
        for (int i = 0; i < score.Length; i++)
            score[i] = Vector.AndNot(score[i], Vector.Equals<double>(density[i], default));
        for (int i = score.Length * Vector<double>.Count; i < scores.Length; i++)
            scores[i] = densities[i] == 0 ? 0 : scores[i];
    }

    /// <summary>a·x + b·y. The spans need no padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LinearCombination(
        double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> right = MemoryMarshal.Cast<double, Vector<double>>(y);
        Span<Vector<double>> sum = MemoryMarshal.Cast<double, Vector<double>>(result);
        for (int i = 0; i < sum.Length; i++)
            sum[i] = a * left[i] + b * right[i];
        for (int i = sum.Length * Vector<double>.Count; i < result.Length; i++)
            result[i] = a * x[i] + b * y[i];
    }

    /// <summary>
    /// Adds a multiple of the dot product of x with each of several columns, which follow each other without padding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddDots(double factor, ReadOnlySpan<double> x, ReadOnlySpan<double> columns, Span<double> sums)
    {
        int rows = x.Length, whole = rows - rows % Vector<double>.Count;
        ref double left = ref MemoryMarshal.GetReference(x);

        // Three columns at once share each load of x. The last ones are repeated to fill the three.
        for (int j = 0; j < sums.Length; j += 3)
        {
            ref double first = ref MemoryMarshal.GetReference(columns.Slice(j * rows, rows));
            ref double second =
                ref MemoryMarshal.GetReference(columns.Slice(Math.Min(j + 1, sums.Length - 1) * rows, rows));
            ref double third =
                ref MemoryMarshal.GetReference(columns.Slice(Math.Min(j + 2, sums.Length - 1) * rows, rows));
            Vector<double> a = default, b = default, c = default;
            for (nuint i = 0; i < (nuint)whole; i += (nuint)Vector<double>.Count)
            {
                Vector<double> shared = Vector.LoadUnsafe(ref left, i);
                a = Vector.MultiplyAddEstimate(shared, Vector.LoadUnsafe(ref first, i), a);
                b = Vector.MultiplyAddEstimate(shared, Vector.LoadUnsafe(ref second, i), b);
                c = Vector.MultiplyAddEstimate(shared, Vector.LoadUnsafe(ref third, i), c);
            }
            sums[j] += factor * Vector.Sum(a);
            if (j + 1 < sums.Length)
                sums[j + 1] += factor * Vector.Sum(b);
            if (j + 2 < sums.Length)
                sums[j + 2] += factor * Vector.Sum(c);
        }
        for (int i = whole; i < rows; i++)
        {
            for (int j = 0; j < sums.Length; j++)
                sums[j] += factor * x[i] * columns[j * rows + i];
        }
    }
}
