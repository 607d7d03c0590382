using MathNet.Numerics.Distributions;

namespace Cyl.Numerics;

/// <summary>
/// Exact draws whose cost does not grow with the concentration. Angles are offsets from the location, in [−π, π].
/// </summary>
public static class Draws
{
    /// <summary>A standard normal draw.</summary>
    public static double NextNormal(this Random random) => Normal.Sample(random, 0, 1);

    /// <summary>An exponential draw with mean 1, never zero.</summary>
    public static double NextExponential(this Random random) => -Math.Log(NextInside(random));

    /// <summary>The logarithm of a gamma draw with rate 1. At a tiny shape the draw itself would underflow.</summary>
    public static double NextLogGamma(this Random random, double shape) =>
        shape >= 1
            ? Math.Log(Gamma.Sample(random, shape, 1))
            : Math.Log(Gamma.Sample(random, shape + 1, 1)) - random.NextExponential() / shape;

    /// <summary>
    /// A wrapped Cauchy draw with density proportional to 1 / (1 − tanh κ cos d); its resultant length is tanh(κ/2).
    /// </summary>
    public static double NextWrappedCauchy(this Random random, double kappa) => WrappedCauchy(random, Math.Exp(-kappa));

    /// <summary>
    /// A wrapped Cauchy draw with mean resultant length ρ in [0, 1): its density is proportional to
    /// 1 / (1 + ρ² − 2ρ cos d).
    /// </summary>
    public static double NextWrappedCauchyWithRho(this Random random, double rho) => rho is >= 0 and < 1
        ? WrappedCauchy(random, (1 - rho) / (1 + rho))
        : throw new ArgumentOutOfRangeException(
            nameof(rho), rho, "The mean resultant length must be at least 0 and below 1.");

    /// <summary>A von Mises draw with concentration κ ≥ 0, by the rejection method of Best and Fisher (1979).</summary>
    public static double NextVonMises(this Random random, double kappa)
    {
        if (!(kappa >= 0 && double.IsFinite(kappa)))
            throw new ArgumentOutOfRangeException(
                nameof(kappa), kappa, "The concentration must be finite and at least zero.");
        if (kappa < 1e-100)
            return WrappedCauchy(random, 1);

        // The proposal is proportional to 1 / (gap + 1 − cos d); the gap is written so that it survives a huge κ.
        double gap = (1 + 1 / (double.Hypot(1, 2 * kappa) + 2 * kappa)) / (2 * kappa);
        double width = Math.Sqrt(gap / (2 + gap));
        while (true)
        {
            double d = WrappedCauchy(random, width), c = kappa * (gap + Circle.Versine(d));
            if (random.NextDouble() <= c * Math.Exp(1 - c))
                return d;
        }
    }

    /// <summary>
    /// Turns a draw from a density symmetric about zero into one from that density times 1 + λ sin d.
    /// </summary>
    public static double SineSkew(this Random random, double d, double lambda) =>
        2 * random.NextDouble() < 1 + lambda * Math.Sin(d) ? d : -d;

    private static double WrappedCauchy(Random random, double width) =>
        2 * Math.Atan(width * Math.Tan(Math.PI * (NextInside(random) - 0.5)));

    private static double NextInside(Random random)
    {
        double uniform;
        do
            uniform = random.NextDouble();
        while (uniform == 0);
        return uniform;
    }
}
