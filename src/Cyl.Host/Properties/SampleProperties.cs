using Cyl.Host.Properties;

namespace Cyl.Host;

/// <summary>
/// A sample's own figures, to set beside a model's <see cref="DistributionProperties"/>. Weights count as repeated
/// rows.
/// </summary>
public sealed class SampleProperties
{
    private readonly Observations rows;
    private readonly Lazy<(double[] Values, double[] Passed)> ordered;

    /// <summary>Prepares the figures.</summary>
    /// <exception cref="InputException">The rows are spherical, or there are none.</exception>
    public SampleProperties(Observations rows)
    {
        this.rows = rows switch
        {
            { IsSpherical: true } =>
                throw new InputException("These rows lie on the sphere. Moments and regressions need a single angle."),
            { Count: 0 } => throw new InputException("There are no usable rows to describe."),
            _ => rows,
        };
        ordered = new(Order);
    }

    /// <summary>The number of further rows in a mass at zero, which count as they do in a model's figures.</summary>
    internal double Zeros { get; init; }

    private ZeroMassFigures Mass => new(Zeros / (Zeros + rows.TotalWeight));

    /// <summary>Means, variances, covariances and correlations. The variances and covariances divide by n.</summary>
    public MomentSummary Summary()
    {
        var summary = MomentSummary.Of(
            rows.Count, row => (rows.Weight(row) / rows.TotalWeight, rows.Angles[row], rows.Values[row], 0));

        // A constant column has a variance of pure rounding error, which must not pass for a correlation.
        bool hasOneAngle = summary.VarianceCos + summary.VarianceSin < 1e-20;
        if (hasOneAngle || !rows.Values.ContainsAnyExcept(rows.Values[0]))
            summary =
                summary with { CorrelationSquared = null, CorrelationValueCos = null, CorrelationValueSin = null };
        return Mass.AddTo(hasOneAngle ? summary with { CorrelationCosSin = null } : summary);
    }

    /// <summary>The means of xⁿ cos mθ and xⁿ sin mθ.</summary>
    /// <param name="power">n.</param>
    /// <param name="harmonic">m.</param>
    /// <exception cref="InputException">n or m is not from 0 to 32.</exception>
    public JointMoment Moment(int power, int harmonic)
    {
        JointMoment.RequireOrders(power, harmonic);
        double cos = 0, sin = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            double term = rows.Weight(row) / rows.TotalWeight * Math.Pow(rows.Values[row], power);
            double angle = harmonic * rows.Angles[row];
            (cos, sin) = (cos + term * Math.Cos(angle), sin + term * Math.Sin(angle));
        }
        return Mass.AddTo(new JointMoment(power, harmonic, cos, sin));
    }

    /// <summary>A quantile of the values, interpolated between order statistics as R does by default.</summary>
    /// <exception cref="InputException">The probability is not strictly between 0 and 1.</exception>
    public double Quantile(double probability)
    {
        (double[] values, double[] passed) = ordered.Value;
        double At(double rank) => values[Math.Min(~Array.BinarySearch(passed, rank + 0.5), values.Length - 1)];
        double place = (rows.TotalWeight + Zeros - 1) * ValueLaw.RequireProbability(probability);
        double below = Math.Floor(place);
        return At(below) + (At(below + 1) - At(below)) * (place - below);
    }

    private (double[] Values, double[] Passed) Order()
    {
        double[] values = rows.Values.ToArray(), passed = [.. Enumerable.Range(0, rows.Count).Select(rows.Weight)];
        (values, passed) = Zeros > 0 ? ([.. values, 0], [.. passed, Zeros]) : (values, passed);
        Array.Sort(values, passed);
        for (int i = 1; i < passed.Length; i++)
            passed[i] += passed[i - 1];
        return (values, passed);
    }
}
