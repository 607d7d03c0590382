namespace Cyl.Plugins;

/// <summary>The model of Johnson and Wehrly (1978), in the parameters of Abe and Ley.</summary>
public sealed class JohnsonWehrly : ICylindricalModel, IFastLikelihood, IStartingValues
{
    /// <inheritdoc />
    public string Name => "JohnsonWehrly";

    /// <inheritdoc />
    public string Description => "Exponential value, von Mises angle given the value (Johnson and Wehrly 1978)";

    /// <inheritdoc />
    public Support Support => Support.Positive;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; } =
        [Parameter.Rate("beta"), Parameter.Angle("mu"), Parameter.Amplitude("kappa", phase: "mu")];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels => [];

    /// <inheritdoc />
    public bool HasSingleMaximum => true;

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
        new JohnsonWehrlyDistribution(parameters[0], parameters[1], parameters[2]);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new JohnsonWehrlyLikelihood(data);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data) => [new JohnsonWehrlyLikelihood(data).Maximum()];
}
