using Cyl.Numerics;

namespace Cyl.Plugins;

internal sealed partial class GGSSVMDistribution : SkewedPowerForms
{
    protected override (double K, double Gamma, double LogBeta, double Mu, double Lambda, Tilt Tilt) Shape =>
        (k, gamma, logBeta, mu, lambda, tilt);
}
