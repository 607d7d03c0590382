using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// f(θ, x) = αβ^α / Z(κ) · (1 + λ′θ) · x^(α−1) · exp(−(βx)^α (1 − tanh κ θ′μ)), where Z is the integral of
/// 1 / (1 − tanh κ θ′μ) over the sphere.
/// </summary>
internal sealed class WeiSSFVMLDistribution : ISphericalDistribution
{
    private readonly double alpha, logBeta, logConstant;
    private readonly double[] mu, lambda, angles;
    private readonly Tilt tilt;
    private RejectionSampler? distances;

    public WeiSSFVMLDistribution(SphereChart chart, ReadOnlySpan<double> parameters)
    {
        (alpha, logBeta, tilt) =
            (parameters[SphereChart.Alpha], Math.Log(parameters[SphereChart.Beta]), new Tilt(parameters[chart.Kappa]));
        (mu, lambda, angles) = (new double[chart.Dimension],
            new double[chart.Dimension], parameters[SphereChart.Mu..chart.Kappa].ToArray());
        chart.ToVectors(parameters, mu, lambda);
        logConstant = Math.Log(alpha) - LogZ(chart.Dimension, tilt.Kappa).Value;
    }

    /// <summary>
    /// log Z with its derivatives in κ: the area of the equator of μ, times an integral over the distance from μ.
    /// </summary>
    public static TiltIntegral LogZ(int dimension, double kappa)
    {
        var integral = TiltIntegral.At(1, kappa, dimension - 2);
        double half = (dimension - 1) / 2.0;
        return integral with
        {
            Value = integral.Value + Circle.LogTwoPi + half * Math.Log(Math.PI) - Special.LogGamma(half),
        };
    }

    public double LogDensity(ReadOnlySpan<double> direction, double value)
    {
        // Half the squared chord is 1 − θ′μ, without cancellation.
        double versine = 0;
        for (int axis = 0; axis < mu.Length; axis++)
            versine += (direction[axis] - mu[axis]) * (direction[axis] - mu[axis]) / 2;
        double logValue = Math.Log(value), logPower = alpha * (logBeta + logValue),
            skew = Math.Max(1 + SphereChart.Dot(lambda, direction), 0);
        return logConstant + Math.Log(skew) + logPower - logValue
            - Math.Exp(logPower + Math.Log(tilt.Minimum + tilt.Tanh * versine));
    }

    public double Sample(Random random, Span<double> direction)
    {
        // The distance d from μ, then a uniform bearing that the skew may reverse; given those, (βX)^α times the tilt
        // is exponential.
        distances ??= new RejectionSampler(d => LogSinePower(d) - tilt.LogAt(d), LogBound, 0, Math.PI);
        double distance = distances.Sample(random), length;
        direction[0] = 0;
        do
        {
            foreach (ref double coordinate in direction[1..])
                coordinate = random.NextNormal();
            length = Math.Sqrt(SphereChart.Dot(direction, direction));
        }
        while (length == 0);
        SphereChart.Turn(angles, direction);
        double across = Math.Sin(distance) / length;
        if (2 * random.NextDouble() >= 1 + across * SphereChart.Dot(lambda, direction))
            across = -across;
        for (int axis = 0; axis < mu.Length; axis++)
            direction[axis] = Math.Cos(distance) * mu[axis] + across * direction[axis];
        return Math.Exp((Math.Log(random.NextExponential()) - tilt.LogAt(distance)) / alpha - logBeta);
    }

    private double LogBound(double from, double to) =>
        LogSinePower(Math.Clamp(Math.PI / 2, from, to)) - tilt.LogAt(from);

    private double LogSinePower(double d) => mu.Length == 2 ? 0 : (mu.Length - 2) * Math.Log(Math.Sin(d));
}
