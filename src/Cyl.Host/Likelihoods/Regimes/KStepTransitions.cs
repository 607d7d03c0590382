using System.Numerics;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The k-step transition matrices by which a chain crosses a gap, and their derivatives in the off-diagonal entries of
/// Γ. Power p is Γ^(2^p), so a gap of any length takes one power for each bit of its number of steps. The power
/// <see cref="NewTrack"/> stands for infinitely many steps: each of its rows is the stationary law.
/// </summary>
internal sealed class KStepTransitions(Transitions chain)
{
    public const int NewTrack = 62;

    private readonly int count = chain.Count;
    private readonly SmallMatrix?[] powers = new SmallMatrix[NewTrack + 1];
    private readonly SmallMatrix[]?[] derivatives = new SmallMatrix[NewTrack + 1][];

    /// <summary>
    /// The steps to a segment's first row from the row before. Rows that go back in time, as a resample's do, begin a
    /// new track.
    /// </summary>
    public static long StepsBefore(RowOrder order, int segment) =>
        order.DistanceBefore(segment) is > 0 and < 1L << NewTrack and long steps ? steps : 1L << NewTrack;

    /// <summary>Clears the lowest bit of a number of steps, and returns its power.</summary>
    public static int TakeLowestPower(ref long steps)
    {
        int power = BitOperations.TrailingZeroCount(steps);
        steps &= steps - 1;
        return power;
    }

    public SmallMatrix Matrix(int power) => powers[power] ??= power switch
    {
        0 => chain.Matrix,
        NewTrack => SmallMatrix.Of(count, count, (_, j) => chain.Stationary![j]),
        _ => Square(Matrix(power - 1)),
    };

    /// <summary>The derivative of a power in each off-diagonal entry of Γ.</summary>
    public SmallMatrix[] Derivatives(int power) => derivatives[power] ??=
        [.. Enumerable.Range(0, chain.OffDiagonalCount).Select(entry => Derivative(power, entry))];

    /// <summary>Multiplies a row vector of state probabilities by Γ^steps, in place.</summary>
    public void Forward(long steps, Span<double> probabilities) =>
        Multiply(steps, probabilities, sourceStride: count, targetStride: 1);

    /// <summary>Multiplies Γ^steps by a column vector of backward variables, in place.</summary>
    public void Backward(long steps, Span<double> backward) =>
        Multiply(steps, backward, sourceStride: 1, targetStride: count);

    /// <summary>The probabilities of a row's state given that of the row before.</summary>
    public SmallMatrix Into(RowOrder order, int row)
    {
        int segment = order.SegmentOf(row);
        if (order.Segments[segment].FirstRow < row)
            return chain.Matrix;
        long steps = StepsBefore(order, segment);
        var matrix = SmallMatrix.Identity(count);
        for (int i = 0; i < count; i++)
            Forward(steps, matrix.Row(i));
        return matrix;
    }

    /// <summary>Adds one of the two symmetric halves of Σ ⟨W, ∂²P⟩ over the powers P.</summary>
    /// <param name="gradients">
    /// For each power that was used, W: the derivative of the log-likelihood in its entries. Overwritten.
    /// </param>
    /// <param name="half">Has a row and a column for each off-diagonal entry of Γ.</param>
    /// <param name="stride">The distance between its rows.</param>
    public void AddSecondDerivatives(SmallMatrix?[] gradients, Span<double> half, int stride)
    {
        if (gradients[NewTrack] is { } ofStationary)
            AddStationarySecondDerivatives(ofStationary, half, stride);

        // ∂²(PP) = ∂²P P + P ∂²P + ∂P ∂P + its transpose. The first two terms pass to the next lower power, and Γ
        // itself is linear in its entries.
        for (int power = NewTrack - 1; power > 0; power--)
        {
            if (gradients[power] is not { } gradient)
                continue;
            SmallMatrix[] ofRoot = Derivatives(power - 1);
            for (int a = 0; a < ofRoot.Length; a++)
            {
                SmallMatrix weighted = ofRoot[a].Transposed() * gradient;
                for (int b = 0; b < ofRoot.Length; b++)
                    half[a * stride + b] += Vectors.Dot(weighted.Entries, ofRoot[b].Entries);
            }
            SmallMatrix transposedRoot = Matrix(power - 1).Transposed();
            SmallMatrix lower = gradients[power - 1] ??= new SmallMatrix(count, count);
            lower.AddProduct(gradient, transposedRoot).AddProduct(transposedRoot, gradient);
        }
    }

    // ∂ₐ∂_b δ = ∂ₐδ ∂_bΓ Z + the same with a and b exchanged.
    private void AddStationarySecondDerivatives(SmallMatrix gradient, Span<double> half, int stride)
    {
        SmallMatrix columnSums = gradient.Transposed() * SmallMatrix.Of(count, 1, (_, _) => 1);
        double[] weighted = (chain.Fundamental! * columnSums).Entries;
        SmallMatrix[] ofStationary = Derivatives(NewTrack);
        for (int b = 0; b < ofStationary.Length; b++)
        {
            (int from, int to) = chain.OffDiagonal(b);
            for (int a = 0; a < ofStationary.Length; a++)
                half[a * stride + b] += ofStationary[a][0, from] * (weighted[to] - weighted[from]);
        }
    }

    private SmallMatrix Derivative(int power, int entry)
    {
        (int from, int to) = chain.OffDiagonal(entry);
        if (power == NewTrack)
        {
            SmallMatrix z = chain.Fundamental!;
            return SmallMatrix.Of(count, count, (_, j) => chain.Stationary![from] * (z[to, j] - z[from, j]));
        }
        if (power == 0)
            return new SmallMatrix(count, count) { [from, to] = 1, [from, from] = -1 };
        SmallMatrix root = Matrix(power - 1), ofRoot = Derivatives(power - 1)[entry];
        return (ofRoot * root).AddProduct(root, ofRoot);
    }

    // Powers of a matrix commute, so their order does not matter.
    private void Multiply(long steps, Span<double> vector, int sourceStride, int targetStride)
    {
        Span<double> source = stackalloc double[count];
        while (steps != 0)
        {
            double[] matrix = Matrix(TakeLowestPower(ref steps)).Entries;
            vector.CopyTo(source);
            for (int j = 0; j < count; j++)
            {
                double sum = 0;
                for (int i = 0; i < count; i++)
                    sum += source[i] * matrix[i * sourceStride + j * targetStride];
                vector[j] = sum;
            }
        }
    }

    // The rows are scaled to sum to 1 again, since each squaring would double their rounding error.
    private SmallMatrix Square(SmallMatrix matrix)
    {
        SmallMatrix square = matrix * matrix;
        return SmallMatrix.Of(count, count, (i, j) => square[i, j] / Vectors.Sum(square.Row(i)));
    }
}
