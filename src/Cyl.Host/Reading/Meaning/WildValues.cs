using System.Runtime.CompilerServices;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// Names the few values that could decide a fit alone: those far from all the others, and a lone negative one.
/// </summary>
internal sealed class WildValues(string column, Func<int, int> lineOf, List<Note> notes)
{
    private const int MinRows = 20, MinRowsForSign = 10, SampledRows = 1024, MaxListed = 5;

    // No more than this share of the rows can be wild on one side, or "a few" negative ones.
    private const double FewShare = 0.05;

    // Measured from the median, a wild value lies GapFactor times as far out as the next, or FenceFactor times as far
    // as the 95% point.
    private const double GapFactor = 4, FenceFactor = 15;

    public void Inspect(ReadOnlySpan<double> values)
    {
        if (values.Length < MinRowsForSign)
            return;
        (double low, double high, int negatives) = Extent(values);
        if (negatives > 0 && negatives <= Math.Max(1, FewShare * values.Length))
            NoteNegative(values, negatives);
        if (values.Length < MinRows)
            return;
        double[] sorted = SortedSample(values);
        double above = Threshold(values, sorted, high, side: 1), below = Threshold(values, sorted, low, side: -1);
        if (above <= high || below >= low)
            NoteWild(values, below, above);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Low, double High, int Negatives) Extent(ReadOnlySpan<double> values)
    {
        double low = values[0], high = values[0];
        int negatives = 0;
        foreach (double value in values)
        {
            low = value < low ? value : low;
            high = value > high ? value : high;
            negatives += value < 0 ? 1 : 0;
        }
        return (low, high, negatives);
    }

    // Zeros are left out, so that many calms or dry days do not make every other value look wild.
    private static double[] SortedSample(ReadOnlySpan<double> values)
    {
        var sample = new double[Math.Min(values.Length, SampledRows)];
        int count = 0;
        for (int i = 0; i < sample.Length; i++)
        {
            sample[count] = values[(int)((long)i * values.Length / sample.Length)];
            count += sample[count] == 0 ? 0 : 1;
        }
        Array.Resize(ref sample, count);
        Array.Sort(sample);
        return sample;
    }

    // The wild value nearest to the others, on the side of the given sign; infinite if there is none.
    private static double Threshold(ReadOnlySpan<double> values, double[] sorted, double extreme, int side)
    {
        double none = side * double.PositiveInfinity;
        if (sorted.Length < MinRows)
            return none;
        int few = (int)Math.Ceiling(FewShare * sorted.Length);
        double median = sorted[sorted.Length / 2];
        double edge = side > 0 ? sorted[^(few + 1)] : sorted[few];
        double reach = side * (edge - median);
        if (!(reach > 0) || side * (extreme - median) <= GapFactor * reach)
            return none;

        // Step lengths and the like have long tails, which their quartiles show. So an outlier must also be extreme
        // beside what the quartiles predict.
        double lowerQuartile = sorted[sorted.Length / 4];
        double spread = side > 0 && lowerQuartile > 0 ? sorted[3 * sorted.Length / 4] / lowerQuartile : 0;
        double last = edge;
        foreach (double value in Outward(values, edge, side))
        {
            double distance = side * (value - median);
            bool afterGap = distance > GapFactor * side * (last - median) && (spread == 0 || value > spread * last);
            bool beyondFence = distance > FenceFactor * reach
                && (spread == 0 || value > spread * spread * spread * edge);
            if (afterGap || beyondFence)
                return value;
            last = value;
        }
        return none;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Outward(ReadOnlySpan<double> values, double edge, int side)
    {
        var beyond = new double[16];
        int count = 0;
        foreach (double value in values)
        {
            if (side * value <= side * edge || value == 0)
                continue;
            if (count == beyond.Length)
                Array.Resize(ref beyond, 2 * count);
            beyond[count++] = value;
        }
        Array.Resize(ref beyond, count);
        Array.Sort(beyond);
        if (side < 0)
            Array.Reverse(beyond);
        return beyond;
    }

    private void NoteNegative(ReadOnlySpan<double> values, int count)
    {
        string list = Listed(values, value => value < 0, out _);
        string verb = count == 1 ? "is" : "are";
        notes.Add(NoteCode.LoneNegative,
            $"Only {Text.Count(count, "value")} of {column} {verb} negative: {list}. That rules out every model of "
                + "positive values. If that is a fault or a code, correct the file or list it with --missing.");
    }

    private void NoteWild(ReadOnlySpan<double> values, double below, double above)
    {
        bool IsWild(double value) => value != 0 && (value <= below || value >= above);
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (IsWild(value))
                continue;
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }
        string list = Listed(values, IsWild, out int count);
        notes.Add(NoteCode.WildValue,
            $"{Text.Count(count, "value")} of {column} {(count == 1 ? "lies" : "lie")} far from the others, which run "
                + Text.Invariant($"from {low:G6} to {high:G6}: {list}. Such values are kept, and can decide the fits. ")
                + "If they are faults, correct the file or list them with --missing.");
    }

    private string Listed(ReadOnlySpan<double> values, Func<double, bool> isOdd, out int count)
    {
        List<string> items = [];
        count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (isOdd(values[row]) && ++count <= MaxListed)
                items.Add(Text.Invariant($"{values[row]:G15} on line {lineOf(row)}"));
        }
        if (count > MaxListed)
            items.Add(Text.Count(count - MaxListed, "other"));
        return Text.List(items);
    }
}
