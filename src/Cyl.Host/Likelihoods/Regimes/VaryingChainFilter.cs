using System.Runtime.CompilerServices;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The forward and backward passes of a hidden Markov model whose transitions depend on covariates. They go through
/// every step, seen or not, and are scaled as those of <see cref="ChainFilter"/> are.
/// </summary>
internal sealed class VaryingChainFilter : StateFilter
{
    private readonly int[] stepOf;
    private readonly double[] filtered, normalizers;
    private double[]? backward, marginal;
    private bool isSmoothed;

    public VaryingChainFilter(Model component, int count, Sample sample, Design mixing)
        : base(component, count, sample)
    {
        Transitions = new StepTransitions(count, mixing, sample.Steps);
        stepOf = sample.Steps.StepOf;
        filtered = new double[sample.Steps.Count * Count];
        normalizers = new double[Stride];
    }

    public StepTransitions Transitions { get; }

    public override double Run(RegimeParameters regimes)
    {
        (isSmoothed, marginal) = (false, null);
        Transitions.Set(regimes);
        EvaluateDensities(regimes);
        ForwardPass();
        StateVectors.AddLogs(normalizers, Sample.Count, LogTerms);
        return regimes.Shares is null ? double.NegativeInfinity : Vectors.Sum(Terms);
    }

    /// <summary>Each state's probability at a step, given the rows up to there.</summary>
    public Span<double> FilteredAt(int step) => filtered.AsSpan(step * Count, Count);

    /// <summary>Each state's backward variable at a step.</summary>
    public Span<double> BackwardAt(int step)
    {
        if (!isSmoothed)
            BackwardPass();
        return backward.AsSpan(step * Count, Count);
    }

    public override void Smoothed(int state, int start, Span<double> probabilities)
    {
        BackwardAt(0);
        for (int i = 0; i < probabilities.Length; i++)
            probabilities[i] =
                filtered[stepOf[start + i] * Count + state] * backward![stepOf[start + i] * Count + state];
    }

    public override void Predict(int row, Span<double> probabilities) =>
        Transitions.Forward(stepOf[row], FilteredAt(Math.Max(0, stepOf[row] - 1)), probabilities);

    public override void Marginal(int row, Span<double> probabilities)
    {
        if (marginal is null)
        {
            marginal = new double[filtered.Length];
            for (int step = 0; step < Transitions.Steps.Count; step++)
                Transitions.Forward(
                    step, marginal.AsSpan(Math.Max(0, step - 1) * Count), marginal.AsSpan(step * Count, Count));
        }
        marginal.AsSpan(stepOf[row] * Count, Count).CopyTo(probabilities);
    }

    // The first step of a track is left out, as it is by EM for a constant chain.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override MixingRows MixingRows(int group)
    {
        BackwardAt(0);
        bool[] isStart = Transitions.Steps.IsStart;
        double[][] counts = new double[Count][], probabilities = new double[Count][];
        for (int j = 0; j < Count; j++)
        {
            double[] moves = counts[j] = new double[isStart.Length];
            double[] into = probabilities[j] = Transitions.Column(group, j);
            for (int step = 0; step < moves.Length; step++)
                moves[step] = isStart[step]
                    ? 0
                    : filtered[(step - 1) * Count + group] * into[step] * backward![step * Count + j];
            for (int row = 0; row < stepOf.Length; row++)
                moves[stepOf[row]] *= DensityRatios[j * Stride + row];
        }
        return new MixingRows(counts, probabilities, Transitions.Design);
    }

    public override int[] MostLikely() => Viterbi.Path(this, Transitions.Into);

    protected override void Rescale(int start, int rows) =>
        StateVectors.ScaleByLargest(DensityRatios.AsSpan(start), Stride, Count, rows, LogTerms.AsSpan(start));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardPass()
    {
        double[] ratios = DensityRatios;
        for (int step = 0, row = 0, steps = Transitions.Steps.Count, stride = Stride; step < steps; step++)
        {
            Span<double> joint = FilteredAt(step);
            Transitions.Forward(step, FilteredAt(Math.Max(0, step - 1)), joint);
            if (row == stepOf.Length || stepOf[row] != step)
                continue;
            double normalizer = 0;
            for (int k = 0; k < joint.Length; k++)
                normalizer += joint[k] *= ratios[k * stride + row];
            double inverse = normalizer > 0 ? 1 / normalizer : 0;
            for (int k = 0; k < joint.Length; k++)
            {
                joint[k] *= inverse;
                ratios[k * stride + row] *= inverse;
            }
            normalizers[row++] = normalizer >= 0 ? normalizer : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BackwardPass()
    {
        isSmoothed = true;
        backward ??= new double[filtered.Length];
        int count = Count, last = Transitions.Steps.Count - 1;
        Span<double> after = stackalloc double[count];
        backward.AsSpan(last * count).Fill(1);
        for (int step = last, row = stepOf.Length - 1; step > 0; step--)
        {
            bool isSeen = row >= 0 && stepOf[row] == step;
            for (int k = 0; k < count; k++)
                after[k] = backward[step * count + k] * (isSeen ? DensityRatios[k * Stride + row] : 1);
            row -= isSeen ? 1 : 0;
            Transitions.Backward(step, after, backward.AsSpan((step - 1) * count, count));
        }
    }
}
