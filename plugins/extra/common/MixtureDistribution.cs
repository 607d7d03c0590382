using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = Σ wₖ fₖ(θ, x).</summary>
internal sealed class MixtureDistribution : ICylindricalDistribution
{
    private readonly WeiSSVMDistribution[] parts;
    private readonly double[] weights, logWeights;

    public MixtureDistribution(ReadOnlySpan<double> parameters)
    {
        weights = Mixture.Weights(parameters);
        (logWeights, parts) = (Array.ConvertAll(weights, Math.Log), new WeiSSVMDistribution[weights.Length]);
        for (int k = 0; k < parts.Length; k++, parameters = parameters[Mixture.Width..])
            parts[k] = new WeiSSVMDistribution(parameters[0], parameters[1], parameters[2], parameters[3], parameters[4]);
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
}
