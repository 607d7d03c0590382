namespace Cyl.Plugins;

/// <summary>Moment estimates for the sine-skewed models, to start their searches from.</summary>
internal sealed class SkewedPowerStarts
{
    private readonly double topLog, n;
    private readonly PowerSums sums;

    public SkewedPowerStarts(Observations data)
    {
        (topLog, _, LogDeviation) = SampleMoments.OfLogs(data);
        (_, double cos, double sin, _, _) = SampleMoments.Means(data);
        (MeanDirection, ResultantLength) = (Math.Atan2(sin, cos), double.Hypot(cos, sin));
        (sums, n) = (new PowerSums(data, topLog), data.TotalWeight);
    }

    /// <summary>The standard deviation of log x.</summary>
    public double LogDeviation { get; }

    public double MeanDirection { get; }

    public double ResultantLength { get; }

    /// <summary>The α of a Weibull distribution with that deviation, which is π / (√6 α).</summary>
    public double WeibullShape => 1.28 / LogDeviation;

    /// <summary>
    /// The Johnson-Wehrly estimates for x^γ, with β put back on the scale of x for a gamma shape <paramref name="k"/>.
    /// </summary>
    public (double Beta, double Mu, double Kappa) ForPower(double gamma, double k = 1)
    {
        sums.Compute(gamma, 0, 0);
        double cos = 1 - sums.Versine(0) / sums.Power(0), sin = sums.Sine(0) / sums.Power(0),
            length = Math.Min(double.Hypot(cos, sin), 1 - 1e-9);
        double beta = Math.Exp(Math.Log(k * n / (sums.Power(0) * (1 - length * length))) / gamma - topLog);
        return (beta, Math.Atan2(sin, cos), Math.Atanh(length));
    }
}
