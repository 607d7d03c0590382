using Cyl.Numerics;

namespace Cyl.Benchmarks;

/// <summary>A bundled model with nothing but its formula: no starts, no limits and no kernel.</summary>
internal sealed class FormulaModel(Model model) : PlainModel(model), IFormula
{
    private readonly IFormula formula = (IFormula)model.Plugin;

    public Term LogDensity(Term angle, Term value, ByName<Term> p) => formula.LogDensity(angle, value, p);
}
