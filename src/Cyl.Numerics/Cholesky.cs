namespace Cyl.Numerics;

/// <summary>
/// Small positive definite systems in place. A Newton step in a bootstrap cannot afford a matrix class's allocations.
/// </summary>
public static class Cholesky
{
    /// <summary>Solves A x = b, or returns false if A is not positive definite.</summary>
    /// <param name="matrix">A, row by row; its lower triangle is read, and overwritten by the factor.</param>
    /// <param name="vector">b, overwritten by x on success.</param>
    public static bool TrySolve(Span<double> matrix, Span<double> vector)
    {
        int size = vector.Length;
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, i + 1);
            for (int j = 0; j <= i; j++)
            {
                Span<double> above = matrix.Slice(j * size, j + 1);
                double rest = row[j];
                for (int k = 0; k < j; k++)
                    rest -= row[k] * above[k];
                if (j == i && !(rest > 0))
                    return false;
                row[j] = j == i ? Math.Sqrt(rest) : rest / above[j];
            }
        }
        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < i; k++)
                vector[i] -= matrix[i * size + k] * vector[k];
            vector[i] /= matrix[i * size + i];
        }
        for (int i = size - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < size; k++)
                vector[i] -= matrix[k * size + i] * vector[k];
            vector[i] /= matrix[i * size + i];
        }
        return true;
    }
}
