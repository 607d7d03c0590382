using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Numerics;

namespace Cyl.Tests;

/// <summary>A model that is only a formula, which need not be a density.</summary>
internal sealed class Written(Func<Term, Term, ByName<Term>, Term> formula, params Parameter[] parameters)
    : IFormulaModel
{
    public string Name => "Written";

    public Support Support { get; init; } = Support.Real;

    public IReadOnlyList<Parameter> Parameters => parameters;

    public Model Model => Toy.Comparer(this).Catalog.Models[0];

    public Term LogDensity(Term angle, Term value, ByName<Term> p) => formula(angle, value, p);

    public (double Angle, double Value) Sample(Random random, ByName<double> p) =>
        throw new NotSupportedException("no sampler");

    /// <summary>The weighted sum over some rows, with its derivatives, by the vector code.</summary>
    public (double Value, double[] Gradient, double[] Hessian) Sum(Observations rows, params double[] point)
    {
        double[] gradient = new double[point.Length], hessian = new double[point.Length * point.Length];
        double[] weights = [.. Enumerable.Range(0, rows.Count).Select(rows.Weight)];
        return (RowTerms.Of(Model, new Sample(rows)).At(point).AddWeighted(0, weights, gradient, hessian),
            gradient, hessian);
    }
}
