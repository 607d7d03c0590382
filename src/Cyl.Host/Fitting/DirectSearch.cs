using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Cyl.Host;

/// <summary>
/// For a likelihood with a kink or a cliff at its top, such as a Laplace or a uniform value has, where derivatives mislead.
/// </summary>
internal static class DirectSearch
{
    /// <summary>
    /// Whether some coordinate fails to bend as the Hessian says. Over the distance at which a parabola would fall by 1/2,
    /// a kink falls by far less, because finite differences read it as a huge curvature.
    /// </summary>
    public static bool HasKink(Objective objective, double[] z, double[] hessian)
    {
        double value = objective.Value(z);
        for (int i = 0; i < z.Length; i++)
        {
            Coordinate coordinate = objective.Space.Coordinates[i];
            double reach = 1 / Math.Sqrt(-hessian[i * z.Length + i]);
            if (!(reach < 0.1 * coordinate.Stride(z[i])) || z[i] - reach < coordinate.Lower || z[i] + reach > coordinate.Upper)
                continue;
            double[] up = [.. z], down = [.. z];
            (up[i], down[i]) = (z[i] + reach, z[i] - reach);
            if (value - (objective.Value(up) + objective.Value(down)) / 2 < 0.25)
                return true;
        }
        return false;
    }

    /// <summary>Restarts Math.NET's Nelder-Mead simplex until three in a row gain nothing; null if that never happens.</summary>
    public static Summit? Climb(Objective objective, Summit start)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        Summit best = start;
        double Loss(Vector<double> point)
        {
            double[] z = [.. point.Select((position, i) => Math.Clamp(position, coordinates[i].Lower, coordinates[i].Upper))];
            double value = objective.Value(z);
            if (value > best.Value)
                best = new Summit(z, value);
            return Math.Min(1 + start.Value - value, 1e100);
        }

        for (int restart = 0, idle = 0; restart < 40; restart++)
        {
            double before = best.Value, size = Math.Pow(-0.1, 1 + restart % 3);
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Loss), Vector<double>.Build.DenseOfArray(best.Point),
                    Vector<double>.Build.Dense(coordinates.Length, i => size * coordinates[i].Stride(best.Point[i])),
                    convergenceTolerance: 1e-9, maximumIterations: 300 * coordinates.Length);
            }
            catch (MaximumIterationsException)
            {
                // The best point so far stands.
            }
            idle = best.Value - before < 1e-5 ? idle + 1 : 0;
            if (idle == 3)
                return best;
        }
        return null;
    }
}
