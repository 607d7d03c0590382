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

    // In metres a second: itself, the knot, the mile and the kilometre an hour, and the foot a second.
    private static readonly double[] Units = [1, 1852.0 / 3600, 0.44704, 1 / 3.6, 0.3048];

    private static readonly double[] Steps = [1, 0.5, 0.1];

    /// <summary>
    /// The step near this one, of which the levels are rounded multiples; null if no conversion gives them.
    /// </summary>
    public static double? Behind(double[] levels, double[] counts, double roughStep)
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
                    if (NearlyAll(levels, counts, IsConverted))
                        best = step;
                }
            }
        }
        return best;
    }

    /// <summary>
    /// Whether nearly all rows lie within some slack of a multiple of a step, counted from an origin.
    /// </summary>
    public static bool AreMultiples(double[] levels, double[] counts, double step, double slack, double origin = 0) =>
        NearlyAll(levels, counts, level => Math.Abs(Math.IEEERemainder(level - origin, step)) <= slack);

    private static bool NearlyAll(double[] levels, double[] counts, Func<double, bool> holds)
    {
        double stray = 0, total = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            stray += holds(levels[i]) ? 0 : counts[i];
            total += counts[i];
        }
        return stray <= MaxStray * total;
    }
}
