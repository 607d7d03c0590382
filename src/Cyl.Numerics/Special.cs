using MathNet.Numerics;

namespace Cyl.Numerics;

/// <summary>Special functions that keep their relative accuracy where the obvious formula cancels or overflows.</summary>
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
    public static double LogAddExp(double a, double b) => a == b ? a + Math.Log(2) : Math.Max(a, b) + Log1P(Math.Exp(-Math.Abs(a - b)));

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
    public static double LogGamma(double x) => x < 1e-3 ? SpecialFunctions.GammaLn(x + 1) - Math.Log(x) : SpecialFunctions.GammaLn(x);

    /// <summary>log(e⁻ˣ I₀(x)) for x ≥ 0, with I₀ the modified Bessel function: the von Mises constant without its growth.</summary>
    public static double LogBesselI0Scaled(double x) => Math.Log(ScaledBessel(0, x));

    /// <summary>I₁(x) / I₀(x) for x ≥ 0: the mean resultant length of a von Mises distribution.</summary>
    public static double BesselRatio(double x) => double.IsPositiveInfinity(x) ? 1 : ScaledBessel(1, x) / ScaledBessel(0, x);

    // Math.NET's scaled Bessel functions give up at large arguments, and its unscaled ones overflow.
    private static double ScaledBessel(int order, double x)
    {
        double term = 1, sum = 1;
        if (x < 20)
        {
            for (int j = 1; term > 1e-17 * sum; j++)
                sum += term *= x * x / (4.0 * j * (j + order));
            return sum * Math.Exp(-x) * (order == 0 ? 1 : x / 2);
        }
        for (int j = 1; j < 40 && Math.Abs(term) > 1e-17; j++)
            sum += term *= ((2 * j - 1) * (2 * j - 1) - 4 * order) / (8 * x * j);
        return sum / Math.Sqrt(2 * Math.PI * x);
    }
}
