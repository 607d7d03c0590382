namespace Cyl.Host;

/// <summary>A Markov chain on a few states. Its matrices are laid out row by row. Immutable.</summary>
internal sealed class Transitions
{
    // A smaller pivot is rounding: the chain falls apart into classes that never meet.
    private const double LeastPivot = 1e-14;

    public Transitions(double[] matrix, int count)
    {
        Matrix = matrix;
        Count = count;
        var balance = new double[matrix.Length];
        for (int i = 0; i < balance.Length; i++)
            balance[i] = (i / count == i % count ? 2 : 1) - matrix[i];
        Fundamental = Inverse(balance, count);
        if (Fundamental is null)
            return;

        // δ(I − Γ + U) = (1, ..., 1), where U is all ones.
        Stationary = new double[count];
        for (int j = 0; j < count; j++)
        {
            double sum = 0;
            for (int i = 0; i < count; i++)
                sum += Fundamental[i * count + j];
            Stationary[j] = sum < LeastPivot ? 0 : sum;
        }
    }

    public int Count { get; }

    /// <summary>Γ: the chance of each next state, in the row of the present one.</summary>
    public double[] Matrix { get; }

    /// <summary>The long-run share of each state; null if that depends on where the chain starts.</summary>
    public double[]? Stationary { get; }

    /// <summary>Z = (I − Γ + U)⁻¹, by which a change in Γ changes the stationary law: dδ = δ dΓ Z.</summary>
    public double[]? Fundamental { get; }

    /// <summary>The number of moves between different states, which are the free entries of Γ.</summary>
    public int MoveCount => Count * (Count - 1);

    public ReadOnlySpan<double> From(int state) => Matrix.AsSpan(state * Count, Count);

    /// <summary>The states that a move joins. Moves are numbered row by row, without the diagonal.</summary>
    public (int From, int To) Move(int move)
    {
        (int from, int other) = Math.DivRem(move, Count - 1);
        return (from, other < from ? other : other + 1);
    }

    /// <summary>Adds the product of two matrices of this size to a third.</summary>
    public void AddProduct(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sum)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int k = 0; k < Count; k++)
            {
                double factor = left[i * Count + k];
                for (int j = 0; j < Count && factor != 0; j++)
                    sum[i * Count + j] += factor * right[k * Count + j];
            }
        }
    }

    // Gauss-Jordan with partial pivoting. A search inverts thousands of these, too small for a matrix class to pay.
    private static double[]? Inverse(double[] matrix, int count)
    {
        var inverse = new double[matrix.Length];
        for (int i = 0; i < count; i++)
            inverse[i * count + i] = 1;
        for (int column = 0; column < count; column++)
        {
            int largest = column;
            for (int row = column + 1; row < count; row++)
            {
                if (Math.Abs(matrix[row * count + column]) > Math.Abs(matrix[largest * count + column]))
                    largest = row;
            }
            double pivot = matrix[largest * count + column];
            if (!(Math.Abs(pivot) > LeastPivot))
                return null;
            for (int j = 0; j < count; j++)
            {
                int from = largest * count + j, to = column * count + j;
                (matrix[from], matrix[to]) = (matrix[to], matrix[from] / pivot);
                (inverse[from], inverse[to]) = (inverse[to], inverse[from] / pivot);
            }
            for (int row = 0; row < count; row++)
            {
                double factor = matrix[row * count + column];
                for (int j = 0; j < count && row != column; j++)
                {
                    matrix[row * count + j] -= factor * matrix[column * count + j];
                    inverse[row * count + j] -= factor * inverse[column * count + j];
                }
            }
        }
        return inverse;
    }
}
