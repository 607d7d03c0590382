using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Cyl.Host;

/// <summary>
/// For a likelihood with a kink or a cliff at its top, such as a Laplace or a uniform value has, where derivatives mislead.
/// </summary>
internal static class DirectSearch
{
    // Only a standard error below this share of a stride is short enough for a parabola to hold over it.
    private const double LocalShare = 0.1;

    // Half of what a parabola falls over one standard error.
    private const double LeastSmoothFall = 0.25;

    // The simplex is restarted until so many rounds in a row gain less than a printed digit could show.
    private const int MostRestarts = 40, IdleRestarts = 3, IterationsPerCoordinate = 300;
    private const double LeastGain = 1e-5, SimplexTolerance = 1e-9;

    // The simplex cannot do arithmetic with an infinite loss.
    private const double LargestLoss = 1e100;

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
            if (!(reach < LocalShare * coordinate.Stride(z[i])) || z[i] - reach < coordinate.Lower || z[i] + reach > coordinate.Upper)
                continue;
            double[] up = [.. z], down = [.. z];
            (up[i], down[i]) = (z[i] + reach, z[i] - reach);
            if (value - (objective.Value(up) + objective.Value(down)) / 2 < LeastSmoothFall)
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
            double[] z = [.. point.Select((position, i) => coordinates[i].Clamp(position))];
            double value = objective.Value(z);
            if (value > best.Value)
                best = new Summit(z, value);
            return Math.Min(1 + start.Value - value, LargestLoss);
        }

        for (int restart = 0, idle = 0; restart < MostRestarts; restart++)
        {
            double before = best.Value;

            // A tenth, a hundredth and a thousandth of a stride in turn, to alternate sides.
            double size = Math.Pow(-0.1, 1 + restart % IdleRestarts);
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Loss), Vector<double>.Build.DenseOfArray(best.Point),
                    Vector<double>.Build.Dense(coordinates.Length, i => size * coordinates[i].Stride(best.Point[i])),
                    SimplexTolerance, IterationsPerCoordinate * coordinates.Length);
            }
            catch (MaximumIterationsException)
            {
                // The best point so far stands.
            }
            idle = best.Value - before < LeastGain ? idle + 1 : 0;
            if (idle == IdleRestarts)
                return best;
        }
        return null;
    }
}
