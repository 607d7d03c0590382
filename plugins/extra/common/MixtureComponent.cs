using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>One WeiSSVM of a mixture.</summary>
internal sealed class WeiSSVMDistribution(ReadOnlySpan<double> parameters) : SkewedPowerDistribution(Family.Instance, parameters)
{
    protected override (double K, double Gamma, double Lambda) Shape => (1, Parameters["alpha"], Parameters["lambda"]);

    // The angle is sine-skewed wrapped Cauchy; given it, (βX)^α times the tilt is exponential.
    public override (double Angle, double Value) Sample(Random random)
    {
        double d = random.SineSkew(random.NextWrappedCauchy(Known.Tilt.Kappa), Known.Lambda);
        return Known.Point(d, Math.Log(random.NextExponential()));
    }

    private sealed class Family : IFormula
    {
        public static Family Instance { get; } = new();

        public string Name => "Component";

        public Support Support => Support.Positive;

        public IReadOnlyList<Parameter> Parameters { get; } =
        [
            Parameter.Positive("alpha"), Parameter.Rate("beta"), Parameter.Angle("mu"), Parameter.Amplitude("kappa", phase: "mu"),
            Parameter.Between("lambda", -1, 1),
        ];

        public IReadOnlyList<Submodel> Submodels => [];

        public Term LogDensity(Term angle, Term value, ByName<Term> p)
        {
            Term alpha = p["alpha"], kappa = p["kappa"], d = angle - p["mu"], power = Pow(p["beta"] * value, alpha);
            return Log(alpha * power / value) - Log(Tau) - LogCosh(kappa) + LogSineSkew(p["lambda"], d) - power * TiltFactor(kappa, d);
        }
    }
}
