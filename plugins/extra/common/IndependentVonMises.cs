namespace Cyl.Plugins;

/// <summary>A positive value with a shape and a rate, and a von Mises angle that is independent of it.</summary>
public abstract class IndependentVonMises(string description) : ICylindricalModel, IFastLikelihood, IStartingValues
{
    /// <inheritdoc />
    public string Name => GetType().Name;

    /// <inheritdoc />
    public string Description => description;

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; } =
        [Parameter.Positive("alpha"), Parameter.Rate("beta"), Parameter.Angle("mu"), Parameter.Amplitude("kappa", phase: "mu")];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels => [];

    /// <inheritdoc />
    public bool HasSingleMaximum => true;

    /// <inheritdoc />
    public abstract ICylindricalDistribution At(ReadOnlySpan<double> parameters);

    /// <inheritdoc />
    public abstract ILikelihood Prepare(Observations data);

    /// <inheritdoc />
    public abstract IEnumerable<double[]> Starts(Observations data);
}
