namespace Cyl.Host;

/// <summary>
/// A matrix of a few rows. Every series needs some, and Math.NET's matrices take longer to compile at start-up than a fit takes.
/// </summary>
internal sealed class SmallMatrix(int rows, int columns)
{
    // Scaled to a unit diagonal, a direction with less variance than this is rounding error, or the noise of differences.
    private const double Negligible = 1e-10;

    private const int MostSweeps = 50;

    private readonly double[] entries = new double[rows * columns];

    public int Rows => rows;

    public int Columns => columns;

    public ref double this[int row, int column] => ref entries[row * columns + column];

    public static SmallMatrix Of(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new SmallMatrix(rows, columns);
        for (int i = 0; i < matrix.entries.Length; i++)
            matrix.entries[i] = entry(i / columns, i % columns);
        return matrix;
    }

    public static SmallMatrix operator -(SmallMatrix left, SmallMatrix right) =>
        Of(left.Rows, left.Columns, (i, j) => left[i, j] - right[i, j]);

    public static SmallMatrix operator *(SmallMatrix left, SmallMatrix right)
    {
        var product = new SmallMatrix(left.Rows, right.Columns);
        for (int i = 0; i < left.Rows; i++)
        {
            Span<double> target = product.Row(i);
            for (int k = 0; k < left.Columns; k++)
            {
                double factor = left[i, k];
                ReadOnlySpan<double> source = right.Row(k);
                for (int j = 0; j < target.Length; j++)
                    target[j] += factor * source[j];
            }
        }
        return product;
    }

    public Span<double> Row(int row) => entries.AsSpan(row * columns, columns);

    public SmallMatrix Transposed() => Of(columns, rows, (i, j) => this[j, i]);

    /// <summary>This matrix, times the other, times this one's transpose.</summary>
    public SmallMatrix Around(SmallMatrix middle) => this * middle * Transposed();

    public bool IsFinite()
    {
        foreach (double entry in entries)
        {
            if (!double.IsFinite(entry))
                return false;
        }
        return true;
    }

    public double Trace()
    {
        double sum = 0;
        for (int i = 0; i < rows; i++)
            sum += this[i, i];
        return sum;
    }

    /// <summary>Of a covariance C, a matrix W with W C W' = I. It has a row for each direction in which anything varies.</summary>
    public SmallMatrix Whitener()
    {
        double Scale(int i) => this[i, i] > 0 ? 1 / Math.Sqrt(this[i, i]) : 0;
        (double[] values, SmallMatrix vectors) = Of(rows, rows, (i, j) => Scale(i) * this[i, j] * Scale(j)).Eigen();
        var kept = new List<int>();
        for (int i = 0; i < rows; i++)
        {
            if (values[i] > Negligible)
                kept.Add(i);
        }
        return Of(kept.Count, rows, (k, j) => vectors[kept[k], j] * Scale(j) / Math.Sqrt(values[kept[k]]));
    }

    /// <summary>The inverse of a covariance, on the directions in which anything varies.</summary>
    public SmallMatrix PseudoInverse()
    {
        SmallMatrix whitener = Whitener();
        return whitener.Transposed() * whitener;
    }

    /// <summary>Of a symmetric matrix, by Jacobi's rotations. The vectors are the rows.</summary>
    public (double[] Values, SmallMatrix Vectors) Eigen()
    {
        SmallMatrix work = Of(rows, rows, (i, j) => this[i, j]);
        SmallMatrix vectors = Of(rows, rows, (i, j) => i == j ? 1 : 0);
        bool hasTurned = true;
        for (int sweep = 0; sweep < MostSweeps && hasTurned; sweep++)
        {
            hasTurned = false;
            for (int p = 0; p < rows; p++)
            {
                for (int q = 0; q < p; q++)
                    hasTurned |= work.Annul(p, q, vectors);
            }
        }
        var values = new double[rows];
        for (int i = 0; i < rows; i++)
            values[i] = work[i, i];
        return (values, vectors);
    }

    private bool Annul(int p, int q, SmallMatrix vectors)
    {
        if (!(Math.Abs(this[p, q]) > 1e-16 * (Math.Abs(this[p, p]) + Math.Abs(this[q, q]))))
            return false;
        (double sin, double cos) = Math.SinCos(Math.Atan(2 * this[p, q] / (this[p, p] - this[q, q])) / 2);
        void Turn(ref double first, ref double second)
        {
            double turned = cos * first + sin * second;
            second = cos * second - sin * first;
            first = turned;
        }

        for (int i = 0; i < rows; i++)
        {
            Turn(ref this[p, i], ref this[q, i]);
            Turn(ref vectors[p, i], ref vectors[q, i]);
        }
        for (int i = 0; i < rows; i++)
            Turn(ref this[i, p], ref this[i, q]);
        this[p, q] = this[q, p] = 0;
        return true;
    }
}
