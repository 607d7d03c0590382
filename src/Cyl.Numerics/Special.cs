using Cyl.Numerics.Functions;
using MathNet.Numerics;

namespace Cyl.Numerics;

/// <summary>
/// Special functions that keep their relative accuracy where the obvious formula cancels or overflows.
/// </summary>
public static class Special
{
    /// <summary>log(1 + x). <see cref="double.LogP1"/> returns 0 for tiny x.</summary>
    public static double Log1P(double x)
    {
        // Dividing by the x that was really added undoes the rounding of 1 + x.
        double sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>eˣ − 1. <see cref="double.ExpM1"/> returns 0 for tiny x.</summary>
    public static double ExpM1(double x)
    {
        double power = Math.Exp(x);
        return power == 1 ? x : Math.Abs(x) > 1 ? power - 1 : (power - 1) * (x / Math.Log(power));
    }

    /// <summary>log(eᵃ + eᵇ).</summary>
    public static double LogAddExp(double a, double b) =>
        a == b ? a + Math.Log(2) : Math.Max(a, b) + Log1P(Math.Exp(-Math.Abs(a - b)));

    /// <summary>log cosh x.</summary>
    public static double LogCosh(double x)
    {
        x = Math.Abs(x);
        if (x > 1)
            return x - Math.Log(2) + Log1P(Math.Exp(-2 * x));
        double half = Math.Sinh(x / 2);
        return Log1P(2 * half * half);
    }

    /// <summary>log Γ(x), for x above zero.</summary>
    public static double LogGamma(double x) =>
        x < 1e-3 ? SpecialFunctions.GammaLn(x + 1) - Math.Log(x) : SpecialFunctions.GammaLn(x);

    /// <summary>
    /// log(e⁻ˣ I₀(x)) for x ≥ 0, with I₀ the modified Bessel function: the von Mises constant without its growth.
    /// </summary>
    public static double LogBesselI0Scaled(double x) => Bessel.LogI0Scaled(x);

    /// <summary>I₁(x) / I₀(x) for x ≥ 0: the mean resultant length of a von Mises distribution.</summary>
    public static double BesselRatio(double x) => Bessel.Ratio(x);
}
