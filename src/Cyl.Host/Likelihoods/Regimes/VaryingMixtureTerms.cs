using System.Buffers;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The terms of a mixture whose weights depend on covariates. Each parameter belongs to one component, and has a column
/// u: a component's score, or a column of the design. By the identity of Louis (1982), with γ the components'
/// probabilities given the row, the Hessian is Σ γH, plus the covariance of u under γ, less that of the design under
/// the weights.
/// </summary>
internal sealed class VaryingMixtureTerms(Model model, Sample sample, RegimeModel mixture) : RowTerms(model, sample)
{
    // All the scores of a block stay in the processor's cache.
    private const int BlockRows = 256;

    private readonly RowTerms component = Of(mixture.Component, sample);
    private readonly double[][] design = mixture.Mixing!.Matrix(sample.Covariates!);

    public override bool HasExactDerivatives => component.HasExactDerivatives;

    public override TermsAt At(ReadOnlySpan<double> parameters) =>
        new AtParameters(component, design, mixture.Layout, parameters.ToArray());

    public override ILikelihood Sum() => new SummedTerms(this, Sample.Points);

    private sealed class AtParameters : TermsAt
    {
        private readonly double[][] design;
        private readonly RegimeLayout layout;
        private readonly RegimeParameters regimes;
        private readonly TermsAt[] parts;
        private readonly LogOddsMap map;

        public AtParameters(RowTerms component, double[][] design, RegimeLayout layout, double[] parameters)
        {
            (this.design, this.layout) = (design, layout);
            regimes = layout.Unpack(parameters);
            parts = Array.ConvertAll(regimes.Components, own => component.At(own));
            map = new LogOddsMap(layout, parameters);
        }

        public override void Values(int start, Span<double> terms) => Scores(start, terms, []);

        public override void Scores(int start, Span<double> terms, Span<double> scores)
        {
            using var block = new Block(this);
            for (int done = 0; done < terms.Length; done += BlockRows)
            {
                block.Load(start + done, Math.Min(BlockRows, terms.Length - done), withScores: !scores.IsEmpty);
                block.Terms.CopyTo(terms[done..]);
                for (int a = 0; a < layout.Size && !scores.IsEmpty; a++)
                    block.WriteScore(a, scores.Slice(a * terms.Length + done, block.Terms.Length));
            }
            if (!scores.IsEmpty)
                map.Convert(scores, terms.Length);
        }

        public override double AddWeighted(
            int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
        {
            bool withScores = !gradient.IsEmpty || !hessian.IsEmpty;
            int size = layout.Size;
            double[] inOdds = new double[withScores ? size : 0], secondInOdds = new double[hessian.Length];
            double value = 0;
            using var block = new Block(this);
            for (int done = 0; done < weights.Length; done += BlockRows)
            {
                block.Load(start + done, Math.Min(BlockRows, weights.Length - done), withScores);
                value += block.Add(start + done, weights[done..], inOdds, secondInOdds);
            }
            for (int entry = 0; entry < secondInOdds.Length; entry++)
                secondInOdds[entry] = secondInOdds[Math.Max(entry / size, entry % size) * size
                    + Math.Min(entry / size, entry % size)];
            if (withScores)
                map.Convert(inOdds, secondInOdds);
            StateVectors.LinearCombination(1, gradient, 1, inOdds, gradient);
            StateVectors.LinearCombination(1, hessian, 1, secondInOdds, hessian);
            return value;
        }

        /// <summary>The working columns for some rows.</summary>
        private sealed class Block(AtParameters at) : IDisposable
        {
            private readonly RegimeLayout layout = at.layout;
            private readonly int count = at.layout.Count;

            // A whole block apart: the weights, the probabilities given the row, the terms and two columns of work.
            private readonly double[] padded = ArrayPool<double>.Shared.Rent((2 * at.layout.Count + 3) * BlockRows);

            // Without padding: each u, and then each times its probability given the row.
            private readonly double[] packed = ArrayPool<double>.Shared.Rent(2 * at.layout.Size * BlockRows);
            private int rows;

            public Span<double> Terms => Padded(2 * count);

            private Span<double> Work => Padded(2 * count + 1);

            private Span<double> Weighted => Padded(2 * count + 2);

            public void Load(int start, int length, bool withScores)
            {
                rows = length;
                LogOddsMap.WriteProbabilities(at.regimes, at.design, start, rows, padded, BlockRows);
                for (int k = 0; k < count; k++)
                {
                    if (withScores)
                        at.parts[k].Scores(start, Posterior(k), U(k * layout.Width, layout.Width));
                    else
                        at.parts[k].Values(start, Posterior(k));
                }
                StateVectors.Mix(padded.AsSpan(count * BlockRows), padded, BlockRows, count, rows,
                    padded.AsSpan(2 * count * BlockRows));
                for (int k = 0; k < count && withScores; k++)
                    StateVectors.Multiply(Prior(k), Posterior(k), Posterior(k));
                for (int a = 0; a < layout.Size && withScores; a++)
                {
                    int column = (a - layout.FirstShare) % (1 + layout.Columns);
                    if (a < layout.FirstShare)
                        StateVectors.ZeroWhereImpossible(Posterior(OwnerOf(a)), U(a));
                    else if (column == 0)
                        U(a).Fill(1);
                    else
                        at.design[column - 1].AsSpan(start, rows).CopyTo(U(a));
                    StateVectors.Multiply(Posterior(OwnerOf(a)), U(a), U(layout.Size + a));
                }
            }

            public void WriteScore(int a, Span<double> score)
            {
                if (a < layout.FirstShare)
                {
                    U(layout.Size + a).CopyTo(score);
                    return;
                }
                StateVectors.LinearCombination(1, Posterior(OwnerOf(a)), -1, Prior(OwnerOf(a)), score);
                StateVectors.Multiply(score, U(a), score);
            }

            /// <summary>
            /// Returns the weighted sum of the terms, and adds to the gradient and the Hessian's lower triangle.
            /// </summary>
            public double Add(int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
            {
                int size = layout.Size, width = layout.Width;
                for (int a = 0; a < gradient.Length; a++)
                {
                    WriteScore(a, Work);
                    StateVectors.Multiply(weights, Work, Work);
                    gradient[a] += Vectors.Sum(Work);
                    if (!hessian.IsEmpty)
                        AddCovariances(a, weights, hessian.Slice(a * size, a + 1));
                }
                Span<double> own = stackalloc double[width * width];
                for (int k = 0; k < count && !hessian.IsEmpty; k++)
                {
                    own.Clear();
                    StateVectors.Multiply(weights, Posterior(k), Weighted);
                    at.parts[k].AddWeighted(start, Weighted, [], own);
                    for (int i = 0; i < own.Length; i++)
                        hessian[(k * width + i / width) * size + k * width + i % width] += own[i];
                }
                StateVectors.Multiply(weights, Terms, Work);
                return Vectors.Sum(Work);
            }

            public void Dispose()
            {
                ArrayPool<double>.Shared.Return(padded);
                ArrayPool<double>.Shared.Return(packed);
            }

            private void AddCovariances(int a, ReadOnlySpan<double> weights, Span<double> row)
            {
                StateVectors.Multiply(weights, U(layout.Size + a), Weighted);
                StateVectors.AddDots(-1, Weighted, U(layout.Size, layout.Size), row);
                for (int b = 0; b <= a; b++)
                    row[b] += OwnerOf(b) == OwnerOf(a) ? Vectors.Dot(Weighted, U(b)) : 0;
                if (a < layout.FirstShare)
                    return;
                StateVectors.Multiply(weights, Prior(OwnerOf(a)), Weighted);
                StateVectors.Multiply(Weighted, U(a), Weighted);
                for (int b = layout.FirstShare; b <= a; b++)
                {
                    StateVectors.Multiply(Prior(OwnerOf(b)), U(b), Work);
                    row[b] += Vectors.Dot(Weighted, Work)
                        - (OwnerOf(b) == OwnerOf(a) ? Vectors.Dot(Weighted, U(b)) : 0);
                }
            }

            private int OwnerOf(int a) =>
                a < layout.FirstShare ? a / layout.Width : 1 + (a - layout.FirstShare) / (1 + layout.Columns);

            private Span<double> Prior(int k) => Padded(k);

            private Span<double> Posterior(int k) => Padded(count + k);

            private Span<double> Padded(int column) => padded.AsSpan(column * BlockRows, rows);

            private Span<double> U(int first, int columns = 1) => packed.AsSpan(first * rows, columns * rows);
        }
    }
}
