using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cyl.Plugins;

/// <summary>Loads columns into the processor's vectors, whatever their width.</summary>
internal static class Lanes
{
    /// <summary>
    /// The entries from <paramref name="row"/> on. Lanes past the end repeat the last entry, which keeps them finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> column, int row) =>
        row + Vector<double>.Count <= column.Length
            ? new Vector<double>(column[row..])
            : Padded(column[row..], column[^1]);

    /// <summary>
    /// The weights from <paramref name="row"/> on: ones if there are none, and zeros past the last of
    /// <paramref name="count"/> rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LoadWeights(ReadOnlySpan<double> weights, int row, int count) =>
        (weights.IsEmpty ? Vector<double>.One : Load(weights, row))
        & Vector.AsVectorDouble(Vector.LessThan(Vector<double>.Indices, new Vector<double>(count - row)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> Padded(ReadOnlySpan<double> rest, double filler)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        lanes.Fill(filler);
        rest.CopyTo(lanes);
        return new Vector<double>(lanes);
    }
}
