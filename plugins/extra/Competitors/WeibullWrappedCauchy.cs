using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = αβ^α x^(α−1) exp(−(βx)^α) · (1 − ρ²) / (2π(1 + ρ² − 2ρ cos(θ − μ))).</summary>
public sealed class WeibullWrappedCauchy : ICylindricalModel, IFormula
{
    public string Name => "WeibullWrappedCauchy";

    public string Description => "Weibull value and an independent wrapped Cauchy angle";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        Parameter.Angle("mu"),
        Parameter.Amplitude("rho", phase: "mu", upper: 1, includesUpper: false),
    ];

    public IReadOnlyList<Submodel> Submodels => [];

    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term rho = p["rho"], power = Pow(p["beta"] * value, p["alpha"]);
        return Log(p["alpha"] * power / value) - power
            + Log((1 - rho) * (1 + rho) / Tau) - Log((1 - rho) * (1 - rho) + 2 * rho * Versine(angle - p["mu"]));
    }

    public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Member(this, parameters);

    // The closed forms are optional. They spare an integral for each step without a turn, and for each rounded row.
    private sealed class Member(IFormula model, ReadOnlySpan<double> p)
        : FormulaDistribution(model, p), IAngleDensity, IValueDensity, IValueGivenAngle
    {
        private readonly double alpha = p[0], logBeta = Math.Log(p[1]), mu = p[2], rho = p[3];

        public override (double Angle, double Value) Sample(Random random) =>
            (mu + random.NextWrappedCauchyWithRho(rho), Math.Exp(Math.Log(random.NextExponential()) / alpha - logBeta));

        public double LogAngleDensity(double angle) =>
            Math.Log((1 - rho) * (1 + rho) / Tau / ((1 - rho) * (1 - rho) + 2 * rho * Circle.Versine(angle - mu)));

        public double LogValueDensity(double value) => LogDensity(mu, value) - LogAngleDensity(mu);

        public double ConditionalCdf(double angle, double value) =>
            GammaLaw.Cdf(1, alpha * (logBeta + Math.Log(value)));

        public double ConditionalQuantile(double angle, double probability) =>
            Math.Exp(GammaLaw.LogQuantile(1, probability) / alpha - logBeta);

        public (double? Mean, double? Deviation) ConditionalMoments(double angle)
        {
            double mean = Math.Exp(GammaLaw.LogMoment(1, 1 / alpha) - logBeta);
            return (mean, mean * GammaLaw.Variation(1, 1 / alpha));
        }
    }
}
