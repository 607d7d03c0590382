using Cyl.Numerics;

namespace Cyl.Plugins;

internal sealed partial class MardiaSuttonDistribution : NormalRegressionForms, IAngleDensity
{
    public double LogAngleDensity(double angle) =>
        logConstant + Math.Log(sigma) + Circle.LogTwoPi / 2 - kappa1 * Circle.Versine(angle - mu1);

    protected override (double Mean, double Deviation) NormalAt(double angle) => (MeanAt(angle), sigma);
}
