using MathNet.Numerics;

namespace Cyl.Numerics;

/// <summary>
/// The gamma law with rate 1, on the scale of log G: at a tiny shape, G itself underflows over most of its range.
/// </summary>
public static class GammaLaw
{
    // Below this log G, the first term of the series is exact to rounding.
    private const double Tiny = -33;

    /// <summary>The probability that log G is at most <paramref name="logValue"/>.</summary>
    public static double Cdf(double shape, double logValue) =>
        shape == 1 ? -Special.ExpM1(-Math.Exp(logValue))
        : logValue < Tiny ? Math.Exp(shape * logValue - Special.LogGamma(shape + 1))
        : logValue > Math.Log(2 * shape + 800) ? 1
        : SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(logValue));

    /// <summary>The quantile of log G, for a probability strictly between 0 and 1.</summary>
    public static double LogQuantile(double shape, double probability)
    {
        if (shape == 1)
            return Math.Log(-Special.Log1P(-probability));
        double lowest = (Math.Log(probability) + Special.LogGamma(shape + 1)) / shape;
        double highest = Math.Log(2 * shape + 800);
        return lowest < Tiny ? lowest
            : probability < 0.999 ? Bisection.Solve(log => Cdf(shape, log), probability, lowest, highest)
            : Bisection.Solve(
                log => -SpecialFunctions.GammaUpperRegularized(shape, Math.Exp(log)), probability - 1, lowest, highest);
    }

    /// <summary>log E[Gᵖ], for a power of at least zero.</summary>
    public static double LogMoment(double shape, double power) =>
        Special.LogGamma(shape + power) - Special.LogGamma(shape);

    /// <summary>The standard deviation of Gᵖ over its mean, accurate also where it is tiny.</summary>
    public static double Variation(double shape, double power)
    {
        if (power >= 1 && power > shape / 100)
            return Math.Sqrt(Special.ExpM1(LogMoment(shape, 2 * power) - 2 * LogMoment(shape, power)));

        // The second difference of log Γ about x: by its recurrence up to 60, and from there by Stirling's series.
        double x = shape + power, r = power / x, difference = 0;
        for (; x < 60; x = ++shape + power, r = power / x)
            difference -= r < 0.5 ? Special.Log1P(-r * r) : Math.Log(shape / x * (1 + r));
        difference += (x - 0.5) * Special.Log1P(-r * r) + 2 * power * Math.Atanh(r)
            + r * r / (6 * x) * (1 / (1 - r * r) - 0.2 / (x * x));
        return Math.Sqrt(Special.ExpM1(difference));
    }
}
