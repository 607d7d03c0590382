using Cyl.Host.Fitting.Local;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Verification;

/// <summary>
/// Optimizes from a point to full precision, and decides what it has found: a maximum, a limit, or neither. It trusts
/// no search's own claim. Tolerances are in units of the log-likelihood.
/// </summary>
/// <param name="objective">The log-likelihood.</param>
/// <param name="budget">The evaluations that all verifications may take together.</param>
internal sealed class Verifier(Objective objective, long budget = int.MaxValue)
{
    // Whatever is left of the budget, a verification gets enough to converge to an ordinary maximum.
    private const int MinEvaluations = 25;

    // The optimization goes as far as the derivatives allow: exact ones, or finite differences.
    private const double ExactTolerance = 1e-10, DifferenceTolerance = 1e-7;

    // It has converged with a smaller predicted increase than this, which is far below the last digit of any criterion.
    private const double Converged = 1e-5;

    // Log-likelihoods within this of each other are equal, and a smaller rise is no way out of a saddle point.
    private const double Equal = 1e-7, MinEscape = 1e-9;

    // An error of this many times the expected rounding error is still rounding.
    private const double NoiseAllowance = 100;

    private const int MaxIterations = 200, ProfileIterations = 40, MaxRestarts = 3, MaxProfiles = 3;

    // With a standard error of this many step scales, the Hessian cannot tell a maximum from a level profile.
    private const double FlatError = 10;

    // Without a covariance, the flattest direction is taken to have this standard error.
    private const double SingularError = 1e6;

    // The profile of a flat coordinate is evaluated this many step scales to each side.
    private const double ProfileSteps = 3;

    // A coordinate beyond this has come a long way, so its profile is also evaluated on the way back.
    private const double FarOut = 5;

    // Half the logit of 1/3,000. An optimization that tends to an edge has got further than this.
    private const double FarLogit = 4;

    // A step out of a saddle point is tried from one step scale down to this share of one.
    private const double ShortestEscape = 1e-6;

    private readonly Newton newton = new(objective);
    private readonly SearchSpace space = objective.Space;

    public Divergence Divergence => field ??= new Divergence(newton);

    /// <summary>Newton's method to full precision, without the checks.</summary>
    public LocalMaximum Polish(double[] start) =>
        newton.Maximize(start, objective.DerivativeOrder == 2 ? ExactTolerance : DifferenceTolerance, MaxIterations);

    public Fit Verify(double[] start)
    {
        long before = objective.Evaluations;
        newton.LastEvaluation = before + Math.Max(budget, MinEvaluations);
        Fit fit = VerifyWithinBudget(start);
        budget -= objective.Evaluations - before;
        bool isCutShort = newton.IsOverBudget && fit.IsRanked;
        newton.LastEvaluation = long.MaxValue;
        return isCutShort
            ? fit.WithWarning(NoteCode.WorkLimit, "its likelihood is nearly flat in some direction, and the search met "
                + "its limit of work there, so a slightly higher point may exist; --effort 10 goes further")
            : fit;
    }

    private Fit VerifyWithinBudget(double[] start)
    {
        LocalMaximum end = Polish(start);
        for (int restarts = 0; ; restarts++)
        {
            end = OnEdges(end);
            double[] hessian = [.. newton.Hessian];
            int[] free = newton.FreeCoordinates(end.Point);
            if (!end.HasDerivatives || IsHeldByLimit(end, free))
                return Conclude(start, end, hessian, isMaximum: false);

            free = Array.FindAll(free, i => !space.IsInert(end.Point, hessian, i));
            var information = new ObservedInformation(hessian, space.Size, free);
            SmallMatrix? covariance = information.Covariance();
            double[]? flattest = covariance is null ? information.FlattestDirection() : null;
            double Error(int i) =>
                covariance is null ? SingularError * Math.Abs(flattest![i]) : Math.Sqrt(covariance[i, i]);
            LocalMaximum? escape = flattest is null ? null : LeaveSaddle(end, flattest);
            LocalMaximum? further = escape ?? FollowFlatProfile(end, free, Error);
            if (further is null)
                return Conclude(start, end, hessian, isMaximum: HasConverged(end));

            double gain = further.LogLikelihood - end.LogLikelihood;
            if (restarts < MaxRestarts && !newton.IsOverBudget && (escape is not null || gain > Converged))
                end = Polish(further.Point);
            else
                return (escape is null ? Divergence.Judge(end.Point, further, gain) : null)
                    ?? Conclude(start, end, hessian, isMaximum: newton.IsOverBudget && HasConverged(end));
        }
    }

    // Newton's method only approaches the edge of a logit, so one that has gone far is tried on it.
    private LocalMaximum OnEdges(LocalMaximum end)
    {
        double[] z = end.Point;
        for (int i = 0; i < z.Length; i++)
        {
            if (!space.Coordinates[i].IsLogit || space.Coordinates[i].BoundAt(z[i]) is not null
                || Math.Abs(z[i]) < FarLogit)
                continue;
            double[] moved = space.Moved(z, i, z[i] * double.MaxValue);
            if (space.Coordinates[i].BoundAt(moved[i]) == Coordinate.BoundKind.Edge
                && objective.ValueAlone(moved) > end.LogLikelihood - Converged)
            {
                z = moved;
            }
        }
        return z == end.Point ? end : Polish(z);
    }

    private bool HasConverged(LocalMaximum end) =>
        end.PredictedIncrease < Converged + NoiseAllowance * objective.Noise(end.LogLikelihood);

    // Whether an active bound is one of the search, and not of the parameter's own range.
    private bool IsHeldByLimit(LocalMaximum end, int[] free) => Enumerable.Range(0, space.Size).Except(free).Any(i =>
        i != objective.Profiled && space.Coordinates[i].BoundAt(end.Point[i]) != Coordinate.BoundKind.Edge);

    private Fit Conclude(double[] start, LocalMaximum end, double[] hessian, bool isMaximum)
    {
        if ((isMaximum || !Divergence.IsAtNumericalLimit(end)) && Kinks.IsAt(end, hessian, objective))
        {
            // A jump that is only the plugin's NaN or exception is no maximum.
            Cause? earlier = objective.Trouble;
            LocalMaximum? best = Kinks.Maximize(objective, end);
            if (best is null || !ReferenceEquals(earlier, objective.Trouble))
                return NotConverged(end);
            if (!Divergence.IsAtNumericalLimit(best))
                return Fit.At(best, objective, FitStatus.Converged) with { IsNonsmooth = true };
            (end, isMaximum) = (best, false);
        }
        return isMaximum
            ? Fit.At(end, objective, FitStatus.Converged)
            : Divergence.Judge(start, end) ?? NotConverged(end);
    }

    private Fit NotConverged(LocalMaximum end)
    {
        string clause = end.HasDerivatives
            ? "the search did not converge to a maximum"
            : "the likelihood has no finite derivatives at the best point found";
        Cause cause = objective.Trouble is { } trouble
            ? trouble with { Text = end.HasDerivatives ? $"{clause}; {trouble}" : trouble.Text }
            : new Cause(CauseCode.Unsettled, clause);
        return Fit.At(end, objective, FitStatus.Failed, cause);
    }

    // At a saddle point the gradient is no guide, so ever shorter steps are tried to alternate sides.
    private LocalMaximum? LeaveSaddle(LocalMaximum end, double[] direction)
    {
        double length = space.Length(end.Point, direction);
        for (double share = 1 / length; share * length > ShortestEscape; share /= -3)
        {
            double[] z = space.Along(end.Point, direction, share);
            double value = objective.Value(z);
            if (value > end.LogLikelihood + MinEscape + objective.Noise(end.LogLikelihood))
                return new LocalMaximum(z, value);
        }
        return null;
    }

    // A point further along the profile of some coordinate that does not fall there; null if all do. After convergence
    // only flat coordinates are tried, and otherwise all that can diverge.
    private LocalMaximum? FollowFlatProfile(LocalMaximum end, int[] free, Func<int, double> errorOf)
    {
        double Flatness(int i) => errorOf(i) / space.Coordinates[i].StepScale(end.Point[i]);
        double threshold = HasConverged(end) ? FlatError : 0;
        int[] flat = Array.FindAll(free, i => space.Coordinates[i].CanDiverge && Flatness(i) > threshold);
        return flat.Length == 0
            ? null
            : flat.OrderByDescending(Flatness).Take(MaxProfiles).Select(i => FollowProfile(end, i))
                .FirstOrDefault(found => found is not null);
    }

    private LocalMaximum? FollowProfile(LocalMaximum end, int i)
    {
        double z = end.Point[i], distance = ProfileSteps * space.Coordinates[i].StepScale(z);
        LocalMaximum below = Profile(end, i, -distance), above = Profile(end, i, distance);
        double minLevel = end.LogLikelihood - Equal - NoiseAllowance * objective.Noise(end.LogLikelihood);
        double maxLevel = 2 * end.LogLikelihood - minLevel;
        (LocalMaximum higher, LocalMaximum lower) = above.LogLikelihood > below.LogLikelihood
            ? (above, below)
            : (below, above);
        if (higher.LogLikelihood < minLevel)
            return null;
        if (higher.LogLikelihood >= maxLevel || lower.LogLikelihood <= minLevel)
            return higher;

        // A profile that is level on both sides has either risen to here, or belongs to a parameter that is not
        // identified.
        bool hasRisen = Math.Abs(z) > FarOut
            && Profile(end, i, -0.75 * z).LogLikelihood < end.LogLikelihood - Converged;
        return hasRisen ? (z > 0 ? above : below) : null;
    }

    // The maximum over the other coordinates with this one moved. Without room to move, the profile counts as fallen.
    private LocalMaximum Profile(LocalMaximum end, int i, double distance)
    {
        double[] z = space.Moved(end.Point, i, distance);
        return z[i] == end.Point[i]
            ? new LocalMaximum(z, double.NegativeInfinity)
            : newton.Maximize(z, ExactTolerance, ProfileIterations, held: i);
    }
}
