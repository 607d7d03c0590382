using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;

namespace Cyl.Host.Inference;

/// <summary>
/// The values of a parameter at which the likelihood, maximized over the rest, has fallen by a given amount.
/// </summary>
internal sealed class ProfileInterval(
    Fit fit, SearchSpace space, ILikelihood likelihood, Problem problem, FitSettings settings)
{
    // With more rows than this the profile has one branch, so no global search is needed at its end.
    private const int SearchedRows = 2000;

    // A predicted increase below this is reliable, and is added in place of further steps.
    private const double SmallIncrease = 0.1;

    // A transition that was never seen could have been expected about twice, in the share of the rows that its state
    // has.
    private const double EdgeRows = 10;

    // Each step along the profile is longer by this factor. The first few are at most one step scale, and after the
    // last the interval is taken as unbounded.
    private const double Growth = 1.6;
    private const int ShortSteps = 12, MaxSteps = 80;

    // In roots of the deviance: how near its target an end must be, and how much lower another branch must be to count.
    private const double NearTarget = 1e-4, HigherBranch = 0.01;

    // A crossing at a jump never nears its target, so it ends after so many rounds, or once its bracket is this share
    // of its place.
    private const int MaxRounds = 40;
    private const double Narrowest = 1e-10;

    // A fit with one parameter held is optimized to this tolerance, and has not converged while its predicted increase
    // is above the second figure.
    private const double Tolerance = 1e-6, UnconvergedIncrease = 1e-3;
    private const int MaxIterations = 100;

    // The far end of a logit's range is not in it.
    private const double NearlyAll = 1 - 1e-9;

    private readonly Dictionary<int, EdgeProfile> edges = [];

    /// <summary>The highest log-likelihood met on the way. It exposes a fit that was not the maximum.</summary>
    public double Highest { get; private set; } = double.NegativeInfinity;

    // A global search with one parameter held would find the same fit with its components in other places.
    private bool HasRegimes => fit.Model.Component is not null;

    /// <summary>One end in search coordinates; infinite if the likelihood never falls that far.</summary>
    /// <param name="i">The parameter.</param>
    /// <param name="side">−1 for the lower end, 1 for the upper.</param>
    /// <param name="error">Its standard error in search coordinates, if it has one.</param>
    /// <param name="target">
    /// The root of the deviance at the end: 1.96, for a 95% interval from independent rows.
    /// </param>
    public double End(int i, int side, double? error, double target)
    {
        Coordinate coordinate = space.Coordinates[i];
        double origin = space.ToSearch(fit.Parameters)[i];
        double last = coordinate.Parameter.Period is double period ? origin + side * period
            : side > 0 ? coordinate.Upper : coordinate.Parameter.Phase is null ? coordinate.Lower : 0;
        var inside = new ProfilePoint(origin, 0, [.. fit.Parameters.Where((_, j) => j != i)]);
        if ((HasRegimes || coordinate.IsLogit) && !fit.IsNonsmooth && origin != last
            && coordinate.Parameter.IsEdge(fit.Parameters[i]))
        {
            // A logit's edge is at the end of a long flat tail, so there distances are those of the parameter.
            double range = coordinate.IsLogit
                ? NearlyAll * (coordinate.Parameter.Upper - coordinate.Parameter.Lower)
                : Math.Abs(last - origin);
            double PositionAt(double distance) => coordinate.IsLogit && double.IsFinite(distance)
                ? coordinate.ToSearch(fit.Parameters[i] + side * distance)
                : origin + side * distance;
            return PositionAt(FromEdge(i, inside.Others, PositionAt, range).DistanceTo(target));
        }

        double step = Math.Min(
            (error ?? 1 / Math.Sqrt(problem.Size)) * (target / ChiSquare.NormalQuantile), coordinate.StepScale(origin));
        for (int steps = 0; steps < MaxSteps && inside.Position != last; steps++)
        {
            ProfilePoint next = At(
                i, side > 0 ? Math.Min(inside.Position + step, last) : Math.Max(inside.Position - step, last), inside,
                target);
            if (next.Root >= target)
            {
                // Another local maximum may lie higher here. If so, the profile goes on from that one.
                ProfilePoint crossing = Crossing(i, inside, next, target);
                next = problem.TermCount > SearchedRows || HasRegimes ? crossing : Searched(i, crossing);
                if (next.Root > crossing.Root - HigherBranch)
                    return crossing.Position;
            }
            step = Math.Min(Growth * step, (steps < ShortSteps ? 1 : steps) * coordinate.StepScale(next.Position));
            inside = next;
        }
        return side * double.PositiveInfinity;
    }

    private EdgeProfile FromEdge(int i, double[] others, Func<double, double> positionAt, double range)
    {
        (double, double[]) FitAt(double distance, double[]? start)
        {
            var held = new SearchSpace(Holding(i, positionAt(distance)));
            var objective = new Objective(held, likelihood, problem.Size, settings.Cancellation);
            LocalMaximum end = new Newton(objective)
                .Maximize(held.ToSearch(start ?? others), SmallIncrease, MaxIterations);
            double value = end.LogLikelihood + (end.PredictedIncrease < SmallIncrease ? end.PredictedIncrease : 0);
            Record(i, positionAt(distance), end.LogLikelihood, objective.Parameters(end.Point));
            return (Math.Sqrt(2 * Math.Max(fit.LogLikelihood - value, 0)), objective.Parameters(end.Point));
        }

        return edges.TryGetValue(i, out EdgeProfile? known)
            ? known
            : edges[i] = new EdgeProfile(range, EdgeRows / problem.Size, FitAt);
    }

    // The signed root of the deviance is nearly linear, so false position needs few fits. Every third step bisects, to
    // be safe.
    private ProfilePoint Crossing(int i, ProfilePoint inside, ProfilePoint outside, double target)
    {
        for (int round = 1;
            round < MaxRounds && Math.Abs(outside.Position - inside.Position) > Narrowest * Math.Abs(inside.Position);
            round++)
        {
            double share = round % 3 == 0 || outside.Root > 4 * target
                ? 0.5
                : (target - inside.Root) / (outside.Root - inside.Root);
            ProfilePoint middle = At(i, inside.Position + share * (outside.Position - inside.Position), inside, target);
            if (Math.Abs(middle.Root - target) < NearTarget)
                return middle;
            (inside, outside) = middle.Root < target ? (middle, outside) : (inside, middle);
        }
        return inside;
    }

    // A start too far from the profile may not reach it, so a fit that does not converge is tried again from halfway.
    private ProfilePoint At(int i, double z, ProfilePoint from, double target, int halvings = 4)
    {
        var held = new SearchSpace(Holding(i, z));
        var objective = new Objective(held, likelihood, problem.Size, settings.Cancellation);
        LocalMaximum end = new Newton(objective).Maximize(held.ToSearch(from.Others), Tolerance, MaxIterations);
        if (fit.IsNonsmooth && double.IsFinite(end.LogLikelihood))
            end = Kinks.Maximize(objective, end) ?? end;
        else if (!(end.PredictedIncrease < UnconvergedIncrease) && halvings > 0
            && At(i, (z + from.Position) / 2, from, target, halvings - 1) is var halfway && halfway.Root < target)
            return At(i, z, halfway, target, 0);
        return Found(i, z, end.LogLikelihood, objective.Parameters(end.Point));
    }

    private ProfilePoint Searched(int i, ProfilePoint point) =>
        Optimizer.Maximize(Holding(i, point.Position), [point.Others], settings) is { IsRanked: true } best
            ? Found(i, point.Position, best.LogLikelihood, best.Parameters)
            : point;

    // The search refuses a degenerate point however high it is, so such a point does not count against the fit.
    private void Record(int i, double z, double value, double[] others)
    {
        if (value > Math.Max(Highest, fit.LogLikelihood) && !Optimizer.IsDegenerate(Holding(i, z), others, settings))
            Highest = value;
    }

    private ProfilePoint Found(int i, double z, double value, double[] others)
    {
        Record(i, z, value, others);
        return new ProfilePoint(z, Math.Sqrt(2 * Math.Max(fit.LogLikelihood - value, 0)), others);
    }

    private Problem Holding(int i, double z)
    {
        Coordinate coordinate = space.Coordinates[i];
        double value = coordinate.Parameter.Period is double period
            ? Numerics.Circle.Wrap(z, period)
            : coordinate.ToParameter(z);
        return problem.With(fit.Model.With(Constraint.Fix(coordinate.Parameter.Name, value)));
    }
}
