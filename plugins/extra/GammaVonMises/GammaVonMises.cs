using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = β^α x^(α−1) exp(−βx) / Γ(α) · exp(κ cos(θ − μ)) / (2π I₀(κ)).</summary>
public sealed class GammaVonMises()
    : IndependentVonMises("Gamma value and an independent von Mises angle, as in movement ecology"), IFastLikelihood
{
    private protected override Term LogValueDensity(Term value, Term alpha, Term beta)
    {
        // Measured from the mean, nothing cancels at a large α.
        Term u = Log(beta * value / alpha);
        return Computed(Stirling.Of, alpha) - alpha * (ExpM1(u) - u) - Log(value);
    }

    /// <inheritdoc />
    public override ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new Likelihood(data);

    /// <inheritdoc />
    public override IEnumerable<double[]> Starts(Observations data) => [new Likelihood(data).Start()];

    // y − 1 − log y at y = eᵘ. In these terms nothing cancels at a large α.
    private static double Excess(double u) => Special.ExpM1(u) - u;

    private sealed class Member(IFormula model, ReadOnlySpan<double> parameters)
        : Product(model, parameters), IValueGivenAngle
    {
        public double ConditionalCdf(double angle, double value) => GammaLaw.Cdf(Alpha, LogBeta + Math.Log(value));

        public double ConditionalQuantile(double angle, double probability) =>
            Math.Exp(GammaLaw.LogQuantile(Alpha, probability) - LogBeta);

        public (double? Mean, double? Deviation) ConditionalMoments(double angle) =>
            (Alpha / Parameters["beta"], Math.Sqrt(Alpha) / Parameters["beta"]);

        protected override double SampleValue(Random random) => Math.Exp(random.NextLogGamma(Alpha) - LogBeta);
    }

    // From the sufficient statistics.
    private sealed class Likelihood : ILikelihood
    {
        private readonly VonMisesAngles angles;

        // The gap is the log of the mean less the mean of the logs.
        private readonly double n, meanLog, gap;

        public Likelihood(Observations data)
        {
            (double largestLog, double mean, _) = SampleMoments.OfLogs(data);
            (angles, n, meanLog) = (new VonMisesAngles(data), data.TotalWeight, largestLog + mean);
            Span<double> total = stackalloc double[1];
            data.Sum(total, (start, count, sums) =>
            {
                for (int row = start; row < start + count; row++)
                    sums[0] += data.Weight(row) * Excess(data.LogValues[row] - meanLog);
            });
            gap = Special.Log1P(total[0] / n);
        }

        public int DerivativeOrder => 2;

        public double[] Start()
        {
            // log α − ψ(α) = gap, by the first two terms of its series.
            double alpha = (1 + Math.Sqrt(1 + 4 * gap / 3)) / Math.Max(4 * gap, 1e-30);
            return [alpha, alpha * Math.Exp(-meanLog - gap), angles.Start.Mu, angles.Start.Kappa];
        }

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            double alpha = parameters[0], u = meanLog + gap + Math.Log(parameters[1]) - Math.Log(alpha);
            (double constant, double derivative, double curvature) = Stirling.At(alpha);
            double ofAngles = angles.Evaluate(parameters, gradient, hessian);
            double inShape = n * alpha * (derivative + u - gap);
            if (!gradient.IsEmpty)
                (gradient[0], gradient[1]) = (inShape, -n * alpha * Special.ExpM1(u));
            if (!hessian.IsEmpty)
            {
                (hessian[0], hessian[5]) = (inShape + n * alpha * (alpha * curvature - 1), -n * alpha * Math.Exp(u));
                hessian[1] = hessian[4] = n * alpha;
            }
            return ofAngles + n * (constant - alpha * (Excess(u) + gap) - meanLog);
        }
    }
}
