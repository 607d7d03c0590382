using Cyl.Host.Formulas;
using Cyl.Host.Likelihoods;

namespace Cyl.Host.Checks;

/// <summary>A formula, run as vector code, gives the model's density, and its derivatives are that density's.</summary>
internal static class FormulaCheck
{
    private const int Rows = 40;

    public static string? Run(CheckContext trial)
    {
        if (CompiledFormula.Of(trial.Model.Plugin) is not { } formula)
            return null;
        RequireSameValues(trial, formula);
        return LikelihoodCheck.Run(trial, rows => new FormulaTerms(formula, rows).Sum(), "the formula");
    }

    /// <summary>Compares each row's log-density, at ordinary parameters and on the edges.</summary>
    public static void RequireSameValues(CheckContext trial, CompiledFormula formula)
    {
        foreach (double[] point in TestPoints.Spread(trial, typical: 4))
        {
            Distribution distribution = trial.Visit(point);
            Observations rows = distribution.Simulate(Rows, trial.Random);
            var byFormula = new double[Rows];
            new FormulaTerms(formula, rows).At(point).Values(0, byFormula);
            if (CheckContext.Disagreement(byFormula, distribution.LogDensities(rows), rows) is { } difference)
                throw trial.Fault($"the formula and the density differ: {difference}",
                    "a term or a constant is missing from one of them");
        }
    }
}
