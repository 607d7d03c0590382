using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Numerics;

// The functions that a formula may use. Each keeps its accuracy at extreme arguments, and so do its two derivatives.
public sealed partial class Term
{
    /// <summary>π.</summary>
    public const double Pi = Math.PI;

    /// <summary>2π.</summary>
    public const double Tau = Math.Tau;

    /// <summary>eˣ.</summary>
    public static Term Exp(Term x) => Apply(Function.Exp, x);

    /// <summary>
    /// The natural logarithm. That of a product or a power is taken factor by factor, so it does not overflow.
    /// </summary>
    public static Term Log(Term x) => new((graph, nodes) => graph.Log(nodes[0]), x);

    /// <summary>log(1 + x).</summary>
    public static Term Log1P(Term x) => Apply(Function.Log1P, x);

    /// <summary>eˣ − 1.</summary>
    public static Term ExpM1(Term x) => Apply(Function.ExpM1, x);

    /// <summary>A power. The base may be negative only if the exponent is a whole constant from −16 to 16.</summary>
    public static Term Pow(Term x, Term exponent) =>
        new((graph, nodes) => graph.Power(nodes[0], nodes[1]), x, exponent);

    /// <summary>The square root.</summary>
    public static Term Sqrt(Term x) => Apply(Function.Sqrt, x);

    /// <summary>The absolute value, which has a kink: see <see cref="Choose"/>.</summary>
    public static Term Abs(Term x) => Choose(x < 0, -x, x);

    /// <summary>The sine.</summary>
    public static Term Sin(Term x) => Apply(Function.Sin, x);

    /// <summary>The cosine.</summary>
    public static Term Cos(Term x) => Apply(Function.Cos, x);

    /// <summary>1 − cos x, accurate for small x.</summary>
    public static Term Versine(Term x) => Apply(Function.Versine, x);

    /// <summary>log(1 + λ sin d) for λ in [−1, 1], accurate where the factor nearly vanishes.</summary>
    public static Term LogSineSkew(Term lambda, Term d)
    {
        Term sign = Choose(lambda < 0, -1, 1, joinsSmoothly: true), size = sign * lambda;
        return Log(1 - size + size * Versine(d + sign * (Pi / 2)));
    }

    /// <summary>
    /// 1 − tanh κ cos d, the factor that couples an angle to a value, without its cancellation at large κ.
    /// </summary>
    public static Term TiltFactor(Term kappa, Term d) => Apply(Function.OneLessTanh, kappa) + Tanh(kappa) * Versine(d);

    /// <summary>The arc tangent.</summary>
    public static Term Atan(Term x) => Apply(Function.Atan, x);

    /// <summary>The hyperbolic sine.</summary>
    public static Term Sinh(Term x) => Apply(Function.Sinh, x);

    /// <summary>The hyperbolic cosine.</summary>
    public static Term Cosh(Term x) => Apply(Function.Cosh, x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Term Tanh(Term x) => Apply(Function.Tanh, x);

    /// <summary>log cosh x.</summary>
    public static Term LogCosh(Term x) => Apply(Function.LogCosh, x);

    /// <summary>log Γ(x), for x above zero.</summary>
    public static Term LogGamma(Term x) => Apply(Function.LogGamma, x);

    /// <summary>log I₀(x), with I₀ the modified Bessel function.</summary>
    public static Term LogBesselI0(Term x) => Apply(Function.LogBesselI0, x);

    /// <summary>
    /// log(e⁻ˣ I₀(x)) for x ≥ 0. With <see cref="Versine"/> it gives a von Mises density in which nothing cancels.
    /// </summary>
    public static Term LogBesselI0Scaled(Term x) => Apply(Function.LogBesselI0Scaled, x);

    /// <summary>The standard normal distribution function.</summary>
    public static Term NormalCdf(Term z) => Apply(Function.NormalCdf, z);

    /// <summary>Its logarithm, accurate far into both tails.</summary>
    public static Term LogNormalCdf(Term z) => Apply(Function.LogNormalCdf, z);

    /// <inheritdoc cref="VonMisesLaw.Cdf"/>
    public static Term VonMisesCdf(Term offset, Term kappa) =>
        new((graph, x) => graph.VonMisesCdf(x[0], x[1], order: 0), offset, kappa);

    /// <summary>log(eᵃ + eᵇ + ...), as for the components of a mixture. A term may be negative infinity.</summary>
    public static Term LogSumExp(Term first, params Term[] others)
    {
        foreach (Term other in others)
            first = new((graph, x) => graph.LogAddExp(x[0], x[1]), first, other);
        return first;
    }
}
