namespace Cyl.Numerics.Functions;

/// <summary>log Φ and its two derivatives, accurate where Φ itself underflows or rounds to 1.</summary>
internal static class NormalTail
{
    // Below this, Laplace's continued fraction reaches rounding within this many terms.
    private const double FarOut = -4;
    private const int Terms = 60;

    public static double Density(double z) => Math.Exp(-z * z / 2 - Circle.LogTwoPi / 2);

    public static double LogCdf(double z)
    {
        if (z < FarOut)
            return -z * z / 2 - Circle.LogTwoPi / 2 - Math.Log(Hazard(z));
        return z > 0 ? Special.Log1P(-NormalLaw.Cdf(-z)) : Math.Log(NormalLaw.Cdf(z));
    }

    /// <summary>φ(z) / Φ(z).</summary>
    public static double Hazard(double z) => z < FarOut ? Excess(-z) - z : Density(z) / NormalLaw.Cdf(z);

    public static double HazardDerivative(double z) => -Hazard(z) * (z < FarOut ? Excess(-z) : Hazard(z) + z);

    // The hazard at −t, less t: 1 / (t + 2 / (t + 3 / ...)).
    private static double Excess(double t)
    {
        double rest = 0;
        for (int j = Terms; j > 0; j--)
            rest = j / (t + rest);
        return rest;
    }
}
