using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// Writes simulated rows as the real ones were written: rounded, as calms, as ranges, and without an angle. The last two happen to a
/// value as often as they happened to the real values around it, since a variable wind is a light one.
/// </summary>
internal sealed class RecordingHabits
{
    // The share of lost angles is taken over bands of values, of at least this many rows where the values are exact.
    private const int FewestInBand = 20, MostBands = 50;

    private readonly CellScheme scheme;
    private readonly bool hasPlainValues;

    // The narrowest first, each with the share of the rows inside it, not taken by a narrower one, that were written so.
    private readonly (Interval Range, double Share)[] ranges;
    private readonly List<double> bandTops = [], lostShares = [];

    /// <param name="real">The distinct real rows.</param>
    /// <param name="scheme">Their grids and calm threshold.</param>
    public RecordingHabits(WrittenRows real, CellScheme scheme)
    {
        this.scheme = scheme;
        int[] rows = [.. Enumerable.Range(0, real.Count).Where(row => !scheme.IsCalm(real.ValueOf(row)))];
        int[] plain = Array.FindAll(rows, row => real.ValueOf(row).IsExact);
        hasPlainValues = plain.Length > 0;
        (Interval Range, double Count)[] counted = [.. rows.Except(plain).GroupBy(real.ValueOf)
            .Select(group => (group.Key, group.Sum(real.Weight))).OrderBy(pair => pair.Key.Width).ThenBy(pair => Math.Abs(Key(pair.Key)))];
        ranges = Array.ConvertAll(counted, pair =>
        {
            double others = plain.Where(row => IsInside(real.Values[row], pair.Range)).Sum(real.Weight);
            return (pair.Range, pair.Count / (pair.Count + others));
        });
        if (Array.Exists(rows, row => double.IsNaN(real.Angles[row])))
            FindBands(real, [.. rows.OrderBy(row => Key(real.ValueOf(row)))]);
    }

    public WrittenRows Write(Observations exact, Random random)
    {
        double[] angles = new double[exact.Count], values = new double[exact.Count];
        double[]? uppers = ranges.Length == 0 ? null : new double[exact.Count];
        for (int row = 0; row < exact.Count; row++)
        {
            Interval value = WriteValue(exact.Values[row], random);
            bool isLost = scheme.IsCalm(value) || (bandTops.Count > 0 && random.NextDouble() < LostShare(value));
            angles[row] = isLost ? double.NaN : Circle.Wrap(scheme.Angles?.Round(exact.Angles[row]) ?? exact.Angles[row]);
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

    private Interval WriteValue(double value, Random random)
    {
        if (value <= scheme.Calm)
            return Interval.Exactly(0);
        foreach ((Interval range, double share) in ranges)
        {
            if (range.Contains(value) && (share == 1 || random.NextDouble() < share))
                return range;
        }
        return hasPlainValues || ranges.Length == 0 ? Interval.Exactly(scheme.Values?.Round(value) ?? value) : Gap(value);
    }

    // Where every value is a class, one outside all that were seen lies in the empty class between its neighbours.
    private Interval Gap(double value)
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
        int found = bandTops.BinarySearch(Key(value));
        return lostShares[Math.Min(found < 0 ? ~found : found, lostShares.Count - 1)];
    }

    private void FindBands(WrittenRows real, int[] ascending)
    {
        double fewest = Math.Max(FewestInBand, ascending.Sum(real.Weight) / MostBands), count = 0, lost = 0;
        for (int i = 0; i < ascending.Length; i++)
        {
            Interval value = real.ValueOf(ascending[i]);
            count += real.Weight(ascending[i]);
            lost += double.IsNaN(real.Angles[ascending[i]]) ? real.Weight(ascending[i]) : 0;
            bool isLast = i == ascending.Length - 1;
            if (!isLast && (Key(real.ValueOf(ascending[i + 1])) == Key(value) || (value.IsExact && count < fewest)))
                continue;

            // The band ends at the top of its last cell, so that a level's last digit cannot put it in the next.
            bandTops.Add(value.IsExact ? scheme.CellOf(0, value).Value.Upper : Key(value));
            lostShares.Add(lost / count);
            (count, lost) = (0, 0);
        }
    }
}
