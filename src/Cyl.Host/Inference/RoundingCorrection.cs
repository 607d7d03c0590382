using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;

namespace Cyl.Host.Inference;

/// <summary>
/// A fit to points that were rounded or censored is biased. This corrects it, by fitting the rows as they were
/// recorded.
/// </summary>
internal static class RoundingCorrection
{
    // Enough distinct rows to give the bias to a few percent of itself.
    private const int MaxRows = 2048;

    // With this much left to gain, an optimization is within a seventh of a standard error of its maximum.
    private const double Tolerance = 0.01;
    private const int MaxSteps = 20;

    /// <summary>
    /// The corrected free parameters; null if there is nothing to correct, or the plugin cannot do it.
    /// </summary>
    public static double[]? Of(Fit fit, Problem problem, FitSettings settings) =>
        settings.Try(fit.Model, cancellation =>
    {
        if (problem.WithAndWithoutRounding(MaxRows) is not var (asPoints, asRecorded))
            return null;

        // Omitted rows can move a fit a long way, most of which is cheaper to go on points within the cells.
        double[]? nearer = Maximize(asRecorded.Reduced(MaxRows), fit.Parameters, cancellation);
        double[]? after = Maximize(asRecorded, nearer ?? fit.Parameters, cancellation);
        if (after is null || asPoints == problem)
            return after;

        // On a subsample, only the difference between its two fits tells what the recording does.
        if (Maximize(asPoints, fit.Parameters, cancellation) is not { } before)
            return null;
        var space = new SearchSpace(problem);
        double[] shift = [.. space.ToSearch(after).Zip(space.ToSearch(before), (to, from) => to - from)];
        return space.ToParameters(space.Along(space.ToSearch(fit.Parameters), shift, share: 1));
    });

    /// <summary>What a bootstrap should draw from, so that its recorded samples are like the real rows.</summary>
    public static Distribution Truth(Fit fit, Problem problem, FitSettings settings) =>
        fit.Model.At(Of(fit, problem, settings) ?? fit.Parameters);

    private static double[]? Maximize(Problem problem, double[] start, CancellationToken cancellation)
    {
        var objective = new Objective(problem, cancellation);
        LocalMaximum end = new Newton(objective).Maximize(objective.Space.ToSearch(start), Tolerance, MaxSteps);
        return double.IsFinite(end.LogLikelihood) ? objective.Space.Canonical(objective.Parameters(end.Point)) : null;
    }
}
