using System.Buffers;
using Cyl.Host.Likelihoods.Regression;
using Cyl.Host.Models;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Likelihoods;

/// <summary>
/// Any row terms under a mass z at zero. With P a row's usual term, a zero counts as z, a calm as z + (1 − z) P, and
/// any other row as (1 − z) P.
/// </summary>
internal sealed class ZeroMassTerms : RowTerms
{
    // The columns of a block stay in the processor's cache.
    private const int BlockRows = 256;

    private readonly RowTerms rest;
    private readonly Kind[] kinds;
    private readonly PredictorRows? predictor;

    // The places among the parameters of those of the usual terms, and of those of z.
    private readonly int[] ofRest, ofZero;

    public ZeroMassTerms(Model model, Sample sample) : base(model, sample)
    {
        var regression = model.Plugin as RegressionModel;
        Model others = regression?.WithoutZeroMass ?? Model.WithoutZeroMass();
        rest = Of(others, sample.WithoutZeroCell);
        ofRest = [.. others.Parameters.Select(parameter => Model.Restriction.IndexOf(parameter.Name))];
        int zero = Model.Restriction.IndexOf(ZeroMassModel.Zero);
        Predictor? own = regression?.Predictors.FirstOrDefault(one => one.Base == zero);
        ofZero = own?.Places ?? [zero];
        predictor = own is null ? null : new PredictorRows(own, own.Design.Matrix(sample.Covariates!));
        Kind[] ofCell = Array.ConvertAll(sample.Cells?.Distinct ?? [], cell =>
            cell == RowCell.Zero ? Kind.Zero : cell.MayBeZero ? Kind.Calm : Kind.Other);
        kinds = sample.Cells is { } cells
            ? Array.ConvertAll(cells.OfRow, cell => cell == RowCells.Exact ? Kind.Other : ofCell[cell])
            : new Kind[sample.Count];
    }

    private enum Kind : byte
    {
        Other,
        Zero,
        Calm,
    }

    public override bool HasExactDerivatives => rest.HasExactDerivatives;

    public override TermsAt At(ReadOnlySpan<double> parameters) => new AtParameters(this, parameters.ToArray());

    public override ILikelihood Sum() =>
        new SummedTerms(this, Sample.Points, Model.HasFormula && !HasExactDerivatives ? 0 : 2);

    /// <summary>A row's term and its derivative in z, and the probability that the row is not in the mass.</summary>
    private readonly record struct Mixed(double Term, double ByZero, double Rest);

    private sealed class AtParameters(ZeroMassTerms owner, double[] parameters) : TermsAt
    {
        private readonly TermsAt rest = owner.rest.At(Array.ConvertAll(owner.ofRest, place => parameters[place]));
        private readonly double logOfRest = Special.Log1P(-parameters[owner.ofZero[0]]);

        private int RestCount => owner.ofRest.Length;

        public override void Values(int start, Span<double> terms) => Scores(start, terms, []);

        public override void Scores(int start, Span<double> terms, Span<double> scores)
        {
            int count = terms.Length;
            double[] own = ArrayPool<double>.Shared.Rent(scores.IsEmpty ? 0 : RestCount * count);
            if (scores.IsEmpty)
                rest.Values(start, terms);
            else
                rest.Scores(start, terms, own.AsSpan(0, RestCount * count));

            using var mass = new MassBlock(owner, parameters);
            for (int i = 0; i < count; i++)
            {
                if (i % BlockRows == 0)
                    mass.Load(start + i, Math.Min(BlockRows, count - i));
                Mixed row = Mix(owner.kinds[start + i], mass.Zero(i % BlockRows), terms[i]);
                terms[i] = row.Term;
                for (int j = 0; j < RestCount && !scores.IsEmpty; j++)
                    scores[owner.ofRest[j] * count + i] = row.Rest == 0 ? 0 : row.Rest * own[j * count + i];
                for (int a = 0; a < owner.ofZero.Length && !scores.IsEmpty; a++)
                    scores[owner.ofZero[a] * count + i] = row.ByZero * mass.Jacobian(a, i % BlockRows);
            }

            ArrayPool<double>.Shared.Return(own);
        }

        public override double AddWeighted(
            int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
        {
            int size = parameters.Length;
            SmallMatrix? lower = hessian.IsEmpty ? null : new SmallMatrix(size, size);
            double[] onRest = ArrayPool<double>.Shared.Rent(weights.Length);
            double sum = 0;
            using var mass = new MassBlock(owner, parameters);
            for (int done = 0; done < weights.Length; done += BlockRows)
            {
                int count = Math.Min(BlockRows, weights.Length - done);
                mass.Load(start + done, count);
                sum += AddMass(
                    mass, start + done, weights.Slice(done, count), onRest.AsSpan(done, count), gradient, lower);
            }

            double[] ownGradient = new double[gradient.IsEmpty ? 0 : RestCount];
            double[] ownHessian = new double[lower is null ? 0 : RestCount * RestCount];
            sum += rest.AddWeighted(start, onRest.AsSpan(0, weights.Length), ownGradient, ownHessian);
            ArrayPool<double>.Shared.Return(onRest);
            for (int j = 0; j < ownGradient.Length; j++)
                gradient[owner.ofRest[j]] += ownGradient[j];
            for (int entry = 0; entry < ownHessian.Length; entry++)
                hessian[owner.ofRest[entry / RestCount] * size + owner.ofRest[entry % RestCount]] += ownHessian[entry];
            for (int entry = 0; entry < hessian.Length; entry++)
                hessian[entry] += lower![Math.Max(entry / size, entry % size), Math.Min(entry / size, entry % size)];
            return sum;
        }

        private Mixed Mix(Kind kind, double zero, double usual)
        {
            if (kind == Kind.Other)
                return new((owner.predictor is null ? logOfRest : Special.Log1P(-zero)) + usual, -1 / (1 - zero), 1);

            double probability = kind == Kind.Zero ? 0 : Math.Exp(usual), total = zero + (1 - zero) * probability;
            return total == 0
                ? new(double.NegativeInfinity, 0, 0)
                : new(Math.Log(total), (1 - probability) / total, (1 - zero) * probability / total);
        }

        // Writes the weights of the usual terms, and adds all that those leave out.
        private double AddMass(
            MassBlock mass, int start, ReadOnlySpan<double> weights, Span<double> onRest, Span<double> gradient,
            SmallMatrix? lower)
        {
            Span<double> byZero = stackalloc double[weights.Length];
            Span<double> usual = stackalloc double[1];
            Span<double> scores = stackalloc double[RestCount];
            double sum = 0;
            for (int i = 0; i < weights.Length; i++)
            {
                (Kind kind, double weight) = (owner.kinds[start + i], weights[i]);
                usual[0] = onRest[i] = byZero[i] = 0;
                if (weight == 0)
                    continue;
                if (kind == Kind.Calm && lower is null)
                    rest.Values(start + i, usual);
                else if (kind == Kind.Calm)
                    rest.Scores(start + i, usual, scores);

                Mixed row = Mix(kind, mass.Zero(i), usual[0]);
                (onRest[i], byZero[i]) = (weight * row.Rest, weight * row.ByZero);
                sum += weight * row.Term - (onRest[i] == 0 ? 0 : onRest[i] * usual[0]);
                for (int a = 0; a < owner.ofZero.Length; a++)
                {
                    if (!gradient.IsEmpty)
                        gradient[owner.ofZero[a]] += byZero[i] * mass.Jacobian(a, i);
                    for (int b = 0; b <= a && lower is not null; b++)
                        lower[owner.ofZero[a], owner.ofZero[b]] -=
                            byZero[i] * mass.Jacobian(a, i) * row.ByZero * mass.Jacobian(b, i);
                }

                if (kind == Kind.Calm && lower is not null && row.Rest > 0)
                    AddCalm(mass, i, weight * row.Rest * (1 - row.Rest), -weight * Math.Exp(usual[0] - 2 * row.Term),
                        scores, lower);
            }

            if (lower is not null)
                owner.predictor?.AddCurvature(parameters, start, byZero, mass.Curvature, lower);
            return sum;
        }

        // A calm may be in the mass or not, which ties the usual term's scores to one another and to z.
        private void AddCalm(
            MassBlock mass, int i, double among, double withZero, ReadOnlySpan<double> scores, SmallMatrix lower)
        {
            void Add(int first, int second, double amount) =>
                lower[Math.Max(first, second), Math.Min(first, second)] += amount;
            for (int j = 0; j < RestCount; j++)
            {
                for (int k = 0; k <= j; k++)
                    Add(owner.ofRest[j], owner.ofRest[k], among * scores[j] * scores[k]);
                for (int a = 0; a < owner.ofZero.Length; a++)
                    Add(owner.ofRest[j], owner.ofZero[a], withZero * scores[j] * mass.Jacobian(a, i));
            }
        }
    }

    /// <summary>z at some rows, with its derivatives in its own parameters.</summary>
    private sealed class MassBlock(ZeroMassTerms owner, double[] parameters) : IDisposable
    {
        private readonly double[] buffer = ArrayPool<double>.Shared.Rent(
            owner.predictor is null ? 0 : (1 + owner.ofZero.Length + PredictorRows.CurvatureColumns) * BlockRows);

        private int rows;

        public Span<double> Curvature =>
            buffer.AsSpan((1 + owner.ofZero.Length) * rows, PredictorRows.CurvatureColumns * rows);

        public void Load(int start, int count)
        {
            rows = count;
            owner.predictor?.Write(
                parameters, start, buffer.AsSpan(0, rows), buffer.AsSpan(rows, owner.ofZero.Length * rows), Curvature);
        }

        public double Zero(int i) => owner.predictor is null ? parameters[owner.ofZero[0]] : buffer[i];

        public double Jacobian(int a, int i) => owner.predictor is null ? 1 : buffer[(1 + a) * rows + i];

        public void Dispose() => ArrayPool<double>.Shared.Return(buffer);
    }
}
