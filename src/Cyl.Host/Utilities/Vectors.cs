using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cyl.Host.Utilities;

/// <summary>Sums over long spans, in vector code.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> numbers)
    {
        Vector<double> lanes = Vector<double>.Zero;
        foreach (Vector<double> some in MemoryMarshal.Cast<double, Vector<double>>(numbers))
            lanes += some;
        double sum = Vector.Sum(lanes);
        foreach (double rest in numbers[(numbers.Length - numbers.Length % Vector<double>.Count)..])
            sum += rest;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(first);
        ReadOnlySpan<Vector<double>> right = MemoryMarshal.Cast<double, Vector<double>>(second);
        Vector<double> lanes = Vector<double>.Zero;
        for (int i = 0; i < left.Length; i++)
            lanes += left[i] * right[i];
        double sum = Vector.Sum(lanes);
        for (int i = left.Length * Vector<double>.Count; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }
}
