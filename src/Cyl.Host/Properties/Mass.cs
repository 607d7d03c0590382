using Cyl.Host.Utilities;

namespace Cyl.Host.Properties;

/// <summary>The integral of a density, and how far its log may be off through the integration alone.</summary>
internal readonly record struct Mass(double Value, double Margin)
{
    /// <summary>Whether the integration is good enough to show a constant that is off by 2%.</summary>
    public bool IsSharp => Margin < 0.018;

    /// <summary>The error in the log-density that the integration proves.</summary>
    public double ProvenError => Math.Abs(Math.Log(Value)) > Margin ? Math.Abs(Math.Log(Value)) : 0;

    public static Mass Of(Distribution distribution, Random random, CancellationToken cancellation)
    {
        if (distribution.Model.SphereDimension is null)
        {
            MassEstimate quadrature = new DistributionProperties(distribution).TotalMass();
            double rough = quadrature.RelativeError < 0.01
                ? 0.005 + 10 * quadrature.RelativeError
                : double.PositiveInfinity;
            return new Mass(quadrature.Value, quadrature.IsAccurate ? 2e-6 : rough);
        }
        (double value, double error) = SampledMass.Of(distribution, random, cancellation);
        return new Mass(value, error < 0.05 ? 5.5 * error : double.PositiveInfinity);
    }

    public override string ToString() =>
        double.IsInfinity(Value) ? "infinity"
        : Margin > 1e-3 || ProvenError > 0.01 ? Text.Invariant($"{Value:G4}")
        : Text.Invariant($"{Value:G7}");
}
