using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>The closed forms of a model whose value, given the angle, is normal.</summary>
internal abstract class NormalRegressionForms : IValueGivenAngle
{
    public double ConditionalCdf(double angle, double value)
    {
        (double mean, double deviation) = NormalAt(angle);
        return NormalLaw.Cdf((value - mean) / deviation);
    }

    public double ConditionalQuantile(double angle, double probability)
    {
        (double mean, double deviation) = NormalAt(angle);
        return mean + deviation * NormalLaw.Quantile(probability);
    }

    public (double? Mean, double? Deviation) ConditionalMoments(double angle) => NormalAt(angle);

    protected abstract (double Mean, double Deviation) NormalAt(double angle);
}
