using System.Buffers;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The terms of a mixture, from those of its components, whatever was seen of a row. With ρₖ = fₖ / f, γₖ = wₖρₖ, and
/// gₖ and Hₖ the derivatives of log fₖ, a row's score s has the parts γₖgₖ and ρₖ − ρ_last, and its Hessian is
/// f″/f − ss′.
/// </summary>
internal sealed class MixtureTerms(Model model, Sample sample, RegimeModel mixture) : RowTerms(model, sample)
{
    // All the scores of a block stay in the processor's cache.
    private const int BlockRows = 256;

    private readonly RowTerms component = Of(mixture.Component, sample);

    public override bool HasExactDerivatives => component.HasExactDerivatives;

    public override TermsAt At(ReadOnlySpan<double> parameters) =>
        new AtParameters(component, mixture.Layout, parameters.ToArray());

    public override ILikelihood Sum() => new SummedTerms(this, Sample.Points);

    private sealed class AtParameters : TermsAt
    {
        private readonly RegimeLayout layout;
        private readonly double[] parameters, shares;
        private readonly TermsAt[] parts;

        public AtParameters(RowTerms component, RegimeLayout layout, double[] parameters)
        {
            this.layout = layout;
            this.parameters = parameters;
            RegimeParameters regimes = layout.Unpack(parameters);
            shares = regimes.Mixing;
            parts = Array.ConvertAll(regimes.Components, own => component.At(own));
        }

        public override void Values(int start, Span<double> terms)
        {
            using var block = new Block(this);
            for (int done = 0; done < terms.Length; done += BlockRows)
            {
                block.Load(start + done, Math.Min(BlockRows, terms.Length - done), withScores: false);
                block.Terms.CopyTo(terms[done..]);
            }
        }

        public override void Scores(int start, Span<double> terms, Span<double> scores)
        {
            using var block = new Block(this);
            for (int done = 0; done < terms.Length; done += BlockRows)
            {
                block.Load(start + done, Math.Min(BlockRows, terms.Length - done), withScores: true);
                block.Terms.CopyTo(terms[done..]);
                for (int j = 0; j < layout.Size; j++)
                    block.Score(j).CopyTo(scores[(j * terms.Length + done)..]);
            }
            layout.ToShares(parameters, scores, terms.Length);
        }

        public override double AddWeighted(
            int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
        {
            bool withScores = !gradient.IsEmpty || !hessian.IsEmpty;
            int size = layout.Size;
            double[] firstDerivatives = new double[withScores ? size : 0];
            double[] secondDerivatives = new double[hessian.Length];
            double value = 0;
            using var block = new Block(this);
            for (int done = 0; done < weights.Length; done += BlockRows)
            {
                block.Load(start + done, Math.Min(BlockRows, weights.Length - done), withScores);
                value += block.Add(start + done, weights[done..], firstDerivatives, secondDerivatives);
            }
            for (int i = 0; i < size && !hessian.IsEmpty; i++)
            {
                for (int j = 0; j < i; j++)
                    secondDerivatives[j * size + i] = secondDerivatives[i * size + j];
            }
            if (withScores)
                layout.ToShares(parameters, firstDerivatives, secondDerivatives);
            StateVectors.LinearCombination(1, gradient, 1, firstDerivatives, gradient);
            StateVectors.LinearCombination(1, hessian, 1, secondDerivatives, hessian);
            return value;
        }

        /// <summary>The working columns for some rows. Scores are in the weights, not yet in their shares.</summary>
        private sealed class Block(AtParameters at) : IDisposable
        {
            private readonly int count = at.layout.Count, width = at.layout.Width, size = at.layout.Size;
            private readonly double[] ratios = ArrayPool<double>.Shared.Rent((at.layout.Count + 2) * BlockRows);
            private readonly double[] own = ArrayPool<double>.Shared.Rent(at.layout.FirstShare * BlockRows);
            private readonly double[] scores = ArrayPool<double>.Shared.Rent(at.layout.Size * BlockRows);
            private int rows;

            public Span<double> Terms => Ratio(count);

            private Span<double> Work => Ratio(count + 1);

            public Span<double> Score(int j) => scores.AsSpan(j * rows, rows);

            public void Load(int start, int length, bool withScores)
            {
                rows = length;
                for (int k = 0; k < count; k++)
                {
                    if (withScores)
                        at.parts[k].Scores(start, Ratio(k), Own(k));
                    else
                        at.parts[k].Values(start, Ratio(k));
                }
                StateVectors.Mix(ratios, BlockRows, at.shares, rows, ratios.AsSpan(count * BlockRows));
                for (int j = 0; withScores && j < count * width; j++)
                {
                    Span<double> componentScore = own.AsSpan(j * rows, rows);
                    StateVectors.LinearCombination(at.shares[j / width], Ratio(j / width), 0, Ratio(j / width), Work);
                    StateVectors.Multiply(Work, componentScore, Score(j));
                    StateVectors.ZeroWhereImpossible(Ratio(j / width), componentScore);
                }
                for (int k = 0; withScores && k < count - 1; k++)
                    StateVectors.LinearCombination(1, Ratio(k), -1, Ratio(count - 1), Score(count * width + k));
            }

            /// <summary>
            /// Returns the weighted sum of the terms, and adds to the gradient and the Hessian's lower triangle.
            /// </summary>
            public double Add(int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
            {
                for (int j = 0; j < gradient.Length; j++)
                {
                    StateVectors.Multiply(weights, Score(j), Work);
                    gradient[j] += Vectors.Sum(Work);
                    if (hessian.IsEmpty)
                        continue;
                    StateVectors.AddDots(-1, Work, scores, hessian.Slice(j * size, j + 1));
                    if (j < count * width)
                        StateVectors.AddDots(
                            1, Work, Own(j / width), hessian.Slice(j * size + j - j % width, j % width + 1));
                }
                for (int k = 0; k < count && !hessian.IsEmpty; k++)
                    AddComponent(k, start, weights, hessian);
                StateVectors.Multiply(weights, Terms, Work);
                return Vectors.Sum(Work);
            }

            public void Dispose()
            {
                ArrayPool<double>.Shared.Return(ratios);
                ArrayPool<double>.Shared.Return(own);
                ArrayPool<double>.Shared.Return(scores);
            }

            // Adds γₖHₖ, and the mixed derivatives ±ρₖgₖ between this component's parameters and the weights. The last
            // weight is 1 less the others, which gives the minus sign.
            private void AddComponent(int k, int start, ReadOnlySpan<double> weights, Span<double> hessian)
            {
                StateVectors.Multiply(weights, Ratio(k), Work);
                for (int j = 0; j < count - 1; j++)
                {
                    if (k == j || k == count - 1)
                        StateVectors.AddDots(k == j ? 1 : -1, Work, Own(k),
                            hessian.Slice((count * width + j) * size + k * width, width));
                }
                Span<double> secondDerivatives = stackalloc double[width * width];
                at.parts[k].AddWeighted(start, Work, [], secondDerivatives);
                for (int i = 0; i < secondDerivatives.Length; i++)
                    hessian[(k * width + i / width) * size + k * width + i % width] +=
                        at.shares[k] * secondDerivatives[i];
            }

            private Span<double> Ratio(int k) => ratios.AsSpan(k * BlockRows, rows);

            private Span<double> Own(int k) => own.AsSpan(k * width * rows, width * rows);
        }
    }
}
