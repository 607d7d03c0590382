using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>The von Mises factor of a model with four parameters, of which μ and κ are the last two.</summary>
internal sealed class VonMisesAngles
{
    private const int Mu = 2, Kappa = 3, Size = 4;

    private readonly double n, meanDirection, variance;

    public VonMisesAngles(Observations data)
    {
        (_, double cos, double sin, _, _) = SampleMoments.Means(data);
        (n, meanDirection) = (data.TotalWeight, Math.Atan2(sin, cos));

        // 1 − R̄ from its own sum, since the difference cancels for concentrated angles.
        Span<double> total = stackalloc double[1];
        data.Sum(total, (start, count, sums) =>
        {
            for (int row = start; row < start + count; row++)
                sums[0] += data.Weight(row) * Circle.Versine(data.Angles[row] - meanDirection);
        });
        variance = total[0] / n;
    }

    /// <summary>The estimate of μ, and an approximation to that of κ.</summary>
    public (double Mu, double Kappa) Start => (meanDirection,
        Math.Max(1 - variance, 0) * (2 - (1 - variance) * (1 - variance)) / Math.Max(variance * (2 - variance), 1e-12));

    /// <summary>The log-density at the mode.</summary>
    public static double LogPeak(double kappa) => -Circle.LogTwoPi - Special.LogBesselI0Scaled(kappa);

    /// <summary>
    /// Returns the angles' log-likelihood, clears the Hessian, and writes the derivatives in μ and κ.
    /// </summary>
    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double d = meanDirection - parameters[Mu];
        double kappa = parameters[Kappa];
        double length = 1 - variance;
        double ratio = Special.BesselRatio(kappa);
        double versine = variance + length * Circle.Versine(d), sine = length * Math.Sin(d);
        if (!gradient.IsEmpty)
            (gradient[Mu], gradient[Kappa]) = (n * kappa * sine, n * (1 - ratio - versine));
        if (!hessian.IsEmpty)
        {
            // A′(κ) = 1 − A/κ − A², which cancels at large κ.
            double derivative = kappa < 1e-8 ? 0.5
                : kappa > 1e4 ? (0.5 + 0.25 / kappa) / (kappa * kappa)
                : 1 - ratio / kappa - ratio * ratio;
            hessian.Clear();
            (hessian[Mu * Size + Mu], hessian[Kappa * Size + Kappa]) = (-n * kappa * (1 - versine), -n * derivative);
            hessian[Mu * Size + Kappa] = hessian[Kappa * Size + Mu] = n * sine;
        }
        return n * (LogPeak(kappa) - kappa * versine);
    }
}
