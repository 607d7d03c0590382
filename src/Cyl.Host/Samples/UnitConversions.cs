namespace Cyl.Host.Samples;

/// <summary>Recognizes whole units of speed or length that were converted to another unit and rounded again.</summary>
internal static class UnitConversions
{
    // The usual gap between levels, or a line through them, gives their step to about this share.
    private const double Near = 0.12;

    // Fewer levels could lie near the multiples of some step by chance.
    private const int MinLevels = 8;

    // A few rows may have been measured in the file's own unit.
    private const double MaxStray = 0.005;

    // A level with less than this share of the rows of each neighbour is a stray. Up to this share of all rows may be.
    private const double StrayRatio = 0.25, MaxAnyStray = 0.1;

    // Where there are such strays, some more lie in the tails, where they do not stand out.
    private const double MaxLoneStray = 0.03;

    // In metres a second: itself, the knot, the mile and the kilometre an hour, and the foot a second.
    private static readonly double[] Units = [1, 1852.0 / 3600, 0.44704, 1 / 3.6, 0.3048];

    private static readonly double[] Steps = [1, 0.5, 0.1];

    /// <summary>
    /// The step near this one, of which the levels are rounded multiples; null if no conversion gives them.
    /// </summary>
    public static double? Behind(double[] levels, double[] counts, double roughStep, double maxStray = MaxStray)
    {
        if (levels.Length < MinLevels || AreMultiples(levels, counts, roughStep, roughStep * 1e-6))
            return null;
        double resolution = 1;
        while (resolution > roughStep / 1000 && !AreMultiples(levels, counts, resolution, resolution * 1e-6))
            resolution /= 10;
        double slack = 0.501 * resolution;
        double? best = null;
        foreach (double from in Units)
        {
            foreach (double to in Units)
            {
                foreach (double whole in Steps)
                {
                    double step = whole * from / to, distance = Math.Abs(step / roughStep - 1);
                    if (distance >= Near || distance > Math.Abs(best / roughStep - 1 ?? double.NaN)
                        || step <= 1.01 * resolution)
                        continue;

                    // Archives keep tenths of a metre a second, so 10 knots become 5.1 m/s and then 11 miles an hour,
                    // not 12.
                    bool IsConverted(double level) => Math.Abs(Math.IEEERemainder(level, step)) <= slack
                        || (whole == 1
                            && Math.Abs(Math.Round(Math.Round(level / step) * from, 1) / to - level) <= slack);
                    if (NearlyAll(levels, counts, IsConverted, maxStray))
                        best = step;
                }
            }
        }
        return best;
    }

    /// <summary>
    /// The same for a grid whose step cannot be measured, because a few rows in another unit lie between its levels.
    /// </summary>
    /// <param name="levels">Rising.</param>
    /// <param name="counts">Of each level.</param>
    /// <param name="shortestStep">The step that the strays suggest.</param>
    public static double? BehindStrays(double[] levels, double[] counts, double shortestStep)
    {
        bool IsStray(int i) =>
            i > 0 && i + 1 < levels.Length && counts[i] < StrayRatio * Math.Min(counts[i - 1], counts[i + 1]);
        int[] kept = [.. Enumerable.Range(0, levels.Length).Where(i => !IsStray(i))];
        double[] own = Array.ConvertAll(kept, i => levels[i]), ownCounts = Array.ConvertAll(kept, i => counts[i]);
        if (kept.Length == levels.Length || ownCounts.Sum() < (1 - MaxAnyStray) * counts.Sum())
            return null;
        int[] gaps = [.. Enumerable.Range(1, own.Length - 1)];
        double Weight(int i) => Math.Min(ownCounts[i - 1], ownCounts[i]);
        double step = gaps.Sum(i => Weight(i) * (own[i] - own[i - 1])) / gaps.Sum(Weight);
        return step > (1 + Near) * shortestStep ? Behind(own, ownCounts, step, MaxLoneStray) : null;
    }

    /// <summary>
    /// Whether nearly all rows lie within some slack of a multiple of a step, counted from an origin.
    /// </summary>
    public static bool AreMultiples(double[] levels, double[] counts, double step, double slack, double origin = 0) =>
        NearlyAll(levels, counts, level => Math.Abs(Math.IEEERemainder(level - origin, step)) <= slack);

    private static bool NearlyAll(
        double[] levels, double[] counts, Func<double, bool> holds, double maxStray = MaxStray)
    {
        double stray = 0, total = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            stray += holds(levels[i]) ? 0 : counts[i];
            total += counts[i];
        }
        return stray <= maxStray * total;
    }
}
