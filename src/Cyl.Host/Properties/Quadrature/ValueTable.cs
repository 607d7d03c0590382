namespace Cyl.Host.Properties.Quadrature;

/// <summary>A number with an estimate of its relative error. A null value is a moment that does not exist.</summary>
internal readonly record struct Approximation(double? Value, double Error);

/// <summary>A law of the value by quadrature, from a density that need not integrate to 1.</summary>
internal sealed class ValueTable(Axes axes, Func<double, double> logDensity, bool isCostly = false)
{
    private Approximation? mean, deviation;

    public DensityTable Table { get; } = axes.OverValue(logDensity, isCostly);

    public Approximation Mean => mean ??= FindMean();

    public Approximation Deviation => deviation ??= FindDeviation();

    // A width that exists whatever the tails.
    private double Width => Math.Max(Quantile(0.75) - Quantile(0.25), double.Epsilon);

    /// <summary>The table of a density that is itself an integral, with an error of its own.</summary>
    public static ValueTable OfIntegral(Axes axes, Func<double, (double Log, double Error)> integral)
    {
        Dictionary<double, double> errors = [];
        var result = new ValueTable(axes, value =>
        {
            (double log, double error) = integral(value);
            errors[value] = error;
            return log;
        }, isCostly: true);
        result.Table.Inheriting(point => errors.GetValueOrDefault(axes.ValueAt(point)));
        return result;
    }

    public double Cdf(double value) => Table.Cdf(axes.PointOf(value));

    public double Quantile(double probability) => axes.ValueAt(Table.Quantile(probability));

    /// <summary>The mean of zⁿ, where z = (X − centre) / unit.</summary>
    public Approximation PowerMean(int power, double centre, double unit)
    {
        // The table is that of the density times (1 + z²)^(n/2), which leaves a smooth and bounded function to average.
        double logUnit = Math.Log(unit);
        DensityTable weighted = axes.OverValue(
            logDensity, isCostly, value => power * (Math.Log(double.Hypot(unit, value - centre)) - logUnit));
        if (weighted.Diverges)
            return new Approximation(null, 0);
        double sum = 0;
        foreach ((double point, double weight) in weighted.Nodes())
        {
            double offset = axes.ValueAt(point) - centre;
            sum += weight * Math.Pow(offset / double.Hypot(unit, offset), power);
        }
        return new Approximation(sum * Math.Exp(weighted.LogMass - Table.LogMass), weighted.Error + Table.Error);
    }

    private Approximation FindMean()
    {
        (double median, double width) = (Quantile(0.5), Width);
        Approximation offset = double.IsFinite(median + width) ? PowerMean(1, median, width) : new(double.NaN, 1);
        return offset with { Value = median + width * offset.Value };
    }

    private Approximation FindDeviation()
    {
        if (Mean.Value is not double centre || !double.IsFinite(centre))
            return Mean;
        double width = Width;
        Approximation square = PowerMean(2, centre, width);
        return square.Value is double value ? square with { Value = width * Math.Sqrt(value) } : square;
    }
}
