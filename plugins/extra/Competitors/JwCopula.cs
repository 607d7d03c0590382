using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>The copula in which a larger value goes with a larger angle.</summary>
public sealed class JwCopulaPlus() : JwCopula(q: 1);

/// <summary>The copula in which a larger value goes with a smaller angle.</summary>
public sealed class JwCopulaMinus() : JwCopula(q: -1);

/// <summary>
/// f(θ, x) = 2π g(2π(F(θ) − q F(x))) · vM(θ) · Weibull(x), of Johnson and Wehrly (1978). The binding density g is von
/// Mises, with direction ν and concentration ζ, and F(θ) counts from the angle zero.
/// </summary>
public abstract class JwCopula(int q) : IFormulaModel
{
    public string Name => GetType().Name;

    public string Description =>
        $"Weibull value and von Mises angle in a Johnson-Wehrly copula with q = {(q > 0 ? "+1" : "-1")}";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", phase: "mu"),
        Parameter.Angle("nu"),
        Parameter.Amplitude("zeta", phase: "nu"),
    ];

    public IReadOnlyList<Submodel> Submodels { get; } =
        [new("WeibullVonMises", Constraint.Fix("zeta", 0), Constraint.Drop("nu")) { IsPlugin = true }];

    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term d = angle - p["mu"], kappa = p["kappa"], power = Pow(p["beta"] * value, p["alpha"]);
        Term angleShare = VonMisesCdf(d, kappa) - VonMisesCdf(-p["mu"], kappa), valueShare = -ExpM1(-power);
        Term binding = LogOverUniform(Tau * (angleShare - q * valueShare) - p["nu"], p["zeta"]);
        return binding + LogOverUniform(d, kappa) - Log(Tau) + Log(p["alpha"] * power / value) - power;
    }

    public (double Angle, double Value) Sample(Random random, ByName<double> p)
    {
        // The binding angle is independent of θ, and the two together fix F(x).
        double d = random.NextVonMises(p["kappa"]), binding = p["nu"] + random.NextVonMises(p["zeta"]);
        double angleShare = VonMisesLaw.Cdf(d, p["kappa"]) - VonMisesLaw.Cdf(-p["mu"], p["kappa"]);
        double turns = q * (angleShare - binding / Tau), valueShare = turns - Math.Floor(turns);
        return (p["mu"] + d, Math.Pow(-Special.Log1P(-valueShare), 1 / p["alpha"]) / p["beta"]);
    }

    // The log of 2π times a von Mises density.
    private static Term LogOverUniform(Term offset, Term kappa) => -kappa * Versine(offset) - LogBesselI0Scaled(kappa);
}
