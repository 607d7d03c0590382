using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cyl.Host;

/// <summary>The loop that every row of a series, and every node of a cell, passes through.</summary>
internal static class Vectors
{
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
