using Cyl.Host.Formulas;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;

namespace Cyl.Host.Likelihoods.Regression;

/// <summary>
/// Writes the log-densities of some rows, and their derivatives in a regression's variables up to an order. Several
/// threads may ask at once.
/// </summary>
/// <param name="start">The first row.</param>
/// <param name="variables">A column of the rows for each variable. Only those with a predictor are read.</param>
/// <param name="order">0, 1 or 2.</param>
/// <param name="terms">Receives the log-densities.</param>
/// <param name="derivatives">Receives the gradient's columns, and then the Hessian's lower triangle row by row.</param>
internal delegate void VariableWriter(
    int start, ReadOnlySpan<double> variables, int order, Span<double> terms, Span<double> derivatives);

/// <summary>
/// The terms of exact points whose variables differ from row to row: by a formula, or by differences.
/// </summary>
internal sealed class VariableTerms(RegressionModel model, Sample sample)
{
    // Each program derives columns of its own, so it is bound to the rows only when it is needed.
    private readonly FormulaRows?[] rows = new FormulaRows?[3];

    /// <param name="parameters">The regression's. They give the variables that have no predictor.</param>
    public VariableWriter At(double[] parameters)
    {
        var constants = new double[model.Variables.Length];
        Array.Copy(parameters, constants, model.Base.Parameters.Count);
        if (model.Formula is not { } formula)
            return new DifferencedVariables(model, sample, constants).Write;
        var scalars = new double[]?[rows.Length];
        return (start, variables, order, terms, derivatives) =>
        {
            FormulaRows bound = rows[order] ??= new FormulaRows(formula.Program(order), sample.Points);
            scalars[order] ??= bound.Program.Tape.Prepare(constants);
            bound.Program.Write(bound, scalars[order]!, start, terms, derivatives, variables);
        };
    }
}
