namespace Cyl.Host;

/// <summary>
/// Polishes a summit and decides what it is: a maximum, the way to a limit, or neither. It trusts no search's own claim.
/// Tolerances are in units of the log-likelihood.
/// </summary>
internal sealed class Verifier(Newton newton)
{
    // Polishing goes as far as the derivatives allow: exact ones, or finite differences.
    private const double ExactTolerance = 1e-10, DifferenceTolerance = 1e-7;

    // A top with less than this left to gain is settled: far below the last digit of any printed criterion.
    private const double Settled = 1e-5;

    // Heights within this of each other are level, and a rise of less is no way out of a saddle. Rounding noise comes on top of both.
    private const double Level = 1e-7, LeastEscape = 1e-9;

    // An error of this many times the expected rounding noise is still rounding.
    private const double NoiseAllowance = 100;

    private const int PolishIterations = 200, ProbeIterations = 40, MostRestarts = 3, MostProbes = 3;

    // A standard error of this many strides means a likelihood that is flat for all that the curvature shows.
    private const double Flat = 10;

    // Without a covariance, every coordinate with a part in the weakest direction counts as flat.
    private const double SingularLooseness = 1e6;

    // A probe goes this many strides. If it gains less than a printed digit, the limit is as good as reached.
    private const double ProbeStrides = 3, LimitReached = 0.01;

    // A coordinate beyond this has come a long way, and can be asked whether it was lower on the way.
    private const double FarOut = 5;

    // An escape is tried from one stride down to this share of one.
    private const double ShortestEscape = 1e-6;

    // At the end of floating point, a gain of this much a stride shows a likelihood without a top. One spike gains at least 1/2.
    private const double StillClimbing = 0.4;

    // A few factors of e to this power pass the largest double.
    private const double HugeExponent = 50;

    private readonly Objective objective = newton.Objective;
    private readonly Coordinate[] coordinates = newton.Objective.Space.Coordinates;

    public Fit Verify(double[] start)
    {
        double tolerance = objective.DerivativeOrder == 2 ? ExactTolerance : DifferenceTolerance;
        Summit summit = newton.Climb(start, tolerance, PolishIterations);
        for (int restarts = 0; ; restarts++)
        {
            if (double.IsInfinity(summit.Shortfall))
                return Unsettled(summit, objective.Trouble ?? NoDerivatives);
            (Fit? verdict, Summit? higher) = Judge(summit);
            if (higher is null || restarts == MostRestarts)
                return verdict ?? Unsettled(summit, DidNotSettle());
            summit = newton.Climb(higher.Point, tolerance, PolishIterations);
        }
    }

    private static Cause NoDerivatives => new(CauseCode.Unsettled, "the likelihood has no finite derivatives at the best point found");

    private Cause DidNotSettle()
    {
        const string Clause = "the search did not settle on a maximum";
        return objective.Trouble is { } trouble ? trouble with { Text = $"{Clause}; {trouble}" } : new Cause(CauseCode.Unsettled, Clause);
    }

    private Fit Unsettled(Summit summit, Cause cause)
    {
        if ((AtFloatingPointsEnd(summit) ?? WhereDerivativesOverflow(summit)) is { } far)
            return far;
        if (!IsRough(summit))
            return Result(summit, FitStatus.Failed, cause);

        // A cliff that is only the plugin's NaN or exception is no maximum.
        Cause? earlier = objective.Trouble;
        Summit? top = DirectSearch.Climb(objective, summit);
        if (top is null || !ReferenceEquals(earlier, objective.Trouble))
            return Result(summit, FitStatus.Failed, cause);
        return AtFloatingPointsEnd(top) ?? Result(top, FitStatus.Converged) with { IsRough = true };
    }

    private bool IsRough(Summit summit)
    {
        if (objective.DerivativeOrder > 0 || !double.IsFinite(summit.Value))
            return false;
        bool hasDerivatives = objective.Derivatives(summit.Point, summit.Value, newton.Gradient, newton.Hessian);
        return !hasDerivatives || DirectSearch.HasKink(objective, summit.Point, newton.Hessian);
    }

    // Either part may be null: there may be no verdict yet, and no higher point to go on from.
    private (Fit? Verdict, Summit? Higher) Judge(Summit summit)
    {
        double[] z = summit.Point;
        List<int> inner = [];
        for (int i = 0; i < z.Length; i++)
        {
            if (i == objective.Profiled)
                continue;
            if (!newton.IsPressed(z, i))
                inner.Add(i);
            else if (coordinates[i].SideAt(z[i]) != Coordinate.Side.Edge)
                return (AtWall(summit, i), null);
        }

        var curvature = new Curvature(newton.Hessian, z.Length, inner.ToArray());
        double[]? covariance = curvature.Inverse(doubt: 0);
        double[]? weakest = covariance is null ? curvature.Weakest() : null;
        if (weakest is not null && Escape(summit, weakest) is { } higher)
            return (null, higher);

        var looseness = new double[z.Length];
        for (int i = 0; i < z.Length; i++)
        {
            double error = covariance is null ? SingularLooseness * Math.Abs(weakest![i]) : Math.Sqrt(covariance[i * z.Length + i]);
            looseness[i] = error / coordinates[i].Stride(z[i]);
        }
        return ProbeLoosest(summit, inner, looseness);
    }

    // A settled summit is probed only where it is flat; an unsettled one wherever it can run off.
    private (Fit? Verdict, Summit? Higher) ProbeLoosest(Summit summit, List<int> inner, double[] looseness)
    {
        bool isSettled = summit.Shortfall < Settled + NoiseAllowance * objective.Noise(summit.Value);
        Fit? converged = isSettled ? Result(summit, FitStatus.Converged) : null;
        for (int probes = 0; probes < MostProbes; probes++)
        {
            int loosest = -1;
            double largest = isSettled ? Flat : 0;
            foreach (int i in inner)
            {
                if (coordinates[i].CanRunOff && looseness[i] > largest)
                    (loosest, largest) = (i, looseness[i]);
            }
            if (loosest < 0)
                break;
            looseness[loosest] = 0;
            (Fit? verdict, Summit? higher) = Probe(summit, loosest);
            if (verdict is not null || higher is not null)
                return (verdict, higher);
        }
        return (converged, null);
    }

    // Pushes a loose coordinate far to each side and refits the rest. A likelihood that holds up on one side only has its top out there.
    private (Fit? Verdict, Summit? Higher) Probe(Summit summit, int i)
    {
        Summit? down = Pushed(summit, i, -1), up = Pushed(summit, i, 1);

        // A side without room counts as a clear fall.
        double below = down?.Value - summit.Value ?? -1, above = up?.Value - summit.Value ?? -1;
        bool isHigherAbove = above > below;
        (Summit? better, double gain, double loss) = isHigherAbove ? (up, above, below) : (down, below, above);

        double slack = Level + NoiseAllowance * objective.Noise(summit.Value);
        bool fallsOnBothSides = gain < -slack;
        bool isLevelOnBothSides = gain < slack && loss > -slack;
        if (fallsOnBothSides || (isLevelOnBothSides && !RoseToHere(summit, i)))
            return (null, null);

        int side = isHigherAbove ? 1 : -1;
        if (isLevelOnBothSides)
            side = Math.Sign(summit.Point[i]);
        Fit limit = Result(gain > 0 ? better! : summit, FitStatus.Limit, RunsOff(i, side)) with { Headroom = Math.Max(gain, 0) };
        return (gain < LimitReached ? limit : null, gain > Settled ? better : null);
    }

    private Summit? Pushed(Summit summit, int i, int sign)
    {
        double[] z = [.. summit.Point];
        z[i] = coordinates[i].Clamp(z[i] + ProbeStrides * sign * coordinates[i].Stride(z[i]));
        return z[i] == summit.Point[i] ? null : newton.Climb(z, ExactTolerance, ProbeIterations, pinned: i);
    }

    // Tells the far end of a slope, where both neighbours are level, from a ridge along which the parameter is not identified.
    private bool RoseToHere(Summit summit, int i)
    {
        if (!(Math.Abs(summit.Point[i]) > FarOut))
            return false;
        double[] z = [.. summit.Point];
        z[i] = coordinates[i].Clamp(z[i] / 4);
        return newton.Climb(z, ExactTolerance, ProbeIterations, pinned: i).Value < summit.Value - Settled;
    }

    // At a saddle the gradient is no guide, so ever shorter steps are tried to alternate sides.
    private Summit? Escape(Summit summit, double[] direction)
    {
        double strides = direction.Select((length, i) => Math.Abs(length) / coordinates[i].Stride(summit.Point[i])).Max();
        for (double share = 1 / strides; share * strides > ShortestEscape; share /= -3)
        {
            double[] z = [.. summit.Point.Select((from, i) => coordinates[i].Clamp(from + share * direction[i]))];
            double value = objective.Value(z);
            if (value > summit.Value + LeastEscape + objective.Noise(summit.Value))
                return new Summit(z, value);
        }
        return null;
    }

    // A likelihood that nears its top as e^−z has about its slope left to gain.
    private Fit AtWall(Summit summit, int i)
    {
        double z = summit.Point[i];
        double slope = Math.Abs(newton.Gradient[i]) * coordinates[i].Stride(z);
        Cause cause = RunsOff(i, z > coordinates[i].Lower ? 1 : -1);
        return coordinates[i].SideAt(z) == Coordinate.Side.FloatingPoint && slope > StillClimbing
            ? Unbounded(summit, cause)
            : Result(summit, FitStatus.Limit, cause) with { Headroom = slope + summit.Shortfall };
    }

    // A search that stalls with a parameter at an absurd size was following it off, and lost its footing.
    private Fit? AtFloatingPointsEnd(Summit summit)
    {
        if (!double.IsFinite(summit.Value))
            return null;
        double[] z = objective.Space.ToSearch(objective.Parameters(summit.Point));
        int absurd = Enumerable.Range(0, z.Length).FirstOrDefault(i => coordinates[i].IsAbsurd(z[i]), -1);
        if (absurd < 0)
            return null;
        Cause cause = RunsOff(absurd, Math.Sign(z[absurd]));
        return summit.IsLevellingOff
            ? Result(summit, FitStatus.Limit, cause) with { Headroom = summit.Shortfall }
            : Unbounded(summit, cause);
    }

    // An exponential of a parameter overflows in the second derivative first. A climb that got so far was following it off.
    private Fit? WhereDerivativesOverflow(Summit summit)
    {
        if (objective.DerivativeOrder < 2 || !double.IsFinite(summit.Value) || !double.IsInfinity(summit.Shortfall))
            return null;
        for (int i = 0; i < coordinates.Length; i++)
        {
            bool isPureNumber = coordinates[i] is { CanRunOff: true, IsLog: false, Parameter.Unit: ParameterUnit.None };
            if (isPureNumber && Math.Abs(summit.Point[i]) > HugeExponent)
                return Result(summit, FitStatus.Limit, RunsOff(i, Math.Sign(summit.Point[i])));
        }
        return null;
    }

    public Cause RunsOff(int i, int side)
    {
        Parameter parameter = coordinates[i].Parameter;
        string end = (side > 0 || coordinates[i].IsAmplitude ? parameter.Upper : parameter.Lower) switch
        {
            double.PositiveInfinity => "infinity",
            double.NegativeInfinity => "minus infinity",
            double bound => Text.Invariant($"{bound:G6}"),
        };
        return new Cause(CauseCode.RunsOff, $"{parameter.Name} runs to {end}");
    }

    private Fit Unbounded(Summit summit, Cause runsOff) =>
        Result(summit, FitStatus.Failed, new Cause(CauseCode.Unbounded, $"the likelihood keeps rising as {runsOff}"));

    private Fit Result(Summit summit, FitStatus status, Cause? cause = null) =>
        new(objective.Space.Model, status, objective.Parameters(summit.Point), summit.Value, cause) { MayBeSpike = summit.MayBeSpike };
}
