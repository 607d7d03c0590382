using System.Buffers;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regression;

/// <summary>
/// The terms of exact points under a model with covariates. Each parameter moves one variable, so with J the
/// derivatives of the variables, and g and H those of a term in them, the gradient is J′g and the Hessian J′HJ plus the
/// curvature of the links.
/// </summary>
internal sealed class RegressionTerms : RowTerms
{
    // All the columns of a block stay in the processor's cache.
    private const int BlockRows = 128;

    private readonly RegressionModel regression;
    private readonly VariableTerms variables;

    // The parameters in the order of their variables, which is that of the Jacobian's columns, and where each
    // variable's begin.
    private readonly int[] places, firsts;

    public RegressionTerms(Model model, Sample sample, RegressionModel regression)
        : base(model, sample)
    {
        this.regression = regression;
        variables = new VariableTerms(regression, sample);
        List<int> ordered = [];
        firsts = new int[regression.Variables.Length + 1];
        for (int j = 0; j < regression.Variables.Length; j++)
        {
            ordered.AddRange(Array.Find(regression.Predictors, predictor => predictor.Variable == j)?.Places ?? [j]);
            firsts[j + 1] = ordered.Count;
        }
        places = [.. ordered];
    }

    public override bool HasExactDerivatives => regression.Formula?.IsSmooth == true;

    private PredictorRows[] Predictors => field ??= Array.ConvertAll(
        regression.Predictors, predictor => new PredictorRows(predictor, predictor.Design.Matrix(Sample.Covariates!)));

    public override TermsAt At(ReadOnlySpan<double> parameters) => new AtParameters(this, parameters.ToArray());

    public override ILikelihood Sum() =>
        new SummedTerms(this, Sample.Points, regression.Formula is { IsSmooth: false } ? 0 : 2);

    private sealed class AtParameters(RegressionTerms owner, double[] parameters) : TermsAt
    {
        private readonly VariableWriter writer = owner.variables.At(parameters);

        public override void Values(int start, Span<double> terms) => Write(start, terms, []);

        public override void Scores(int start, Span<double> terms, Span<double> scores) => Write(start, terms, scores);

        public override double AddWeighted(
            int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
        {
            int order = hessian.IsEmpty ? Math.Min(gradient.Length, 1) : 2, size = parameters.Length;
            SmallMatrix? lower = order < 2 ? null : new SmallMatrix(size, size);
            double sum = 0;
            using var block = new Block(owner, parameters, writer);
            for (int done = 0; done < weights.Length; done += BlockRows)
            {
                ReadOnlySpan<double> some = weights.Slice(done, Math.Min(BlockRows, weights.Length - done));
                if (!some.ContainsAnyExcept(0))
                    continue;
                block.Load(start + done, some.Length, order);
                sum += block.Add(start + done, some, gradient, lower);
            }
            for (int entry = 0; entry < hessian.Length; entry++)
                hessian[entry] += lower![Math.Max(entry / size, entry % size), Math.Min(entry / size, entry % size)];
            return sum;
        }

        private void Write(int start, Span<double> terms, Span<double> scores)
        {
            using var block = new Block(owner, parameters, writer);
            for (int done = 0; done < terms.Length; done += BlockRows)
            {
                block.Load(start + done, Math.Min(BlockRows, terms.Length - done), scores.IsEmpty ? 0 : 1);
                block.Terms.CopyTo(terms[done..]);
                if (!scores.IsEmpty)
                    block.WriteScores(scores[done..], terms.Length);
            }
        }
    }

    /// <summary>The working columns for some rows.</summary>
    private sealed class Block : IDisposable
    {
        private const int WorkColumns = 3;

        private readonly RegressionTerms owner;
        private readonly double[] parameters, buffer;
        private readonly VariableWriter writer;
        private readonly int count, firstDerivative, firstJacobian, firstCurvature;
        private int rows;

        public Block(RegressionTerms owner, double[] parameters, VariableWriter writer)
        {
            (this.owner, this.parameters, this.writer) = (owner, parameters, writer);
            count = owner.regression.Variables.Length;
            firstDerivative = WorkColumns + count;
            firstJacobian = firstDerivative + count + count * (count + 1) / 2;
            firstCurvature = firstJacobian + parameters.Length;
            buffer = ArrayPool<double>.Shared.Rent(
                (firstCurvature + owner.Predictors.Length * PredictorRows.CurvatureColumns) * BlockRows);
        }

        public Span<double> Terms => Columns(0);

        private Span<double> Weighted => Columns(1);

        private Span<double> Work => Columns(2);

        public void Load(int start, int length, int order)
        {
            rows = length;
            Columns(firstJacobian, order > 0 ? parameters.Length : 0).Fill(1);
            for (int p = 0; p < owner.Predictors.Length; p++)
            {
                int variable = owner.regression.Predictors[p].Variable;
                owner.Predictors[p].Write(
                    parameters, start, Columns(WorkColumns + variable), Jacobian(variable), Curvature(p));
            }
            writer(start, Columns(WorkColumns, count), order, Terms,
                Columns(firstDerivative, firstJacobian - firstDerivative));
        }

        public void WriteScores(Span<double> scores, int stride)
        {
            for (int j = 0; j < count; j++)
            {
                for (int a = owner.firsts[j]; a < owner.firsts[j + 1]; a++)
                {
                    StateVectors.Multiply(Columns(firstJacobian + a), Columns(firstDerivative + j),
                        scores.Slice(owner.places[a] * stride, rows));
                }
            }
        }

        /// <summary>
        /// Returns the weighted sum of the terms, and adds to the gradient and the Hessian's lower triangle.
        /// </summary>
        public double Add(int start, ReadOnlySpan<double> weights, Span<double> gradient, SmallMatrix? lower)
        {
            for (int j = 0; j < count && !gradient.IsEmpty; j++)
            {
                StateVectors.Multiply(weights, Columns(firstDerivative + j), Weighted);
                for (int a = owner.firsts[j]; a < owner.firsts[j + 1]; a++)
                    gradient[owner.places[a]] += Vectors.Dot(Weighted, Columns(firstJacobian + a));
            }
            for (int j = 0, entry = firstDerivative + count; j < count && lower is not null; j++)
            {
                for (int k = 0; k <= j; k++)
                {
                    StateVectors.Multiply(weights, Columns(entry++), Weighted);
                    AddProducts(j, k, lower);
                }
            }
            for (int p = 0; p < owner.Predictors.Length && lower is not null; p++)
            {
                StateVectors.Multiply(
                    weights, Columns(firstDerivative + owner.regression.Predictors[p].Variable), Weighted);
                owner.Predictors[p].AddCurvature(parameters, start, Weighted, Curvature(p), lower);
            }
            StateVectors.Multiply(weights, Terms, Weighted);
            return Vectors.Sum(Weighted);
        }

        public void Dispose() => ArrayPool<double>.Shared.Return(buffer);

        // J′WJ between the parameters of two variables.
        private void AddProducts(int j, int k, SmallMatrix lower)
        {
            int[] places = owner.places, firsts = owner.firsts;
            for (int a = firsts[j]; a < firsts[j + 1]; a++)
            {
                StateVectors.Multiply(Weighted, Columns(firstJacobian + a), Work);
                for (int b = firsts[k]; b < firsts[k + 1] && b <= a; b++)
                {
                    lower[Math.Max(places[a], places[b]), Math.Min(places[a], places[b])] +=
                        Vectors.Dot(Work, Columns(firstJacobian + b));
                }
            }
        }

        private Span<double> Jacobian(int variable) =>
            Columns(firstJacobian + owner.firsts[variable], owner.firsts[variable + 1] - owner.firsts[variable]);

        private Span<double> Curvature(int predictor) =>
            Columns(firstCurvature + predictor * PredictorRows.CurvatureColumns, PredictorRows.CurvatureColumns);

        private Span<double> Columns(int first, int columns = 1) => buffer.AsSpan(first * rows, columns * rows);
    }
}
