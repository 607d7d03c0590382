using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The model of Johnson and Wehrly (1978), in the parameters of Abe and Ley.</summary>
public sealed class JohnsonWehrly : ICylindricalModel, IFormula, IFastLikelihood, IStartingValues
{
    /// <inheritdoc />
    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term beta = p["beta"], kappa = p["kappa"];
        return Log(beta / Tau) - LogCosh(kappa) - beta * value * TiltFactor(kappa, angle - p["mu"]);
    }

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
    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters);

    /// <inheritdoc />
    public ILikelihood Prepare(Observations data) => new JohnsonWehrlyLikelihood(data);

    /// <inheritdoc />
    public IEnumerable<double[]> Starts(Observations data) => [new JohnsonWehrlyLikelihood(data).Maximum()];

    private sealed class Member(IFormula model, ReadOnlySpan<double> parameters)
        : SkewedPowerDistribution(model, parameters)
    {
        protected override (double K, double Gamma, double Lambda) Shape => (1, 1, 0);

        public override (double Angle, double Value) Sample(Random random)
        {
            double d = random.NextWrappedCauchy(Known.Tilt.Kappa);
            return (Known.Mu + d, random.NextExponential() / (Parameters["beta"] * Known.Tilt.At(d)));
        }
    }
}
