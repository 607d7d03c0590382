using Cyl.Host.Models;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Candidates;

/// <summary>The models of one comparison, with their held parameters and the nestings among them.</summary>
internal sealed class CandidateModels
{
    private readonly ModelCatalog catalog;
    private readonly CovariateCatalog named;
    private readonly int? sphereDimension;
    private readonly ComparisonOptions options;

    /// <exception cref="InputException">A model or a held parameter is wrong.</exception>
    public CandidateModels(ModelCatalog all, int? sphereDimension, ComparisonOptions options) : this(
        new CovariateCatalog(CatalogFor(all, sphereDimension, options), rows: null), sphereDimension, options with
        {
            Models = options.From?.RankedNames(options.Models) ?? options.Models,
        })
    {
    }

    private CandidateModels(CovariateCatalog named, int? sphereDimension, ComparisonOptions options)
    {
        (this.named, catalog) = (named, named.Catalog);
        (this.sphereDimension, this.options) = (sphereDimension, options);
        IsOpen = options.Models?.Any(IsAuto) == true;
        List<Model> chosen = WithCovariates(Choose(options.Models));
        Model[] models = [.. chosen];
        foreach (FixedParameter held in options.Fixed)
        {
            int index = chosen.IndexOf(named.Find(held.Model));
            if (index < 0)
                throw new InputException($"--fix names {held.Model}, which is not among the models compared.");

            // Only the rows tell which coefficients there are.
            if (named.Rows is null && chosen[index].Designs is not null
                && held.Parameter.Contains('~', StringComparison.Ordinal))
                continue;
            chosen[index].RequireAllowed(held.Parameter, held.Value);
            if (models[index].Restriction.IndexOf(held.Parameter) < 0)
                throw new InputException($"--fix holds {held.Model}.{held.Parameter} twice.");
            models[index] = models[index].With(Constraint.Fix(held.Parameter, held.Value));
        }
        Declared = chosen;
        var settings = new FitSettings(1, options.Timeout, CancellationToken.None);
        Models = Array.ConvertAll(models, model => SharedZero.Tied(WithoutRedundant(model, settings)));
        List<NestingPath> paths =
            [.. chosen.SelectMany((model, larger) => model.Designs is null ? Descend(model, larger, []) : [])];
        NestingPath Alone(NestedPair pair)
        {
            (int smaller, int larger) = (chosen.IndexOf(pair.Smaller), chosen.IndexOf(pair.Larger));
            return new NestingPath(smaller, larger, Models[smaller], Models[larger], [pair]);
        }
        Nestings =
        [
            .. paths.FindAll(path => path.Larger.Component is null || IsDirect(path, paths)),
            .. HaveCovariates ? new FormulaNestings(catalog, named.Rows).Among(chosen).ConvertAll(Alone) : [],
        ];
    }

    /// <summary>The models as the catalog has them.</summary>
    public IReadOnlyList<Model> Declared { get; }

    /// <summary>The same, with their parameters held, and without those that then drop out.</summary>
    public IReadOnlyList<Model> Models { get; }

    /// <summary>
    /// Every path from a compared model down through left-out submodels, as far as the next compared one.
    /// </summary>
    public IReadOnlyList<NestingPath> Nestings { get; }

    public bool HaveCovariates => Declared.Any(model => model.Designs is not null);

    public IReadOnlyList<PluginProblem> Problems => catalog.Problems;

    /// <summary>Whether mixtures and chains are still to be added, by how the others fare.</summary>
    public bool IsOpen { get; }

    /// <summary>
    /// The same with further mixtures or chains, which come last. Those that it has already stay where they are.
    /// </summary>
    public CandidateModels With(IEnumerable<string> names) =>
        new(named, sphereDimension, options with { Models = [.. options.Models!, .. names] });

    /// <summary>
    /// The same with the designs that some rows give. Until then, the models with covariates are only names.
    /// </summary>
    /// <exception cref="InputException">A formula does not suit the rows.</exception>
    public CandidateModels On(DataSet data)
    {
        if (!HaveCovariates && options.Covariates is null)
            return this;
        Sample sample = data.Sample;
        return On(new DesignFitter(
            options.DesignRows ?? sample.Covariates ?? new Covariates([], sample.Order),
            options.DesignRows is not null || sample.Points.Weights.IsEmpty ? null : sample.Points.Weights.ToArray(),
            data.Summary.Source));
    }

    /// <inheritdoc cref="On(DataSet)"/>
    public CandidateModels On(DesignFitter rows) => new(new CovariateCatalog(catalog, rows), sphereDimension, options);

    private static ModelCatalog CatalogFor(ModelCatalog all, int? sphereDimension, ComparisonOptions options) =>
        sphereDimension is int size ? all.InDimension(size)
            : (options.From?.Options ?? options).ZeroMass ? all.WithZeroMass()
            : all;

    // The search of a mixture or a chain fits its left-out submodels itself. Each of its tests needs a bootstrap, so
    // one is skipped if a compared model lies between the two.
    private static bool IsDirect(NestingPath path, List<NestingPath> paths)
    {
        bool LiesBelow(int larger) => paths.Exists(step =>
            step.LargerIndex == larger && (step.SmallerIndex == path.SmallerIndex || LiesBelow(step.SmallerIndex)));
        return path.SmallerIndex >= 0
            && !paths.Exists(other => other.LargerIndex == path.LargerIndex && LiesBelow(other.SmallerIndex));
    }

    // If the plugin throws here, it does so in the fit too, which reports it.
    private static Model WithoutRedundant(Model model, FitSettings settings) =>
        model.Restriction.IsWhole ? model : settings.Try(model, _ => RedundantParameters.Drop(model)) ?? model;

    // A plugin that had this name before the search existed keeps it.
    private bool IsAuto(string name) => ComparisonOptions.IsAuto(name) && catalog.Lookup(name) is null;

    // Each model is followed by its forms under --covariates, so that the models that a search adds come last.
    private List<Model> WithCovariates(List<Model> models)
    {
        if (options.Covariates is null)
            return models;
        ModelFormula[] formulas = [.. options.Covariates.Select(ModelFormula.Parse)];
        static bool Suits(ModelFormula formula, Model model) =>
            model.Designs is null && Array.TrueForAll(formula.Clauses, new FormulaTargets(model).Suits);

        // For a formula that suits none, the first model says why. Mixtures and chains may be still to come.
        foreach (ModelFormula formula in formulas.Where(formula => !models.Exists(model => Suits(formula, model))))
        {
            Model first = models[0].Specification?.Plain ?? models[0];
            bool mayCome = IsOpen
                && models.Exists(model => model is { Designs: null, Component: null }
                    && ((bool[])[false, true])
                        .Any(isChain => Suits(formula, catalog.Find(RegimeName.Of(model.Name, isChain, 2)))));
            if (!mayCome && named.With(first, formula) is not null)
                throw new InputException(
                    $"--covariates {Messages.Quote(formula.Text)} suits none of the models that have no formula yet.");
        }
        return [.. models.SelectMany(model => formulas.Where(formula => Suits(formula, model))
            .Select(formula => named.With(model, formula)).Prepend(model)).Distinct()];
    }

    private List<Model> Choose(IReadOnlyList<string>? names)
    {
        static bool IsAll(string name) => name.Equals("all", StringComparison.OrdinalIgnoreCase);
        bool wantsAll = names?.Any(IsAll) == true;
        List<Model> asked = [.. (names ?? []).Where(name => !IsAll(name) && !IsAuto(name)).SelectMany(named.FindAll)];
        bool IsImplied(Model model) => model.SphereDimension == sphereDimension
            && (wantsAll || (IsOpen && model.Component is null)
                || (names is null && model.Source != ModelSource.Extra));
        List<Model> chosen = [.. catalog.Models.Where(model => IsImplied(model) || asked.Contains(model)).Union(asked)];
        if (chosen.Find(model => model.SphereDimension != sphereDimension) is { } stranger)
        {
            throw new InputException(sphereDimension is null
                ? $"{stranger.Name} is a model on the sphere. Give --longitude and --latitude, or --vector."
                : $"{stranger.Name} is a model with a single angle, and cannot be ranked on directions on the sphere.");
        }
        const string NoneFound = "No model for these data was found. 'cyl models' shows what loaded.";
        return chosen.Count > 0
            ? chosen
            : throw new InputException(names is [] ? "--models names no model." : NoneFound);
    }

    // Simplifying the components and having fewer of them commute, so only the paths that simplify first are followed.
    private List<NestedPair> SimplerComponents(Model from, NestedPair[] above)
    {
        bool hasOtherComponent =
            Declared.Any(model => model.Component is not null && model.Component != from.Component);
        return hasOtherComponent && above.All(pair => pair.IsInEachComponent) ? catalog.NestingsInComponents(from) : [];
    }

    private List<NestingPath> Descend(Model from, int larger, NestedPair[] above)
    {
        List<NestingPath> paths = [];
        foreach (NestedPair pair in catalog.NestingsBelow(from).Concat(SimplerComponents(from, above)))
        {
            NestedPair[] path = [pair, .. above];
            int smaller = Declared.ToList().IndexOf(pair.Smaller);
            paths.Add(
                new NestingPath(smaller, larger, smaller < 0 ? pair.Smaller : Models[smaller], Models[larger], path));
            if (smaller < 0)
                paths.AddRange(Descend(pair.Smaller, larger, path));
        }
        return [.. paths.OrderBy(link => link.Steps.Length).DistinctBy(link => link.Smaller.Name)];
    }
}
