using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = αβ^α / (2π cosh κ) · (1 + λ sin(θ − μ)) · x^(α−1) · exp(−(βx)^α (1 − tanh κ cos(θ − μ))).</summary>
internal sealed partial class WeiSSVMDistribution(double alpha, double beta, double mu, double kappa, double lambda)
    : ICylindricalDistribution
{
    private readonly Tilt tilt = new(kappa);
    private readonly double logBeta = Math.Log(beta), logConstant = Math.Log(alpha) - Circle.LogTwoPi - Special.LogCosh(kappa);

    public double LogDensity(double angle, double value)
    {
        double d = angle - mu, logValue = Math.Log(value), logPower = alpha * (logBeta + logValue);
        return logConstant + Circle.LogSineSkew(lambda, d) + logPower - logValue - Math.Exp(logPower + tilt.LogAt(d));
    }

    public (double Angle, double Value) Sample(Random random)
    {
        // The angle is sine-skewed wrapped Cauchy; given it, (βX)^α times the tilt is exponential.
        double d = random.SineSkew(random.NextWrappedCauchy(tilt.Kappa), lambda);
        return (mu + d, Math.Exp((Math.Log(random.NextExponential()) - tilt.LogAt(d)) / alpha - logBeta));
    }
}
