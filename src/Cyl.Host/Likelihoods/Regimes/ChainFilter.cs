using System.Runtime.CompilerServices;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The forward and backward passes of a hidden Markov model, scaled at each row by its predicted density (Rabiner
/// 1989). The probability of a state given all rows is then <see cref="Filtered"/> times <see cref="Backward"/>.
/// </summary>
internal sealed class ChainFilter : StateFilter
{
    // The backward variable of a state that cannot be reached has no bound, and must not overflow.
    internal const double MaxBackward = 1e150;

    private readonly double[] normalizers, backward, transitionGradient;
    private bool isSmoothed;

    public ChainFilter(Model component, int count, Sample sample) : base(component, count, sample)
    {
        Filtered = new double[DensityRatios.Length];
        backward = new double[DensityRatios.Length];
        normalizers = new double[Stride];
        transitionGradient = new double[count * count];
    }

    public Transitions Chain { get; private set; } = null!;

    public KStepTransitions KSteps { get; private set; } = null!;

    /// <summary>For each state, its probability at each row given the rows up to there.</summary>
    public double[] Filtered { get; }

    /// <summary>
    /// For each state, the backward variable: the likelihood of the later rows given that state at a row, over their
    /// predicted likelihood.
    /// </summary>
    public double[] Backward
    {
        get
        {
            RunBackward();
            return backward;
        }
    }

    public override double Run(RegimeParameters regimes)
    {
        Chain = regimes.Chain!;
        if (Chain.Stationary is null)
        {
            Array.Fill(LogTerms, double.NegativeInfinity);
            return double.NegativeInfinity;
        }
        KSteps = new KStepTransitions(Chain);
        isSmoothed = false;
        EvaluateDensities(regimes);
        Span<double> predicted = stackalloc double[Count];
        for (int segment = 0; segment < Sample.Order.Segments.Length; segment++)
        {
            int first = Sample.Order.Segments[segment].FirstRow;
            FilteredBefore(first, predicted);
            KSteps.Forward(KStepTransitions.StepsBefore(Sample.Order, segment), predicted);
            ForwardPass(first, Sample.Order.EndOf(segment), predicted);
        }
        StateVectors.AddLogs(normalizers, Sample.Count, LogTerms);
        return Vectors.Sum(Terms);
    }

    /// <summary>
    /// The expected count of each transition between neighbouring rows, which is EM's estimate before it is normalized.
    /// </summary>
    public double[] ExpectedTransitions()
    {
        RunBackward();
        var steps = new double[transitionGradient.Length];
        StateVectors.Multiply(Chain.Matrix.Entries, transitionGradient, steps);
        return steps;
    }

    /// <summary>Writes the filtered probabilities at the row before this one. Before the first, any will do.</summary>
    public void FilteredBefore(int row, Span<double> probabilities)
    {
        for (int k = 0; k < Count; k++)
            probabilities[k] = row == 0 ? Chain.Stationary![k] : Filtered[k * Stride + row - 1];
    }

    public override void Smoothed(int state, int start, Span<double> probabilities) => StateVectors.Multiply(
        Filtered.AsSpan(state * Stride + start), Backward.AsSpan(state * Stride + start), probabilities);

    public override void Predict(int row, Span<double> probabilities)
    {
        int segment = Sample.Order.SegmentOf(row);
        FilteredBefore(row, probabilities);
        KSteps.Forward(
            Sample.Order.Segments[segment].FirstRow == row ? KStepTransitions.StepsBefore(Sample.Order, segment) : 1,
            probabilities);
    }

    public override void Marginal(int row, Span<double> probabilities) => Chain.Stationary.CopyTo(probabilities);

    public override int[] MostLikely() => Viterbi.Path(this, row => KSteps.Into(Sample.Order, row));

    protected override void Rescale(int start, int rows) =>
        StateVectors.ScaleByLargest(DensityRatios.AsSpan(start), Stride, Count, rows, LogTerms.AsSpan(start));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardPass(int first, int end, Span<double> predicted)
    {
        double[] matrix = Chain.Matrix.Entries, ratios = DensityRatios, filtered = Filtered;
        int count = predicted.Length, stride = Stride;
        Span<double> joint = stackalloc double[count];
        for (int row = first; row < end; row++)
        {
            double normalizer = 0;
            for (int k = 0; k < joint.Length; k++)
                normalizer += joint[k] = predicted[k] * ratios[k * stride + row];
            normalizers[row] = normalizer;

            // The division is slow, so the step to the next row does not wait for it.
            double inverse = normalizer > 0 ? 1 / normalizer : 0;
            for (int j = 0; j < joint.Length; j++)
            {
                double next = 0;
                for (int i = 0; i < joint.Length; i++)
                    next += joint[i] * matrix[i * count + j];
                predicted[j] = next * inverse;
                filtered[j * stride + row] = joint[j] * inverse;
                ratios[j * stride + row] *= inverse;
            }
        }
    }

    private void RunBackward()
    {
        if (isSmoothed)
            return;
        isSmoothed = true;
        Array.Clear(transitionGradient);
        Span<double> after = stackalloc double[Count];
        after.Fill(1);
        for (int segment = Sample.Order.Segments.Length - 1; segment >= 0; segment--)
        {
            int first = Sample.Order.Segments[segment].FirstRow;
            BackwardPass(first, Sample.Order.EndOf(segment), after);
            for (int k = 0; k < Count; k++)
                after[k] *= DensityRatios[k * Stride + first];
            KSteps.Backward(KStepTransitions.StepsBefore(Sample.Order, segment), after);
        }
    }

    // Takes the backward variables at the last row, and leaves those at the first.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackwardPass(int first, int end, Span<double> after)
    {
        double[] matrix = Chain.Matrix.Entries;
        double[] ratios = DensityRatios;
        double[] filtered = Filtered;
        double[] gradient = transitionGradient;
        int count = after.Length, stride = Stride;
        Span<double> from = stackalloc double[count];
        for (int row = end - 1; ; row--)
        {
            for (int k = 0; k < from.Length; k++)
            {
                backward[k * stride + row] = after[k];
                from[k] = after[k] * ratios[k * stride + row];
            }
            if (row == first)
                return;
            for (int i = 0; i < from.Length; i++)
            {
                double sum = 0, probability = filtered[i * stride + row - 1];
                for (int j = 0; j < from.Length; j++)
                {
                    sum += matrix[i * count + j] * from[j];
                    gradient[i * count + j] += probability * from[j];
                }
                after[i] = sum > MaxBackward ? MaxBackward : sum;
            }
        }
    }
}
