using Cyl.Host.Models.Regression;
using Cyl.Host.Plugins;
using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regimes;

/// <summary>
/// A mixture or a hidden Markov model of any other model, as the host builds it. To all that asks for the law of one
/// row it is a plugin like any other: a chain's is its stationary mixture.
/// </summary>
internal abstract class RegimeModel : IConditionalModel, ISearchLimits, ICanonicalForm
{
    private const string LaterShare = "stick", LaterShareIfNamed = "share";

    private readonly string separator;

    private RegimeModel(string name, Model component, RegimeLayout layout, Design? mixing, bool isInterior)
    {
        Name = name;
        Component = component;
        Layout = layout;
        Mixing = mixing;
        IsInterior = isInterior;
        Designs = mixing is null ? component.Designs : new DesignSet([.. component.Designs?.All ?? [], mixing]);

        // mu1 of the second component must not read as mu12, nor a plugin's own weight as the mixture's.
        IReadOnlyList<Parameter> own = component.Plugin.Parameters;
        static bool IsAmbiguous(string name) => char.IsDigit(name[^1]) || name is "weight" or "share" or "stick";
        IModel plugin = (component.Plugin as RegressionModel)?.Base.Plugin ?? component.Plugin;
        separator = plugin.Parameters.Any(parameter => IsAmbiguous(parameter.Name)) ? "_" : "";
        List<Parameter> parameters = [];
        for (int k = 0; k < layout.Count; k++)
            parameters.AddRange(own.Select(parameter => parameter.Renamed(known => NameIn(k, known))));
        for (int i = 0; i < layout.ShareCount; i++)
        {
            var share =
                Parameter.Between(ShareName(i), 0, 1, layout.IsChain && !isInterior, includesUpper: !isInterior);
            parameters.Add(mixing is null ? share : share.SearchedInLogit());
        }
        foreach (string odds in mixing is null ? [] : LogOddsNames())
        {
            parameters.AddRange(mixing!.Columns.Select((column, i) =>
                Parameter.Coefficient($"{odds}~{column.Name}", ParameterUnit.None, mixing.DeviationOf(i))));
        }
        Parameters = parameters;
    }

    public string Name { get; }

    /// <summary>The model of each component, which may be a derived submodel.</summary>
    public Model Component { get; }

    public RegimeLayout Layout { get; }

    /// <summary>The design of its weights or transitions; null if they are the same at every row.</summary>
    public Design? Mixing { get; }

    public DesignSet? Designs { get; }

    /// <summary>Whether its probabilities stay clear of 0 and 1, so that a search moves in their logits.</summary>
    public bool IsInterior { get; }

    public string Description { get; private set; } = "";

    public Support Support => Component.Support;

    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The catalog knows them, since they are built on demand too.</summary>
    public IReadOnlyList<Submodel> Submodels => [];

    public static bool IsChain(Model model) => model.Plugin is RegimeModel { Layout.IsChain: true };

    /// <summary>The model, with the component's constraints on each of its copies.</summary>
    /// <param name="component">The model of each component.</param>
    /// <param name="isChain">Whether they are the states of a chain.</param>
    /// <param name="count">Their number, from 2.</param>
    /// <param name="name">Null for NAME:mixK or NAME:hmmK.</param>
    /// <param name="mixing">See <see cref="Mixing"/>.</param>
    /// <param name="declaration">The plugin that it comes from, if that is not the component's.</param>
    /// <param name="isInterior">See <see cref="IsInterior"/>.</param>
    public static Model Build(
        Model component, bool isChain, int count, string? name = null, Design? mixing = null,
        LoadedPlugin? declaration = null, bool isInterior = false)
    {
        var layout = new RegimeLayout(isChain, count, component.Plugin.Parameters.Count, mixing?.Columns.Length ?? 0);
        name ??= RegimeName.Of(component.Name, isChain, count);
        RegimeModel plugin = component.SphereDimension is null
            ? new OnCircle(name, component, layout, mixing, isInterior)
            : new OnSphere(name, component, layout, mixing, isInterior);
        plugin.Description = declaration?.Model.Description ?? (isChain
            ? Text.Invariant($"Hidden Markov model with {count} {component.Name} states")
            : Text.Invariant($"Mixture of {count} {component.Name} components"));
        var whole = new Model((declaration ?? component.Loaded) with { Model = plugin });
        return component.Restriction.IsWhole ? whole : whole.With(plugin.ComponentConstraints());
    }

    /// <summary>The name that a parameter of NAME:mixK has in a named mixture.</summary>
    public static string InNamedMixture(string name) =>
        name.StartsWith(LaterShare, StringComparison.Ordinal) ? LaterShareIfNamed + name[LaterShare.Length..] : name;

    /// <summary>What precedes the ~ in the names of the slopes of each log odds.</summary>
    public string[] LogOddsNames() =>
    [
        .. Enumerable.Range(0, Layout.ShareCount).Select(Layout.LogOdds).Select(odds => Layout.IsChain
            ? Text.Invariant($"move{odds.Group + 1}to{odds.Target + 1}")
            : Text.Invariant($"weight{odds.Target + 1}")),
    ];

    /// <summary>The same with the weights or transitions at some covariates.</summary>
    public RegimeParameters Given(RegimeParameters regimes, DesignRow row) =>
        Mixing is null ? regimes : regimes.Given(row(Mixing));

    /// <summary>Whether a model of this plugin holds parameters beyond those that its component holds.</summary>
    public bool IsHeldIn(Model model) =>
        model.Parameters.Count + (SharedZero.IsIn(model) ? Layout.Count - 1 : 0)
            < Layout.Size - Layout.Count * (Layout.Width - Component.Parameters.Count);

    /// <summary>The name of one of the plugin's parameters in a component, counted from 0.</summary>
    public string NameIn(int component, string parameter)
    {
        int end = parameter.IndexOf('~', StringComparison.Ordinal) is >= 0 and int tilde ? tilde : parameter.Length;
        return Text.Invariant($"{parameter[..end]}{separator}{component + 1}{parameter[end..]}");
    }

    public void Narrow(Observations data, Span<double> lower, Span<double> upper)
    {
        if (Component.Plugin is not ISearchLimits limits)
            return;
        int width = Layout.Width;
        limits.Narrow(data, lower[..width], upper[..width]);
        for (int k = 1; k < Layout.Count; k++)
        {
            lower[..width].CopyTo(lower[(k * width)..]);
            upper[..width].CopyTo(upper[(k * width)..]);
        }
    }

    public void Canonicalize(Span<double> parameters)
    {
        RegimeParameters found = Layout.Unpack(parameters), ordered = found.Ordered();
        double[] canonical = Layout.Pack(ordered);

        // Repacking rounds the shares, which would move one that is held.
        bool isInOrder = ordered.Components.SequenceEqual(found.Components);
        for (int i = 0; i < canonical.Length; i++)
        {
            if (!isInOrder || canonical[i] is 0 or 1)
                parameters[i] = canonical[i];
        }
        for (int k = 0; k < Layout.Count && Component.Restriction.IsWhole; k++)
            (Component.Plugin as ICanonicalForm)?.Canonicalize(parameters.Slice(k * Layout.Width, Layout.Width));
    }

    /// <summary>Each component's distribution.</summary>
    public Distribution[] ComponentsOf(RegimeParameters regimes, DesignRow row) => Array.ConvertAll(
        regimes.Components, parameters => new Distribution(Component, Component.Restriction.Reduce(parameters), row));

    /// <exception cref="InputException">The chain has no single stationary law.</exception>
    public double[] SharesOf(RegimeParameters regimes) => regimes.Shares ?? throw new InputException(
        $"At these parameters {Name} has groups of states that never meet, so it has no single stationary law.");

    // Only the first of a group is itself a probability. The others must not be taken for one, though a named mixture's
    // were released so.
    private string ShareName(int index)
    {
        (int group, int j) = Math.DivRem(index, Layout.Count - 1);
        if (Layout.IsChain)
            return Text.Invariant($"{(j == 0 ? "move" : "stick")}{group + 1}to{Layout.Target(group, j) + 1}");
        string later = Designs is null && RegimeName.Parse(Name) is null ? LaterShareIfNamed : LaterShare;
        return Text.Invariant($"{(j == 0 ? "weight" : later)}{j + 1}");
    }

    private List<Constraint> ComponentConstraints()
    {
        Restriction restriction = Component.Restriction;
        double[] held = restriction.Expand(new double[restriction.Free.Length]);
        List<Constraint> constraints = [];
        for (int i = 0; i < Layout.FirstShare; i++)
        {
            (int k, int j) = Math.DivRem(i, Layout.Width);
            if (restriction.Sources[j] < 0)
                constraints.Add(Constraint.Fix(Parameters[i].Name, held[j]));
            else if (NameIn(k, restriction.Free[restriction.Sources[j]].Name) is var source
                && source != Parameters[i].Name)
                constraints.Add(Constraint.Tie(Parameters[i].Name, source));
        }
        return constraints;
    }

    private sealed class OnCircle(string name, Model component, RegimeLayout layout, Design? mixing, bool isInterior)
        : RegimeModel(name, component, layout, mixing, isInterior), ICylindricalModel,
            IConditionalModel<ICylindricalDistribution>
    {
        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => At(parameters, Design.AtMeans);

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters, DesignRow row)
        {
            RegimeParameters regimes = Given(Layout.Unpack(parameters), row);
            return MixtureLaw.Of(
                Array.ConvertAll(ComponentsOf(regimes, row), part => part.Cylindrical), SharesOf(regimes));
        }
    }

    private sealed class OnSphere(string name, Model component, RegimeLayout layout, Design? mixing, bool isInterior)
        : RegimeModel(name, component, layout, mixing, isInterior), ISphericalModel,
            IConditionalModel<ISphericalDistribution>
    {
        public int Dimension => Component.SphereDimension!.Value;

        /// <summary>A catalog of another dimension builds its own.</summary>
        public ISphericalModel? InDimension(int dimension) => dimension == Dimension ? this : null;

        public ISphericalDistribution At(ReadOnlySpan<double> parameters) => At(parameters, Design.AtMeans);

        public ISphericalDistribution At(ReadOnlySpan<double> parameters, DesignRow row)
        {
            RegimeParameters regimes = Given(Layout.Unpack(parameters), row);
            return new SphereMixtureLaw(
                Array.ConvertAll(ComponentsOf(regimes, row), part => part.Spherical), SharesOf(regimes));
        }
    }
}
