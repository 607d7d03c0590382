namespace Cyl.Plugins;

/// <summary>The model of Mardia and Sutton (1978), in the parameters of Abe and Ley.</summary>
public sealed class MardiaSutton : ICylindricalModel, IFastLikelihood, IStartingValues
{
    /// <inheritdoc />
    public string Name => "MardiaSutton";

    /// <inheritdoc />
    public string Description => "Von Mises angle, normal value about a cosine curve (Mardia and Sutton 1978)";

    /// <inheritdoc />
    public Support Support => Support.Real;

    /// <inheritdoc />
    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Real("mu", ParameterUnit.Value),
        Parameter.Scale("sigma"),
        Parameter.Amplitude("lambda", phase: "nu", unit: ParameterUnit.Value),
        Parameter.Angle("nu"),
        Parameter.Angle("mu1"),
        Parameter.Amplitude("kappa1", phase: "mu1"),
    ];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels => [];

    /// <inheritdoc />
    public bool HasSingleMaximum => true;

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
        new MardiaSuttonDistribution(parameters[0], parameters[1], parameters[2], parameters[3], parameters[4], parameters[5]);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new MardiaSuttonLikelihood(data);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data)
    {
        var regression = new HarmonicRegression(data);
        double r = Math.Min(regression.ResultantLength, 1 - 1e-15);

        // The approximation of Banerjee and others (2005) to the von Mises estimate.
        return [[.. regression.Maximum(), regression.Direction, r * (2 - r * r) / (1 - r * r)]];
    }
}
