using Cyl.Host.Plugins;

namespace Cyl.Host.Models;

/// <summary>A plugin with one more parameter, which comes last: the probability of a value of exactly 0.</summary>
internal sealed class ZeroMassModel(LoadedPlugin plugin)
    : ICylindricalModel, IStartingValues, ISearchLimits, IFitGuard, ICanonicalForm
{
    public const string Zero = "zero";

    // The likelihood is concave in the logit of the mass, so any start serves.
    private const double Start = 0.05;

    /// <summary>The plugin itself.</summary>
    public Model Rest { get; } = new(plugin);

    public string Name => Rest.Name;

    public string Description => Rest.Description;

    public Support Support => Rest.Support;

    // A state without zeros gives them a density of 0, where the score has no bound. In the logit it has one.
    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        .. plugin.Model.Parameters,
        Parameter.Between(Zero, 0, 1, includesLower: true, includesUpper: false).SearchedInLogit(),
    ];

    public IReadOnlyList<Submodel> Submodels =>
    [
        .. plugin.Model.Submodels.Select(own => new Submodel(own.Name, own.Constraints)
        {
            Reference = own.Reference,
            Embed = Extended(own.Embed),
            IsPlugin = own.IsPlugin,
            ParameterNote = own.ParameterNote,
        }),
    ];

    public IReadOnlyList<Supermodel> Supermodels =>
    [
        .. plugin.Model.Supermodels.Select(own =>
            new Supermodel(own.Name, own.Constraints) { Reference = own.Reference, Embed = Extended(own.Embed) }),
    ];

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
        new ZeroMassLaw(parameters[^1], ((ICylindricalModel)plugin.Model).At(parameters[..^1]));

    public IEnumerable<double[]> Starts(Observations data) =>
        from start in (plugin.Model as IStartingValues)?.Starts(data) ?? [] select (double[])[.. start, Start];

    public void Narrow(Observations data, Span<double> lower, Span<double> upper) =>
        (plugin.Model as ISearchLimits)?.Narrow(data, lower[..^1], upper[..^1]);

    public string? Objection(ReadOnlySpan<double> parameters, Observations data) =>
        (plugin.Model as IFitGuard)?.Objection(parameters[..^1], data);

    public void Canonicalize(Span<double> parameters) =>
        (plugin.Model as ICanonicalForm)?.Canonicalize(parameters[..^1]);

    private static Func<double[], double[]>? Extended(Func<double[], double[]>? embed) =>
        embed is null ? null : smaller => [.. embed(smaller[..^1]), smaller[^1]];
}
