using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = β / (2π cosh κ) · exp(−βx (1 − tanh κ cos(θ − μ))).</summary>
internal sealed partial class JohnsonWehrlyDistribution(double beta, double mu, double kappa) : ICylindricalDistribution
{
    private readonly Tilt tilt = new(kappa);
    private readonly double logConstant = Math.Log(beta) - Circle.LogTwoPi - Special.LogCosh(kappa);

    public double LogDensity(double angle, double value) => logConstant - beta * tilt.At(angle - mu) * value;

    public (double Angle, double Value) Sample(Random random)
    {
        double d = random.NextWrappedCauchy(tilt.Kappa);
        return (mu + d, random.NextExponential() / (beta * tilt.At(d)));
    }
}
