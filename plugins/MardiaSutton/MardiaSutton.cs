using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The model of Mardia and Sutton (1978), in the parameters of Abe and Ley.</summary>
public sealed class MardiaSutton : ICylindricalModel, IFormula, IFastLikelihood, IStartingValues
{
    /// <inheritdoc />
    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term z = (value - p["mu"] - p["lambda"] * Cos(angle - p["nu"])) / p["sigma"];
        Term vonMises = -p["kappa1"] * Versine(angle - p["mu1"]) - Log(Tau) - LogBesselI0Scaled(p["kappa1"]);
        return vonMises - z * z / 2 - Log(Sqrt(Tau) * p["sigma"]);
    }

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
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters);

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

    private sealed class Member(IFormula model, ReadOnlySpan<double> parameters)
        : NormalRegressionDistribution(model, parameters)
    {
        private readonly double mu1 = parameters[4], kappa1 = parameters[5];
        private readonly double logPeak = -Circle.LogTwoPi - Special.LogBesselI0Scaled(parameters[5]);

        public override double LogAngleDensity(double angle) => logPeak - kappa1 * Circle.Versine(angle - mu1);

        protected override double SampleAngle(Random random) => mu1 + random.NextVonMises(kappa1);
    }
}
