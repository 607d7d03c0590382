using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = αβ^α x^(α−1) exp(−(βx)^α) · exp(κ cos(θ − μ)) / (2π I₀(κ)).</summary>
public sealed class WeibullVonMises() : IndependentVonMises("Weibull value and an independent von Mises angle")
{
    private protected override Term LogValueDensity(Term value, Term alpha, Term beta)
    {
        Term power = Pow(beta * value, alpha);
        return Log(alpha * power / value) - power;
    }

    /// <inheritdoc />
    public override ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters);

    /// <inheritdoc />
    public override IEnumerable<double[]> Starts(Observations data)
    {
        // log X has the standard deviation π / (√6 α). A β that keeps every (βx)^α below n cannot overflow.
        (double largestLog, double mean, double deviation) = SampleMoments.OfLogs(data);
        double alpha = 1.28 / deviation;
        double logBeta = Math.Min(-mean - 0.577 / alpha, Math.Log(data.TotalWeight) / alpha) - largestLog;
        (double mu, double kappa) = new VonMisesAngles(data).Start;
        return [[alpha, Math.Exp(logBeta), mu, kappa]];
    }

    private sealed class Member(IFormula model, ReadOnlySpan<double> parameters)
        : Product(model, parameters), IValueGivenAngle
    {
        public double ConditionalCdf(double angle, double value) =>
            GammaLaw.Cdf(1, Alpha * (LogBeta + Math.Log(value)));

        public double ConditionalQuantile(double angle, double probability) =>
            Math.Exp(GammaLaw.LogQuantile(1, probability) / Alpha - LogBeta);

        public (double? Mean, double? Deviation) ConditionalMoments(double angle)
        {
            double mean = Math.Exp(GammaLaw.LogMoment(1, 1 / Alpha) - LogBeta);
            return (mean, mean * GammaLaw.Variation(1, 1 / Alpha));
        }

        protected override double SampleValue(Random random) =>
            Math.Exp(Math.Log(random.NextExponential()) / Alpha - LogBeta);
    }
}
