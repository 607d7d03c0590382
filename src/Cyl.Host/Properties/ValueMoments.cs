using Cyl.Host.Models.Regimes;

namespace Cyl.Host.Properties;

/// <summary>The moments of a value, for a mixture or a chain from those of its components.</summary>
internal static class ValueMoments
{
    /// <summary>E[Xⁿ]; null if it does not exist.</summary>
    public static double? Of(Distribution law, int power)
    {
        if (ChainSampler.RegimesOf(law)?.Shares is not { } shares)
            return new DistributionProperties(law).Moment(power, 0).Cos;
        double? sum = 0;
        foreach ((Distribution component, double share) in law.Components.Zip(shares))
            sum += share > 0 ? share * Of(component, power) : 0;
        return sum;
    }
}
