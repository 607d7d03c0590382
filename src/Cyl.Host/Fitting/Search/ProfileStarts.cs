using Cyl.Host.Fitting.Local;

namespace Cyl.Host.Fitting.Search;

/// <summary>
/// Further starts along the profile likelihood of a weakly determined parameter. A small sample often has other maxima
/// there, which no optimization from an ordinary start reaches.
/// </summary>
internal static class ProfileStarts
{
    // A profile is followed only roughly.
    private const double Tolerance = 0.01;

    // An edge is tried from just inside, with a few steps. It is kept if it is within about a 95% interval of the best.
    private const double ShareOfWayToEdge = 0.99, EdgeMargin = 3;
    private const int EdgeIterations = 6;

    // A shape is weakly determined if its logarithm has a larger standard error: its interval spans a factor of two.
    private const double WeakError = 0.2;

    // Its logarithm is moved by a factor of about forty, in three stages, since one jump would leave the ridge.
    private const double ShapeStep = 1.25;
    private const int ShapeSteps = 3;

    // The profile may be this far below the best there, and yet a higher maximum may lie at another angle.
    private const double ShapeMargin = 8;

    // The angles of such a point are tried at so many turns around the circle.
    private const int Rotations = 4;

    // A curved ridge takes many steps to follow, which only exact derivatives make cheap.
    private const int ExactIterations = 40, DifferencedIterations = 12;

    /// <summary>
    /// At each edge of a bounded parameter. A profile that is nearly level often has a maximum at each end.
    /// </summary>
    public static IEnumerable<double[]> NearEdges(LocalMaximum best, Newton newton)
    {
        SearchSpace space = newton.Objective.Space;
        for (int i = 0; i < space.Size; i++)
        {
            Coordinate coordinate = space.Coordinates[i];
            if (coordinate.IsAngle || coordinate.CanDiverge)
                continue;
            foreach (double edge in (double[])[coordinate.Lower, coordinate.Upper])
            {
                if (edge == best.Point[i])
                    continue;
                double[] z = space.Moved(best.Point, i, ShareOfWayToEdge * (edge - best.Point[i]));
                LocalMaximum near = newton.Maximize(z, Tolerance, EdgeIterations, held: i);
                if (near.LogLikelihood > best.LogLikelihood - EdgeMargin)
                    yield return near.Point;
            }
        }
    }

    /// <summary>At much larger and smaller values of a shape, where the density has a sharp cut-off.</summary>
    public static IEnumerable<double[]> AtFarShapes(LocalMaximum best, Newton newton)
    {
        if (WeakestShape(best, newton) is not int shape)
            yield break;
        Objective objective = newton.Objective;
        int iterations = objective.DerivativeOrder == 2 ? ExactIterations : DifferencedIterations;
        bool IsPromising(LocalMaximum point) => point.LogLikelihood > best.LogLikelihood - ShapeMargin;
        foreach (int sign in (int[])[1, -1])
        {
            LocalMaximum far = best;
            for (int step = 0; step < ShapeSteps; step++)
            {
                double[] moved = objective.Space.Moved(far.Point, shape, sign * ShapeStep);
                far = newton.Maximize(moved, Tolerance, iterations, held: shape);
            }
            if (!IsPromising(far))
                continue;
            yield return far.Point;

            // The maxima at such a shape differ mostly in their angles.
            foreach (double[] start in Rotated(far.Point, objective.Space))
            {
                LocalMaximum other = newton.Maximize(start, Tolerance, iterations, held: shape);
                if (IsPromising(other))
                    yield return other.Point;
            }
        }
    }

    private static IEnumerable<double[]> Rotated(double[] point, SearchSpace space)
    {
        for (int turn = 1; turn < Rotations; turn++)
        {
            double share = (double)turn / Rotations;
            yield return [.. point.Select((z, i) => z + share * (space.Coordinates[i].Parameter.Period ?? 0))];
        }
    }

    // A shape is a positive parameter without a unit.
    private static int? WeakestShape(LocalMaximum best, Newton newton)
    {
        Objective objective = newton.Objective;
        Coordinate[] coordinates = objective.Space.Coordinates;
        if (!objective.Derivatives(best.Point, objective.Value(best.Point), newton.Gradient, newton.Hessian))
            return null;
        var information =
            new ObservedInformation(newton.Hessian, coordinates.Length, newton.FreeCoordinates(best.Point));
        if (information.Covariance() is not { } covariance)
            return null;
        bool IsWeakShape(int i) => coordinates[i] is { IsLog: true, Parameter.Unit: ParameterUnit.None }
            && covariance[i, i] > WeakError * WeakError;
        int[] weak = [.. Enumerable.Range(0, coordinates.Length).Where(IsWeakShape)];
        return weak.Length == 0 ? null : weak.MaxBy(i => covariance[i, i]);
    }
}
