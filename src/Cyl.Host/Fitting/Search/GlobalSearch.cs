using Cyl.Host.Fitting.Local;
using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;

namespace Cyl.Host.Fitting.Search;

/// <summary>
/// Finds the local maxima of a likelihood. Each kind of search explores a reduced problem in its own way. The promising
/// maxima are then optimized again on more and more rows. Margins are in units of the log-likelihood, and counts are
/// for an effort of 1. For one thread.
/// </summary>
internal abstract class GlobalSearch(Problem problem, FitSettings settings)
{
    /// <summary>A predicted increase below this is enough to tell a maximum from the others.</summary>
    public const double RoughTolerance = 1e-4;

    /// <summary>
    /// A maximum this far below the best may still overtake it on other rows, however few the rows are.
    /// </summary>
    protected const double BaseMargin = 10;

    /// <summary>The most maxima that go on to the next stage.</summary>
    protected const int MaxCarried = 6;

    // If all of those prove degenerate on more rows, the next ones are tried, so many times in all.
    private const int MaxAttempts = 3;

    /// <summary>The log-likelihood of the whole problem.</summary>
    public Objective Objective { get; } = new(problem, settings.Cancellation);

    protected Problem Problem => problem;

    protected FitSettings Settings => settings;

    protected Verifier Verifier => field ??= new Verifier(Objective, VerificationBudget);

    /// <summary>The evaluations that the verifications may take together.</summary>
    protected virtual long VerificationBudget => int.MaxValue;

    /// <summary>
    /// A start from which the plugin promises that the only maximum is reached; null without such a promise.
    /// </summary>
    public virtual double[]? OnlyMaximum() => null;

    /// <summary>The maxima, best first. They are rough, and a single one may not yet have seen all the rows.</summary>
    /// <param name="nested">The fits of nested models, in search coordinates.</param>
    public abstract List<LocalMaximum> Run(List<double[]> nested);

    /// <summary>
    /// The fit of a nested model that no comparison supplies, in search coordinates; null if there is none, or if it
    /// lies far below the given log-likelihood.
    /// </summary>
    public virtual double[]? FitWithComponentLess(double highest) => null;

    /// <summary>The verified fit from a point, or the reason to refuse it however high it is.</summary>
    public virtual Fit Verify(double[] start) => Screened(Verifier.Verify(start));

    /// <summary>The fit to report, with any warning that the search has, or the failure.</summary>
    /// <param name="best">The best verified fit; null if nothing was found to verify.</param>
    /// <param name="verified">All verified fits.</param>
    /// <param name="nested">The fits of nested models, in search coordinates.</param>
    public abstract Fit Conclude(Fit? best, List<Fit> verified, List<double[]> nested);

    /// <summary>The free parameters of the best point, precise but not verified; null if none was found.</summary>
    public double[]? BestParameters()
    {
        LocalMaximum? best = Run([]) is [var first, ..] ? Verifier.Polish(first.Point) : null;
        double highest = best?.LogLikelihood ?? double.NegativeInfinity;
        double[]? point = FitWithComponentLess(highest) is { } smaller && Objective.ValueAlone(smaller) > highest
            ? smaller
            : best?.Point;
        return point is null ? null : Objective.Space.Canonical(Objective.Parameters(point));
    }

    /// <summary>Why these free parameters are degenerate on some stage's rows; null if they are not.</summary>
    /// <param name="stage">The whole problem, or a reduced one.</param>
    /// <param name="parameters">The free parameters.</param>
    /// <param name="mayBeSpike">False spares a pass over the rows.</param>
    public virtual Cause? Objection(Problem stage, double[] parameters, bool mayBeSpike)
    {
        var guard = stage.Model.Plugin as IFitGuard;
        if (guard?.Objection(stage.Model.Restriction.Expand(parameters), stage.Points) is { } objection)
            return new Cause(CauseCode.Objection, objection);
        return WrappedLinks.In(stage, parameters) ?? (mayBeSpike ? Spikes.In(stage, parameters) : null);
    }

    protected Fit Screened(Fit fit) => double.IsFinite(fit.LogLikelihood)
        && Objection(problem, fit.Parameters, fit.MayBeSpike && !fit.IsDegenerate) is { } cause
        ? fit with { Status = FitStatus.Failed, Cause = cause }
        : fit;

    protected bool IsWhole(Problem stage) => stage.Summed == problem.Summed;

    /// <summary>Takes the promising maxima of a reduced problem to the whole one, in stages.</summary>
    /// <param name="maxima">Best first.</param>
    /// <param name="valueOf">The log-likelihood of a maximum.</param>
    /// <param name="first">The problem that they were found on.</param>
    /// <param name="terms">The size that it was reduced to.</param>
    /// <param name="growth">Each stage has so many times the terms of the last.</param>
    /// <param name="reoptimize">Given maxima, their stage and the next: the maxima on the next, best first.</param>
    protected List<T> CarryToAllRows<T>(
        List<T> maxima, Func<T, double> valueOf, Problem first, int terms, int growth,
        Func<List<T>, Problem, Problem, List<T>> reoptimize)
    {
        for (int attempt = 0; attempt < MaxAttempts && maxima.Count > 0; attempt++)
        {
            List<T> carried = Promising(maxima, valueOf, first);
            maxima = maxima[carried.Count..];
            Problem stage = first;
            for (long size = (long)terms * growth; !IsWhole(stage) && carried.Count > 0; size *= growth)
            {
                Problem next = problem.Reduced((int)Math.Min(size, int.MaxValue / 2));
                carried = Promising(reoptimize(carried, stage, next), valueOf, next);
                stage = next;
            }
            if (carried.Count > 0)
                return carried;
        }
        return [];
    }

    private List<T> Promising<T>(List<T> maxima, Func<T, double> valueOf, Problem stage)
    {
        // The difference of two log-likelihoods on a subsample has an error that grows as the root of its size.
        double margin = BaseMargin + (IsWhole(stage) ? 0 : Math.Sqrt(stage.Size));
        bool IsNearBest(T maximum) => !(valueOf(maximum) <= valueOf(maxima[0]) - margin);
        return [.. maxima.Take(MaxCarried * settings.Effort).TakeWhile(IsNearBest)];
    }
}
