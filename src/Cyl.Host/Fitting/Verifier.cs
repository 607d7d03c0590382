namespace Cyl.Host;

/// <summary>Polishes a summit and decides what it is: a maximum, the way to a limit, or neither. It trusts no search's own claim.</summary>
internal sealed class Verifier(Newton newton)
{
    private const double Tolerance = 1e-10, Settled = 1e-5;

    // A standard error of this many strides means a likelihood that is flat for all that the curvature shows.
    private const double Flat = 10;

    private readonly Objective objective = newton.Objective;
    private readonly Coordinate[] coordinates = newton.Objective.Space.Coordinates;

    public Fit Verify(double[] start)
    {
        double tolerance = objective.DerivativeOrder == 2 ? Tolerance : 1e-7;
        Summit summit = newton.Climb(start, tolerance, iterations: 200);
        for (int round = 0; ; round++)
        {
            if (double.IsInfinity(summit.Shortfall))
                return Unsettled(summit, objective.Trouble ?? "the likelihood has no finite derivatives at the best point found");
            (Fit? verdict, Summit? higher) = Judge(summit);
            if (verdict is not null && (higher is null || round == 3))
                return verdict;
            if (higher is null || round == 3)
                return Unsettled(
                    summit, $"the search did not settle on a maximum{(objective.Trouble is null ? "" : $"; {objective.Trouble}")}");
            summit = newton.Climb(higher.Point, tolerance, iterations: 200);
        }
    }

    private Fit Unsettled(Summit summit, string cause)
    {
        if (AtFloatingPointsEnd(summit) is { } far)
            return far;
        bool isRough = objective.DerivativeOrder == 0 && double.IsFinite(summit.Value)
            && (!objective.Derivatives(summit.Point, summit.Value, newton.Gradient, newton.Hessian)
                || DirectSearch.HasKink(objective, summit.Point, newton.Hessian));

        // A cliff that is only the plugin's NaN or exception is no maximum.
        string? earlier = objective.Trouble;
        return isRough && DirectSearch.Climb(objective, summit) is { } top && ReferenceEquals(earlier, objective.Trouble)
            ? AtFloatingPointsEnd(top) ?? Result(top, FitStatus.Converged) with { IsRough = true }
            : Failure(summit, cause);
    }

    // Either part may be null: there may be no verdict yet, and no higher point to go on from.
    private (Fit? Verdict, Summit? Higher) Judge(Summit summit)
    {
        double[] z = summit.Point;
        bool isSettled = summit.Shortfall < Settled + 100 * objective.Noise(summit.Value);
        List<int> inner = [];
        for (int i = 0; i < z.Length; i++)
        {
            if (i == objective.Profiled)
                continue;
            if (!newton.IsPressed(z, i))
                inner.Add(i);
            else if (coordinates[i].SideAt(z[i]) is var side and not Coordinate.Side.Edge)
                return (AtWall(summit, i, side), null);
        }

        var curvature = new Curvature(newton.Hessian, z.Length, inner.ToArray());
        double[]? covariance = curvature.Inverse(doubt: 0);
        double[] looseness = new double[z.Length];
        if (covariance is null)
        {
            looseness = curvature.Weakest();
            if (Escape(summit, looseness) is { } higher)
                return (null, higher);
        }
        for (int i = 0; i < z.Length; i++)
            looseness[i] =
                (covariance is null ? 1e6 * Math.Abs(looseness[i]) : Math.Sqrt(covariance[i * z.Length + i])) / coordinates[i].Stride(z[i]);

        Fit? converged = isSettled ? Result(summit, FitStatus.Converged) : null;
        for (int probes = 0; probes < 3; probes++)
        {
            int loosest = -1;
            foreach (int i in inner)
            {
                if (coordinates[i].CanRunOff && looseness[i] > (isSettled ? Flat : 0) && (loosest < 0 || looseness[i] > looseness[loosest]))
                    loosest = i;
            }
            if (loosest < 0)
                break;
            looseness[loosest] = 0;
            if (Probe(summit, loosest) is var probe and not (null, null))
                return probe;
        }
        return (converged, null);
    }

    // Pushes a loose coordinate far to each side and refits the rest. A likelihood that holds up on one side only has its top out there.
    private (Fit? Verdict, Summit? Higher) Probe(Summit summit, int i)
    {
        Summit? Pushed(int sign)
        {
            double[] z = [.. summit.Point];
            z[i] = Math.Clamp(z[i] + 3 * sign * coordinates[i].Stride(z[i]), coordinates[i].Lower, coordinates[i].Upper);
            return z[i] == summit.Point[i] ? null : newton.Climb(z, Tolerance, iterations: 40, pinned: i);
        }

        double slack = 1e-7 + 100 * objective.Noise(summit.Value);
        (Summit? down, Summit? up) = (Pushed(-1), Pushed(1));
        (double below, double above) = (down?.Value - summit.Value ?? -1, up?.Value - summit.Value ?? -1);
        (Summit? better, double gain, double loss) = above > below ? (up, above, below) : (down, below, above);
        if (gain < -slack || (gain < slack && loss > -slack && !RoseToHere(summit, i)))
            return (null, null);
        int side = gain < slack && loss > -slack ? Math.Sign(summit.Point[i]) : above > below ? 1 : -1;
        Fit limit = Result(gain > 0 ? better! : summit, FitStatus.Limit, RunsOff(i, side)) with { Headroom = Math.Max(gain, 0) };
        return (gain < 0.01 ? limit : null, gain > 1e-5 ? better : null);
    }

    // Tells the far end of a slope, where both neighbours are level, from a ridge along which the parameter is not identified.
    private bool RoseToHere(Summit summit, int i)
    {
        double[] z = [.. summit.Point];
        z[i] = Math.Clamp(z[i] / 4, coordinates[i].Lower, coordinates[i].Upper);
        return Math.Abs(summit.Point[i]) > 5 && newton.Climb(z, Tolerance, iterations: 40, pinned: i).Value < summit.Value - Settled;
    }

    // At a saddle the gradient is no guide.
    private Summit? Escape(Summit summit, double[] direction)
    {
        double longest = direction.Select((length, i) => Math.Abs(length) / coordinates[i].Stride(summit.Point[i])).Max();
        for (double share = 1 / longest; share * longest > 1e-6; share /= -3)
        {
            double[] z =
                [.. summit.Point.Select((from, i) => Math.Clamp(from + share * direction[i], coordinates[i].Lower, coordinates[i].Upper))];
            if (objective.Value(z) is var value && value > summit.Value + 1e-9 + objective.Noise(summit.Value))
                return new Summit(z, value);
        }
        return null;
    }

    private Fit AtWall(Summit summit, int i, Coordinate.Side side)
    {
        // A likelihood that nears its top as e^−z has about its slope left to gain.
        // One that still climbs where floating point ends has no top.
        double slope = Math.Abs(newton.Gradient[i]) * coordinates[i].Stride(summit.Point[i]);
        string cause = RunsOff(i, summit.Point[i] > coordinates[i].Lower ? 1 : -1);
        return side == Coordinate.Side.FloatingPoint && slope > 0.4
            ? Unbounded(summit, cause)
            : Result(summit, FitStatus.Limit, cause) with { Headroom = slope + summit.Shortfall };
    }

    // A search that stalls with a parameter at an absurd size was following it off, and lost its footing.
    private Fit? AtFloatingPointsEnd(Summit summit)
    {
        if (!double.IsFinite(summit.Value))
            return null;
        double[] z = objective.Space.ToSearch(objective.Parameters(summit.Point));
        int i = Enumerable.Range(0, z.Length).FirstOrDefault(j => coordinates[j].IsAbsurd(z[j]), -1);
        return i < 0 ? null
            : summit.Shortfall < 0.1 ? Result(summit, FitStatus.Limit, RunsOff(i, Math.Sign(z[i]))) with { Headroom = summit.Shortfall }
            : Unbounded(summit, RunsOff(i, Math.Sign(z[i])));
    }

    private string RunsOff(int i, int side)
    {
        Parameter parameter = coordinates[i].Parameter;
        double bound = side > 0 || parameter.Phase is not null ? parameter.Upper : parameter.Lower;
        string end = double.IsFinite(bound) ? Text.Invariant($"{bound:G6}") : bound > 0 ? "infinity" : "minus infinity";
        return $"{parameter.Name} runs to {end}";
    }

    private Fit Unbounded(Summit summit, string cause) =>
        Failure(summit, $"the likelihood keeps rising as {cause}") with { IsUnbounded = true };

    private Fit Failure(Summit summit, string cause) => Result(summit, FitStatus.Failed, cause);

    private Fit Result(Summit summit, FitStatus status, string? cause = null) =>
        new(objective.Space.Model, status, objective.Parameters(summit.Point), summit.Value, cause);
}
