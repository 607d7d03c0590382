using Cyl.Numerics;

namespace Cyl.Plugins;

internal sealed partial class JohnsonWehrlyDistribution : SkewedPowerForms
{
    protected override (double K, double Gamma, double LogBeta, double Mu, double Lambda, Tilt Tilt) Shape =>
        (1, 1, Math.Log(beta), mu, 0, tilt);
}
