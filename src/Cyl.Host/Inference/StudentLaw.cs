using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Cyl.Host.Inference;

/// <summary>
/// The t and F laws, for statistics whose scale is itself estimated. Degrees of freedom need not be whole.
/// </summary>
internal static class StudentLaw
{
    /// <summary>The multiple of a standard error that an interval reaches to each side.</summary>
    /// <param name="level">Its confidence level; null for 0.95.</param>
    /// <param name="df">Null for an error that is known.</param>
    public static double Reach(double? level, double? df = null) => (level, df) switch
    {
        (_, double freedom) => StudentT.InvCDF(0, 1, freedom, (1 + (level ?? 0.95)) / 2),
        (double given, null) => Normal.InvCDF(0, 1, (1 + given) / 2),
        _ => ChiSquare.NormalQuantile,
    };

    /// <summary>The upper tail of F. With one degree of freedom above, it is the two-sided tail of t = √F.</summary>
    public static double FTail(double statistic, double dfAbove, double dfBelow) => statistic <= 0
        ? 1
        : SpecialFunctions.BetaRegularized(dfBelow / 2, dfAbove / 2, dfBelow / (dfBelow + dfAbove * statistic));
}
