using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The derivatives of a chain whose transitions depend on covariates, in the log odds of <see cref="LogOddsMap"/>. As
/// in <see cref="ForwardDerivatives"/>, each state carries along the gradient A of its joint likelihood with the
/// track's rows so far. One instance serves one pass.
/// </summary>
internal sealed class VaryingChainDerivatives
{
    /// <summary>The most rows to advance by at once.</summary>
    public const int BlockRows = 256;

    private readonly VaryingChainFilter filter;
    private readonly RegimeLayout layout;
    private readonly int count, width, terms, stride;
    private readonly double[] scores, work, matrix, design, ratios, gains, earlierTracks;

    // The Hessian is this matrix plus its transpose. It is empty if only the gradient is wanted.
    private readonly double[] half;
    private double[] current, next;
    private int step;

    public VaryingChainDerivatives(VaryingChainFilter filter, RegimeLayout layout, bool withHessian)
    {
        (this.filter, this.layout) = (filter, layout);
        (count, width, terms, stride) =
            (layout.Count, layout.Width, 1 + layout.Columns, StateVectors.Padded(layout.Size));
        (scores, work) = (new double[layout.FirstShare * BlockRows], new double[2 * BlockRows]);
        (matrix, design) = (new double[count * count], new double[terms]);
        (ratios, gains) = (new double[count], new double[count]);
        (current, next, earlierTracks) = (new double[count * stride], new double[count * stride], new double[stride]);
        half = new double[withHessian ? layout.Size * stride : 0];
        design[0] = 1;
    }

    /// <summary>Goes through the next rows.</summary>
    /// <param name="start">The first of them.</param>
    /// <param name="rows">Their number.</param>
    /// <param name="running">Unless it is empty, receives the gradient up to each row, parameter by parameter.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int start, int rows, Span<double> running)
    {
        for (int k = 0; k < count; k++)
        {
            filter.ComponentTerms[k].Scores(start, work.AsSpan(0, rows), scores.AsSpan(k * width * rows, width * rows));
            for (int j = 0; j < width; j++)
            {
                StateVectors.ZeroWhereImpossible(filter.DensityRatios.AsSpan(k * filter.Stride + start),
                    scores.AsSpan((k * width + j) * rows, rows));
            }
        }
        int[] stepOf = filter.Transitions.Steps.StepOf;
        for (int i = 0; i < rows; i++)
        {
            for (; step <= stepOf[start + i]; step++)
            {
                for (int k = 0; k < count; k++)
                    ratios[k] = step == stepOf[start + i] ? filter.DensityRatios[k * filter.Stride + start + i] : 1;
                Transition();
            }
            AddRow(i, rows);
            for (int a = 0; a < layout.Size && !running.IsEmpty; a++)
                running[a * rows + i] = earlierTracks[a] + OfTrack(a);
        }
        for (int k = 0; k < count && half.Length > 0; k++)
            AddOwnSecondDerivatives(k, start, rows);
    }

    /// <summary>After the last row: writes the gradient, and the Hessian unless that is empty.</summary>
    public void Finish(Span<double> gradient, Span<double> hessian)
    {
        EndTrack();
        earlierTracks.AsSpan(0, layout.Size).CopyTo(gradient);
        for (int entry = 0; entry < hessian.Length; entry++)
        {
            (int a, int b) = Math.DivRem(entry, layout.Size);
            hessian[entry] = half[a * stride + b] + half[b * stride + a];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddMultiple(double[] target, int targetRow, double factor, double[] source, int sourceRow)
    {
        ref double to = ref MemoryMarshal.GetReference(target.AsSpan(targetRow * stride, stride));
        ref double from = ref MemoryMarshal.GetReference(source.AsSpan(sourceRow * stride, stride));
        Vector<double> multiple = new(factor);
        for (nuint i = 0; i < (nuint)stride; i += (nuint)Vector<double>.Count)
            Vector.MultiplyAddEstimate(multiple, Vector.LoadUnsafe(ref from, i), Vector.LoadUnsafe(ref to, i))
                .StoreUnsafe(ref to, i);
    }

    private double OfTrack(int a)
    {
        double sum = 0;
        for (int k = 0; k < count; k++)
            sum += current[k * stride + a];
        return sum;
    }

    // Tracks are independent, so each has its own L″/L − gg′.
    private void EndTrack()
    {
        for (int a = 0; a < layout.Size; a++)
        {
            earlierTracks[a] += OfTrack(a);
            for (int b = 0; b < layout.Size && half.Length > 0; b++)
                half[a * stride + b] -= OfTrack(a) * OfTrack(b) / 2;
        }
        Array.Clear(current);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transition()
    {
        filter.Transitions.Read(step, matrix);
        for (int c = 1; c < terms; c++)
            design[c] = filter.Transitions.Design[c - 1][step];
        if (half.Length > 0)
        {
            ReadOnlySpan<double> backward = filter.BackwardAt(step);
            for (int k = 0; k < count; k++)
                gains[k] = ratios[k] * backward[k];
        }
        ReadOnlySpan<double> before = filter.Transitions.Steps.IsStart[step]
            ? BeginTrack()
            : filter.FilteredAt(step - 1);
        if (half.Length > 0)
            AddSecondDerivatives(before);
        Array.Clear(next);
        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i < count; i++)
                AddMultiple(next, j, ratios[j] * matrix[i * count + j], current, i);
        }
        AddFirstDerivatives(before, ratios);
        (current, next) = (next, current);
    }

    // Since δ = δΓ, a start is an ordinary step from δ, whose gradient is δ ∂Γ Z. In its second derivatives the gains
    // are multiplied by the fundamental matrix Z.
    private double[] BeginTrack()
    {
        EndTrack();
        Transitions chain = filter.Transitions.At(step);
        Array.Clear(next);
        AddFirstDerivatives(chain.Stationary, [.. Enumerable.Repeat(1.0, count)]);
        for (int j = 0; j < count; j++)
        {
            for (int k = 0; k < count; k++)
                AddMultiple(current, j, chain.Fundamental![k, j], next, k);
        }
        (chain.Fundamental! * new SmallMatrix(count, 1, gains)).Entries.CopyTo(gains, 0);
        return chain.Stationary!;
    }

    // The derivative of Γᵢⱼ in the log odds of l is Γᵢⱼ([j = l] − Γᵢₗ).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFirstDerivatives(ReadOnlySpan<double> before, double[] factors)
    {
        for (int i = 0, place = layout.FirstShare; i < count; i++)
        {
            for (int l = 0; l < count; l++)
            {
                if (l == i)
                    continue;
                for (int j = 0; j < count; j++)
                {
                    double factor =
                        factors[j] * before[i] * matrix[i * count + j] * ((j == l ? 1 : 0) - matrix[i * count + l]);
                    for (int c = 0; c < terms; c++)
                        next[j * stride + place + c] += factor * design[c];
                }
                place += terms;
            }
        }
    }

    // With cₗ = Σⱼ gainⱼ ∂ₗΓᵢⱼ, the same sum of second derivatives is [l = m] cₗ − cₗΓᵢₘ − cₘΓᵢₗ. Half of that joins
    // the vector of the state, and one product then adds both.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSecondDerivatives(ReadOnlySpan<double> before)
    {
        for (int i = 0, place = layout.FirstShare; i < count; i++)
        {
            double mean = 0;
            for (int j = 0; j < count; j++)
                mean += matrix[i * count + j] * gains[j];
            for (int l = 0, first = place; l < count; l++)
            {
                if (l == i)
                    continue;
                current.AsSpan(i * stride, stride).CopyTo(next);
                for (int m = 0, other = first; m < count; m++)
                {
                    double own = before[i] * ((m == l ? 0.5 : 0) - matrix[i * count + m]);
                    for (int c = 0; c < terms && m != i; c++)
                        next[other++] += own * design[c];
                }
                for (int c = 0; c < terms; c++)
                    AddMultiple(half, place++, matrix[i * count + l] * (gains[l] - mean) * design[c], next, 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(int i, int rows)
    {
        ReadOnlySpan<double> filtered = filter.FilteredAt(step - 1);
        ReadOnlySpan<double> backward = half.Length > 0 ? filter.BackwardAt(step - 1) : [];
        for (int k = 0; k < count; k++)
        {
            for (int a = k * width; a < (k + 1) * width; a++)
                current[k * stride + a] += filtered[k] * scores[a * rows + i];
            for (int a = k * width; a < (k + 1) * width && !backward.IsEmpty; a++)
                AddMultiple(half, a, backward[k] * scores[a * rows + i], current, k);
        }
    }

    // A row's own second derivative is γ(H + gg′), and AddRow has counted γgg′ twice.
    private void AddOwnSecondDerivatives(int k, int start, int rows)
    {
        Span<double> probability = work.AsSpan(0, rows), weighted = work.AsSpan(BlockRows, rows);
        Span<double> own = scores.AsSpan(k * width * rows, width * rows), hessian = stackalloc double[width * width];
        filter.Smoothed(k, start, probability);
        filter.ComponentTerms[k].AddWeighted(start, probability, [], hessian);
        for (int j = 0; j < width; j++)
        {
            Span<double> target = half.AsSpan((k * width + j) * stride + k * width, width);
            StateVectors.LinearCombination(1, target, 0.5, hessian[(j * width)..], target);
            StateVectors.Multiply(probability, own.Slice(j * rows, rows), weighted);
            StateVectors.AddDots(-0.5, weighted, own, target);
        }
    }
}
