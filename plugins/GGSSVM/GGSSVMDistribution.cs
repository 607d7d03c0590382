using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// f(θ, x) = C (1 + λ sin(θ − μ)) x^(α−1) exp(−(βx)^γ (1 − tanh κ cos(θ − μ))),
/// where 1/C = 2π Γ(k) coshᵏκ P_{k−1}(cosh κ) / (γβ^α) and k = α/γ.
/// </summary>
internal sealed partial class GGSSVMDistribution : ICylindricalDistribution
{
    private readonly double k, gamma, logBeta, mu, lambda, logConstant;
    private readonly Tilt tilt;
    private RejectionSampler? offsets;

    public GGSSVMDistribution(double alpha, double beta, double gamma, double mu, double kappa, double lambda)
    {
        (k, this.gamma, logBeta, this.mu, this.lambda, tilt) = (alpha / gamma, gamma, Math.Log(beta), mu, lambda, new Tilt(kappa));
        logConstant = Math.Log(gamma) - Circle.LogTwoPi + Stirling.At(k).Value - TiltIntegral.At(k, kappa).Value;
    }

    public double LogDensity(double angle, double value)
    {
        // Measured from its mean k, the power (βx)^γ leaves no large terms to cancel.
        double d = angle - mu, logValue = Math.Log(value), y = gamma * (logBeta + logValue) - Math.Log(k);
        return logConstant + Circle.LogSineSkew(lambda, d) - logValue + k * (y - Special.ExpM1(y + tilt.LogAt(d)));
    }

    public (double Angle, double Value) Sample(Random random)
    {
        // The angle is sine-skewed Jones-Pewsey, whose symmetric part falls from 0 to π; given it, (βX)^γ times the tilt is Gamma(k).
        offsets ??= new RejectionSampler(LogSymmetricPart, (from, _) => LogSymmetricPart(from), 0, Math.PI);
        double d = random.SineSkew(offsets.Sample(random), lambda);
        return (mu + d, Math.Exp((random.NextLogGamma(k) - tilt.LogAt(d)) / gamma - logBeta));
    }

    private double LogSymmetricPart(double d) => -k * tilt.LogAt(d);
}
