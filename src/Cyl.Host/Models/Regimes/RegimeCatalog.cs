using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regimes;

/// <summary>
/// The mixtures and chains of a catalog's models. Each is built when first asked for, and only once. Safe to share.
/// </summary>
internal sealed class RegimeCatalog
{
    private readonly Dictionary<string, Model> built = [];

    /// <summary>
    /// The claim that a mixture or a chain contains one with a component less, or that a chain contains its mixture.
    /// </summary>
    public static NestedPair Nesting(Model smaller, Model larger)
    {
        var regimes = (RegimeModel)larger.Plugin;
        RegimeLayout layout = regimes.Layout;
        RegimeLayout? below = (smaller.Plugin as RegimeModel)?.Layout;
        double[] Embed(double[] free)
        {
            double[] all = smaller.Restriction.Expand(free);
            RegimeParameters found = below?.Unpack(all) ?? RegimeParameters.Single(all);
            return larger.Restriction.Reduce(layout.Pack(found.Count < layout.Count ? found.WithDuplicate() : found));
        }

        // The spare component's parameters are identified only under the alternative, so no χ² law applies.
        Constraint[] constraints = layout.IsChain
            ? Alike(regimes, below)
            : [Constraint.Fix(regimes.Parameters[layout.FirstSlope - 1].Name, 1)];
        var declaration = new Submodel(smaller.Name, constraints)
        {
            IsPlugin = true,
            Reference = TestReference.BootstrapOnly,
            Embed = Embed,
        };
        return new NestedPair(smaller, larger, declaration);
    }

    /// <summary>With one component, that is the model itself.</summary>
    /// <exception cref="InputException">The component is itself a mixture.</exception>
    public Model Get(Model component, bool isChain, int count)
    {
        if (count == 1)
            return component;
        string name = RegimeName.Of(component.Name, isChain, count);
        if (component.Plugin is RegimeModel inner)
        {
            throw new InputException(
                $"'{name}': {component.Name} is a mixture already, and the data could not tell which of its parts "
                    + $"belong together. Use {RegimeName.Of(inner.Component.Name, isChain, count)} with more of them.");
        }
        lock (built)
        {
            if (!built.TryGetValue(name, out Model? model))
                built[name] = model = RegimeModel.Build(component, isChain, count);
            return model;
        }
    }

    /// <summary>The nestings in a mixture or a chain of those with fewer components, or without the chain.</summary>
    public List<NestedPair> Fewer(Model model)
    {
        if (model.Plugin is not RegimeModel { Layout: var layout, Component: var component })
            return [];
        List<NestedPair> pairs = [Nesting(Get(component, layout.IsChain, layout.Count - 1), model)];
        if (layout.IsChain)
            pairs.Add(Nesting(Get(component, isChain: false, layout.Count), model));
        return pairs;
    }

    /// <summary>
    /// The nesting in a named mixture of the one with a component less, under its own name if it has one.
    /// </summary>
    public NestedPair InNamed(Model mixture, List<Model> named)
    {
        int count = ((RegimeModel)mixture.Plugin).Layout.Count - 1;
        bool IsSmaller(Model model) =>
            model.Component == mixture.Component && ((RegimeModel)model.Plugin).Layout.Count == count;
        return Nesting(named.Find(IsSmaller) ?? Get(mixture.Component!, isChain: false, count), mixture);
    }

    /// <summary>A nesting between two models, as one between their mixtures or chains of the same size.</summary>
    public NestedPair InEachComponent(NestedPair inner, Model larger)
    {
        var regimes = (RegimeModel)larger.Plugin;
        RegimeLayout layout = regimes.Layout;
        Model smaller = Get(inner.Smaller, layout.IsChain, layout.Count);
        double[] Embed(double[] free)
        {
            int width = inner.Smaller.Parameters.Count;
            IEnumerable<double> Component(int k) => inner.Embed(free[(k * width)..((k + 1) * width)]);
            return [.. Enumerable.Range(0, layout.Count).SelectMany(Component), .. free[(layout.Count * width)..]];
        }

        Constraint In(int k, Constraint constraint) => constraint switch
        {
            { TiedTo: { } target } =>
                Constraint.Tie(regimes.NameIn(k, constraint.Parameter), regimes.NameIn(k, target)),
            { DropsOut: true } => Constraint.Drop(regimes.NameIn(k, constraint.Parameter), constraint.Value),
            _ => Constraint.Fix(regimes.NameIn(k, constraint.Parameter), constraint.Value),
        };

        // An edge in every component is several edges, whose law depends on the information.
        var declaration = new Submodel(smaller.Name, [.. Enumerable.Range(0, layout.Count)
            .SelectMany(k => inner.Declaration.Constraints.Select(one => In(k, one)))])
        {
            IsPlugin = true,
            Reference = inner.Declaration.Reference == TestReference.ChiSquare
                ? TestReference.ChiSquare
                : TestReference.BootstrapOnly,
            Embed = Embed,
        };
        return new NestedPair(smaller, larger, declaration) { IsInEachComponent = true };
    }

    // The last state repeats the first. Or, with as many components as states, all rows of the matrix are equal, which
    // no tie says.
    private static Constraint[] Alike(RegimeModel chain, RegimeLayout? below) => below?.Count == chain.Layout.Count
        ? [Constraint.Tie("each row of transitions", "the weights")]
        : [Constraint.Tie(Text.Invariant($"state {chain.Layout.Count}"), "state 1")];
}
