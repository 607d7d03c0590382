using System.Runtime.CompilerServices;
using Cyl.Host.Utilities;

namespace Cyl.Host.Samples;

/// <summary>
/// Picks one row from each of many equal shares of the weight, at a golden-ratio offset that no daily cycle can match.
/// </summary>
internal static class EvenRows
{
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The shares are exactly equal, so an observation on the border of two may be picked twice.</summary>
    public static int[] Proportional(Observations rows, int count) =>
        At(rows, count, share => (share + Offset(share)) * rows.TotalWeight / count);

    /// <summary>The shares are whole observations, so none is picked twice, and no false tie arises.</summary>
    public static int[] Distinct(Observations rows, int max)
    {
        int count = (int)Math.Min(rows.TotalWeight, max);
        double stride = rows.TotalWeight / count;
        return At(rows, count, share =>
        {
            double start = Math.Floor(share * stride);
            double length = Math.Floor((share + 1) * stride) - start;
            return start + Math.Floor(Offset(share) * length);
        });
    }

    /// <summary>
    /// Systematic resampling of fractional weights: the rows that were drawn, and how often each was.
    /// </summary>
    public static (int[] Rows, double[] Times) Systematic(double[] weights, int draws)
    {
        var rows = new int[Math.Min(draws, weights.Length)];
        var times = new double[rows.Length];
        double scale = draws / Vectors.Sum(weights), due = 0.5;
        int found = 0;
        for (int row = 0; row < weights.Length && found < rows.Length; row++)
        {
            due += weights[row] * scale;
            if (!(due >= 1))
                continue;
            (rows[found], times[found]) = (row, Math.Floor(due));
            due -= times[found++];
        }
        return (rows[..found], times[..found]);
    }

    /// <summary>
    /// A number in [0, 1) that is as good as random, and the same for the same two numbers (SplitMix64).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Hash(double first, double second)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(first);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9 + BitConverter.DoubleToUInt64Bits(second);
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bits = (bits ^ (bits >> 31)) * 0xBF58476D1CE4E5B9;
        return (long)(bits >> 11) / (double)(1L << 53);
    }

    /// <summary>A term of the sequence that fills [0, 1) most evenly.</summary>
    public static double Offset(int index) => index * GoldenRatio % 1;

    private static int[] At(Observations rows, int count, Func<int, double> positionOf)
    {
        var picked = new int[count];
        double passed = 0;
        for (int share = 0, row = 0; share < count; share++)
        {
            double position = positionOf(share);
            if (rows.Weights.IsEmpty)
                row = (int)Math.Min(position, rows.Count - 1);
            while (!rows.Weights.IsEmpty && row < rows.Count - 1 && passed + rows.Weight(row) <= position)
                passed += rows.Weight(row++);
            picked[share] = row;
        }
        return picked;
    }
}
