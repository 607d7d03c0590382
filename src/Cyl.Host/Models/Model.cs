using Cyl.Host.Formulas;
using Cyl.Host.Models;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Plugins;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>A model that can be fitted: a plugin, or a submodel derived from one. Immutable.</summary>
public sealed class Model
{
    internal Model(LoadedPlugin plugin)
        : this(plugin, plugin.Model.Name, new Restriction(plugin.Model.Parameters), null)
    {
    }

    private Model(LoadedPlugin plugin, string name, Restriction restriction, string? derivedFrom)
    {
        (Loaded, Name, Restriction, DerivedFrom) = (plugin, name, restriction, derivedFrom);
        Support = plugin.Model.Support;
        SphereDimension = (plugin.Model as ISphericalModel)?.Dimension;
    }

    /// <summary>The name on the command line and in results.</summary>
    public string Name { get; }

    /// <summary>One line about the model.</summary>
    public string Description =>
        DerivedFrom is null ? Plugin.Description : $"Derived from {DerivedFrom} by its constraints";

    /// <summary>What the plugin says of a derived model's parameters; null if nothing.</summary>
    internal string? ParameterNote =>
        DerivedFrom is null ? null : Plugin.Submodels.FirstOrDefault(submodel => submodel.Name == Name)?.ParameterNote;

    /// <summary>The values that the density covers.</summary>
    public Support Support { get; }

    /// <summary>The free parameters.</summary>
    public IReadOnlyList<Parameter> Parameters => Restriction.Free;

    /// <summary>The plugin that this submodel was derived from; null for a plugin.</summary>
    public string? DerivedFrom { get; }

    /// <summary>The plugin's file.</summary>
    public string Origin => Loaded.Origin;

    /// <summary>How the plugin came to be loaded.</summary>
    public ModelSource Source => Loaded.Source;

    /// <summary>The length of a direction vector, for a spherical model; null for a cylindrical one.</summary>
    public int? SphereDimension { get; }

    /// <summary>The model that a mixture or a hidden Markov model has copies of; null for any other.</summary>
    internal Model? Component => (Plugin as RegimeModel)?.Component;

    /// <summary>Null without covariates.</summary>
    internal DesignSet? Designs => (Plugin as IConditionalModel)?.Designs;

    /// <summary>Null unless it was named with a formula.</summary>
    internal ModelSpecification? Specification { get; private init; }

    /// <summary>Whether its plugin, or the one behind its covariates, gives a formula.</summary>
    internal bool HasFormula => Plugin switch
    {
        RegressionModel regression => regression.Base.HasFormula,
        ZeroMassModel mass => mass.Rest.HasFormula,
        _ => CompiledFormula.Of(Plugin) is not null,
    };

    /// <summary>Whether it, or each of its components, has a mass at zero.</summary>
    internal bool HasZeroMass =>
        Plugin is ZeroMassModel || ((Plugin as RegressionModel)?.Base ?? Component)?.HasZeroMass == true;

    internal LoadedPlugin Loaded { get; }

    internal IModel Plugin => Loaded.Model;

    internal Restriction Restriction { get; }

    /// <summary>The distribution at these parameters, given by name.</summary>
    /// <exception cref="InputException">A parameter is unknown, missing or outside its bounds.</exception>
    public Distribution At(IReadOnlyDictionary<string, double> parameters)
    {
        foreach ((string name, double value) in parameters)
            RequireAllowed(name, value);
        string[] missing =
            [.. Parameters.Select(parameter => parameter.Name).Where(name => !parameters.ContainsKey(name))];
        if (missing.Length > 0)
            throw new InputException($"{Name} also needs a value for {Text.List(missing)}.");
        return At([.. Parameters.Select(parameter => parameters[parameter.Name])]);
    }

    /// <summary>The distribution at free parameters that are known to lie inside their bounds.</summary>
    internal Distribution At(double[] parameters) => new(this, parameters);

    /// <summary>The free parameter that supplies one of the plugin's; −1 if it is held.</summary>
    internal int SourceOf(string name) =>
        Restriction.Sources[Plugin.Parameters.Index().First(parameter => parameter.Item.Name == name).Index];

    /// <summary>This model under further constraints.</summary>
    internal Model With(params IReadOnlyList<Constraint> constraints) =>
        new(Loaded, Name, Restriction.With(constraints), DerivedFrom) { Specification = Specification };

    /// <summary>
    /// The rows to score under it alone: zeros count by its mass, or are set aside if it needs positive values.
    /// </summary>
    internal DataSet RowsOf(DataSet data) => HasZeroMass ? data.WithZeros() : data.For(Support);

    /// <summary>A single model with a mass at zero, as the plugin itself under the same constraints.</summary>
    internal Model WithoutZeroMass() =>
        new(((ZeroMassModel)Plugin).Rest.Loaded, Name, Restriction.WithoutLast(), DerivedFrom);

    internal Model Specified(ModelSpecification specification) =>
        new(Loaded, Name, Restriction, DerivedFrom) { Specification = specification };

    /// <summary>
    /// This model's free parameters from another's of the same names. Any other, such as a coefficient, is 0.
    /// </summary>
    internal double[] ByNameFrom(Model other, double[] values)
    {
        // A named mixture calls its later shares otherwise than the same mixture with covariates does.
        int IndexOf(Parameter parameter) => other.Restriction.IndexOf(parameter.Name) is >= 0 and int index
            ? index
            : other.Restriction.IndexOf(RegimeModel.InNamedMixture(parameter.Name));
        return [.. Parameters.Select(parameter => IndexOf(parameter) is >= 0 and int index ? values[index] : 0)];
    }

    /// <exception cref="InputException">
    /// The rows lack one of its covariates, or have a value that it cannot take.
    /// </exception>
    internal void RequireCovariates(Sample sample)
    {
        if (Specification?.Formula.Parts.FirstOrDefault(part => sample.Covariates?.Find(part.Column) is null)
            is { } lacking)
        {
            throw new InputException(lacking.IsOfTime
                ? $"{Name} needs the rows' dates or clock times: give --time."
                : $"{Name} needs the covariate {Messages.Quote(lacking.Column)}, which these rows lack.");
        }
        Designs?.Require(sample.Covariates!);
    }

    /// <inheritdoc cref="GivenCovariates.Check"/>
    internal List<string> CheckGiven(Covariates rows) => GivenCovariates.Check(this, rows);

    /// <inheritdoc cref="GivenCovariates.Doubts"/>
    internal IEnumerable<string> DoubtsAbout(Covariates rows) => GivenCovariates.Doubts(this, rows);

    /// <summary>Narrows the ranges of the free parameters to the plugin's search limits.</summary>
    internal void NarrowFree(Observations data, Span<double> lower, Span<double> upper)
    {
        if (Plugin is not ISearchLimits limits)
            return;
        IReadOnlyList<Parameter> declared = Plugin.Parameters;
        double[] lowest = new double[declared.Count], highest = new double[declared.Count];
        for (int j = 0; j < declared.Count; j++)
            (lowest[j], highest[j]) = (declared[j].Lower, declared[j].Upper);
        limits.Narrow(data, lowest, highest);
        for (int j = 0; j < declared.Count; j++)
        {
            if (Restriction.Sources[j] is >= 0 and int i)
                (lower[i], upper[i]) = (Math.Max(lower[i], lowest[j]), Math.Min(upper[i], highest[j]));
        }
    }

    internal Model Derive(Submodel submodel) =>
        new(Loaded, submodel.Name, Restriction.With(submodel.Constraints), Name);

    /// <exception cref="InputException">
    /// The model has no such parameter, or the value is outside its bounds.
    /// </exception>
    internal void RequireAllowed(string name, double value)
    {
        int index = Restriction.IndexOf(name);
        if (index < 0)
            throw new InputException($"{Name} has no parameter '{name}'. "
                + $"Its parameters are {Text.List(Parameters.Select(known => known.Name))}.");
        if (!Parameters[index].Allows(value))
            throw new InputException(Text.Invariant($"{name} = {value} is outside the range of {Name}'s {name}, ")
                + Text.Invariant($"{ParameterRange.Of(Parameters[index])}."));
    }
}
