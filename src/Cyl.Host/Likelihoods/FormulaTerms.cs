using Cyl.Host.Formulas;
using Cyl.Numerics.Formulas.Graphs;

namespace Cyl.Host.Likelihoods;

/// <summary>The terms of exact points under a formula: exact derivatives, in vector code.</summary>
internal sealed class FormulaTerms(CompiledFormula compiled, Observations observations)
{
    private readonly CompiledFormula formula = compiled;
    private readonly Observations points = observations;

    // Each program derives columns of its own, so it is bound to the rows only when it is needed.
    private readonly FormulaRows?[] sumRows = new FormulaRows?[3];
    private FormulaRows? valueRows, scoreRows;

    /// <summary>False if the formula has a kink, where exact derivatives do not show the way to the maximum.</summary>
    public bool IsSmooth => formula.IsSmooth;

    public TermsAt At(ReadOnlySpan<double> parameters) => new AtParameters(this, parameters.ToArray());

    public ILikelihood Sum() => new Likelihood(this, IsSmooth ? 2 : 0);

    private static int OrderOf(Span<double> gradient, Span<double> hessian)
    {
        if (!hessian.IsEmpty)
            return 2;
        return gradient.IsEmpty ? 0 : 1;
    }

    private FormulaRows SumRows(int order) => sumRows[order] ??= new FormulaRows(formula.Sums(order).Program, points);

    private sealed class AtParameters(FormulaTerms terms, double[] parameters) : TermsAt
    {
        private readonly double[]?[] sumScalars = new double[3][];
        private double[]? valueScalars, scoreScalars;

        public override void Values(int start, Span<double> values)
        {
            FormulaRows rows = terms.valueRows ??= new FormulaRows(terms.formula.Values, terms.points);
            rows.Program.Write(rows, valueScalars ??= rows.Program.Tape.Prepare(parameters), start, values, []);
        }

        public override void Scores(int start, Span<double> values, Span<double> scores)
        {
            FormulaRows rows = terms.scoreRows ??= new FormulaRows(terms.formula.Scores, terms.points);
            rows.Program.Write(rows, scoreScalars ??= rows.Program.Tape.Prepare(parameters), start, values, scores);
        }

        public override double AddWeighted(
            int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
        {
            int order = OrderOf(gradient, hessian);
            SumProgram sums = terms.formula.Sums(order);
            double[] scalars = sumScalars[order] ??= sums.Program.Tape.Prepare(parameters);
            Span<double> totals = stackalloc double[sums.TotalCount];
            sums.Program.AddSums(terms.SumRows(order), scalars, start, weights.Length, weights, totals);
            return sums.Assemble(scalars, totals, gradient, hessian);
        }
    }

    private sealed class Likelihood : ILikelihood
    {
        private readonly FormulaTerms terms;
        private readonly Observations points;
        private readonly double[]?[] slots = new double[3][];
        private readonly RowSum kernel;
        private int order;

        public Likelihood(FormulaTerms terms, int derivativeOrder) =>
            (this.terms, points, DerivativeOrder, kernel) = (terms, terms.points, derivativeOrder, AddRows);

        public int DerivativeOrder { get; }

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
        {
            order = OrderOf(gradient, hessian);
            SumProgram sums = terms.formula.Sums(order);
            Tape tape = terms.SumRows(order).Program.Tape;
            double[] scalars = slots[order] ??= tape.NewSlots();
            tape.Prepare(parameters, scalars);
            Span<double> totals = stackalloc double[sums.TotalCount];
            points.Sum(totals, kernel);
            gradient.Clear();
            hessian.Clear();
            return sums.Assemble(scalars, totals, gradient, hessian);
        }

        private void AddRows(int start, int count, Span<double> totals)
        {
            FormulaRows rows = terms.SumRows(order);
            ReadOnlySpan<double> weights = points.Weights.IsEmpty ? [] : points.Weights.Slice(start, count);
            rows.Program.AddSums(rows, slots[order]!, start, count, weights, totals);
        }
    }
}
