using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// f(θ, x) = √(1 − κ²) / (2παβ) · (x/β)^(1/α − 1) · (1 + ξP)^−(1/ξ + 1), with ξ = τ/α and P = (x/β)^(1/α) (1 − κ cos(θ − μ)).
/// At τ = 0 the last factor is exp(−P).
/// </summary>
internal sealed class ParetoDistribution : ICylindricalDistribution, IAngleDensity, IValueGivenAngle
{
    private readonly double alpha, logBeta, xi, logXi, mu, kappa, logConstant;

    public ParetoDistribution(ReadOnlySpan<double> parameters)
    {
        (alpha, logBeta, xi, mu, kappa) =
            (parameters[0], Math.Log(parameters[1]), parameters[2] / parameters[0], parameters[3], parameters[4]);
        (logXi, logConstant) = (Math.Log(xi), Math.Log((1 - kappa) * (1 + kappa)) / 2 - Circle.LogTwoPi - Math.Log(alpha));
    }

    public double LogDensity(double angle, double value) => LogDensity(Circle.Versine(angle - mu), 0, Math.Log(value), []);

    /// <summary>The log-density from 1 − cos(θ − μ), sin(θ − μ) and log x. It writes the gradient too, if that is wanted.</summary>
    public double LogDensity(double versine, double sine, double logValue, Span<double> gradient)
    {
        // With y = ξP: the decay is log(1 + y) / ξ, the pull its derivative in log P, and the bend its derivative in ξ.
        double t = (logValue - logBeta) / alpha, tilt = 1 - kappa + kappa * versine;
        double power = Math.Exp(t) * tilt, y = xi == 0 ? 0 : xi * power;
        double decay, pull, bend;
        if (y < 1e-4)
        {
            (decay, pull, bend) =
                (power * (1 - y * (0.5 - y * (1.0 / 3 - y / 4))), power / (1 + y), -power * power * (0.5 - y * (2.0 / 3 - 0.75 * y)));
        }
        else
        {
            decay = (y < 1e300 ? Special.Log1P(y) : logXi + t + Math.Log(tilt)) / xi;
            pull = 1 / (xi * (1 + 1 / y));
            bend = (pull - decay) / xi;
        }
        if (!gradient.IsEmpty)
        {
            double inPower = (1 + xi) * pull, inXi = decay + (1 + xi) * bend;
            (gradient[0], gradient[1], gradient[2]) = (t * (inPower - 1) - 1 + xi * inXi, (inPower - 1) / alpha, -inXi / alpha);
            (gradient[3], gradient[4]) =
                (inPower * kappa * sine / tilt, inPower * (1 - versine) / tilt - kappa / ((1 - kappa) * (1 + kappa)));
        }
        return logConstant + t - logValue - (1 + xi) * decay;
    }

    public (double Angle, double Value) Sample(Random random)
    {
        // The angle is wrapped Cauchy; given it, the decay log(1 + ξP) / ξ is exponential.
        double angle = mu + random.NextWrappedCauchy(Math.Atanh(kappa));
        return (angle, ValueAt(angle, random.NextExponential()));
    }

    public double LogAngleDensity(double angle) => logConstant + Math.Log(alpha) - LogTilt(angle);

    public double ConditionalCdf(double angle, double value)
    {
        double logPower = (Math.Log(value) - logBeta) / alpha + LogTilt(angle);
        return -Special.ExpM1(xi == 0 ? -Math.Exp(logPower) : -Special.LogAddExp(0, logXi + logPower) / xi);
    }

    public double ConditionalQuantile(double angle, double probability) => ValueAt(angle, -Special.Log1P(-probability));

    public (double? Mean, double? Deviation) ConditionalMoments(double angle)
    {
        // The moment of order n exists while nτ < 1.
        double tau = alpha * xi, first = LogMoment(alpha), mean = Math.Exp(logBeta - alpha * LogTilt(angle) + first);
        return (tau < 1 ? mean : null, tau < 0.5 ? mean * Math.Sqrt(Special.ExpM1(LogMoment(2 * alpha) - 2 * first)) : null);
    }

    private double LogTilt(double angle) => Math.Log(1 - kappa + kappa * Circle.Versine(angle - mu));

    private double ValueAt(double angle, double decay)
    {
        double logPower = xi == 0 ? Math.Log(decay) : xi * decay + Math.Log(-Special.ExpM1(-xi * decay)) - logXi;
        return Math.Exp(logBeta + alpha * (logPower - LogTilt(angle)));
    }

    // E[Pˢ] = Γ(1 + s) Γ(1/ξ − s) / (Γ(1/ξ) ξˢ). In Stirling's terms nothing cancels as ξ goes to 0.
    private double LogMoment(double s) =>
        s * xi >= 1 ? double.PositiveInfinity
        : xi < 1e-17 ? Special.LogGamma(1 + s)
        : Special.LogGamma(1 + s) + (1 / xi - s) * Special.Log1P(-s * xi) + s + Stirling.At(1 / xi).Value - Stirling.At(1 / xi - s).Value;
}
