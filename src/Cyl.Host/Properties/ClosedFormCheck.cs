using Cyl.Host.Utilities;

namespace Cyl.Host.Properties;

/// <summary>Holds every closed form that a distribution offers against quadrature of its joint density.</summary>
internal static class ClosedFormCheck
{
    private static readonly double[] Shares = [0.025, 0.3, 0.6, 0.975];

    /// <summary>Whether the distribution offers any closed form.</summary>
    public static bool Applies(Distribution distribution) => distribution.Model.SphereDimension is null
        && distribution.Cylindrical
            is IAngleDensity or IValueDensity or IValueGivenAngle or IAngleGivenValue or IJointMoments;

    /// <summary>
    /// One clause for each member that disagrees, and the warnings of the quadrature, whose failures prove nothing.
    /// </summary>
    public static (IReadOnlyList<string> Faults, IReadOnlyList<string> Doubts) Run(
        Distribution distribution, double tolerance = 1e-5)
    {
        if (!Applies(distribution))
            return ([], []);
        var numeric = new DistributionProperties(distribution, useClosedForms: false);
        var verdicts = new Verdicts(numeric, tolerance);
        ICylindricalDistribution forms = distribution.Cylindrical;
        foreach (double share in Shares)
        {
            if (forms is IAngleDensity or IValueGivenAngle && numeric.Angle.Quantile(share) is var angle
                && double.IsFinite(angle))
                AtAngle(forms, numeric, angle, verdicts);
            if (forms is IValueDensity or IAngleGivenValue && numeric.Value.Quantile(share) is var value
                && double.IsNormal(value))
                AtValue(forms, numeric, value, verdicts);
        }
        if (forms is IJointMoments moments)
            Moments(moments, numeric, verdicts);
        return ([.. verdicts.Faults.Values], numeric.Warnings);
    }

    private static void AtAngle(
        ICylindricalDistribution forms, DistributionProperties numeric, double angle, Verdicts verdicts)
    {
        string place = Text.Invariant($"at the angle {angle:G6}");
        if (forms is IAngleDensity marginal)
            verdicts.Compare(
                "LogAngleDensity", place, marginal.LogAngleDensity(angle), Math.Log(numeric.Angle.Density(angle)), 1);
        if (forms is not IValueGivenAngle closed)
            return;
        ValueLaw law = numeric.ValueGiven(angle);
        foreach (double share in Shares)
        {
            // A quantile is judged by the probability below it, which no gap or heavy tail can distort.
            if (law.Quantile(share) is var value && !double.IsNormal(value))
                continue;
            verdicts.Compare(nameof(closed.ConditionalCdf), place, closed.ConditionalCdf(angle, value), share, 1);
            double quantile = closed.ConditionalQuantile(angle, share);
            if (double.IsNaN(quantile) || Math.Abs(law.Cdf(quantile) - share) > verdicts.Tolerance)
                verdicts.Compare(nameof(closed.ConditionalQuantile), place, quantile, value, 0);
        }
        (double? mean, double? deviation) = closed.ConditionalMoments(angle);
        double? spread = law.Variance is double variance
            ? (variance > 1e-300 ? Math.Sqrt(variance) : double.NaN)
            : null;
        double width = law.Quantile(0.75) - law.Quantile(0.25);
        verdicts.Compare(
            $"the mean of {nameof(closed.ConditionalMoments)}", place, mean, law.Mean, Math.Abs(law.Mean ?? 0) + width);
        verdicts.Compare(
            $"the deviation of {nameof(closed.ConditionalMoments)}", place, deviation, spread, spread ?? 0);
    }

    private static void AtValue(
        ICylindricalDistribution forms, DistributionProperties numeric, double value, Verdicts verdicts)
    {
        string place = Text.Invariant($"at the value {value:G6}");
        if (forms is IValueDensity marginal)
            verdicts.Compare(
                "LogValueDensity", place, marginal.LogValueDensity(value), Math.Log(numeric.Value.Density(value)), 1);
        if (forms is not IAngleGivenValue closed)
            return;
        AngleLaw law = numeric.AngleGiven(value);
        (double cos, double sin) = closed.ConditionalResultant(value);
        verdicts.Compare(nameof(closed.ConditionalResultant), place, cos,
            law.MeanResultantLength * Math.Cos(law.MeanDirection ?? 0), 1);
        verdicts.Compare(nameof(closed.ConditionalResultant), place, sin,
            law.MeanResultantLength * Math.Sin(law.MeanDirection ?? 0), 1);
    }

    private static void Moments(IJointMoments closed, DistributionProperties numeric, Verdicts verdicts)
    {
        double size = Math.Max(Math.Abs(numeric.Value.Quantile(0.25)), Math.Abs(numeric.Value.Quantile(0.75)));
        for (int power = 0; power <= 2; power++)
        {
            double scale = Math.Pow(size, power) + Math.Abs(numeric.Moment(power, 0).Cos ?? 0);
            for (int harmonic = 0; harmonic <= 2; harmonic++)
            {
                (JointMoment expected, (double Cos, double Sin)? given) =
                    (numeric.Moment(power, harmonic), closed.Moment(power, harmonic));
                string place = Text.Invariant($"at power {power} and harmonic {harmonic}");
                verdicts.Compare($"the cosine of {nameof(closed.Moment)}", place, given?.Cos, expected.Cos, scale);
                verdicts.Compare($"the sine of {nameof(closed.Moment)}", place, given?.Sin, expected.Sin, scale);
            }
        }
    }

    private sealed class Verdicts(DistributionProperties numeric, double tolerance)
    {
        public OrderedDictionary<string, string> Faults { get; } = [];

        // Where the quadrature is itself inaccurate, only a gross difference counts.
        public double Tolerance => numeric.Warnings.Count == 0 ? tolerance : 0.02;

        public void Compare(string member, string place, double? given, double? expected, double scale)
        {
            static string Show(double? figure) => figure is null ? "none" : Text.Invariant($"{figure:G8}");
            bool agrees = given == expected || Math.Abs(given - expected ?? double.NaN) <= Tolerance * scale;
            if (!agrees && expected is not double.NaN && !double.IsNaN(scale))
                Faults.TryAdd(member,
                    $"{member} gives {Show(given)} {place}, but integrating the density gives {Show(expected)}");
        }
    }
}
