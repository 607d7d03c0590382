using System.Numerics;

namespace Cyl.Host;

/// <summary>
/// The ways in which a chain crosses to the first row of a stretch. Leap k takes 2ᵏ steps at once, so a gap of any length is a few of
/// them. The leap into a new track forgets the state, and lands in the stationary law. Derivatives are in the chain's moves.
/// </summary>
internal sealed class Leaps(Transitions chain)
{
    public const int IntoTrack = 62;

    private readonly int count = chain.Count, area = chain.Matrix.Length;
    private readonly double[]?[] matrices = new double[IntoTrack + 1][], slopes = new double[IntoTrack + 1][];

    /// <summary>The leaps before a stretch, as bits. Rows that go back in time, as a resample's do, begin a new track.</summary>
    public static long Before(RowOrder order, int stretch)
    {
        if (stretch == 0)
            return 1L << IntoTrack;
        Stretch last = order.Stretches[stretch - 1], next = order.Stretches[stretch];
        long steps = next.FirstStep - (last.FirstStep + next.FirstRow - last.FirstRow - 1);
        return next.Track == last.Track && steps is > 0 and < 1L << IntoTrack ? steps : 1L << IntoTrack;
    }

    /// <summary>The stretch that holds a row.</summary>
    public static int StretchOf(RowOrder order, int row)
    {
        int found = order.Stretches.BinarySearch(new AtRow(row));
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>Takes the lowest of the leaps that are left.</summary>
    public static int Next(ref long leaps)
    {
        int leap = BitOperations.TrailingZeroCount(leaps);
        leaps &= leaps - 1;
        return leap;
    }

    public double[] Matrix(int leap) => matrices[leap] ??= leap switch
    {
        0 => chain.Matrix,
        IntoTrack => EveryRow(chain.Stationary!),
        _ => Square(Matrix(leap - 1)),
    };

    /// <summary>The derivative of a leap's matrix in each move, one after another.</summary>
    public double[] Slopes(int leap) => slopes[leap] ??= Differentiate(leap);

    /// <summary>Carries the chances of the states forward over some leaps, in place.</summary>
    public void Forward(long leaps, Span<double> chances) => Apply(leaps, chances, from: count, to: 1);

    /// <summary>Carries the likelihood of what follows, given each state, back over some leaps. Powers of a matrix commute.</summary>
    public void Backward(long leaps, Span<double> onward) => Apply(leaps, onward, from: 1, to: count);

    /// <summary>The matrix of some leaps in a row.</summary>
    public double[] Across(long leaps)
    {
        var matrix = new double[area];
        for (int i = 0; i < count; i++)
        {
            matrix[i * count + i] = 1;
            Forward(leaps, matrix.AsSpan(i * count, count));
        }
        return matrix;
    }

    /// <summary>Adds one of the two symmetric halves of Σ ⟨W, ∂²P⟩ over the leaps P, to a matrix over the moves.</summary>
    /// <param name="flows">For each leap that was taken, W: the derivative of the log-likelihood in its entries. They are used up.</param>
    /// <param name="half">Has a row for each move.</param>
    /// <param name="pitch">The distance between its rows.</param>
    public void AddBends(double[]?[] flows, Span<double> half, int pitch)
    {
        if (flows[IntoTrack] is { } starts)
            AddStationaryBends(starts, half, pitch);

        // ∂²(PP) = ∂²P P + P ∂²P + ∂P ∂P + its mirror. The first two pass to the leap below, and Γ itself is linear in the moves.
        for (int leap = IntoTrack - 1; leap > 0; leap--)
        {
            if (flows[leap] is not { } flow)
                continue;
            double[] below = Slopes(leap - 1), pulled = new double[area], back = Transposed(Matrix(leap - 1));
            for (int a = 0; a < chain.MoveCount; a++)
            {
                Array.Clear(pulled);
                chain.AddProduct(Transposed(below.AsSpan(a * area, area)), flow, pulled);
                StateVectors.AddDots(1, pulled, below, half.Slice(a * pitch, chain.MoveCount));
            }
            double[] passed = flows[leap - 1] ??= new double[area];
            chain.AddProduct(flow, back, passed);
            chain.AddProduct(back, flow, passed);
        }
    }

    // ∂ₐ∂_b δ = ∂ₐδ ∂_bΓ Z + its mirror.
    private void AddStationaryBends(double[] flow, Span<double> half, int pitch)
    {
        double[] pulled = new double[count], first = Slopes(IntoTrack);
        for (int i = 0; i < count; i++)
        {
            for (int entry = 0; entry < area; entry++)
                pulled[i] += chain.Fundamental![i * count + entry % count] * flow[entry];
        }
        for (int b = 0; b < chain.MoveCount; b++)
        {
            (int from, int to) = chain.Move(b);
            for (int a = 0; a < chain.MoveCount; a++)
                half[a * pitch + b] += first[a * area + from] * (pulled[to] - pulled[from]);
        }
    }

    private double[] Differentiate(int leap)
    {
        var all = new double[chain.MoveCount * area];
        for (int a = 0; a < chain.MoveCount; a++)
        {
            Span<double> slope = all.AsSpan(a * area, area);
            (int from, int to) = chain.Move(a);
            if (leap == 0)
            {
                slope[from * count + to] = 1;
                slope[from * count + from] = -1;
            }
            else if (leap == IntoTrack)
            {
                double[] z = chain.Fundamental!;
                for (int entry = 0; entry < area; entry++)
                    slope[entry] = chain.Stationary![from] * (z[to * count + entry % count] - z[from * count + entry % count]);
            }
            else
            {
                ReadOnlySpan<double> below = Slopes(leap - 1).AsSpan(a * area, area);
                chain.AddProduct(below, Matrix(leap - 1), slope);
                chain.AddProduct(Matrix(leap - 1), below, slope);
            }
        }
        return all;
    }

    private void Apply(long leaps, Span<double> vector, int from, int to)
    {
        Span<double> old = stackalloc double[count];
        while (leaps != 0)
        {
            double[] matrix = Matrix(Next(ref leaps));
            vector.CopyTo(old);
            for (int j = 0; j < count; j++)
            {
                double sum = 0;
                for (int i = 0; i < count; i++)
                    sum += old[i] * matrix[i * from + j * to];
                vector[j] = sum;
            }
        }
    }

    // Each squaring would double the rounding error in the rows' sums.
    private double[] Square(double[] matrix)
    {
        var square = new double[area];
        chain.AddProduct(matrix, matrix, square);
        for (int i = 0; i < count; i++)
        {
            Span<double> row = square.AsSpan(i * count, count);
            StateVectors.Combine(1 / StateVectors.Total(row), row, 0, row, row);
        }
        return square;
    }

    private double[] EveryRow(double[] row)
    {
        var matrix = new double[area];
        for (int i = 0; i < count; i++)
            row.CopyTo(matrix, i * count);
        return matrix;
    }

    private double[] Transposed(ReadOnlySpan<double> matrix)
    {
        var transposed = new double[area];
        for (int entry = 0; entry < area; entry++)
            transposed[entry] = matrix[entry % count * count + entry / count];
        return transposed;
    }

    private readonly struct AtRow(int row) : IComparable<Stretch>
    {
        public int CompareTo(Stretch other) => row - other.FirstRow;
    }
}
