namespace Cyl.Host;

/// <summary>The mixtures and chains of a catalog's models. Each is built when first asked for, and only once. Safe to share.</summary>
internal sealed class RegimeCatalog
{
    private readonly Dictionary<string, Model> built = [];

    /// <summary>The claim that a mixture or a chain contains one with a component less, or that a chain contains its mixture.</summary>
    public static NestedPair Nesting(Model smaller, Model larger)
    {
        var regimes = (RegimeModel)larger.Plugin;
        RegimeLayout layout = regimes.Layout;
        RegimeLayout? below = smaller == regimes.Component ? null : ((RegimeModel)smaller.Plugin).Layout;
        double[] Embed(double[] free)
        {
            double[] all = smaller.Restriction.Expand(free);
            Regimes found = below?.Unpack(all) ?? Regimes.Single(all);
            return larger.Restriction.Reduce(layout.Pack(found.Count < layout.Count ? found.WithTwin() : found));
        }

        // The spare component's parameters are identified only under the alternative, so no χ² law applies.
        Constraint[] constraints = layout.IsChain ? Alike(regimes, below) : [Constraint.Fix(regimes.Parameters[^1].Name, 1)];
        var declaration = new Submodel(smaller.Name, constraints) { IsPlugin = true, Reference = TestReference.BootstrapOnly, Embed = Embed };
        return new NestedPair(smaller, larger, declaration);
    }

    /// <summary>With one component, that is the model itself.</summary>
    public Model Get(Model component, bool isChain, int count)
    {
        if (count == 1)
            return component;
        string name = RegimeName.Of(component.Name, isChain, count);
        lock (built)
        {
            if (!built.TryGetValue(name, out Model? model))
                built[name] = model = RegimeModel.Build(component, isChain, count);
            return model;
        }
    }

    /// <summary>The nestings just below a model that was built here.</summary>
    public List<NestedPair> Below(Model model)
    {
        if (model.Plugin is not RegimeModel { Layout: var layout, Component: var component } || RegimeName.Parse(model.Name) is null)
            return [];
        List<NestedPair> pairs = [Nesting(Get(component, layout.IsChain, layout.Count - 1), model)];
        if (layout.IsChain)
            pairs.Add(Nesting(Get(component, isChain: false, layout.Count), model));
        return pairs;
    }

    // The last state repeats the first. Or, with as many components as states, all rows of the matrix are equal, which no tie says.
    private static Constraint[] Alike(RegimeModel chain, RegimeLayout? below) => below?.Count == chain.Layout.Count
        ? [Constraint.Tie("each row of transitions", "the weights")]
        : [Constraint.Tie(Text.Invariant($"state {chain.Layout.Count}"), "state 1")];
}
