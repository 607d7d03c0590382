using Cyl.Numerics;
using MathNet.Numerics;

namespace Cyl.Host.Inference;

/// <summary>Upper tails of χ², in logs so that a tiny p-value keeps its digits.</summary>
internal static class ChiSquare
{
    /// <summary>The 95% point with one degree of freedom is the square of this.</summary>
    public const double NormalQuantile = 1.959963984540054;

    public static double LogTail(double statistic, int df)
    {
        if (statistic <= 0)
            return 0;
        if (df == 0)
            return double.NegativeInfinity;
        double a = df / 2.0, x = statistic / 2;
        if (x < 500 + 2 * a)
            return Math.Log(SpecialFunctions.GammaUpperRegularized(a, x));

        // Γ(a, x) ~ x^(a−1) e^−x (1 + (a−1)/x + (a−1)(a−2)/x² + ...)
        double term = 1, sum = 1;
        for (int j = 1; Math.Abs(term) > 1e-17; j++)
            sum += term *= (a - j) / x;
        return (a - 1) * Math.Log(x) - x - Special.LogGamma(a) + Math.Log(sum);
    }

    /// <summary>
    /// For one constraint on a true edge: equal parts of df − 1 and df degrees of freedom (Self and Liang 1987).
    /// </summary>
    public static double LogEdgeTail(double statistic, int df) =>
        Special.LogAddExp(LogTail(statistic, df - 1), LogTail(statistic, df)) - Math.Log(2);
}
