using Cyl.Host.Plugins;

namespace Cyl.Tests;

/// <summary>A model with a single member, for laws whose properties are known.</summary>
internal sealed class Formula(Support support, ICylindricalDistribution member) : ICylindricalModel
{
    public string Name => "Formula";

    public Support Support => support;

    public IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Positive("unused")];

    public IReadOnlyList<Submodel> Submodels => [];

    public static Distribution Of(Support support, ICylindricalDistribution member) =>
        new Model(new LoadedPlugin(new Formula(support, member), "test", ModelSource.User)).At([1]);

    /// <summary>A uniform angle with an independent value. Without a sampler, the quadrature has no hints.</summary>
    public static DistributionProperties OfValue(
        Support support, Func<double, double> logDensity, Func<Random, double>? draw = null) =>
        new(Of(support, new Member((_, value) => logDensity(value) - Math.Log(Math.Tau), random =>
            (Math.Tau * random.NextDouble(), draw?.Invoke(random) ?? throw new NotSupportedException("no sampler")))));

    /// <summary>The same density and sampler, with the closed forms hidden and the log-density shifted.</summary>
    public static Distribution Plain(Distribution law, double shift = 0) => Of(
        law.Model.Support, new Member((angle, value) => law.LogDensity(angle, value) + shift, law.Cylindrical.Sample));

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => member;

    internal sealed class Member(Func<double, double, double> logDensity, Func<Random, (double, double)> draw)
        : ICylindricalDistribution
    {
        public double LogDensity(double angle, double value) => logDensity(angle, value);

        public (double Angle, double Value) Sample(Random random) => draw(random);
    }
}
