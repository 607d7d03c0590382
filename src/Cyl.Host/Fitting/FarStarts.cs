namespace Cyl.Host;

/// <summary>
/// Starts far out along a shape that the rows hardly determine. A small sample often has further maxima there, where the density has
/// a sharp cut-off and the angles lie elsewhere, and no climb from an ordinary start reaches them.
/// </summary>
internal static class FarStarts
{
    // A shape is loose if the standard error of its logarithm is above this: its interval then spans more than a factor of three.
    private const double LooseError = 0.3;

    // Far is this much in the logarithm, a factor of about twelve. It is reached in legs, since one jump would leave the ridge.
    private const double Leg = 1.25;
    private const int Legs = 2;

    // The likelihood out there may be this far below the best, and yet hold a higher maximum at another angle.
    private const double Margin = 8;

    private const double Tolerance = 0.01;
    private const int Turns = 8, Rotations = 4;

    // A curved ridge takes many steps to follow, which only exact derivatives make cheap.
    private const int ExactIterations = 40, PlainIterations = 12;

    public static IEnumerable<double[]> From(Summit best, Newton newton, SampleScale scale, int effort)
    {
        int shape = LoosestShape(best, newton);
        bool isExact = newton.Objective.DerivativeOrder == 2;
        int iterations = isExact ? ExactIterations : PlainIterations;
        foreach (int sign in shape < 0 ? [] : (int[])[1, -1])
        {
            Summit far = best;
            for (int leg = 0; leg < Legs; leg++)
            {
                double[] z = [.. far.Point];
                z[shape] = newton.Objective.Space.Coordinates[shape].Clamp(z[shape] + sign * Leg);
                far = newton.Climb(z, Tolerance, iterations, pinned: shape);
            }
            if (!(far.Value > best.Value - Margin))
                continue;
            yield return far.Point;

            // A large shape sharpens the density, which makes maxima all over. Otherwise they differ only in their angles.
            IEnumerable<double[]> scattered = Starts.Around(far.Point, newton.Objective, scale, sign > 0 ? Turns * effort : 0);
            foreach (double[] start in isExact ? scattered.Concat(Rotated(far.Point, newton.Objective.Space.Coordinates)) : scattered)
            {
                start[shape] = far.Point[shape];
                Summit turned = newton.Climb(start, Tolerance, iterations, pinned: shape);
                if (turned.Value > best.Value - Margin)
                    yield return turned.Point;
            }
        }
    }

    // The ridge out there is narrow, so all but the angles stay as they are.
    private static IEnumerable<double[]> Rotated(double[] point, Coordinate[] coordinates)
    {
        for (int step = 1; step < Rotations; step++)
            yield return [.. point.Select((z, i) => z + (coordinates[i].Parameter.Period ?? 0) * step / Rotations)];
    }

    // −1 if no positive pure number is loose.
    private static int LoosestShape(Summit best, Newton newton)
    {
        Objective objective = newton.Objective;
        Coordinate[] coordinates = objective.Space.Coordinates;
        int size = coordinates.Length;
        if (!objective.Derivatives(best.Point, objective.Value(best.Point), newton.Gradient, newton.Hessian))
            return -1;
        List<int> inner = [];
        for (int i = 0; i < size; i++)
        {
            if (i != objective.Profiled && !newton.IsPressed(best.Point, i))
                inner.Add(i);
        }
        double[]? covariance = new Curvature(newton.Hessian, size, [.. inner]).Inverse(doubt: 0);
        int loosest = -1;
        double largest = LooseError * LooseError;
        for (int i = 0; i < size && covariance is not null; i++)
        {
            if (coordinates[i] is { IsLog: true, Parameter.Unit: ParameterUnit.None } && covariance[i * size + i] > largest)
                (loosest, largest) = (i, covariance[i * size + i]);
        }
        return loosest;
    }
}
