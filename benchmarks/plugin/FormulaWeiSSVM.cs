using Cyl;
using Cyl.Numerics;
using static Cyl.Numerics.Term;

// The WeiSSVM as its paper prints it: no starts, no derivatives, no vector code.
public sealed class FormulaWeiSSVM : IFormulaModel
{
    public string Name => "FormulaWeiSSVM";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        Parameter.Angle("mu"),
        Parameter.Amplitude("kappa", phase: "mu", negates: ["lambda"]),
        Parameter.Between("lambda", -1, 1),
    ];

    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term alpha = p["alpha"], kappa = p["kappa"], d = angle - p["mu"], power = Pow(p["beta"] * value, alpha);
        return Log(alpha * power / value) - Log(Tau) - LogCosh(kappa) + Log1P(p["lambda"] * Sin(d))
            - power * (1 - Tanh(kappa) * Cos(d));
    }

    public (double Angle, double Value) Sample(Random random, ByName<double> p)
    {
        double d = random.SineSkew(random.NextWrappedCauchy(p["kappa"]), p["lambda"]);
        return (p["mu"] + d,
            Math.Pow(random.NextExponential() / (1 - Math.Tanh(p["kappa"]) * Math.Cos(d)), 1 / p["alpha"]) / p["beta"]);
    }
}
