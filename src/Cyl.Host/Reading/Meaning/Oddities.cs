using System.Runtime.CompilerServices;

namespace Cyl.Host.Reading.Meaning;

/// <summary>
/// Numbers that may well be no measurements, on evidence enough for a note but not for setting them aside.
/// </summary>
internal static class Oddities
{
    private const int MinRows = 10;

    // As a share of a column's range. It allows for rounding, and two real fields match by chance in about one file in
    // 10,000.
    private const double Closeness = 0.002;

    /// <summary>Whether the last row holds the total of the values above it, or the means of both columns.</summary>
    public static bool EndsInSummary(ReadOnlySpan<double> angles, ReadOnlySpan<double> values)
    {
        (double sum, int count, double range) = Tally(values[..^1]);
        if (count < MinRows)
            return false;
        if (Math.Abs(values[^1] - sum) < Closeness * range)
            return Math.Abs(sum) > range;
        if (!(Math.Abs(values[^1] - sum / count) < Closeness * range))
            return false;
        (sum, count, range) = Tally(angles[..^1]);
        return Math.Abs(angles[^1] - sum / count) < Closeness * range;
    }

    /// <summary>
    /// How often an end of a column's range occurs, if that is three times or more and it lies farther from the other
    /// numbers than they spread, as an unusual missing code does. Otherwise 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int RepeatsFarOut(double end, ColumnProfile profile, ReadOnlySpan<double> numbers)
    {
        double half = (profile.High - profile.Low) / 2;
        int count = 0, others = 0;
        foreach (double number in numbers)
        {
            if (number == end)
                count++;
            else if (Math.Abs(number - end) <= half)
                return 0;
            else if (!double.IsNaN(number))
                others++;
        }
        return end != 0 && count >= 3 && others >= Math.Max(MinRows, count) ? count : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Sum, int Count, double Range) Tally(ReadOnlySpan<double> numbers)
    {
        double sum = 0, low = double.PositiveInfinity, high = double.NegativeInfinity;
        int count = 0;
        foreach (double number in numbers)
        {
            if (double.IsNaN(number))
                continue;
            (sum, low, high) = (sum + number, number < low ? number : low, number > high ? number : high);
            count++;
        }
        return (sum, count, high - low);
    }
}
