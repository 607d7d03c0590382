using Cyl.Numerics.Functions;

namespace Cyl.Numerics;

/// <summary>The von Mises law.</summary>
public static class VonMisesLaw
{
    /// <summary>
    /// The probability of the arc from −π up to an offset from the mean direction. It grows by 1 with each further
    /// turn, so a difference of two values is the probability of any arc.
    /// </summary>
    /// <param name="offset">The angle less the mean direction, in radians.</param>
    /// <param name="kappa">The concentration, at least zero.</param>
    public static double Cdf(double offset, double kappa) => VonMisesCdf.For(kappa).At(offset, order: 0);
}
