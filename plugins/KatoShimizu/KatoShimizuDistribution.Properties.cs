using Cyl.Numerics;

namespace Cyl.Plugins;

internal sealed partial class KatoShimizuDistribution : NormalRegressionForms, IAngleDensity
{
    public double LogAngleDensity(double angle) => logConstant + Math.Log(sigma) + Circle.LogTwoPi / 2 + harmonics.Exponent(angle);

    protected override (double Mean, double Deviation) NormalAt(double angle) => (MeanAt(angle), sigma);
}
