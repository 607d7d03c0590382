using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>The sampler and the closed forms.</summary>
internal sealed class KatoShimizuDistribution(IFormula model, ReadOnlySpan<double> parameters)
    : NormalRegressionDistribution(model, parameters)
{
    private readonly TwoHarmonics harmonics =
        TwoHarmonics.Of(parameters[4], parameters[5], parameters[6], parameters[7]);
    private RejectionSampler? angles;
    private double logIntegral = double.NaN;

    public override double LogAngleDensity(double angle)
    {
        if (double.IsNaN(logIntegral))
            logIntegral = harmonics.LogIntegral(out _);
        return harmonics.Exponent(angle) - logIntegral;
    }

    protected override double SampleAngle(Random random)
    {
        angles ??= new RejectionSampler(harmonics.Exponent, harmonics.Bound, -Math.PI, Math.PI);
        return angles.Sample(random);
    }
}
