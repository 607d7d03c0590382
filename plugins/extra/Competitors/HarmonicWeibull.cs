using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>
/// f(θ, x) = (w vM₁(θ) + (1 − w) vM₂(θ)) · Weibull(x), where the Weibull's log shape and log rate are each a constant
/// and two harmonics of θ. It is the smooth form of a wind atlas's Weibull for each sector.
/// </summary>
public sealed class HarmonicWeibull : IFormulaModel, IStartingValues, ICanonicalForm
{
    private static readonly string[] Waves =
        ["alphaCos1", "alphaSin1", "alphaCos2", "alphaSin2", "betaCos1", "betaSin1", "betaCos2", "betaSin2"];

    public string Name => "HarmonicWeibull";

    public string Description => "Two von Mises angles, and a Weibull whose log shape and log rate have two harmonics";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Angle("mu1"),
        Parameter.Amplitude("kappa1", phase: "mu1"),
        Parameter.Angle("mu2"),
        Parameter.Amplitude("kappa2", phase: "mu2"),
        Parameter.Between("weight1", 0, 1),
        Parameter.Positive("alpha"),
        Parameter.Rate("beta"),
        .. Array.ConvertAll(Waves, name => Parameter.Real(name)),
    ];

    public IReadOnlyList<Submodel> Submodels { get; } =
    [
        new("WeibullVonMises",
            [
                Constraint.Fix("weight1", 1), Constraint.Drop("mu2"), Constraint.Drop("kappa2", 1),
                .. Array.ConvertAll(Waves, name => Constraint.Fix(name, 0)),
            ])
        {
            IsPlugin = true,
            Reference = TestReference.BootstrapOnly,
            Embed = p => [p[2], p[3], 0, 1, 1, p[0], p[1], .. new double[Waves.Length]],
        },
    ];

    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term VonMises(string k) => -p["kappa" + k] * Versine(angle - p["mu" + k]) - LogBesselI0Scaled(p["kappa" + k]);
        Term LogOf(string name) => Log(p[name])
            + p[name + "Cos1"] * Cos(angle) + p[name + "Sin1"] * Sin(angle)
            + p[name + "Cos2"] * Cos(2 * angle) + p[name + "Sin2"] * Sin(2 * angle);

        Term logShape = LogOf("alpha"), logPower = Exp(logShape) * (LogOf("beta") + Log(value));
        return LogSumExp(Log(p["weight1"]) + VonMises("1"), Log(1 - p["weight1"]) + VonMises("2")) - Log(Tau)
            + logShape + logPower - Log(value) - Exp(logPower);
    }

    public (double Angle, double Value) Sample(Random random, ByName<double> p)
    {
        string k = random.NextDouble() < p["weight1"] ? "1" : "2";
        double angle = p["mu" + k] + random.NextVonMises(p["kappa" + k]);
        double Local(string name) => p[name] * Math.Exp(
            p[name + "Cos1"] * Math.Cos(angle) + p[name + "Sin1"] * Math.Sin(angle)
            + p[name + "Cos2"] * Math.Cos(2 * angle) + p[name + "Sin2"] * Math.Sin(2 * angle));
        return (angle, Math.Pow(random.NextExponential(), 1 / Local("alpha")) / Local("beta"));
    }

    // The angles' mixture has several maxima: a narrow part is tried all round the circle, beside a broad one opposite.
    public IEnumerable<double[]> Starts(Observations data)
    {
        const int Directions = 8;
        double mean =
            Enumerable.Range(0, data.Count).Sum(row => data.Weight(row) * data.Values[row]) / data.TotalWeight;
        for (int i = 0; i < Directions; i++)
            yield return [Tau * i / Directions - Pi, 0.5, Tau * i / Directions, 4, 0.7, 1.5, 1 / mean,
                .. new double[Waves.Length]];
    }

    // The heavier part is reported first.
    public void Canonicalize(Span<double> parameters)
    {
        if (parameters[4] < 0.5)
            ((double[])[parameters[2], parameters[3], parameters[0], parameters[1], 1 - parameters[4]])
                .CopyTo(parameters);
    }
}
