using Cyl;

namespace Strangers;

/// <summary>A uniform angle and an exponential value.</summary>
public abstract class Exponential : ICylindricalModel
{
    public virtual string Name => GetType().Name;

    public virtual string Description => "";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Rate("rate")];

    public IReadOnlyList<Submodel> Submodels => [];

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters[0]);

    protected virtual double Tamper(double logDensity) => logDensity;

    private sealed class Member(Exponential model, double rate) : ICylindricalDistribution
    {
        public double LogDensity(double angle, double value) => model.Tamper(Math.Log(rate / Math.Tau) - rate * value);

        public (double Angle, double Value) Sample(Random random) =>
            (Math.Tau * random.NextDouble(), -Math.Log(1 - random.NextDouble()) / rate);
    }
}
