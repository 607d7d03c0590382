using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// Carries the derivatives of the forward pass along the rows, a block at a time (Lystig and Hughes 2002). At a row,
/// state j has the vector Aⱼ: the gradient of the joint likelihood of that state and the rows so far, over the
/// likelihood of those rows. So Σ Aⱼ is the gradient of their log-likelihood. Derivatives are in the transition
/// probabilities, not yet in their stick-breaking shares.
/// </summary>
internal sealed class ForwardDerivatives
{
    /// <summary>The vectors of so many rows stay in the processor's cache, with a few states.</summary>
    public const int BlockRows = 128;

    private readonly ChainFilter filter;
    private readonly int count, width, firstTransition;

    // The vectors of the row before the block, and then those of its rows.
    private readonly double[] vectors;
    private readonly double[] scores, logs = new double[BlockRows], afterGap, work;
    private int segment;

    public ForwardDerivatives(ChainFilter filter, RegimeLayout layout)
    {
        this.filter = filter;
        count = layout.Count;
        width = layout.Width;
        firstTransition = layout.FirstShare;
        Stride = 2 * StateVectors.Padded((layout.Size + 1) / 2);
        vectors = new double[(BlockRows + 1) * count * Stride];
        scores = new double[firstTransition * BlockRows];
        afterGap = new double[count * Stride];
        work = new double[count * Stride];
    }

    /// <summary>
    /// Called before each power of the transition matrix that crosses a gap, with the steps that are left, and the
    /// vectors and the probabilities of the states before it.
    /// </summary>
    public delegate void GapObserver(
        int power, long later, int row, ReadOnlySpan<double> vectors, ReadOnlySpan<double> probabilities);

    /// <summary>
    /// The length of a vector, padded to an even number of SIMD vectors, since the loops take two at once to hide their
    /// latency.
    /// </summary>
    public int Stride { get; }

    /// <summary>The first row of the block.</summary>
    public int Start { get; private set; }

    public int Rows { get; private set; }

    /// <summary>Goes back to before the first row, for the filter's latest run.</summary>
    public void Reset()
    {
        Start = Rows = segment = 0;
        vectors.AsSpan(0, count * Stride).Clear();
    }

    /// <summary>
    /// The vectors of the states from the block's i-th row on. Those of −1 belong to the row before it.
    /// </summary>
    public Span<double> At(int i) => vectors.AsSpan((i + 1) * count * Stride);

    /// <summary>A state's own scores in the block, parameter by parameter.</summary>
    public Span<double> Scores(int state) => scores.AsSpan(state * width * Rows, width * Rows);

    /// <summary>Writes the gradient of the log-likelihood of all rows up to the block's i-th.</summary>
    public void Gradient(int i, Span<double> gradient)
    {
        At(i)[..gradient.Length].CopyTo(gradient);
        for (int k = 1; k < count; k++)
            StateVectors.LinearCombination(1, gradient, 1, At(i)[(k * Stride)..], gradient);
    }

    /// <summary>Moves on to the next block. False after the last, which then stays.</summary>
    /// <param name="limit">The block ends before this row.</param>
    /// <param name="observer">Null if only the gradient is wanted.</param>
    public bool Advance(int limit, GapObserver? observer = null)
    {
        if (Start + Rows >= limit)
            return false;
        At(Rows - 1)[..(count * Stride)].CopyTo(vectors);
        Start += Rows;
        Rows = Math.Min(BlockRows, limit - Start);
        At(0)[..(Rows * count * Stride)].Clear();
        for (int k = 0; k < count; k++)
        {
            filter.ComponentTerms[k].Scores(Start, logs.AsSpan(0, Rows), Scores(k));
            for (int j = 0; j < width; j++)
                StateVectors.ZeroWhereImpossible(
                    filter.DensityRatios.AsSpan(k * filter.Stride + Start), Scores(k).Slice(j * Rows, Rows));
            SetOwnTerms(k);
        }

        RowOrder order = filter.Sample.Order;
        for (int row = Start; row < Start + Rows;)
        {
            if (row == order.EndOf(segment))
                segment++;
            if (row == order.Segments[segment].FirstRow)
                CrossGap(row++, observer);
            int end = Math.Min(order.EndOf(segment), Start + Rows);
            SetTransitionTerms(row, end);
            Step(row, end);
            row = end;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetOwnTerms(int state)
    {
        ReadOnlySpan<double> probabilities = filter.Filtered.AsSpan(state * filter.Stride + Start, Rows);
        int stride = count * Stride;
        for (int j = 0; j < width; j++)
        {
            ReadOnlySpan<double> score = Scores(state).Slice(j * Rows, Rows);
            Span<double> target = At(0)[(state * (Stride + width) + j)..];
            for (int i = 0; i < probabilities.Length; i++)
                target[i * stride] = probabilities[i] * score[i];
        }
    }

    // Raising a transition probability lowers the probability of staying by as much.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetTransitionTerms(int first, int end)
    {
        int stride = count * Stride, rows = end - first;
        for (int transition = 0; transition < filter.Chain.OffDiagonalCount && rows > 0; transition++)
        {
            (int from, int to) = filter.Chain.OffDiagonal(transition);
            ReadOnlySpan<double> before = filter.Filtered.AsSpan(from * filter.Stride + first - 1, rows);
            ReadOnlySpan<double> left = filter.DensityRatios.AsSpan(from * filter.Stride + first, rows);
            ReadOnlySpan<double> entered = filter.DensityRatios.AsSpan(to * filter.Stride + first, rows);
            Span<double> staying = At(first - Start)[(from * Stride + firstTransition + transition)..];
            Span<double> entering = At(first - Start)[(to * Stride + firstTransition + transition)..];
            for (int i = 0; i < before.Length; i++)
            {
                staying[i * stride] = -before[i] * left[i];
                entering[i * stride] = before[i] * entered[i];
            }
        }
    }

    // Aⱼ += ρⱼ Σ Γᵢⱼ Aᵢ, with the Aᵢ of the row before.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int first, int end)
    {
        int lanes = Stride / Vector<double>.Count, states = count, filterStride = filter.Stride;
        double[] ratios = filter.DensityRatios;
        Span<Vector<double>> matrix = stackalloc Vector<double>[states * states];
        for (int entry = 0; entry < matrix.Length; entry++)
            matrix[entry] = new Vector<double>(filter.Chain.Matrix[entry % states, entry / states]);
        ref Vector<double> before =
            ref MemoryMarshal.GetReference(StateVectors.Of(At(first - Start - 1), (end - first + 1) * states * Stride));
        for (int row = first; row < end; row++)
        {
            for (int j = 0; j < states; j++)
            {
                Vector<double> ratio = new(ratios[j * filterStride + row]);
                ref Vector<double> column = ref matrix[j * states];
                ref Vector<double> target = ref Unsafe.Add(ref before, (states + j) * lanes);
                for (nint lane = 0; lane < lanes; lane += 2)
                {
                    ref Vector<double> source = ref Unsafe.Add(ref before, lane);
                    ref Vector<double> result = ref Unsafe.Add(ref target, lane);
                    Vector<double> low = column * source, high = column * Unsafe.Add(ref source, 1);
                    for (nint i = 1; i < states; i++)
                    {
                        source = ref Unsafe.Add(ref source, lanes);
                        Vector<double> probability = Unsafe.Add(ref column, i);
                        low = Vector.MultiplyAddEstimate(probability, source, low);
                        high = Vector.MultiplyAddEstimate(probability, Unsafe.Add(ref source, 1), high);
                    }
                    result = Vector.MultiplyAddEstimate(ratio, low, result);
                    Unsafe.Add(ref result, 1) = Vector.MultiplyAddEstimate(ratio, high, Unsafe.Add(ref result, 1));
                }
            }
            before = ref Unsafe.Add(ref before, states * lanes);
        }
    }

    // The same across the gap before the first row of a segment.
    private void CrossGap(int row, GapObserver? observer)
    {
        Span<double> probabilities = stackalloc double[count];
        filter.FilteredBefore(row, probabilities);
        At(row - Start - 1)[..afterGap.Length].CopyTo(afterGap);
        for (long steps = KStepTransitions.StepsBefore(filter.Sample.Order, segment); steps != 0;)
        {
            int power = KStepTransitions.TakeLowestPower(ref steps);
            observer?.Invoke(power, steps, row, afterGap, probabilities);
            ApplyPower(filter.KSteps.Matrix(power), filter.KSteps.Derivatives(power), probabilities);
            filter.KSteps.Forward(1L << power, probabilities);
        }
        for (int j = 0; j < count; j++)
        {
            Span<double> target = At(row - Start).Slice(j * Stride, Stride);
            StateVectors.LinearCombination(
                1, target, filter.DensityRatios[j * filter.Stride + row], afterGap.AsSpan(j * Stride), target);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyPower(SmallMatrix matrix, SmallMatrix[] derivatives, ReadOnlySpan<double> probabilities)
    {
        Array.Clear(work);
        for (int j = 0; j < count; j++)
        {
            Span<double> target = work.AsSpan(j * Stride, Stride);
            for (int i = 0; i < count; i++)
            {
                StateVectors.LinearCombination(1, target, matrix[i, j], afterGap.AsSpan(i * Stride), target);
                for (int transition = 0; transition < filter.Chain.OffDiagonalCount; transition++)
                    target[firstTransition + transition] += probabilities[i] * derivatives[transition][i, j];
            }
        }
        work.CopyTo(afterGap, 0);
    }
}
