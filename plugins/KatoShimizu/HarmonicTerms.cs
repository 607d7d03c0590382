using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The density of <see cref="TwoHarmonics"/> as a formula.</summary>
internal static class HarmonicTerms
{
    public static Term LogDensity(Term angle, Term mu1, Term kappa1, Term mu2, Term kappa2)
    {
        Term centre = Computed(Centre, mu1, kappa1, mu2, kappa2), s = Sin(angle - centre), v = Versine(angle - centre);
        Term c = -2 * kappa2 * Sin(2 * (mu2 - centre)), d = 2 * kappa2 * Cos(2 * (mu2 - centre));
        Term a = kappa1 * Sin(mu1 - centre) - c, b = -kappa1 * Cos(mu1 - centre) - 2 * d;
        return a * s + b * v + c * s * v + d * v * v - Computed(LogIntegral, a, b, c, d);
    }

    // The density is the same about any centre, so the centre may stand still while the parameters move.
    private static double Centre(double[] at, Span<double> gradient, Span<double> hessian)
    {
        gradient.Clear();
        hessian.Clear();
        return TwoHarmonics.Of(at[0], at[1], at[2], at[3]).Centre;
    }

    private static double LogIntegral(double[] at, Span<double> gradient, Span<double> hessian) =>
        new TwoHarmonics(0, at[0], at[1], at[2], at[3]).LogIntegral([0, 0, 0, 0], gradient, hessian);
}
