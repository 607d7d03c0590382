using Cyl.Host.Reading.Tables;

namespace Cyl.Host.Reading.Times;

/// <summary>
/// Evenly spaced times that were written with too few decimals, as decimal years and days often are. Their intervals
/// alternate between two neighbouring multiples of the last digit, which must not pass for gaps or repeats.
/// </summary>
/// <param name="Step">The true interval.</param>
/// <param name="Resolution">The unit of the last digit.</param>
internal sealed record RoundedTimes(double Step, double Resolution)
{
    // Under rounding, a run of intervals adds up to within a last digit of its true length. Missing rows make it stray.
    private const int RunLength = 24;
    private const double RegularShare = 0.9;

    // With a longer step, in last digits, rounding keeps every interval near enough to the grid as it is.
    private const double MaxDigitsInStep = 8;

    private const int InspectedRows = 4096;

    /// <summary>Null unless the first rows show such rounding.</summary>
    public static RoundedTimes? In(RowPlaces places, int count)
    {
        int[] rows = [.. Enumerable.Range(0, Math.Min(count, InspectedRows))];
        double resolution = TableNumbers.Step([.. rows.Select(places.TimeOf).Where(double.IsFinite)]);
        double[] digits =
        [
            .. rows.Zip(rows.Skip(1), places.Between)
                .Where(double.IsFinite)
                .Select(interval => Math.Round(Math.Abs(interval) / resolution)),
        ];
        if (resolution == 1 || digits.Length < RunLength)
            return null;
        double median = digits.Order().ElementAt(digits.Length / 2);
        double other = digits.Count(length => length == median - 1) > digits.Count(length => length == median + 1)
            ? median - 1
            : median + 1;
        double[] usual = Array.FindAll(digits, length => length == median || length == other);
        double step = usual.Average();
        double[] runs = [.. usual.Chunk(RunLength).Where(run => run.Length == RunLength).Select(run => run.Sum())];
        int regular = runs.Count(sum => Math.Abs(sum - RunLength * step) <= 1);

        // One longer interval in a run or two may as well be a missing row.
        bool alternates = usual.Count(length => length == other) > 2 * runs.Length;
        return alternates && step < MaxDigitsInStep && runs.Length > 0 && regular >= RegularShare * runs.Length
            ? new RoundedTimes(step * resolution, resolution)
            : null;
    }

    /// <summary>The step, if this interval is the step as it was written; otherwise the interval.</summary>
    public double Restore(double interval) => Math.Abs(interval - Step) < Resolution ? Step : interval;
}
