using System.Runtime.CompilerServices;

namespace Cyl.Host.Samples;

/// <summary>Rows as a file has them, before any is given a cell.</summary>
/// <param name="Angles">In radians; NaN where there is none.</param>
/// <param name="Values">The value, or the lower end of a range. A calm is 0.</param>
/// <param name="Weights">Above zero; null counts each row once.</param>
/// <param name="Uppers">The upper end of a range, and otherwise the value again; null if there are no ranges.</param>
internal sealed record WrittenRows(double[] Angles, double[] Values, double[]? Weights = null, double[]? Uppers = null)
{
    public int Count => Values.Length;

    public static WrittenRows Of(Observations points) =>
        new(points.Angles.ToArray(), points.Values.ToArray(), points.Weights.IsEmpty ? null : points.Weights.ToArray());

    public Interval ValueOf(int row) => new(Values[row], Uppers is null ? Values[row] : Uppers[row]);

    public double Weight(int row) => Weights is null ? 1 : Weights[row];

    /// <summary>The same rows with their weights multiplied by a factor.</summary>
    public WrittenRows Scaled(double factor) =>
        this with { Weights = [.. Enumerable.Range(0, Count).Select(row => factor * Weight(row))] };

    /// <summary>These rows and then the others. Neither may have ranges.</summary>
    public WrittenRows Concat(WrittenRows? others)
    {
        if (others is null)
            return this;
        var weights = new double[Count + others.Count];
        for (int row = 0; row < weights.Length; row++)
            weights[row] = row < Count ? Weight(row) : others.Weight(row - Count);
        return new WrittenRows([.. Angles, .. others.Angles], [.. Values, .. others.Values], weights);
    }

    /// <summary>The distinct rows with their total weights, in the order of their first appearance.</summary>
    /// <param name="places">Receives each row's place among them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WrittenRows Distinct(out int[] places)
    {
        places = GC.AllocateUninitializedArray<int>(Count);

        // Open addressing: a slot holds a distinct row's number, counted from 1, and at least half of the slots stay
        // empty.
        int[] slots = new int[1024], firsts = new int[slots.Length / 2];
        var totals = new double[firsts.Length];
        int count = 0;
        for (int row = 0; row < Count; row++)
        {
            int slot = Slot(row, slots, firsts);
            if (slots[slot] == 0)
            {
                firsts[count] = row;
                slots[slot] = ++count;
            }
            int place = slots[slot] - 1;
            places[row] = place;
            totals[place] += Weight(row);
            if (count == firsts.Length)
                slots = Grow(ref firsts, ref totals);
        }
        return new WrittenRows(Pick(Angles, firsts, count), Pick(Values, firsts, count), totals[..count],
            Uppers is null ? null : Pick(Uppers, firsts, count));
    }

    private static double[] Pick(double[] column, int[] rows, int count)
    {
        var picked = new double[count];
        for (int i = 0; i < count; i++)
            picked[i] = column[rows[i]];
        return picked;
    }

    private static ulong Bits(double number) => BitConverter.DoubleToUInt64Bits(number);

    private int[] Grow(ref int[] firsts, ref double[] totals)
    {
        var slots = new int[8 * firsts.Length];
        for (int i = 0; i < firsts.Length; i++)
            slots[Slot(firsts[i], slots, firsts)] = i + 1;
        Array.Resize(ref firsts, slots.Length / 2);
        Array.Resize(ref totals, slots.Length / 2);
        return slots;
    }

    // The slot that holds such a row, or else the empty one where it belongs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Slot(int row, int[] slots, int[] firsts)
    {
        const ulong Fibonacci = 0x9E3779B97F4A7C15;
        ulong angle = Bits(Angles[row]), value = Bits(Values[row]), upper = Uppers is null ? 0 : Bits(Uppers[row]);

        // Rounded numbers differ only in their high bits, which the shifts bring down.
        ulong hash = ((angle ^ (angle >> 29)) * Fibonacci + (value >> 32) + 31 * value + (upper >> 27)) * Fibonacci;
        for (int slot = (int)(hash >> 33) & (slots.Length - 1); ; slot = (slot + 1) & (slots.Length - 1))
        {
            if (slots[slot] == 0)
                return slot;
            int other = firsts[slots[slot] - 1];
            if (Bits(Angles[other]) == angle && Bits(Values[other]) == value
                && (Uppers is null || Bits(Uppers[other]) == upper))
                return slot;
        }
    }
}
