namespace Cyl.Host;

/// <summary>The models of one comparison, with their held parameters and the nestings among them.</summary>
internal sealed class Lineup
{
    /// <summary>Among the names of models, it asks for every single one and a search for more.</summary>
    public const string Auto = "auto";

    private readonly ModelCatalog catalog;
    private readonly int? sphereDimension;
    private readonly ComparisonOptions options;

    /// <exception cref="InputException">A model or a held parameter is wrong.</exception>
    public Lineup(ModelCatalog all, int? sphereDimension, ComparisonOptions options)
    {
        catalog = sphereDimension is int dimension ? all.InDimension(dimension) : all;
        (this.sphereDimension, this.options) = (sphereDimension, options);
        IsOpen = options.Models?.Any(IsAuto) == true;
        List<Model> chosen = Choose(options.Models);
        Model[] models = [.. chosen];
        foreach (FixedParameter held in options.Fixed)
        {
            int index = chosen.IndexOf(catalog.Find(held.Model));
            if (index < 0)
                throw new InputException($"--fix names {held.Model}, which is not among the models compared.");
            chosen[index].RequireAllowed(held.Parameter, held.Value);
            if (models[index].Restriction.IndexOf(held.Parameter) < 0)
                throw new InputException($"--fix holds {held.Model}.{held.Parameter} twice.");
            models[index] = models[index].With(Constraint.Fix(held.Parameter, held.Value));
        }
        Declared = chosen;
        Models = Array.ConvertAll(models, model => WithoutIdle(model, options.Timeout));
        List<Link> links = [.. chosen.SelectMany((_, larger) => Descend(chosen[larger], larger, []))];
        Links = links.FindAll(link => link.Larger.Plugin is not RegimeModel || IsDirect(link, links));
    }

    /// <summary>The models as the catalog has them.</summary>
    public IReadOnlyList<Model> Declared { get; }

    /// <summary>The same, with their parameters held, and without those that then drop out.</summary>
    public IReadOnlyList<Model> Models { get; }

    /// <summary>Every way down from a compared model: through left-out submodels, as far as the next compared one.</summary>
    public IReadOnlyList<Link> Links { get; }

    public IReadOnlyList<PluginProblem> Problems => catalog.Problems;

    /// <summary>Whether mixtures and chains are still to be added, by how the others fare.</summary>
    public bool IsOpen { get; }

    public static bool NamesAuto(IEnumerable<string>? names) => names?.Contains(Auto, StringComparer.OrdinalIgnoreCase) == true;

    /// <summary>The same with further mixtures or chains, which come last. Those that it has already stay where they are.</summary>
    public Lineup With(IEnumerable<string> names) =>
        new(catalog, sphereDimension, options with { Models = [.. options.Models!, .. names] });

    // The search of a mixture or a chain climbs through the left-out ones itself. And each of their tests needs a bootstrap, so
    // one is skipped if a compared model lies between.
    private static bool IsDirect(Link link, List<Link> links)
    {
        bool LiesBelow(int larger) =>
            links.Exists(step => step.LargerIndex == larger && (step.SmallerIndex == link.SmallerIndex || LiesBelow(step.SmallerIndex)));
        return link.SmallerIndex >= 0 && !links.Exists(other => other.LargerIndex == link.LargerIndex && LiesBelow(other.SmallerIndex));
    }

    private static Model WithoutIdle(Model model, TimeSpan? timeout)
    {
        try
        {
            return model.Restriction.IsWhole
                ? model
                : new FitSettings(1, timeout, CancellationToken.None).Guarded(model, _ => Dependence.WithoutIdle(model));
        }
        catch (Exception)
        {
            // The fit meets the same trouble, and reports it.
            return model;
        }
    }

    // A plugin that had this name before the search existed keeps it.
    private bool IsAuto(string name) => name.Equals(Auto, StringComparison.OrdinalIgnoreCase) && catalog.Lookup(name) is null;

    private List<Model> Choose(IReadOnlyList<string>? names)
    {
        static bool IsAll(string name) => name.Equals("all", StringComparison.OrdinalIgnoreCase);
        bool wantsAll = names?.Any(IsAll) == true;
        List<Model> named = [.. (names ?? []).Where(name => !IsAll(name) && !IsAuto(name)).SelectMany(catalog.FindAll)];
        bool IsImplied(Model model) => model.SphereDimension == sphereDimension
            && (wantsAll || (IsOpen && model.Plugin is not RegimeModel) || (names is null && model.Source != ModelSource.Extra));
        List<Model> chosen = [.. catalog.Models.Where(model => IsImplied(model) || named.Contains(model)).Union(named)];
        if (chosen.Find(model => model.SphereDimension != sphereDimension) is { } stranger)
        {
            throw new InputException(sphereDimension is null
                ? $"{stranger.Name} is a model on the sphere. Give --longitude and --latitude, or --vector."
                : $"{stranger.Name} is a model with a single angle, and cannot be ranked on directions on the sphere.");
        }
        return chosen.Count > 0
            ? chosen
            : throw new InputException(
                names is [] ? "--models names no model." : "No model for these data was found. 'cyl models' shows what loaded.");
    }

    // The two kinds of step down from a mixture commute, so only the ways that simplify the component first are followed.
    private List<NestedPair> SimplerComponents(Model from, NestedPair[] above)
    {
        if (from.Plugin is not RegimeModel regimes || (above is [.., var top] && (top.Larger.Plugin as RegimeModel)?.Layout is var size
            && (size?.Count, size?.IsChain) != (regimes.Layout.Count, regimes.Layout.IsChain)))
            return [];
        bool HasOtherComponent(Model model) => model.Plugin is RegimeModel other && other.Component != regimes.Component;
        return Declared.Any(HasOtherComponent) ? catalog.NestingsInComponents(from) : [];
    }

    private List<Link> Descend(Model from, int larger, NestedPair[] above)
    {
        List<Link> links = [];
        foreach (NestedPair pair in catalog.NestingsBelow(from).Concat(SimplerComponents(from, above)))
        {
            NestedPair[] path = [pair, .. above];
            int smaller = Declared.ToList().IndexOf(pair.Smaller);
            links.Add(new Link(smaller, larger, smaller < 0 ? pair.Smaller : Models[smaller], Models[larger], path));
            if (smaller < 0)
                links.AddRange(Descend(pair.Smaller, larger, path));
        }
        return [.. links.OrderBy(link => link.Path.Length).DistinctBy(link => link.Smaller.Name)];
    }
}
