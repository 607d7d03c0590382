using Cyl.Numerics;

namespace Cyl.Host.Samples;

/// <summary>
/// Writes simulated rows as the real ones were written: rounded, as calms, as ranges, and without an angle. The last
/// two happen to a value as often as they happened to the real values around it, since a variable wind is a light one.
/// </summary>
internal sealed class RecordingSimulator
{
    // The share of lost angles is taken over bands of values, of at least this many rows where the values are exact.
    private const int MinInBand = 20, MaxBands = 50;

    private readonly bool hasPlainValues;

    // The narrowest first. Each has the probability that a value inside it is written so, unless a narrower one took
    // it.
    private readonly (Interval Range, double Share)[] ranges;

    private readonly List<double> bandUppers = [], lostShares = [];

    /// <param name="real">The real rows.</param>
    /// <param name="recording">Their grids and calm threshold. It may be null if there are no rows.</param>
    public RecordingSimulator(WrittenRows real, Recording? recording)
    {
        int[] rows = [.. Enumerable.Range(0, real.Count).Where(row => !recording!.IsCalm(real.ValueOf(row)))];
        int[] plain = Array.FindAll(rows, row => real.ValueOf(row).IsExact);
        hasPlainValues = plain.Length > 0;
        ranges =
        [
            .. from row in rows
               where !real.ValueOf(row).IsExact
               group real.Weight(row) by real.ValueOf(row) into written
               let inside = plain.Where(row => IsInside(real.Values[row], written.Key)).Sum(real.Weight)
               orderby written.Key.Width, Math.Abs(Key(written.Key))
               select (written.Key, written.Sum() / (written.Sum() + inside)),
        ];
        if (Array.Exists(rows, row => double.IsNaN(real.Angles[row])))
            FindBands(real, [.. rows.OrderBy(row => Key(real.ValueOf(row)))], recording!);
    }

    /// <summary>Whether any real row above the calms lacks its angle.</summary>
    public bool LosesAngles => bandUppers.Count > 0;

    public WrittenRows Write(Observations exact, Recording recording, Random random)
    {
        double[] angles = new double[exact.Count], values = new double[exact.Count];
        double[]? uppers = ranges.Length == 0 ? null : new double[exact.Count];
        for (int row = 0; row < exact.Count; row++)
        {
            Interval value = WriteValue(exact.Values[row], recording, random);
            bool isLost = recording.IsCalm(value) || (LosesAngles && random.NextDouble() < LostShare(value));
            double angle = exact.Angles[row];
            angles[row] = isLost ? double.NaN : Circle.Wrap(recording.Angles?.Round(angle) ?? angle);
            values[row] = value.Lower;
            uppers?[row] = value.Upper;
        }
        return new WrittenRows(angles, values, exact.Weights.IsEmpty ? null : exact.Weights.ToArray(), uppers);
    }

    private static bool IsInside(double value, Interval range) => value > range.Lower && value < range.Upper;

    // Orders values and ranges alike.
    private static double Key(Interval value)
    {
        if (double.IsFinite(value.Middle))
            return value.Middle;
        return double.IsFinite(value.Lower) ? Math.BitIncrement(value.Lower) : Math.BitDecrement(value.Upper);
    }

    private Interval WriteValue(double value, Recording recording, Random random)
    {
        if (value <= recording.Calm)
            return Interval.Exactly(0);
        foreach ((Interval range, double share) in ranges)
        {
            if (range.Contains(value) && (share == 1 || random.NextDouble() < share))
                return range;
        }
        bool isAlwaysRange = !hasPlainValues && ranges.Length > 0;
        return isAlwaysRange ? EmptyClassAround(value) : Interval.Exactly(recording.Values?.Round(value) ?? value);
    }

    // Where every value is a class, one outside all that were seen lies in the empty class between its neighbours.
    private Interval EmptyClassAround(double value)
    {
        double lower = double.NegativeInfinity, upper = double.PositiveInfinity;
        foreach ((Interval range, _) in ranges)
        {
            lower = range.Upper < value ? Math.Max(lower, range.Upper) : lower;
            upper = range.Lower > value ? Math.Min(upper, range.Lower) : upper;
        }
        return new Interval(lower, upper);
    }

    private double LostShare(Interval value)
    {
        int found = bandUppers.BinarySearch(Key(value));
        return lostShares[Math.Min(found < 0 ? ~found : found, lostShares.Count - 1)];
    }

    private void FindBands(WrittenRows real, int[] ascending, Recording recording)
    {
        double minCount = Math.Max(MinInBand, ascending.Sum(real.Weight) / MaxBands), count = 0, lost = 0;
        for (int i = 0; i < ascending.Length; i++)
        {
            Interval value = real.ValueOf(ascending[i]);
            count += real.Weight(ascending[i]);
            lost += double.IsNaN(real.Angles[ascending[i]]) ? real.Weight(ascending[i]) : 0;
            bool isLast = i == ascending.Length - 1;
            if (!isLast && (Key(real.ValueOf(ascending[i + 1])) == Key(value) || (value.IsExact && count < minCount)))
                continue;

            // The band ends where its last cell does, so that a level's last digit cannot put it in the next band.
            bandUppers.Add(value.IsExact ? recording.CellOf(0, value).Value.Upper : Key(value));
            lostShares.Add(lost / count);
            (count, lost) = (0, 0);
        }
    }
}
