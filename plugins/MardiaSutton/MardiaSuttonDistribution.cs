using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = vM(θ; μ₁, κ₁) · N(x; μ + λ cos(θ − ν), σ²).</summary>
internal sealed partial class MardiaSuttonDistribution(double mu, double sigma, double lambda, double nu, double mu1, double kappa1)
    : ICylindricalDistribution
{
    private readonly double logConstant = -1.5 * Circle.LogTwoPi - Math.Log(sigma) - Special.LogBesselI0Scaled(kappa1);

    public double LogDensity(double angle, double value)
    {
        double residual = (value - MeanAt(angle)) / sigma;
        return logConstant - kappa1 * Circle.Versine(angle - mu1) - residual * residual / 2;
    }

    public (double Angle, double Value) Sample(Random random)
    {
        double angle = mu1 + random.NextVonMises(kappa1);
        return (angle, MeanAt(angle) + sigma * random.NextNormal());
    }

    private double MeanAt(double angle) => mu + lambda * Math.Cos(angle - nu);
}
