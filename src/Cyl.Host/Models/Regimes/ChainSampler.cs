namespace Cyl.Host.Models.Regimes;

/// <summary>
/// A hidden Markov model whose draws follow its chain. Unlike a plugin it remembers its state, so it serves one thread.
/// </summary>
internal abstract class ChainSampler(Distribution law, Distribution[] states, Func<Random, int> nextState) : IModel
{
    public string Name => law.Model.Name;

    public Support Support => law.Model.Support;

    public IReadOnlyList<Parameter> Parameters => [];

    public IReadOnlyList<Submodel> Submodels => [];

    private Distribution Law => law;

    /// <summary>
    /// Successive draws form one track, from the stationary law on. Any other model is returned as it is.
    /// </summary>
    public static Distribution Of(Distribution law)
    {
        if (RegimesOf(law) is not { Chain: { } chain } regimes)
            return law;
        int state = -1;
        return Of(law, random => state = MixtureLaw.Pick(state < 0 ? regimes.Shares : chain.From(state), random));
    }

    /// <summary>Each draw comes from the state that the function gives next.</summary>
    public static Distribution Of(Distribution law, Func<Random, int> nextState)
    {
        Distribution[] states = ((RegimeModel)law.Model.Plugin).ComponentsOf(RegimesOf(law)!);
        ChainSampler sampler = law.Model.SphereDimension is null
            ? new OnCircle(law, states, nextState)
            : new OnSphere(law, states, nextState);
        return new Model(law.Model.Loaded with { Model = sampler }).At([]);
    }

    /// <summary>Null unless it is a mixture or a chain.</summary>
    public static RegimeParameters? RegimesOf(Distribution law) =>
        (law.Model.Plugin as RegimeModel)?.Layout.Unpack(law.Model.Restriction.Expand(law.Vector));

    private Distribution Next(Random random) => states[nextState(random)];

    private sealed class OnCircle(Distribution law, Distribution[] states, Func<Random, int> nextState)
        : ChainSampler(law, states, nextState), ICylindricalModel, ICylindricalDistribution
    {
        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => this;

        public double LogDensity(double angle, double value) => Law.LogDensity(angle, value);

        public (double Angle, double Value) Sample(Random random) => Next(random).Cylindrical.Sample(random);
    }

    private sealed class OnSphere(Distribution law, Distribution[] states, Func<Random, int> nextState)
        : ChainSampler(law, states, nextState), ISphericalModel, ISphericalDistribution
    {
        public int Dimension => Law.Model.SphereDimension!.Value;

        public ISphericalModel? InDimension(int dimension) => null;

        public ISphericalDistribution At(ReadOnlySpan<double> parameters) => this;

        public double LogDensity(ReadOnlySpan<double> direction, double value) => Law.LogDensity(direction, value);

        public double Sample(Random random, Span<double> direction) => Next(random).Spherical.Sample(random, direction);
    }
}
