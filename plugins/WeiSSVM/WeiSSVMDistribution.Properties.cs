using Cyl.Numerics;

namespace Cyl.Plugins;

internal sealed partial class WeiSSVMDistribution : SkewedPowerForms
{
    protected override (double K, double Gamma, double LogBeta, double Mu, double Lambda, Tilt Tilt) Shape =>
        (1, alpha, logBeta, mu, lambda, tilt);
}
