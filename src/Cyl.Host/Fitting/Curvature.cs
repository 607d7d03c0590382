using Cyl.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cyl.Host;

/// <summary>The negative Hessian on some coordinates, scaled to a unit diagonal so that their units do not matter.</summary>
internal sealed class Curvature
{
    // Stands in for a curvature of zero, so that the scaling does not divide by it.
    private const double NoBend = 1e-30;

    private readonly int size, count;
    private readonly int[] indices;
    private readonly double[] scales, matrix;

    public Curvature(double[] hessian, int size, int[] indices)
    {
        (this.size, this.indices, count) = (size, indices, indices.Length);
        (scales, matrix) = (new double[count], new double[count * count]);
        for (int a = 0; a < count; a++)
        {
            double bend = Math.Abs(hessian[indices[a] * size + indices[a]]);
            scales[a] = 1 / Math.Sqrt(bend > 0 ? bend : NoBend);
        }
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b < count; b++)
                matrix[a * count + b] = -hessian[indices[a] * size + indices[b]] * scales[a] * scales[b];
        }
    }

    /// <summary>
    /// The inverse, laid out like the Hessian with zeros elsewhere; null unless it is positive definite beyond the given doubt.
    /// </summary>
    public double[]? Inverse(double doubt)
    {
        double[] inverse = new double[size * size], factor = new double[matrix.Length], column = new double[count];
        for (int a = 0; a < count; a++)
        {
            matrix.CopyTo(factor, 0);
            Array.Clear(column);
            column[a] = 1;
            if (!Cholesky.TrySolve(factor, column) || column[a] * doubt > 1)
                return null;
            for (int b = 0; b <= a; b++)
                inverse[indices[a] * size + indices[b]] = inverse[indices[b] * size + indices[a]] = column[b] * scales[a] * scales[b];
        }
        return inverse;
    }

    /// <summary>The direction in which the likelihood falls least, or rises.</summary>
    public double[] Weakest()
    {
        var eigen = Matrix<double>.Build.Dense(count, count, [.. matrix]).Evd(Symmetricity.Symmetric);
        var direction = new double[size];
        for (int a = 0; a < count; a++)
            direction[indices[a]] = eigen.EigenVectors[a, 0] * scales[a];
        return direction;
    }
}
