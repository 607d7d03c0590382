using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The log-likelihood of a hidden Markov model with its gradient g and its Hessian, L″/L − gg′. The likelihood is a
/// product of one matrix for each row, so L″ sums the products of each matrix's derivative with the derivative of all
/// before it, which <see cref="ForwardDerivatives"/> carries along.
/// </summary>
internal sealed class ChainLikelihood(RegimeModel model, Sample sample) : IComposedLikelihood
{
    // So many factors are summed at once, which shares each load of a vector among them.
    private const int Batch = 4;

    private readonly ChainFilter filter = new(model.Component, model.Layout.Count, sample);
    private readonly RegimeLayout layout = model.Layout;
    private readonly SmallMatrix?[] powerGradients = new SmallMatrix[KStepTransitions.NewTrack + 1];
    private readonly double[] factors =
        new double[(model.Layout.Width + model.Layout.Count + Batch) * ForwardDerivatives.BlockRows];
    private readonly double[] smoothed = new double[ForwardDerivatives.BlockRows];
    private readonly double[] work = new double[ForwardDerivatives.BlockRows];

    public int DerivativeOrder => 2;

    public bool HasExactDerivatives => filter.Component.HasExactDerivatives;

    private ForwardDerivatives Derivatives => field ??= new ForwardDerivatives(filter, layout);

    // L″/L is this matrix plus its transpose. Its rows are grouped by state: the state's own parameters, its
    // transitions, and padding.
    private double[] HalfHessian => field ??= new double[layout.Count * GroupRows * Derivatives.Stride];

    private int GroupRows => (layout.Width + layout.Count - 1 + Batch - 1) / Batch * Batch;

    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian)
    {
        double value = filter.Run(layout.Unpack(parameters));
        if (gradient.IsEmpty || !double.IsFinite(value))
            return value;
        Array.Clear(HalfHessian);
        Array.Clear(powerGradients);
        Derivatives.Reset();
        ForwardDerivatives.GapObserver? observer = hessian.IsEmpty ? null : AddGap;
        while (Derivatives.Advance(sample.Count, observer))
        {
            for (int k = 0; k < layout.Count && !hessian.IsEmpty; k++)
                AddState(k);
        }
        Derivatives.Gradient(Derivatives.Rows - 1, gradient);
        if (!hessian.IsEmpty)
            Assemble(gradient, hessian);
        layout.ToShares(parameters, gradient, hessian);
        return value;
    }

    // sums[r] += Σ factors[r, t] · vectors[t], for a batch of factors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProducts(
        ReadOnlySpan<double> factors, int rows, Span<double> vectors, int stride, Span<double> sums, int rowStride)
    {
        const int Next = ForwardDerivatives.BlockRows;
        int lanes = rowStride / Vector<double>.Count;
        Span<Vector<double>> totals = StateVectors.Of(sums, Batch * rowStride);
        ref double factor = ref MemoryMarshal.GetReference(factors[..(Batch * Next)]);
        ref double first = ref MemoryMarshal.GetReference(vectors[..((rows - 1) * stride + rowStride)]);
        for (int lane = 0; lane < lanes; lane += 2)
        {
            Vector<double> a0 = default;
            Vector<double> a1 = default;
            Vector<double> b0 = default;
            Vector<double> b1 = default;
            Vector<double> c0 = default;
            Vector<double> c1 = default;
            Vector<double> d0 = default;
            Vector<double> d1 = default;
            for (nint t = 0, place = lane * Vector<double>.Count; t < rows; t++, place += stride)
            {
                Vector<double> low = Vector.LoadUnsafe(ref first, (nuint)place);
                Vector<double> high = Vector.LoadUnsafe(ref first, (nuint)(place + Vector<double>.Count));
                Vector<double> a = new(Unsafe.Add(ref factor, t)), b = new(Unsafe.Add(ref factor, t + Next));
                a0 = Vector.MultiplyAddEstimate(a, low, a0);
                a1 = Vector.MultiplyAddEstimate(a, high, a1);
                b0 = Vector.MultiplyAddEstimate(b, low, b0);
                b1 = Vector.MultiplyAddEstimate(b, high, b1);
                Vector<double> c = new(Unsafe.Add(ref factor, t + 2 * Next));
                Vector<double> d = new(Unsafe.Add(ref factor, t + 3 * Next));
                c0 = Vector.MultiplyAddEstimate(c, low, c0);
                c1 = Vector.MultiplyAddEstimate(c, high, c1);
                d0 = Vector.MultiplyAddEstimate(d, low, d0);
                d1 = Vector.MultiplyAddEstimate(d, high, d1);
            }
            totals[lane] += a0;
            totals[lane + 1] += a1;
            totals[lanes + lane] += b0;
            totals[lanes + lane + 1] += b1;
            totals[2 * lanes + lane] += c0;
            totals[2 * lanes + lane + 1] += c1;
            totals[3 * lanes + lane] += d0;
            totals[3 * lanes + lane + 1] += d1;
        }
    }

    private void AddState(int k)
    {
        int start = Derivatives.Start, rows = Derivatives.Rows, width = layout.Width, rowStride = Derivatives.Stride;
        Span<double> group = HalfHessian.AsSpan(k * GroupRows * rowStride);
        Span<double> scores = Derivatives.Scores(k);
        Span<double> probability = smoothed.AsSpan(0, rows);
        for (int j = 0; j < width; j++)
            StateVectors.Multiply(
                scores.Slice(j * rows, rows), filter.Backward.AsSpan(k * filter.Stride + start), Factors(j, rows));
        SetTransitionFactors(k, start, rows);
        for (int r = 0; r < GroupRows; r += Batch)
            AddProducts(factors.AsSpan(r * ForwardDerivatives.BlockRows), rows, Derivatives.At(0)[(k * rowStride)..],
                layout.Count * rowStride, group[(r * rowStride)..], rowStride);

        // A row's own second derivative is γ(H + gg′), and the products above have counted γgg′ twice.
        filter.Smoothed(k, start, probability);
        Span<double> ownHessian = stackalloc double[width * width];
        filter.ComponentTerms[k].AddWeighted(start, probability, [], ownHessian);
        for (int j = 0; j < width; j++)
        {
            Span<double> own = group.Slice(j * rowStride + k * width, width);
            StateVectors.LinearCombination(1, own, 0.5, ownHessian[(j * width)..], own);
            StateVectors.Multiply(probability, scores.Slice(j * rows, rows), work.AsSpan(0, rows));
            StateVectors.AddDots(-0.5, work.AsSpan(0, rows), scores, own);
        }
    }

    // The derivative of the step to the next row in each transition out of a state. A step across a gap is counted in
    // AddGap.
    private void SetTransitionFactors(int k, int start, int rows)
    {
        void Continuation(int state, Span<double> result) =>
            StateVectors.Multiply(filter.DensityRatios.AsSpan(state * filter.Stride + start + 1),
                filter.Backward.AsSpan(state * filter.Stride + start + 1), result);

        Continuation(k, work.AsSpan(0, rows));
        for (int j = 0; j < layout.Count - 1; j++)
        {
            Span<double> gain = Factors(layout.Width + j, rows);
            Continuation(layout.Target(k, j), gain);
            StateVectors.LinearCombination(1, gain, -1, work, gain);
        }
        RowOrder order = sample.Order;
        int first = order.SegmentOf(start);
        for (int segment = first; segment < order.Segments.Length && order.EndOf(segment) <= start + rows; segment++)
        {
            for (int j = 0; j < layout.Count - 1; j++)
                Factors(layout.Width + j, rows)[order.EndOf(segment) - 1 - start] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGap(int power, long later, int row, ReadOnlySpan<double> vectors, ReadOnlySpan<double> before)
    {
        int count = layout.Count, rowStride = Derivatives.Stride;
        Span<double> after = stackalloc double[count];
        for (int k = 0; k < count; k++)
            after[k] = filter.DensityRatios[k * filter.Stride + row] * filter.Backward[k * filter.Stride + row];
        filter.KSteps.Backward(later, after);
        SmallMatrix gradient = powerGradients[power] ??= new SmallMatrix(count, count);
        SmallMatrix[] derivatives = filter.KSteps.Derivatives(power);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < count; j++)
                gradient[i, j] += before[i] * after[j];
            for (int transition = 0; transition < derivatives.Length; transition++)
            {
                double gain = 0;
                for (int j = 0; j < count; j++)
                    gain += derivatives[transition][i, j] * after[j];
                Span<double> target = RowOf(layout.FirstShare + transition);
                if (gain != 0)
                    StateVectors.LinearCombination(1, target, gain, vectors[(i * rowStride)..], target);
            }
        }
    }

    private void Assemble(ReadOnlySpan<double> gradient, Span<double> hessian)
    {
        int size = layout.Size;
        for (int i = 0; i < size; i++)
            RowOf(i)[..size].CopyTo(hessian[(i * size)..]);
        filter.KSteps.AddSecondDerivatives(powerGradients, hessian[(layout.FirstShare * (size + 1))..], size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                hessian[i * size + j] = hessian[j * size + i] = hessian[i * size + j] + hessian[j * size + i]
                    - gradient[i] * gradient[j];
        }
    }

    private Span<double> RowOf(int parameter)
    {
        bool isTransition = parameter >= layout.FirstShare;
        (int state, int j) = isTransition
            ? Math.DivRem(parameter - layout.FirstShare, layout.Count - 1)
            : Math.DivRem(parameter, layout.Width);
        return HalfHessian.AsSpan(
            (state * GroupRows + (isTransition ? layout.Width + j : j)) * Derivatives.Stride, Derivatives.Stride);
    }

    private Span<double> Factors(int r, int rows) => factors.AsSpan(r * ForwardDerivatives.BlockRows, rows);
}
