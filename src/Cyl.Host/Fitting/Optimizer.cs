using Cyl.Host.Fitting.Local;
using Cyl.Host.Fitting.Regimes;
using Cyl.Host.Fitting.Search;
using Cyl.Host.Likelihoods;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;

namespace Cyl.Host.Fitting;

/// <summary>
/// The one optimizer that fits every model. A global search finds the local maxima, each that could be the highest is
/// verified, and the highest decides. It knows parameters and a problem, and nothing of rows or geometry.
/// Margins are in units of the log-likelihood.
/// </summary>
internal sealed class Optimizer
{
    // What verification may still add to a local maximum: little if its search had converged, and about a unit if not.
    private const double ConvergedMargin = 0.01, UnconvergedMargin = 1;

    // A maximum whose search had not converged is verified only as one of the first so many, at an effort of 1.
    private const int MaxUnconverged = 3;

    // A nested model's fit must beat the search by more than rounding error to be verified too.
    private const double NestedMargin = 1e-9;

    // To disprove a promised single maximum, it must beat that by more than the optimization's precision.
    private const double PromiseMargin = 1e-6;

    // A model with covariates starts from so many maxima of the model without them.
    private const int MaxPlainStarts = 3;

    // An unverified point must be clearly higher than the others to make the fit fail.
    private const double FailurePenalty = 1e-3;

    private readonly Objective objective;
    private readonly GlobalSearch search;
    private readonly int effort;
    private readonly List<Fit> fits = [];
    private readonly Lazy<List<double[]>> withoutCovariates;

    private Optimizer(Problem problem, FitSettings settings, SearchCache cache)
    {
        search = Choose(problem, settings, cache);
        objective = search.Objective;
        effort = settings.Effort;
        withoutCovariates = new(() => MaximaWithoutCovariates(problem, settings, cache));
    }

    private double HighestRegular => fits.Aggregate(
        double.NegativeInfinity, (highest, fit) => fit.IsDegenerate ? highest : Math.Max(highest, fit.LogLikelihood));

    /// <summary>Fits a model. Nothing that the plugin does escapes as an exception.</summary>
    /// <param name="problem">The model and the data.</param>
    /// <param name="nested">Free parameters that the fit must not fall below, such as the submodels' fits.</param>
    /// <param name="settings">The effort and the time limit.</param>
    /// <param name="cache">Shared by the fits to one sample; null if there is only this one.</param>
    public static Fit Maximize(
        Problem problem, IReadOnlyList<double[]> nested, FitSettings settings, SearchCache? cache = null)
    {
        if (problem.Obstacle is { } cause)
            return Fit.Failure(problem.Model, cause, FitStatus.NotApplicable);
        try
        {
            return settings.Guarded(problem.Model, cancellation =>
                new Optimizer(problem, settings with { Cancellation = cancellation }, cache ?? new()).Run(nested));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return Fit.Failure(problem.Model, PluginFailure.Cause(error));
        }
    }

    /// <summary>Whether the search would refuse these free parameters, however high their likelihood.</summary>
    public static bool IsDegenerate(Problem problem, double[] parameters, FitSettings settings) =>
        Choose(problem, settings, new SearchCache()).Objection(problem, parameters, mayBeSpike: true) is not null;

    // The only place that chooses a global search.
    private static GlobalSearch Choose(Problem problem, FitSettings settings, SearchCache cache) =>
        problem.Model.Plugin is RegimeModel
            ? new RegimeSearch(problem, settings, cache)
            : new MultistartSearch(problem, settings);

    // The best few of the same model without its formula, as free parameters of this one.
    private static List<double[]> MaximaWithoutCovariates(Problem problem, FitSettings settings, SearchCache cache)
    {
        if (problem.Model.Specification?.Plain is not { } plain || problem.IsRefined)
            return [];
        GlobalSearch search = Choose(Problem.Of(plain, problem.Sample), settings, cache);
        return [.. search.Run([]).Take(MaxPlainStarts)
            .Select(maximum => problem.Model.ByNameFrom(plain, search.Objective.Parameters(maximum.Point)))];
    }

    private static bool Beats(Fit fit, Fit other)
    {
        static double Merit(Fit fit) => fit.IsRanked ? fit.LogLikelihood : fit.LogLikelihood - FailurePenalty;
        return fit.IsDegenerate == other.IsDegenerate ? Merit(fit) > Merit(other) : other.IsDegenerate;
    }

    private Fit Run(IReadOnlyList<double[]> nestedParameters)
    {
        List<double[]> nested =
            [.. nestedParameters.Concat(withoutCovariates.Value).Select(point => objective.Space.ToSearch(point))];

        // A plugin's promise of a single maximum is believed if its start converges, and no nested fit lies higher.
        if (search.OnlyMaximum() is { } start && search.Verify(start) is { Status: FitStatus.Converged } only
            && nested.TrueForAll(point => objective.Value(point) <= only.LogLikelihood + PromiseMargin))
        {
            fits.Add(only);
        }
        else
        {
            VerifyMaxima(search.Run(nested));
            if (search.FitWithComponentLess(HighestRegular) is { } smaller)
                nested.Add(smaller);
            foreach (double[] point in nested.Where(
                point => objective.ValueAlone(point) > HighestRegular + NestedMargin))
                fits.Add(search.Verify(point));
        }

        // The highest fit decides, so a higher point that could not be verified makes the whole fit fail.
        Fit? best = fits.Count == 0 ? null : fits.Aggregate((leader, fit) => Beats(fit, leader) ? fit : leader);
        Fit chosen = search.Conclude(best, fits, nested);
        return chosen.IsRanked
            ? chosen with { Parameters = objective.Space.Canonical(chosen.Parameters) }
            : Fit.Failure(chosen.Model, chosen.Cause!);
    }

    // Rough maxima can change places when they are verified, so each that could still overtake the best is tried.
    private void VerifyMaxima(List<LocalMaximum> maxima)
    {
        foreach (LocalMaximum maximum in maxima)
        {
            double unconverged = fits.Count < MaxUnconverged * effort ? UnconvergedMargin : 0;
            double margin = maximum.PredictedIncrease < GlobalSearch.RoughTolerance ? ConvergedMargin : unconverged;
            if (maximum.LogLikelihood + margin > HighestRegular)
                fits.Add(search.Verify(maximum.Point));
        }
    }
}
