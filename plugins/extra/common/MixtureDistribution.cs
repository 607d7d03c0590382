using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = Σ wₖ fₖ(θ, x).</summary>
internal sealed class MixtureDistribution : ICylindricalDistribution, IAngleDensity, IValueGivenAngle
{
    private readonly WeiSSVMDistribution[] parts;
    private readonly double[] weights, logWeights;

    public MixtureDistribution(ReadOnlySpan<double> parameters)
    {
        weights = Mixture.Weights(parameters);
        (logWeights, parts) = (Array.ConvertAll(weights, Math.Log), new WeiSSVMDistribution[weights.Length]);
        for (int k = 0; k < parts.Length; k++, parameters = parameters[Mixture.Width..])
            parts[k] = new WeiSSVMDistribution(parameters[..Mixture.Width]);
    }

    public int Count => parts.Length;

    /// <summary>log wₖ fₖ(θ, x).</summary>
    public double LogPart(int k, double angle, double value) => logWeights[k] + parts[k].LogDensity(angle, value);

    public double LogDensity(double angle, double value)
    {
        double sum = LogPart(0, angle, value);
        for (int k = 1; k < parts.Length; k++)
            sum = Special.LogAddExp(sum, LogPart(k, angle, value));
        return sum;
    }

    public (double Angle, double Value) Sample(Random random)
    {
        int k = 0;
        for (double rest = random.NextDouble(); k < parts.Length - 1 && rest >= weights[k]; k++)
            rest -= weights[k];
        return parts[k].Sample(random);
    }

    public double LogAngleDensity(double angle) =>
        parts.Select((part, k) => logWeights[k] + part.LogAngleDensity(angle)).Aggregate(Special.LogAddExp);

    public double ConditionalCdf(double angle, double value) => Cdf(Given(angle), angle, value);

    public double ConditionalQuantile(double angle, double probability)
    {
        // It lies between the components' quantiles.
        (double Share, WeiSSVMDistribution Part)[] given = Given(angle);
        double[] logs = Array.ConvertAll(given, one => Math.Clamp(Math.Log(one.Part.ConditionalQuantile(angle, probability)), -745, 710));
        return Math.Exp(Bisection.Solve(log => Cdf(given, angle, Math.Exp(log)), probability, logs.Min(), logs.Max()));
    }

    public (double? Mean, double? Deviation) ConditionalMoments(double angle)
    {
        // The variance within the components and that between them, relative to the mean so that no square overflows.
        var given = Array.ConvertAll(Given(angle), one => (one.Share, Moments: one.Part.ConditionalMoments(angle)));
        double mean = given.Sum(one => one.Share * one.Moments.Mean!.Value);
        double variation =
            given.Sum(one => one.Share * Math.Pow(double.Hypot(one.Moments.Deviation!.Value, one.Moments.Mean!.Value - mean) / mean, 2));
        return (mean, mean * Math.Sqrt(variation));
    }

    private static double Cdf((double Share, WeiSSVMDistribution Part)[] given, double angle, double value) =>
        Math.Min(1, given.Sum(one => one.Share * one.Part.ConditionalCdf(angle, value)));

    // The components that have a share at an angle. Where the density of the angle is zero, their weights serve.
    private (double Share, WeiSSVMDistribution Part)[] Given(double angle)
    {
        double total = LogAngleDensity(angle);
        double Share(int k) => double.IsFinite(total) ? Math.Exp(logWeights[k] + parts[k].LogAngleDensity(angle) - total) : weights[k];
        return [.. parts.Select((part, k) => (Share: Share(k), part)).Where(one => one.Share > 0)];
    }
}
