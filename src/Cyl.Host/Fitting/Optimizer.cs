namespace Cyl.Host;

/// <summary>
/// The one optimizer that fits every model: a global search finds the summits, each that matters is polished and verified, and the
/// highest decides. It knows parameters and a problem, not rows or geometry. Margins are in units of the log-likelihood.
/// </summary>
internal sealed partial class Optimizer
{
    // Beyond its parameters, a model needs two rows for the AICc to exist.
    private const int SpareRows = 2;

    // The most summits to polish, and the most of those that may be unfinished climbs, at an effort of 1.
    private const int MostPolished = 8, MostUnfinished = 3;

    // What polishing may still add to a summit: little if its climb had finished, and about a unit if it had not.
    private const double FinishedReach = 0.01, UnfinishedReach = 1;

    // A seed must beat the search by more than rounding to be polished, and by more than the tolerance to undo a shortcut.
    private const double SeedMargin = 1e-9, ShortcutMargin = 1e-6;

    // Among equal heights a maximum beats a limit. An unverified point must be clearly higher to make the fit fail.
    private const double MaximumBonus = 1e-7, FailurePenalty = 1e-3;

    private readonly Problem problem;
    private readonly SearchSpace space;
    private readonly Objective whole;
    private readonly GlobalSearch search;
    private readonly Verifier verifier;
    private readonly int effort;
    private readonly CancellationToken cancellation;

    private Optimizer(Problem problem, int effort, CancellationToken cancellation)
    {
        (this.problem, this.effort, this.cancellation) = (problem, effort, cancellation);
        space = new SearchSpace(problem);
        whole = new Objective(space, problem.Likelihood(), problem.Size, cancellation);
        search = new GlobalSearch(problem, whole, effort, cancellation);
        verifier = new Verifier(new Newton(whole));
    }

    private Model Model => problem.Model;

    /// <summary>Fits a model. Nothing that the plugin does escapes as an exception.</summary>
    /// <param name="problem">The model and the data.</param>
    /// <param name="seeds">Parameter vectors that the fit must not fall below, such as the submodels' optima.</param>
    /// <param name="settings">The effort and the time limit.</param>
    public static Fit Maximize(Problem problem, IReadOnlyList<double[]> seeds, FitSettings settings)
    {
        if (Unsuitability(problem) is { } cause)
            return Fit.NotApplicable(problem.Model, cause);
        try
        {
            return settings.Guarded(problem.Model, cancellation => new Optimizer(problem, settings.Effort, cancellation).Run(seeds));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return Fit.Failure(problem.Model, PluginFailure.Cause(error));
        }
    }

    private static Cause? Unsuitability(Problem problem)
    {
        int count = problem.Model.Parameters.Count;
        if (problem.Model.Support == Support.Positive && problem.Scale.LowestValue <= 0)
            return new Cause(CauseCode.NeedsPositiveValues, "it needs positive values");
        if (problem is ChainProblem && ChainProblem.Obstacle(problem.Sample) is { } obstacle)
            return obstacle;
        return problem.Size < count + SpareRows
            ? new Cause(CauseCode.TooFewRows, $"its {count} parameters need at least {count + SpareRows} rows")
            : null;
    }

    private static double HighestRegular(List<Fit> fits)
    {
        double highest = double.NegativeInfinity;
        foreach (Fit fit in fits)
        {
            if (!fit.IsUnbounded && fit.LogLikelihood > highest)
                highest = fit.LogLikelihood;
        }
        return highest;
    }

    private static bool Beats(Fit fit, Fit other)
    {
        static double Merit(Fit fit) =>
            fit.LogLikelihood + fit.Status switch { FitStatus.Converged => MaximumBonus, FitStatus.Limit => 0, _ => -FailurePenalty };

        return fit.IsUnbounded == other.IsUnbounded ? Merit(fit) > Merit(other) : other.IsUnbounded;
    }

    private Fit Run(IReadOnlyList<double[]> seeds)
    {
        List<double[]> floors = [.. seeds.Select(seed => space.ToSearch(seed))];
        if (Model.Plugin is RegimeModel)
            return RunOnRegimes(floors);
        if (SingleMaximum(floors) is { } only)
            return Choose([only]);
        List<Summit> summits = search.Run(floors);
        if (summits.Count > 0)
            return Choose(Polish(summits, floors));
        var nowhere = new Cause(CauseCode.ZeroDensity, "its density is zero at some row, wherever the search began");
        return Fit.Failure(Model, search.Explored.Trouble ?? nowhere);
    }

    // A plugin that promises a single maximum is believed, if its first start converges and no seed lies higher.
    private Fit? SingleMaximum(List<double[]> floors)
    {
        bool isPromised = Model.Plugin is IStartingValues { HasSingleMaximum: true } && Model.Restriction.IsWhole && effort == 1;
        if (!isPromised || Starts.Offered(problem, space) is not [double[] first, ..])
            return null;
        Fit fit = Verify(first);
        return fit.Status == FitStatus.Converged && floors.TrueForAll(floor => whole.Value(floor) <= fit.LogLikelihood + ShortcutMargin)
            ? fit
            : null;
    }

    // Rough summits can change places when polished, so every one within reach of the best is finished.
    private List<Fit> Polish(List<Summit> summits, List<double[]> floors)
    {
        List<Fit> fits = [];
        foreach (Summit summit in summits.Take(MostPolished * effort))
        {
            if (summit.Value + Reach(summit, polished: fits.Count) > HighestRegular(fits))
                fits.Add(Verify(summit.Point));
        }
        foreach (double[] floor in floors)
        {
            if (whole.Value(floor) > HighestRegular(fits) + SeedMargin)
                fits.Add(Verify(floor));
        }
        return fits;
    }

    private double Reach(Summit summit, int polished)
    {
        if (summit.Shortfall < GlobalSearch.RoughTolerance)
            return FinishedReach;
        return polished < MostUnfinished * effort ? UnfinishedReach : 0;
    }

    private Fit Verify(double[] start)
    {
        Fit fit = AllowingForRidges(AllowingForKinks(verifier.Verify(start)), start);
        bool mayBeSpike = fit.MayBeSpike && !fit.IsUnbounded;
        return double.IsFinite(fit.LogLikelihood) && Objections.To(problem, fit.Parameters, mayBeSpike) is { } objection
            ? fit with { Status = FitStatus.Failed, Cause = objection }
            : fit;
    }

    // The highest fit decides, so a higher point that could not be verified makes the whole fit fail.
    private Fit Choose(List<Fit> fits)
    {
        Fit? best = null;
        foreach (Fit fit in fits)
        {
            if (best is null || Beats(fit, best))
                best = fit;
        }
        if (best is not { IsRanked: true })
            return Fit.Failure(Model, best?.Cause ?? whole.Trouble ?? new Cause(CauseCode.ZeroDensity, "its density is zero at some row"));

        Fit chosen = best with { Parameters = space.Canonical(best.Parameters) };
        Cause? beyond = fits.Find(fit => fit.IsUnbounded && fit.LogLikelihood > best.LogLikelihood)?.Cause ?? search.PassedOver;
        if (beyond is not null && Model.Plugin is not (IFitGuard or RegimeModel))
            return chosen.Doubted(NoteCode.RegularMaximum, $"elsewhere {beyond}, so the fit shown is only its best regular maximum");
        return search.Explored.HasThrown
            ? chosen.Doubted(NoteCode.ParametersPassedOver, $"the search had to pass over some parameter values: {search.Explored.Trouble}")
            : chosen;
    }
}
