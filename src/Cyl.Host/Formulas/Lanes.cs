using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cyl.Host.Formulas;

/// <summary>
/// The loops behind a formula, each over one block of rows that is a whole number of vectors long. Unoptimized vector
/// code is several times slower than scalar code, so all of them skip the JIT's first tier.
/// </summary>
internal static class Lanes
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    // Below this, eˣ − 1 comes from a series of this many terms; above it, the subtraction loses under two bits.
    private const double SmallExponent = 0.35;
    private const int ExpM1Terms = 14;

    /// <summary>a·x + b.</summary>
    [MethodImpl(Hot)]
    public static void Affine(double a, Span<Vector<double>> x, double b, Span<Vector<double>> result)
    {
        Vector<double> factor = new(a), shift = new(b);
        for (int i = 0; i < result.Length; i++)
            result[i] = factor * x[i] + shift;
    }

    /// <summary>a·x + b·y.</summary>
    [MethodImpl(Hot)]
    public static void Combine(
        double a, Span<Vector<double>> x, double b, Span<Vector<double>> y, Span<Vector<double>> result)
    {
        Vector<double> first = new(a), second = new(b);
        for (int i = 0; i < result.Length; i++)
            result[i] = first * x[i] + second * y[i];
    }

    /// <summary>x·y, which is zero if either is, whatever the other.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(Span<Vector<double>> x, Span<Vector<double>> y, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] =
                Vector.AndNot(x[i] * y[i], Vector.Equals<double>(x[i], default) | Vector.Equals<double>(y[i], default));
    }

    /// <summary>Σ x·y·z.</summary>
    [MethodImpl(Hot)]
    public static double Sum(Span<Vector<double>> x, Span<Vector<double>> y, Span<Vector<double>> z)
    {
        // Two totals, so that an addition need not wait for the last.
        Vector<double> even = default, odd = default;
        for (int i = 1; i < x.Length; i += 2)
        {
            even += x[i - 1] * y[i - 1] * z[i - 1];
            odd += x[i] * y[i] * z[i];
        }
        return Vector.Sum(x.Length % 2 == 0 ? even + odd : even + odd + x[^1] * y[^1] * z[^1]);
    }

    [MethodImpl(Hot)]
    public static void Choose(
        Span<Vector<double>> margin, Span<Vector<double>> above, Span<Vector<double>> otherwise,
        Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] =
                Vector.ConditionalSelect(Vector.GreaterThan<double>(margin[i], default), above[i], otherwise[i]);
    }

    [MethodImpl(Hot)]
    public static void Reciprocal(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector<double>.One / x[i];
    }

    [MethodImpl(Hot)]
    public static void Sqrt(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector.SquareRoot(x[i]);
    }

    [MethodImpl(Hot)]
    public static void WithinOne(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector.MaxNative(-Vector<double>.One, Vector.MinNative(Vector<double>.One, x[i]));
    }

    [MethodImpl(Hot)]
    public static void Exp(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector.Exp(x[i]);
    }

    /// <summary>For a length that is a multiple of eight, the widest vector.</summary>
    public static void ExpInPlace(Span<double> numbers)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(numbers);
        Exp(vectors, vectors);
    }

    [MethodImpl(Hot)]
    public static void Log(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector.Log(x[i]);
    }

    [MethodImpl(Hot)]
    public static void Sin(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector.Sin(x[i]);
    }

    [MethodImpl(Hot)]
    public static void Cos(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector.Cos(x[i]);
    }

    /// <summary>1 − cos x, as 2 sin²(x/2).</summary>
    [MethodImpl(Hot)]
    public static void Versine(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        Affine(0.5, x, 0, result);
        Sin(result, result);
        for (int i = 0; i < result.Length; i++)
            result[i] = 2 * result[i] * result[i];
    }

    // The result must not be x, here and below: it is used for the logarithm on the way.
    [MethodImpl(Hot)]
    public static void Log1P(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        Affine(1, x, 1, result);
        Log(result, result);

        // What the rounding of 1 + x lost, over 1 + x, is the first term of the rest.
        for (int i = 0; i < result.Length; i++)
        {
            Vector<double> sum = Vector<double>.One + x[i], rest = (x[i] - (sum - Vector<double>.One)) / sum;
            result[i] += rest & Vector.Equals<double>(rest, rest);
        }
    }

    [MethodImpl(Hot)]
    public static void ExpM1(Span<Vector<double>> x, Span<Vector<double>> result)
    {
        Exp(x, result);
        Span<double> inverseFactorials = stackalloc double[ExpM1Terms + 1];
        inverseFactorials[0] = 1;
        for (int j = 1; j <= ExpM1Terms; j++)
            inverseFactorials[j] = inverseFactorials[j - 1] / j;
        for (int i = 0; i < result.Length; i++)
        {
            Vector<double> series = default;
            for (int j = ExpM1Terms; j > 0; j--)
                series = (series + new Vector<double>(inverseFactorials[j])) * x[i];
            Vector<double> isSmall = Vector.LessThan<double>(Vector.Abs(x[i]), new(SmallExponent));
            result[i] = Vector.ConditionalSelect(isSmall, series, result[i] - Vector<double>.One);
        }
    }

    [MethodImpl(Hot)]
    public static void LogAddExp(Span<Vector<double>> x, Span<Vector<double>> y, Span<Vector<double>> result)
    {
        // Equal terms are zero apart, also when both are infinite.
        Span<Vector<double>> share = stackalloc Vector<double>[result.Length];
        for (int i = 0; i < result.Length; i++)
            share[i] = Vector.AndNot(-Vector.Abs(x[i] - y[i]), Vector.Equals<double>(x[i], y[i]));
        Exp(share, share);
        Log1P(share, result);
        for (int i = 0; i < result.Length; i++)
            result[i] += Vector.Max(x[i], y[i]);
    }
}
