using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Cyl.Host.Fitting.Local;

/// <summary>
/// For a likelihood with a kink or a jump at its maximum, as a Laplace or a uniform value has. Derivatives mislead
/// there.
/// </summary>
internal static class Kinks
{
    // A quadratic model can be tested only over a standard error that is below this share of the step scale.
    private const double LocalShare = 0.1;

    // Half of what a quadratic falls over one standard error.
    private const double MinSmoothFall = 0.25;

    // The simplex is restarted until so many runs in a row gain less than a printed digit could show.
    private const int MaxRestarts = 40, IdleRestarts = 3, IterationsPerCoordinate = 300;
    private const double MinGain = 1e-5, SimplexTolerance = 1e-9;

    // The simplex cannot do arithmetic with an infinite loss.
    private const double MaxLoss = 1e100;

    /// <summary>
    /// Whether the log-likelihood falls much less than its Hessian says, along some coordinate. Finite differences
    /// across a kink give a huge second derivative, and so a standard error over which the log-likelihood hardly falls.
    /// </summary>
    public static bool IsAt(LocalMaximum end, double[] hessian, Objective objective)
    {
        if (objective.HasExactHessian || !double.IsFinite(end.LogLikelihood))
            return false;
        double[] z = end.Point;
        bool FallsTooLittle(int i)
        {
            Coordinate coordinate = objective.Space.Coordinates[i];
            double error = 1 / Math.Sqrt(-hessian[i * z.Length + i]);
            bool isInside = z[i] - error >= coordinate.Lower && z[i] + error <= coordinate.Upper;
            if (!isInside || !(error < LocalShare * coordinate.StepScale(z[i])))
                return false;
            double above = objective.ValueAlone(objective.Space.Moved(z, i, error));
            double below = objective.ValueAlone(objective.Space.Moved(z, i, -error));
            return end.LogLikelihood - (above + below) / 2 < MinSmoothFall;
        }

        return !end.HasDerivatives || Enumerable.Range(0, z.Length).Any(FallsTooLittle);
    }

    /// <summary>
    /// Maximizes without derivatives, by Math.NET's Nelder-Mead simplex; null if it does not converge.
    /// </summary>
    public static LocalMaximum? Maximize(Objective objective, LocalMaximum start)
    {
        Coordinate[] coordinates = objective.Space.Coordinates;
        LocalMaximum best = start with { MayBeSpike = true };
        double Loss(Vector<double> point)
        {
            double[] z = [.. point.Select((position, i) => coordinates[i].Clamp(position))];
            double value = objective.ValueAlone(z);
            if (value > best.LogLikelihood)
                best = new LocalMaximum(z, value);
            return Math.Min(1 + start.LogLikelihood - value, MaxLoss);
        }

        for (int restart = 0, idle = 0; restart < MaxRestarts; restart++)
        {
            double before = best.LogLikelihood;

            // The simplex spans a tenth, a hundredth and a thousandth of the step scale in turn, to alternate sides.
            double share = Math.Pow(-0.1, 1 + restart % IdleRestarts);
            double[] spans = [.. best.Point.Select((z, i) => share * coordinates[i].StepScale(z))];
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Loss), CreateVector.DenseOfArray(best.Point), CreateVector.Dense(spans),
                    SimplexTolerance, IterationsPerCoordinate * coordinates.Length);
            }
            catch (MaximumIterationsException)
            {
                // The best point so far stands.
            }
            idle = best.LogLikelihood - before < MinGain ? idle + 1 : 0;
            if (idle == IdleRestarts)
                return best;
        }
        return null;
    }
}
