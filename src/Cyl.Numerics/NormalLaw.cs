using MathNet.Numerics.Distributions;

namespace Cyl.Numerics;

/// <summary>The standard normal law, for plugins, which do not see Math.NET.</summary>
public static class NormalLaw
{
    /// <summary>The probability of a value up to z.</summary>
    public static double Cdf(double z) => Normal.CDF(0, 1, z);

    /// <summary>The value below which this probability lies.</summary>
    public static double Quantile(double probability) => Normal.InvCDF(0, 1, probability);
}
