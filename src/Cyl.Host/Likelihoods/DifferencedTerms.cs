using Cyl.Host.Samples;
using Cyl.Numerics;

namespace Cyl.Host.Likelihoods;

/// <summary>
/// Writes the terms of the rows from <paramref name="start"/> on, at parameters that it has been given before.
/// </summary>
internal delegate void TermWriter(int start, Span<double> terms);

/// <summary>Row terms whose derivatives come from differences, for a plugin that has only its density.</summary>
/// <param name="model">With nothing held.</param>
/// <param name="sample">Gives the parameters their scale.</param>
/// <param name="parameters">The centre of the differences.</param>
/// <param name="writerAt">Prepares the terms at any parameters.</param>
internal sealed class DifferencedTerms(
    Model model, Sample sample, double[] parameters, Func<double[], TermWriter> writerAt) : TermsAt
{
    private const int BlockRows = 256;

    private static readonly EqualityComparer<double[]> SameOffsets = EqualityComparer<double[]>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b), offsets => Array.FindLastIndex(offsets, offset => offset != 0));

    private readonly int size = parameters.Length;
    private readonly TermWriter centre = writerAt(parameters);
    private readonly Dictionary<double[], TermWriter> writers = new(SameOffsets);

    public override void Values(int start, Span<double> terms) => centre(start, terms);

    public override void Scores(int start, Span<double> terms, Span<double> scores)
    {
        centre(start, terms);
        Span<double> other = stackalloc double[BlockRows];
        for (int j = 0; j < size; j++)
        {
            Span<double> score = scores.Slice(j * terms.Length, terms.Length);
            score.Clear();
            foreach ((double offset, double factor) in ScoreStencil(j))
            {
                TermWriter moved = Moved(j, offset);
                for (int from = 0; from < terms.Length; from += BlockRows)
                {
                    Span<double> block = other[..Math.Min(BlockRows, terms.Length - from)];
                    moved(start + from, block);
                    for (int i = 0; i < block.Length; i++)
                        score[from + i] += factor * (block[i] - terms[from + i]);
                }
            }
        }
    }

    public override double AddWeighted(
        int start, ReadOnlySpan<double> weights, Span<double> gradient, Span<double> hessian)
    {
        double value = Sum(centre, start, weights);
        for (int j = 0; j < gradient.Length; j++)
        {
            foreach ((double offset, double factor) in ScoreStencil(j))
                gradient[j] += factor * (Sum(Moved(j, offset), start, weights) - value);
        }
        if (!hessian.IsEmpty)
            AddHessian(start, weights.ToArray(), hessian);
        return value;
    }

    private static double Sum(TermWriter writer, int start, ReadOnlySpan<double> weights)
    {
        Span<double> terms = stackalloc double[BlockRows];
        double sum = 0;
        for (int from = 0; from < weights.Length; from += BlockRows)
        {
            Span<double> block = terms[..Math.Min(BlockRows, weights.Length - from)];
            writer(start + from, block);
            for (int i = 0; i < block.Length; i++)
                sum += weights[from + i] == 0 ? 0 : weights[from + i] * block[i];
        }
        return sum;
    }

    // Beside a bound the whole stencil moves one step inward, which costs the Hessian only a digit or two.
    private void AddHessian(int start, double[] weights, Span<double> hessian)
    {
        double[] steps = new double[size], inward = new double[size];
        for (int j = 0; j < size; j++)
        {
            steps[j] = Step(j, DifferenceSteps.ForHessian);
            inward[j] = Inward(j, steps[j]) * steps[j];
        }

        double SumAt(double[] offsets) => Sum(Writer(offsets), start, weights);
        var differences = new CentralDifferences(SumAt, inward, SumAt(inward), steps);
        differences.AlongAxes();
        differences.AlongDiagonals();
        for (int entry = 0; entry < hessian.Length; entry++)
            hessian[entry] += differences.Hessian[entry];
    }

    // The offsets and coefficients of a first derivative of second order: central, or one-sided beside a bound.
    private (double Offset, double Factor)[] ScoreStencil(int j)
    {
        double step = Step(j, DifferenceSteps.ForScore);
        int inward = Inward(j, step);
        if (inward == 0)
            return [(step, 0.5 / step), (-step, -0.5 / step)];
        step *= inward;
        return [(step, 2 / step), (2 * step, -0.5 / step)];
    }

    private double Step(int j, double share) => DifferenceSteps.Of(model.Parameters[j], parameters[j], share, sample);

    private int Inward(int j, double step) => DifferenceSteps.Inward(model.Parameters[j], parameters[j], step);

    private TermWriter Moved(int j, double offset)
    {
        var offsets = new double[size];
        offsets[j] = offset;
        return Writer(offsets);
    }

    // Each is prepared once, since a normalizing constant can cost more than a block of rows.
    private TermWriter Writer(double[] offsets)
    {
        lock (writers)
        {
            if (writers.TryGetValue(offsets, out TermWriter? known))
                return known;
            var moved = new double[size];
            for (int j = 0; j < size; j++)
                moved[j] = DifferenceSteps.Moved(model.Parameters[j], parameters[j], offsets[j]);
            return writers[offsets] = writerAt(moved);
        }
    }
}
