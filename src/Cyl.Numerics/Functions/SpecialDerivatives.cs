namespace Cyl.Numerics.Functions;

/// <summary>
/// Derivatives of special functions. Math.NET has no trigamma, and loading it for the digamma would slow every start.
/// </summary>
internal static class SpecialDerivatives
{
    // From here on, the asymptotic series below are good to rounding. The recurrences bring a smaller argument up to
    // it.
    private const double Large = 15;

    /// <summary>1 / cosh² x, which 1 − tanh² x gives only while it is large.</summary>
    public static double SechSquared(double x)
    {
        double decay = Math.Exp(-2 * Math.Abs(x));
        return 4 * decay / ((1 + decay) * (1 + decay));
    }

    /// <summary>The derivative of log Γ, for x above zero.</summary>
    public static double Digamma(double x)
    {
        if (!(x > 0))
            return double.NaN;
        double sum = 0;
        for (; x < Large; x++)
            sum -= 1 / x;
        double q = 1 / (x * x);
        return sum + Math.Log(x) - 0.5 / x
            - q * (1.0 / 12 - q * (1.0 / 120 - q * (1.0 / 252 - q * (1.0 / 240 - q / 132))));
    }

    /// <summary>The second derivative of log Γ, for x above zero.</summary>
    public static double Trigamma(double x)
    {
        if (!(x > 0))
            return double.NaN;
        double sum = 0;
        for (; x < Large; x++)
            sum += 1 / (x * x);
        double r = 1 / x, q = r * r;
        return sum + r + q * (0.5 + r * (1.0 / 6 - q * (1.0 / 30 - q * (1.0 / 42 - q * (1.0 / 30 - q * 5 / 66)))));
    }
}
