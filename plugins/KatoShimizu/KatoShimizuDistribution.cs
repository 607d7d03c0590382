using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = C exp(κ₁ cos(θ − μ₁) + κ₂ cos 2(θ − μ₂)) · N(x; μ + λ cos(θ − ν), σ²).</summary>
internal sealed partial class KatoShimizuDistribution(double mu, double sigma, double lambda, double nu, TwoHarmonics harmonics)
    : ICylindricalDistribution
{
    private readonly double logConstant = -Circle.LogTwoPi / 2 - Math.Log(sigma) - harmonics.LogIntegral(out _);
    private RejectionSampler? angles;

    public double LogDensity(double angle, double value)
    {
        double residual = (value - MeanAt(angle)) / sigma;
        return logConstant + harmonics.Exponent(angle) - residual * residual / 2;
    }

    public (double Angle, double Value) Sample(Random random)
    {
        angles ??= new RejectionSampler(harmonics.Exponent, harmonics.Bound, -Math.PI, Math.PI);
        double angle = angles.Sample(random);
        return (angle, MeanAt(angle) + sigma * random.NextNormal());
    }

    private double MeanAt(double angle) => mu + lambda * Math.Cos(angle - nu);
}
