using Cyl.Host.Models;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Plugins;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// The models at hand: plugins, the submodels derived from them, and the nestings between them. Immutable.
/// </summary>
public sealed class ModelCatalog
{
    private readonly List<Model> models = [];
    private readonly List<NestedPair> nestings = [];
    private readonly List<PluginProblem> problems;
    private readonly RegimeCatalog regimes = new();
    private readonly List<LoadedPlugin> displacedPlugins = [];
    private readonly List<string> displacedNames = [];
    private ModelCatalog? withZeroMass;

    internal ModelCatalog(IEnumerable<LoadedPlugin> plugins, IEnumerable<PluginProblem> loadProblems)
    {
        problems = [.. loadProblems];
        List<LoadedPlugin> loaded = [.. plugins];
        var users = new UsersNames([.. loaded]);
        foreach (LoadedPlugin plugin in loaded)
        {
            if (plugin.Model is not IMixture)
                Admit(plugin, users, models.Count);
        }

        // A named mixture waits for its component, and then takes its own place in the order.
        for (int i = 0; i < loaded.Count; i++)
        {
            if (loaded[i].Model is IMixture)
                Admit(loaded[i], users, models.FindLastIndex(model => loaded.IndexOf(model.Loaded.AsDeclared) < i) + 1);
        }
        Model[] admitted = [.. models];
        foreach (Model model in admitted)
        {
            foreach (Submodel submodel in model.Plugin.Submodels)
            {
                if (users.Displace(model.Loaded, submodel.Name))
                {
                    displacedNames.Add(submodel.Name);
                    continue;
                }
                if (Lookup(submodel.Name) is null && !submodel.IsPlugin)
                    models.Add(model.Derive(submodel));
                Link(Lookup(submodel.Name), model, submodel, declaredBy: model);
            }
            if (model.Component is not null)
                nestings.Add(regimes.InNamed(model, models));
        }
        foreach (Model model in admitted)
        {
            foreach (Supermodel supermodel in model.Plugin.Supermodels)
            {
                if (!users.Displace(model.Loaded, supermodel.Name))
                    Link(model, Lookup(supermodel.Name), supermodel, declaredBy: model);
            }
        }
    }

    /// <summary>Every model: the plugins in the order of loading, then the derived submodels.</summary>
    public IReadOnlyList<Model> Models => models;

    /// <summary>Every declared nesting whose two models are present.</summary>
    public IReadOnlyList<NestedPair> Nestings => nestings;

    /// <summary>The plugins that did not load, and why.</summary>
    public IReadOnlyList<PluginProblem> Problems => problems;

    private IEnumerable<LoadedPlugin> LoadedPlugins => models.Where(model => model.DerivedFrom is null)
        .Select(model => model.Loaded.AsDeclared).Concat(displacedPlugins);

    /// <summary>
    /// Loads the bundled plugins and the user's. Plugins are code, and run with the rights of this process.
    /// </summary>
    /// <exception cref="InputException">A path that was asked for does not exist.</exception>
    public static ModelCatalog Load(PluginOptions? options = null)
    {
        (List<LoadedPlugin> loaded, List<PluginProblem> problems) = PluginLoading.Load(options ?? new PluginOptions());
        return new ModelCatalog(loaded, problems);
    }

    /// <summary>A catalog of just these models, from the program's own code.</summary>
    public static ModelCatalog Of(params IEnumerable<IModel> models) => new ModelCatalog([], []).With(models);

    /// <summary>This catalog with further models from the program's own code.</summary>
    public ModelCatalog With(params IEnumerable<IModel> models) => new(
        LoadedPlugins.Concat(models.Select(model => new LoadedPlugin(model, model.GetType().Name, ModelSource.User))),
        problems);

    /// <summary>
    /// This catalog with its spherical models set to directions of another length. Those that have none there are left
    /// out.
    /// </summary>
    public ModelCatalog InDimension(int dimension)
    {
        if (dimension is < 2 or > 100)
            throw new InputException($"A direction must have from 2 to 100 coordinates, not {dimension}.");
        if (models.All(model => (model.SphereDimension ?? dimension) == dimension))
            return this;
        List<LoadedPlugin> resized = [];
        List<PluginProblem> faults = [.. problems];
        foreach (LoadedPlugin plugin in LoadedPlugins)
        {
            try
            {
                if ((plugin.Model is ISphericalModel spherical ? spherical.InDimension(dimension) : plugin.Model)
                    is { } model)
                    resized.Add(plugin with { Model = model });
            }
            catch (Exception error)
            {
                faults.Add(new PluginProblem(plugin.Origin, PluginFailure.Describe(error)));
            }
        }
        return new ModelCatalog(resized, faults);
    }

    /// <summary>
    /// This catalog with the further parameter "zero" in every model with a single angle: the probability of a value of
    /// exactly 0. Each component of a mixture or a chain has its own.
    /// </summary>
    public ModelCatalog WithZeroMass() => LazyInitializer.EnsureInitialized(ref withZeroMass, AddZeroMass);

    /// <summary>
    /// The model with this name, in any case. NAME:mixK is a mixture of K of them, and NAME:hmmK a hidden Markov model.
    /// NAME[beta ~ x] has covariates. As no rows are at hand here, they are taken as numbers and are not centred.
    /// </summary>
    /// <exception cref="InputException">There is none. The message gives any name that is near.</exception>
    public Model Find(string name)
    {
        if (ModelFormula.InName(name) is { } formula)
            return Uncentred(Find(ModelFormula.PlainName(name)), formula);
        if (Lookup(name) is { } model)
            return model;
        if (RegimeName.Parse(name) is { } range)
        {
            string first = RegimeName.Of(Find(range.Component).Name, range.IsChain, range.Min);
            throw new InputException($"'{name}' is a range of models, and this needs one of them, such as {first}.");
        }
        if (problems.Find(problem => Path.GetFileNameWithoutExtension(problem.Plugin)
            .Equals(name, StringComparison.OrdinalIgnoreCase)) is { } problem)
            throw new InputException($"The model '{name}' did not load: {problem.Plugin}: {problem.Cause}");
        throw new InputException(models.Count > 0
            ? $"There is no model '{name}'.{Spelling.Suggestion(name, models.Select(known => known.Name))} 'cyl "
                + "models' lists them all."
            : $"There is no model '{name}': no plugin was found.");
    }

    /// <summary>
    /// The columns that a model's name asks for, as <see cref="ReadOptions.Covariates"/> lists them, and its times.
    /// </summary>
    /// <exception cref="InputException">Its brackets hold no formula.</exception>
    internal static string[] CovariatesIn(string name) => ModelFormula.InName(name) is { } formula
        ? [.. ModelFormula.ColumnsOf([formula])
            .Union(formula.Parts.Where(part => part.IsOfTime).Select(part => part.Column))]
        : [];

    /// <summary>
    /// This catalog, with masses at zero if some parameters that are meant for one of its models have one.
    /// </summary>
    internal ModelCatalog For(string model, IEnumerable<string> parameters)
    {
        Model plain = Find(ModelFormula.PlainName(model));
        bool IsMass(string name) =>
            name.TrimEnd("_0123456789".ToCharArray()) == ZeroMassModel.Zero && plain.Restriction.IndexOf(name) < 0;
        return plain.SphereDimension is null && parameters.Any(IsMass) ? WithZeroMass() : this;
    }

    /// <summary>The same with its formula's levels, knots and means taken from some rows.</summary>
    /// <exception cref="InputException">There is no such model, or its formula does not suit the rows.</exception>
    internal Model Find(string name, Covariates rows, string source) =>
        new CovariateCatalog(this, new DesignFitter(rows, weights: null, source)).Find(name);

    /// <summary>The model with this name, in any case; null if there is none.</summary>
    internal Model? Lookup(string name)
    {
        if (RegimeName.Parse(name) is not { } expression)
            return models.Find(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return expression.Min == expression.Max && Lookup(expression.Component) is { } component
            ? regimes.Get(component, expression.IsChain, expression.Min)
            : null;
    }

    /// <summary>The models that a name stands for: one, or a range such as NAME:mix2-5.</summary>
    /// <exception cref="InputException">There is none.</exception>
    internal List<Model> FindAll(string name)
    {
        if (RegimeName.Parse(name) is not { } range)
            return [Find(name)];
        List<Model> found = [];
        for (int count = range.Min; count <= range.Max; count++)
            found.Add(regimes.Get(Find(range.Component), range.IsChain, count));
        return found;
    }

    /// <summary>The nestings just below a model. Below a mixture or a chain, those with fewer components.</summary>
    internal List<NestedPair> NestingsBelow(Model model)
    {
        List<NestedPair> declared = nestings.FindAll(pair => pair.Larger == model);
        return [.. declared,
            .. regimes.Fewer(model).FindAll(pair => !declared.Exists(known => known.Smaller == pair.Smaller))];
    }

    /// <summary>Below a mixture or a chain, those of its component's submodels. Below any other model, none.</summary>
    internal List<NestedPair> NestingsInComponents(Model model) => nestings
        .FindAll(pair => pair.Larger == model.Component && pair.Smaller.Component is null)
        .ConvertAll(pair => regimes.InEachComponent(pair, model));

    /// <summary>Whether a user's model has taken the place of an extra one with its name.</summary>
    internal bool Replaces(Model model) =>
        model.Source == ModelSource.User && displacedNames.Contains(model.Name, StringComparer.OrdinalIgnoreCase);

    private ModelCatalog AddZeroMass()
    {
        static bool Gains(LoadedPlugin plugin) => plugin.Model is ICylindricalModel and not (IMixture or ZeroMassModel);
        static bool Clashes(LoadedPlugin plugin) =>
            Gains(plugin) && plugin.Model.Parameters.Any(parameter => parameter.Name == ZeroMassModel.Zero);
        return new ModelCatalog(
            LoadedPlugins.Where(plugin => !Clashes(plugin))
                .Select(plugin => Gains(plugin) ? plugin with { Model = new ZeroMassModel(plugin) } : plugin),
            [
                .. problems,
                .. LoadedPlugins.Where(Clashes).Select(plugin => new PluginProblem(
                    plugin.Origin, "--zero-mass needs the name zero, which one of its parameters has")),
            ]);
    }

    private Model Uncentred(Model plain, ModelFormula formula) =>
        formula.Parts.FirstOrDefault(part => part.Kind is BasisKind.Factor or BasisKind.Spline) is { } part
            ? throw new InputException($"{Messages.Quote(part.Text)} takes its levels or knots from rows. "
                + "Use a saved fit with --from, or give --given a file of covariates.")
            : new CovariateCatalog(this, rows: null).With(plain, formula);

    private void Admit(LoadedPlugin plugin, UsersNames users, int place)
    {
        if (ModelDeclaration.FaultOrFailure(plugin.Model) is { } fault)
        {
            problems.Add(new PluginProblem(plugin.Origin, fault));
        }
        else if (users.Displace(plugin, plugin.Model.Name))
        {
            displacedPlugins.Add(plugin);
            displacedNames.Add(plugin.Model.Name);
        }
        else if (Lookup(plugin.Model.Name) is { } earlier)
        {
            problems.Add(
                new PluginProblem(plugin.Origin, $"the name {plugin.Model.Name} is already taken by {earlier.Origin}"));
        }
        else if (plugin.Model is IMixture mixture)
        {
            AdmitMixture(plugin, mixture, place);
        }
        else
        {
            models.Insert(place, new Model(plugin));
        }
    }

    // Whoever deletes a shipped model has no use for its mixtures either, and need not be told so.
    private void AdmitMixture(LoadedPlugin plugin, IMixture mixture, int place)
    {
        if (Lookup(mixture.Component) is { Component: null } component)
        {
            var hash = new Lazy<string>(() => plugin.Fingerprint + component.Loaded.Fingerprint);
            LoadedPlugin declared = plugin with { Declared = plugin, Hash = hash };
            models.Insert(place, RegimeModel.Build(
                component, isChain: false, mixture.Count, plugin.Model.Name, declaration: declared));
        }
        else if (plugin.Source == ModelSource.User)
        {
            problems.Add(new PluginProblem(
                plugin.Origin, $"its component {mixture.Component} is not a single model that is loaded"));
        }
    }

    private void Link(Model? smaller, Model? larger, Nesting declaration, Model declaredBy)
    {
        if (smaller is null || larger is null
            || nestings.Exists(pair => pair.Smaller == smaller && pair.Larger == larger))
            return;

        // Fewer parameters at every step also rules out cycles.
        string? fault =
            smaller.SphereDimension != larger.SphereDimension ? $"{smaller.Name} and {larger.Name} differ in geometry"
                : smaller.Parameters.Count >= larger.Parameters.Count
                    ? $"{smaller.Name} does not have fewer parameters than {larger.Name}"
                : ModelDeclaration.Fault(declaration, larger.Parameters);
        var problem = new PluginProblem(declaredBy.Origin, $"a nesting is ignored: {fault}");
        if (fault is null)
            nestings.Add(new NestedPair(smaller, larger, declaration));
        else if (!problems.Contains(problem))
            problems.Add(problem);
    }
}
