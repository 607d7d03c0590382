using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = αβ^α x^(α−1) exp(−(βx)^α) · exp(κ cos(θ − μ)) / (2π I₀(κ)).</summary>
public sealed class WeibullVonMises() : IndependentVonMises("Weibull value and an independent von Mises angle")
{
    /// <inheritdoc />
    public override ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
        new Member(parameters[0], parameters[1], parameters[2], parameters[3]);

    /// <inheritdoc />
    public override ILikelihood Prepare(Observations data) => new Likelihood(data);

    /// <inheritdoc />
    public override IEnumerable<double[]> Starts(Observations data)
    {
        // log X has the standard deviation π / (√6 α). A β that keeps every (βx)^α below n cannot overflow.
        (double top, double mean, double deviation) = SampleMoments.OfLogs(data);
        double alpha = 1.28 / deviation, logBeta = Math.Min(-mean - 0.577 / alpha, Math.Log(data.TotalWeight) / alpha) - top;
        (double mu, double kappa) = new VonMisesAngles(data).Start;
        return [[alpha, Math.Exp(logBeta), mu, kappa]];
    }

    private sealed class Member(double alpha, double beta, double mu, double kappa)
        : ICylindricalDistribution, IAngleDensity, IValueGivenAngle
    {
        private readonly double logBeta = Math.Log(beta), logAlpha = Math.Log(alpha), logPeak = VonMisesAngles.LogPeak(kappa);

        public double LogDensity(double angle, double value)
        {
            double logValue = Math.Log(value), logPower = alpha * (logBeta + logValue);
            return LogAngleDensity(angle) + logAlpha + logPower - logValue - Math.Exp(logPower);
        }

        public (double Angle, double Value) Sample(Random random) =>
            (mu + random.NextVonMises(kappa), Math.Exp(Math.Log(random.NextExponential()) / alpha - logBeta));

        public double LogAngleDensity(double angle) => logPeak - kappa * Circle.Versine(angle - mu);

        public double ConditionalCdf(double angle, double value) => GammaLaw.Cdf(1, alpha * (logBeta + Math.Log(value)));

        public double ConditionalQuantile(double angle, double probability) =>
            Math.Exp(GammaLaw.LogQuantile(1, probability) / alpha - logBeta);

        public (double? Mean, double? Deviation) ConditionalMoments(double angle)
        {
            double mean = Math.Exp(GammaLaw.LogMoment(1, 1 / alpha) - logBeta);
            return (mean, mean * GammaLaw.Variation(1, 1 / alpha));
        }
    }

    private sealed class Likelihood(Observations data) : ILikelihood
    {
        private readonly VonMisesAngles angles = new(data);
        private readonly (double Top, double Mean, double) logs = SampleMoments.OfLogs(data);

        public int DerivativeOrder => 2;

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            // With t = α log βx: the sums of eᵗ, t eᵗ and t² eᵗ.
            double alpha = parameters[0], logBeta = Math.Log(parameters[1]), n = data.TotalWeight;
            Span<double> sums = stackalloc double[3];
            data.Sum(sums, (start, count, totals) =>
            {
                ReadOnlySpan<double> logValues = data.LogValues;
                for (int row = start; row < start + count; row++)
                {
                    double t = alpha * (logBeta + logValues[row]), power = data.Weight(row) * Math.Exp(t);
                    (totals[0], totals[1], totals[2]) = (totals[0] + power, totals[1] + t * power, totals[2] + t * t * power);
                }
            });
            double sumOfT = n * alpha * (logBeta + logs.Top + logs.Mean), ofAngles = angles.Evaluate(parameters, gradient, hessian);
            if (!gradient.IsEmpty)
                (gradient[0], gradient[1]) = (n + sumOfT - sums[1], alpha * (n - sums[0]));
            if (!hessian.IsEmpty)
            {
                (hessian[0], hessian[5]) = (sumOfT - sums[1] - sums[2], -alpha * alpha * sums[0]);
                hessian[1] = hessian[4] = alpha * (n - sums[0] - sums[1]);
            }
            return ofAngles + n * (Math.Log(alpha) - logs.Top - logs.Mean) + sumOfT - sums[0];
        }
    }
}
