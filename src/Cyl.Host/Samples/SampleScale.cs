namespace Cyl.Host.Samples;

/// <summary>Where the rows lie and how far they spread: enough to tell a search where to begin.</summary>
internal sealed class SampleScale
{
    /// <summary>The distance between the quartiles of a normal law.</summary>
    public const double QuartilesInDeviations = 1.35;

    // The figures only guide, so a few percent of error does no harm.
    private const int SummaryRows = 2048;

    // The spread of evenly scattered angles, whose circular standard deviation has no bound.
    private const double WidestAngleSpread = 1.4;

    public SampleScale(Sample sample)
    {
        int[] extremes = sample.ExtremeRows();
        LowestValue = sample.Points.Values[extremes[0]];
        double range = sample.Points.Values[extremes[1]] - LowestValue;

        Observations some = sample.Thinned(SummaryRows).Points;
        double cos = 0, sin = 0;
        for (int row = 0; row < some.Count; row++)
        {
            double share = some.Weight(row) / some.TotalWeight;
            ValueMean += share * some.Values[row];
            cos += share * some.Cos[row];
            sin += share * some.Sin[row];
        }
        MeanDirection = Math.Atan2(sin, cos);
        ResultantLength = double.Hypot(cos, sin);

        // Scaled by the range, so that no square overflows.
        double square = 0;
        for (int row = 0; row < some.Count; row++)
            square += some.Weight(row) * Math.Pow((some.Values[row] - ValueMean) / range, 2);
        ValueSpread = range > 0 ? range * Math.Sqrt(square / some.TotalWeight) : 1;
    }

    public double LowestValue { get; }

    public double ValueMean { get; }

    public double ValueSpread { get; }

    /// <summary>On the sphere, that of the first two coordinates.</summary>
    public double MeanDirection { get; }

    public double ResultantLength { get; }

    /// <summary>The circular standard deviation, as far as it can be set beside a rounding step.</summary>
    public static double AngleSpread(double resultantLength) =>
        Math.Min(Math.Sqrt(-2 * Math.Log(Math.Min(resultantLength, 1))), WidestAngleSpread);
}
