using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>
/// The first and second moments of (X, cos Θ, sin Θ), with Θ measured from zero. Null marks a figure that does not
/// exist, and NaN one that could not be computed.
/// </summary>
public sealed record MomentSummary
{
    /// <summary>The mean of the value.</summary>
    public double? Mean { get; init; }

    /// <summary>The variance of the value.</summary>
    public double? Variance { get; init; }

    /// <summary>The mean direction in [−π, π); null if the resultant is zero.</summary>
    public double? MeanDirection { get; init; }

    /// <summary>The length of the mean resultant.</summary>
    public double MeanResultantLength { get; init; }

    /// <summary>
    /// The circular-linear correlation R² = (r_xc² + r_xs² − 2 r_cs r_xc r_xs) / (1 − r_cs²). No rotation changes it.
    /// </summary>
    public double? CorrelationSquared { get; init; }

    /// <summary>The variance of cos Θ.</summary>
    public double VarianceCos { get; init; }

    /// <summary>The variance of sin Θ.</summary>
    public double VarianceSin { get; init; }

    /// <summary>The covariance of the value and cos Θ.</summary>
    public double? CovarianceValueCos { get; init; }

    /// <summary>The covariance of the value and sin Θ.</summary>
    public double? CovarianceValueSin { get; init; }

    /// <summary>The covariance of cos Θ and sin Θ.</summary>
    public double CovarianceCosSin { get; init; }

    /// <summary>r_xc, the correlation of the value and cos Θ.</summary>
    public double? CorrelationValueCos { get; init; }

    /// <summary>r_xs, the correlation of the value and sin Θ.</summary>
    public double? CorrelationValueSin { get; init; }

    /// <summary>r_cs, the correlation of cos Θ and sin Θ.</summary>
    public double? CorrelationCosSin { get; init; }

    /// <summary>
    /// The summary of a mixture of angles, each with a weight and the mean and deviation of the value there. A null
    /// mean or deviation at any angle makes the whole one null.
    /// </summary>
    internal static MomentSummary Of(
        int count, Func<int, (double Weight, double Angle, double? Mean, double? Deviation)> atom)
    {
        double cos = 0, sin = 0, mean = 0, unit = 0;
        bool hasMean = true, hasVariance = true;
        for (int i = 0; i < count; i++)
        {
            (double weight, double angle, double? centre, double? deviation) = atom(i);
            (cos, sin, mean) =
                (cos + weight * Math.Cos(angle), sin + weight * Math.Sin(angle), mean + weight * (centre ?? 0));
            unit += weight * (Math.Abs(centre ?? 0) + (deviation ?? 0));
            (hasMean, hasVariance) = (hasMean && centre is not null, hasVariance && centre + deviation is not null);
        }

        // About the mean direction and the mean, and in the value's own unit, nothing cancels or overflows.
        double direction = Math.Atan2(sin, cos), versine = 0, xx = 0, xc = 0, xs = 0, cc = 0, cs = 0, ss = 0;
        unit = unit == 0 ? 1 : unit;
        for (int i = 0; i < count; i++)
            versine += atom(i) is var entry ? entry.Weight * Circle.Versine(entry.Angle - direction) : 0;
        for (int i = 0; i < count; i++)
        {
            (double w, double angle, double? centre, double? deviation) = atom(i);
            double x = ((centre ?? 0) - mean) / unit, spread = (deviation ?? 0) / unit;
            double c = versine - Circle.Versine(angle - direction), s = Math.Sin(angle - direction);
            (xx, xc, xs) = (xx + w * x * x + w * spread * spread, xc + w * x * c, xs + w * x * s);
            (cc, cs, ss) = (cc + w * c * c, cs + w * c * s, ss + w * s * s);
        }
        var second = new Covariances(hasVariance ? xx : null, hasMean ? xc : null, hasMean ? xs : null, cc, cs, ss);
        return Assemble(hasMean ? mean : null, cos, sin, unit, second.Turned(direction), second.Explained);
    }

    /// <summary>
    /// The summary from joint moments; null where their differences would cancel, or one of them is missing.
    /// </summary>
    internal static MomentSummary? Of(IJointMoments forms)
    {
        if (forms.Moment(1, 0) is not (double mean, _)
            || forms.Moment(2, 0) is not (double square, _)
            || forms.Moment(0, 1) is not (double cos, double sin)
            || forms.Moment(0, 2) is not (double cos2, double sin2)
            || forms.Moment(1, 1) is not (double xCos, double xSin))
        {
            return null;
        }
        double unit = Math.Sqrt(square), x = mean / unit;
        var second = new Covariances(
            1 - x * x, xCos / unit - x * cos, xSin / unit - x * sin,
            (1 + cos2) / 2 - cos * cos, sin2 / 2 - cos * sin, (1 - cos2) / 2 - sin * sin);
        bool isSafe = square is > 1e-290 and < 1e290 && second.XX > 1e-3
            && second.Determinant > 1e-3 * (second.CC + second.SS) && second.CC > 0;
        return isSafe ? Assemble(mean, cos, sin, unit, second, second.Explained) : null;
    }

    private static MomentSummary Assemble(
        double? mean, double cos, double sin, double unit, Covariances second, double? explained)
    {
        static double? Correlation(double? covariance, double? first, double? other) =>
            (covariance, first, other) is (double c, double a and not 0, double b and not 0)
                ? Math.Clamp(c / Math.Sqrt(a) / Math.Sqrt(b), -1, 1)
                : null;

        return new MomentSummary
        {
            Mean = mean,
            Variance = second.XX * unit * unit,
            MeanDirection = AngleLaw.DirectionOf(cos, sin),
            MeanResultantLength = Math.Min(double.Hypot(cos, sin), 1),
            CorrelationSquared = explained,
            VarianceCos = second.CC,
            VarianceSin = second.SS,
            CovarianceValueCos = second.XC * unit,
            CovarianceValueSin = second.XS * unit,
            CovarianceCosSin = second.CS,
            CorrelationValueCos = Correlation(second.XC, second.XX, second.CC),
            CorrelationValueSin = Correlation(second.XS, second.XX, second.SS),
            CorrelationCosSin = Correlation(second.CS, second.CC, second.SS),
        };
    }

    private readonly record struct Covariances(double? XX, double? XC, double? XS, double CC, double CS, double SS)
    {
        public double Determinant => CC * SS - CS * CS;

        // Two distinct angles leave cos and sin collinear, and R² undefined.
        public double? Explained =>
            XX != 0 && !(Determinant <= 1e-12 * CC * SS)
            && (XC * XC * SS + XS * XS * CC - 2 * CS * XC * XS) / Determinant / XX is double share
                ? Math.Clamp(share, 0, 1)
                : null;

        public Covariances Turned(double angle)
        {
            (double s, double c) = Math.SinCos(angle);
            return new Covariances(
                XX, c * XC - s * XS, s * XC + c * XS,
                c * c * CC - 2 * c * s * CS + s * s * SS, c * s * (CC - SS) + (c * c - s * s) * CS,
                s * s * CC + 2 * c * s * CS + c * c * SS);
        }
    }
}

/// <summary>E[Xⁿ cos mΘ] and E[Xⁿ sin mΘ], with Θ measured from zero. Both are null if E|X|ⁿ is infinite.</summary>
/// <param name="Power">n.</param>
/// <param name="Harmonic">m.</param>
/// <param name="Cos">E[Xⁿ cos mΘ].</param>
/// <param name="Sin">E[Xⁿ sin mΘ].</param>
public sealed record JointMoment(int Power, int Harmonic, double? Cos, double? Sin)
{
    private const int Highest = 32;

    /// <summary>Whether the moment exists. One that could not be computed exists, and is NaN.</summary>
    public bool Exists => Cos is not null;

    internal static void RequireOrders(int power, int harmonic)
    {
        if (power is < 0 or > Highest || harmonic is < 0 or > Highest)
            throw new InputException(
                Text.Invariant($"A power and a harmonic must be from 0 to {Highest}, not {power} and {harmonic}."));
    }
}
