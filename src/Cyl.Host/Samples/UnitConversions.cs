namespace Cyl.Host;

/// <summary>Recognizes whole units of speed or length that were converted to another unit and rounded again.</summary>
internal static class UnitConversions
{
    // The usual gap between levels, or a line through them, gives their step to about this share.
    private const double Near = 0.09;

    // Fewer levels could lie near the multiples of some step by chance.
    private const int FewestLevels = 8;

    // A few rows may have been measured in the file's own unit.
    private const double MostStray = 0.005;

    // In metres a second: itself, the knot, the mile and the kilometre an hour, and the foot a second.
    private static readonly double[] Units = [1, 1852.0 / 3600, 0.44704, 1 / 3.6, 0.3048];

    private static readonly double[] Steps = [1, 0.5, 0.1];

    /// <summary>The step near this one, of which the levels are rounded multiples; null if no conversion gives them.</summary>
    public static double? Behind(double[] levels, double[] counts, double roughStep)
    {
        if (levels.Length < FewestLevels || Stray(levels, counts, roughStep, roughStep * 1e-6) <= MostStray)
            return null;
        double resolution = 1;
        while (resolution > roughStep / 1000 && Stray(levels, counts, resolution, resolution * 1e-6) > MostStray)
            resolution /= 10;
        double? best = null;
        foreach (double from in Units)
        {
            foreach (double to in Units)
            {
                foreach (double whole in Steps)
                {
                    double step = whole * from / to, distance = Math.Abs(step / roughStep - 1);
                    bool isNearest = distance < Near && !(distance > Math.Abs(best / roughStep - 1 ?? double.NaN));
                    if (isNearest && step > 1.01 * resolution && Stray(levels, counts, step, 0.501 * resolution) <= MostStray)
                        best = step;
                }
            }
        }
        return best;
    }

    // The share of the rows that lie further than this from every multiple of a step.
    private static double Stray(double[] levels, double[] counts, double step, double slack)
    {
        double stray = 0, total = 0;
        for (int i = 0; i < levels.Length; i++)
        {
            stray += Math.Abs(Math.IEEERemainder(levels[i], step)) > slack ? counts[i] : 0;
            total += counts[i];
        }
        return stray / total;
    }
}
