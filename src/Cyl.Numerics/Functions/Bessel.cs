namespace Cyl.Numerics.Functions;

/// <summary>
/// log I₀ and its derivatives, which are the constant and the first two cumulants of the von Mises law. Math.NET's
/// scaled Bessel functions give up at large arguments, and its unscaled ones overflow.
/// </summary>
internal static class Bessel
{
    // From here on the asymptotic series are good to rounding, and their terms still fall after this many.
    private const double Large = 20;
    private const int MaxTerms = 38;

    private const double Negligible = 1e-17;

    public static double LogI0(double x) =>
        Math.Abs(x) < Large ? Special.Log1P(SeriesAfterOne(0, x)) : Math.Abs(x) + LogI0Scaled(Math.Abs(x));

    /// <summary>log(e⁻ˣ I₀(x)), for x ≥ 0.</summary>
    public static double LogI0Scaled(double x) =>
        x < Large ? LogI0(x) - x : Math.Log(Asymptotic(x).Sum) - Math.Log(Math.Tau * x) / 2;

    /// <summary>A(x) = I₁(x) / I₀(x).</summary>
    public static double Ratio(double x) =>
        Math.Abs(x) < Large ? x * RatioOverX(x) : Math.CopySign(1 - Gap(Math.Abs(x)), x);

    /// <summary>1 − A(x), accurate where it is small.</summary>
    public static double Gap(double x)
    {
        if (x < Large)
            return 1 - Ratio(x);
        (double sum, double first, _) = Asymptotic(x);
        return (0.5 + first / sum) / x;
    }

    /// <summary>A′(x) = 1 − A/x − A², accurate where that cancels.</summary>
    public static double RatioDerivative(double x)
    {
        x = Math.Abs(x);
        if (x < Large)
        {
            double overX = RatioOverX(x);
            return 1 - overX - x * x * overX * overX;
        }
        (double sum, double first, double second) = Asymptotic(x);
        return (0.5 + second / sum - first / sum * (first / sum)) / x / x;
    }

    private static double RatioOverX(double x) => (1 + SeriesAfterOne(1, x)) / (1 + SeriesAfterOne(0, x)) / 2;

    // The power series of I₀, or of 2 I₁ / x, without its leading 1.
    private static double SeriesAfterOne(int order, double x)
    {
        double term = 1, sum = 0;
        for (int j = 1; term > Negligible * sum; j++)
        {
            term *= x * x / (4.0 * j * (j + order));
            sum += term;
        }
        return sum;
    }

    // √(2πx) e⁻ˣ I₀(x) as S = Σ aⱼ x⁻ʲ, with −x S′ and x² S″. No term is negative, so nothing cancels.
    private static (double Sum, double First, double Second) Asymptotic(double x)
    {
        double term = 1, sum = 1, first = 0, second = 0;
        for (int j = 1; j < MaxTerms && j * j * term > Negligible; j++)
        {
            term *= (2 * j - 1) * (2 * j - 1) / (8 * x * j);
            sum += term;
            first += j * term;
            second += j * (j + 1) * term;
        }
        return (sum, first, second);
    }
}
