using Cyl.Numerics;

namespace Cyl.Host.Utilities;

/// <summary>
/// A dense matrix of a few rows, stored row by row. The fits use it in place of Math.NET's matrices, which take longer
/// to compile at start-up than a small fit takes.
/// </summary>
/// <param name="rows">The number of rows.</param>
/// <param name="columns">The number of columns.</param>
/// <param name="storage">The entries, which are not copied; null for zeros.</param>
internal sealed class SmallMatrix(int rows, int columns, double[]? storage = null)
{
    // In a matrix with a unit diagonal, a smaller eigenvalue is rounding error, or the noise of finite differences.
    private const double NegligibleEigenvalue = 1e-10;

    // Jacobi's method converges quadratically, and so seldom needs more than ten sweeps.
    private const int MaxSweeps = 50;

    public int Rows => rows;

    public int Columns => columns;

    public double[] Entries { get; } = storage ?? new double[rows * columns];

    public ref double this[int row, int column] => ref Entries[row * columns + column];

    public static SmallMatrix Of(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new SmallMatrix(rows, columns);
        for (int i = 0; i < matrix.Entries.Length; i++)
            matrix.Entries[i] = entry(i / columns, i % columns);
        return matrix;
    }

    public static SmallMatrix Identity(int size) => Of(size, size, (i, j) => i == j ? 1 : 0);

    public static SmallMatrix operator -(SmallMatrix left, SmallMatrix right) =>
        Of(left.Rows, left.Columns, (i, j) => left[i, j] - right[i, j]);

    public static SmallMatrix operator *(SmallMatrix left, SmallMatrix right) =>
        new SmallMatrix(left.Rows, right.Columns).AddProduct(left, right);

    /// <summary>Adds a product to this matrix in place, and returns it.</summary>
    public SmallMatrix AddProduct(SmallMatrix left, SmallMatrix right)
    {
        for (int i = 0; i < rows; i++)
        {
            for (int k = 0; k < left.Columns; k++)
                AddMultiple(Row(i), left[i, k], right.Row(k));
        }
        return this;
    }

    public Span<double> Row(int row) => Entries.AsSpan(row * columns, columns);

    public SmallMatrix Transposed() => Of(columns, rows, (i, j) => this[j, i]);

    /// <summary>A M A′, where A is this matrix.</summary>
    public SmallMatrix Around(SmallMatrix middle) => this * middle * Transposed();

    public bool IsFinite() => Array.TrueForAll(Entries, double.IsFinite);

    public double Trace()
    {
        double sum = 0;
        for (int i = 0; i < rows; i++)
            sum += this[i, i];
        return sum;
    }

    /// <summary>By Gauss-Jordan elimination with partial pivoting; null if a pivot is below the given size.</summary>
    public SmallMatrix? Inverse(double minPivot)
    {
        SmallMatrix work = new(rows, rows, [.. Entries]), inverse = Identity(rows);
        for (int column = 0; column < rows; column++)
        {
            int pivotRow = column;
            for (int row = column + 1; row < rows; row++)
                pivotRow = Math.Abs(work[row, column]) > Math.Abs(work[pivotRow, column]) ? row : pivotRow;
            double pivot = work[pivotRow, column];
            if (!(Math.Abs(pivot) > minPivot))
                return null;
            for (int j = 0; j < rows; j++)
            {
                (work[pivotRow, j], work[column, j]) = (work[column, j], work[pivotRow, j] / pivot);
                (inverse[pivotRow, j], inverse[column, j]) = (inverse[column, j], inverse[pivotRow, j] / pivot);
            }
            for (int row = 0; row < rows; row++)
            {
                double factor = row == column ? 0 : -work[row, column];
                AddMultiple(work.Row(row), factor, work.Row(column));
                AddMultiple(inverse.Row(row), factor, inverse.Row(column));
            }
        }
        return inverse;
    }

    /// <summary>Of a symmetric matrix, by Cholesky's method; null unless it is positive definite.</summary>
    public SmallMatrix? PositiveDefiniteInverse()
    {
        SmallMatrix inverse = Identity(rows);
        for (int i = 0; i < rows; i++)
        {
            if (!Cholesky.TrySolve((double[])[.. Entries], inverse.Row(i)))
                return null;
        }
        return Of(rows, rows, (i, j) => inverse[Math.Max(i, j), Math.Min(i, j)]);
    }

    /// <summary>Of a covariance C, a matrix W with W C W′ = I. It has a row for each eigenvalue above zero.</summary>
    public SmallMatrix Whitener()
    {
        double Scale(int i) => this[i, i] > 0 ? 1 / Math.Sqrt(this[i, i]) : 0;
        (double[] values, SmallMatrix vectors) = Of(rows, rows, (i, j) => Scale(i) * this[i, j] * Scale(j)).Eigen();
        int[] kept = [.. Enumerable.Range(0, rows).Where(i => values[i] > NegligibleEigenvalue)];
        return Of(kept.Length, rows, (k, j) => vectors[kept[k], j] * Scale(j) / Math.Sqrt(values[kept[k]]));
    }

    /// <summary>A generalized inverse of a covariance.</summary>
    public SmallMatrix PseudoInverse()
    {
        SmallMatrix whitener = Whitener();
        return whitener.Transposed() * whitener;
    }

    /// <summary>Of a symmetric matrix, by Jacobi's method. The eigenvectors are the rows.</summary>
    public (double[] Values, SmallMatrix Vectors) Eigen()
    {
        SmallMatrix work = new(rows, rows, [.. Entries]), vectors = Identity(rows);
        bool hasRotated = true;
        for (int sweep = 0; sweep < MaxSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            for (int p = 0; p < rows; p++)
            {
                for (int q = 0; q < p; q++)
                    hasRotated |= work.RotateToZero(p, q, vectors);
            }
        }
        return (Of(1, rows, (_, i) => work[i, i]).Entries, vectors);
    }

    // A factor of zero adds nothing, even to a source that is not finite.
    private static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (int j = 0; j < target.Length && factor != 0; j++)
            target[j] += factor * source[j];
    }

    // False if the entry is already zero to working precision.
    private bool RotateToZero(int p, int q, SmallMatrix vectors)
    {
        if (!(Math.Abs(this[p, q]) > 1e-16 * (Math.Abs(this[p, p]) + Math.Abs(this[q, q]))))
            return false;
        (double sin, double cos) = Math.SinCos(Math.Atan(2 * this[p, q] / (this[p, p] - this[q, q])) / 2);
        void Rotate(ref double first, ref double second) =>
            (first, second) = (cos * first + sin * second, cos * second - sin * first);

        for (int i = 0; i < rows; i++)
        {
            Rotate(ref this[p, i], ref this[q, i]);
            Rotate(ref vectors[p, i], ref vectors[q, i]);
        }
        for (int i = 0; i < rows; i++)
            Rotate(ref this[i, p], ref this[i, q]);
        this[p, q] = this[q, p] = 0;
        return true;
    }
}
