using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The model of Kato and Shimizu (2008), in the parameters of Abe and Ley.</summary>
public sealed class KatoShimizu
    : ICylindricalModel, IFormula, IFastLikelihood, IStartingValues, ISearchLimits, IFitGuard
{
    private const int Kappa1 = 5, Kappa2 = 7;

    /// <inheritdoc />
    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term z = (value - p["mu"] - p["lambda"] * Cos(angle - p["nu"])) / p["sigma"];
        return HarmonicTerms.LogDensity(angle, p["mu1"], p["kappa1"], p["mu2"], p["kappa2"]) - z * z / 2
            - Log(Sqrt(Tau) * p["sigma"]);
    }

    /// <inheritdoc />
    public string Name => "KatoShimizu";

    /// <inheritdoc />
    public string Description => "Two-harmonic angle, normal value about a cosine curve (Kato and Shimizu 2008)";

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
        Parameter.Angle("mu2", period: Math.PI),
        Parameter.Amplitude("kappa2", phase: "mu2"),
    ];

    /// <inheritdoc />
    public IReadOnlyList<Submodel> Submodels { get; } =
        [new("MardiaSutton", Constraint.Fix("kappa2", 0), Constraint.Drop("mu2")) { IsPlugin = true }];

    /// <inheritdoc />
    public bool HasSingleMaximum => true;

    /// <inheritdoc />
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) =>
        new KatoShimizuDistribution(this, parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new KatoShimizuLikelihood(data);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data) => [new KatoShimizuLikelihood(data).Start()];

    /// <inheritdoc />
    public void Narrow(Observations data, Span<double> lower, Span<double> upper) =>
        upper[Kappa1] = upper[Kappa2] = KatoShimizuLikelihood.LargestKappa(data);

    /// <inheritdoc />
    public string? Objection(ReadOnlySpan<double> parameters, Observations data) =>
        Math.Max(parameters[Kappa1], parameters[Kappa2]) < KatoShimizuLikelihood.LargestKappa(data)
            && HasThreeAngles(data)
            ? null
            : "its concentrations diverge, as they do when the angles take only two values or hardly differ";

    // Two harmonics can put all their mass on two angles, and on no more.
    private static bool HasThreeAngles(Observations data)
    {
        double first = data.Angles[0], second = first;
        foreach (double angle in data.Angles)
        {
            if (second == first)
                second = angle;
            else if (angle != first && angle != second)
                return true;
        }
        return false;
    }
}
