namespace Cyl.Plugins;

/// <summary>
/// A weighted sum of two or three WeiSSVMs. The parameters are the five of each component, then the first one's weight, then, with
/// three, the second one's share of the rest: so the weights stay in a box. Components are reported by falling weight.
/// </summary>
public abstract class Mixture : ICylindricalModel, IFastLikelihood, IStartingValues, ISearchLimits, IFitGuard, ICanonicalForm
{
    internal const int Alpha = 0, Beta = 1, Mu = 2, Kappa = 3, Lambda = 4, Width = 5;

    private readonly int components;

    private protected Mixture(int components, string smaller)
    {
        this.components = components;
        Parameters =
        [
            .. Enumerable.Range(1, components).SelectMany(k => new[]
            {
                Parameter.Positive($"alpha{k}"),
                Parameter.Rate($"beta{k}"),
                Parameter.Angle($"mu{k}"),
                Parameter.Amplitude($"kappa{k}", phase: $"mu{k}", negates: [$"lambda{k}"]),
                Parameter.Between($"lambda{k}", -1, 1),
            }),
            .. Enumerable.Range(1, components - 1)
                .Select(k => Parameter.Between(k == 1 ? "weight1" : "share2", 0, 1, includesLower: false)),
        ];

        // The last component gets no weight. A copy of the first stands in for it, since that suits the data's scale.
        int last = Width * (components - 1);
        Constraint[] constraints =
            [Constraint.Fix(Parameters[^1].Name, 1), .. Parameters.Skip(last).Take(Width).Select(p => Constraint.Drop(p.Name, 1))];
        double[] Embed(double[] p) => [.. p[..last], .. p[..Width], .. p[last..], 1];
        Submodels = [new(smaller, constraints) { IsPlugin = true, Reference = TestReference.BootstrapOnly, Embed = Embed }];
    }

    /// <inheritdoc />
    public string Name => GetType().Name;

    /// <inheritdoc />
    public string Description => $"Mixture of {(components == 2 ? "two" : "three")} WeiSSVMs, for data with several regimes";

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels { get; }

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new MixtureDistribution(parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new MixtureLikelihood(data, components);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data) => MixtureStarts.Of(data, components);

    /// <inheritdoc />
    public void Narrow(Observations data, Span<double> lower, Span<double> upper)
    {
        // The likelihood has no top where a component collapses, so the search is stopped early on that way.
        double sharpest = 1e4 / SampleMoments.OfLogs(data).Deviation;
        for (int k = 0; k < components; k++)
            (upper[k * Width + Alpha], upper[k * Width + Kappa]) = (sharpest, 15);
    }

    /// <inheritdoc />
    public string? Objection(ReadOnlySpan<double> parameters, Observations data) =>
        MixtureGuard.Objection(new MixtureDistribution(parameters), data);

    /// <inheritdoc />
    public void Canonicalize(Span<double> parameters)
    {
        double[] weights = Weights(parameters), old = parameters.ToArray();
        int[] order = [.. Enumerable.Range(0, components).OrderByDescending(k => weights[k])];
        if (order.SequenceEqual(Enumerable.Range(0, components)))
            return;
        for (int k = 0; k < components; k++)
            old.AsSpan(order[k] * Width, Width).CopyTo(parameters[(k * Width)..]);
        Shares(Array.ConvertAll(order, k => weights[k])).CopyTo(parameters[(components * Width)..]);
    }

    /// <summary>The components' weights.</summary>
    internal static double[] Weights(ReadOnlySpan<double> parameters) => parameters.Length == 2 * Width + 1
        ? [parameters[^1], 1 - parameters[^1]]
        : [parameters[^2], (1 - parameters[^2]) * parameters[^1], (1 - parameters[^2]) * (1 - parameters[^1])];

    /// <summary>The parameters that give these weights.</summary>
    internal static double[] Shares(double[] weights) =>
        weights.Length == 2 ? [weights[0]] : [weights[0], weights[2] == 0 ? 1 : weights[1] / (weights[1] + weights[2])];
}
