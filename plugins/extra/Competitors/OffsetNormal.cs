using Cyl.Numerics;
using static Cyl.Numerics.Term;

namespace Cyl.Plugins;

/// <summary>f(θ, x) = x times the bivariate normal density of (x cos θ, x sin θ), as in Weber (1991).</summary>
public sealed class OffsetNormal : IFormulaModel, IStartingValues
{
    public string Name => "OffsetNormal";

    public string Description => "Bivariate normal components x cos(angle) and x sin(angle) (Weber 1991)";

    public Support Support => Support.Positive;

    public IReadOnlyList<Parameter> Parameters { get; } =
    [
        Parameter.Real("meanCos", ParameterUnit.Value),
        Parameter.Real("meanSin", ParameterUnit.Value),
        Parameter.Scale("sigmaCos"),
        Parameter.Scale("sigmaSin"),
        Parameter.Between("rho", -1, 1, includesLower: false, includesUpper: false),
    ];

    public IReadOnlyList<Submodel> Submodels { get; } =
        [new("IsotropicNormal", Constraint.Tie("sigmaSin", to: "sigmaCos"), Constraint.Fix("rho", 0))];

    public bool HasSingleMaximum => true;

    public Term LogDensity(Term angle, Term value, ByName<Term> p)
    {
        Term first = (value * Cos(angle) - p["meanCos"]) / p["sigmaCos"];
        Term second = (value * Sin(angle) - p["meanSin"]) / p["sigmaSin"];
        Term rho = p["rho"], unexplained = (1 - rho) * (1 + rho), residual = second - rho * first;
        return Log(value / (Tau * p["sigmaCos"] * p["sigmaSin"]))
            - (Log(unexplained) + first * first + residual * residual / unexplained) / 2;
    }

    public (double Angle, double Value) Sample(Random random, ByName<double> p)
    {
        double rho = p["rho"];
        double first = random.NextNormal();
        double second = rho * first + Math.Sqrt(1 - rho * rho) * random.NextNormal();
        double cos = p["meanCos"] + p["sigmaCos"] * first, sin = p["meanSin"] + p["sigmaSin"] * second;
        return (Math.Atan2(sin, cos), double.Hypot(cos, sin));
    }

    // The sample moments of the two components are the maximum likelihood estimates.
    public IEnumerable<double[]> Starts(Observations data)
    {
        double Mean(Func<double, double, double> of) => Enumerable.Range(0, data.Count).Sum(row => data.Weight(row)
            * of(data.Values[row] * Math.Cos(data.Angles[row]), data.Values[row] * Math.Sin(data.Angles[row])))
            / data.TotalWeight;

        double meanCos = Mean((cos, _) => cos), meanSin = Mean((_, sin) => sin);
        double sigmaCos = Math.Sqrt(Mean((cos, _) => (cos - meanCos) * (cos - meanCos)));
        double sigmaSin = Math.Sqrt(Mean((_, sin) => (sin - meanSin) * (sin - meanSin)));
        double rho = Mean((cos, sin) => (cos - meanCos) * (sin - meanSin)) / (sigmaCos * sigmaSin);
        return Math.Abs(rho) < 1 ? [[meanCos, meanSin, sigmaCos, sigmaSin, rho]] : [];
    }
}
