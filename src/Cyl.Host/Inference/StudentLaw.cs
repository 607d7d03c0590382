using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Cyl.Host.Inference;

/// <summary>
/// The t and F laws, for statistics whose scale is itself estimated. Degrees of freedom need not be whole.
/// </summary>
internal static class StudentLaw
{
    /// <summary>The multiple of a standard error that a 95% interval reaches to each side.</summary>
    public static double Quantile95(double df) => StudentT.InvCDF(0, 1, df, 0.975);

    /// <summary>The upper tail of F. With one degree of freedom above, it is the two-sided tail of t = √F.</summary>
    public static double FTail(double statistic, double dfAbove, double dfBelow) => statistic <= 0
        ? 1
        : SpecialFunctions.BetaRegularized(dfBelow / 2, dfAbove / 2, dfBelow / (dfBelow + dfAbove * statistic));
}
