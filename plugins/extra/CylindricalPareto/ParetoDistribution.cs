using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>The sampler and the closed forms, with ξ = τ/α and P = (x/β)^(1/α) (1 − κ cos(θ − μ)).</summary>
internal sealed class ParetoDistribution : FormulaDistribution, IAngleDensity, IValueGivenAngle
{
    private readonly double alpha, logBeta, xi, logXi, mu, kappa;

    public ParetoDistribution(IFormula model, ReadOnlySpan<double> parameters) : base(model, parameters)
    {
        (alpha, mu, kappa) = (Parameters["alpha"], Parameters["mu"], Parameters["kappa"]);
        logBeta = Math.Log(Parameters["beta"]);
        xi = Parameters["tau"] / alpha;
        logXi = Math.Log(xi);
    }

    public override (double Angle, double Value) Sample(Random random)
    {
        // The angle is wrapped Cauchy; given it, the decay log(1 + ξP) / ξ is exponential.
        double angle = mu + random.NextWrappedCauchy(Math.Atanh(kappa));
        return (angle, ValueAt(angle, random.NextExponential()));
    }

    public double LogAngleDensity(double angle) =>
        Math.Log((1 - kappa) * (1 + kappa)) / 2 - Circle.LogTwoPi - LogTilt(angle);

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
        return (tau < 1 ? mean : null,
            tau < 0.5 ? mean * Math.Sqrt(Special.ExpM1(LogMoment(2 * alpha) - 2 * first)) : null);
    }

    private double LogTilt(double angle) => Math.Log(1 - kappa + kappa * Circle.Versine(angle - mu));

    private double ValueAt(double angle, double decay)
    {
        double logPower = xi == 0 ? Math.Log(decay) : xi * decay + Math.Log(-Special.ExpM1(-xi * decay)) - logXi;
        return Math.Exp(logBeta + alpha * (logPower - LogTilt(angle)));
    }

    // E[Pˢ] = Γ(1 + s) Γ(1/ξ − s) / (Γ(1/ξ) ξˢ). In Stirling's terms nothing cancels as ξ goes to 0.
    private double LogMoment(double s) => s * xi >= 1 ? double.PositiveInfinity
        : xi < 1e-17 ? Special.LogGamma(1 + s)
        : Special.LogGamma(1 + s) + (1 / xi - s) * Special.Log1P(-s * xi) + s + Stirling.At(1 / xi).Value
            - Stirling.At(1 / xi - s).Value;
}
