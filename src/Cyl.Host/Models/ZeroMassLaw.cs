namespace Cyl.Host.Models;

/// <summary>
/// A value of exactly 0, which has no angle, with some probability; otherwise a row of another law. The density at 0 is
/// that probability.
/// </summary>
internal sealed class ZeroMassLaw(double zero, ICylindricalDistribution rest) : ICylindricalDistribution
{
    public double Zero => zero;

    public ICylindricalDistribution Rest => rest;

    public double LogDensity(double angle, double value) =>
        value == 0 ? Math.Log(zero) : Numerics.Special.Log1P(-zero) + rest.LogDensity(angle, value);

    public (double Angle, double Value) Sample(Random random) =>
        random.NextDouble() < zero ? (0, 0) : rest.Sample(random);
}
