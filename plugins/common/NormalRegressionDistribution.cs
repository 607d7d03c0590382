using Cyl.Numerics;

namespace Cyl.Plugins;

/// <summary>
/// A distribution whose value, given the angle, is normal with the mean μ + λ cos(θ − ν) and the deviation σ.
/// </summary>
internal abstract class NormalRegressionDistribution(IFormula model, ReadOnlySpan<double> parameters)
    : FormulaDistribution(model, parameters), IAngleDensity, IValueGivenAngle
{
    private readonly double mu = parameters[0], sigma = parameters[1], lambda = parameters[2], nu = parameters[3];

    public abstract double LogAngleDensity(double angle);

    public override (double Angle, double Value) Sample(Random random)
    {
        double angle = SampleAngle(random);
        return (angle, MeanAt(angle) + sigma * random.NextNormal());
    }

    public double ConditionalCdf(double angle, double value) => NormalLaw.Cdf((value - MeanAt(angle)) / sigma);

    public double ConditionalQuantile(double angle, double probability) =>
        MeanAt(angle) + sigma * NormalLaw.Quantile(probability);

    public (double? Mean, double? Deviation) ConditionalMoments(double angle) => (MeanAt(angle), sigma);

    protected abstract double SampleAngle(Random random);

    private double MeanAt(double angle) => mu + lambda * Math.Cos(angle - nu);
}
