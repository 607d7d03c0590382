using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Cells;
using Cyl.Host.Notes;

namespace Cyl.Host.Fitting.Verification;

/// <summary>
/// Integrates a fit's cells again by a finer rule, since an optimizer finds whatever error a rule has.
/// </summary>
internal static class QuadratureCheck
{
    private const int MaxRefits = 2;

    // A larger difference between two rules is more than a refit with the finer one can be trusted to correct.
    private const double Correctable = 0.01;

    private static readonly Cause Inaccurate = new(CauseCode.CellsNotIntegrated,
        "its cells cannot be integrated to 1e-6 of their probability: "
        + "its density is too rough, or too steep at zero or in a tail");

    /// <summary>
    /// The fit with the finer rule's log-likelihood; another fit, if that rule has its maximum elsewhere; or a failure.
    /// </summary>
    /// <param name="fit">A fit to the problem.</param>
    /// <param name="problem">Nothing is checked if it needs no quadrature.</param>
    /// <param name="settings">The plugin's time limit.</param>
    /// <param name="refit">Fits the problem under a finer rule, with these further starts.</param>
    public static Fit Apply(Fit fit, Problem problem, FitSettings settings, Func<Problem, double[][], Fit> refit)
    {
        // A search that did not converge may have been misled by the rule.
        if (fit.Cause?.Code == CauseCode.Unsettled && problem.Finer is { } retried)
        {
            (fit, problem) = (refit(retried, []), retried);
            fit = fit.Cause?.Code == CauseCode.NoNumber ? Fit.Failure(fit.Model, Inaccurate) : fit;
        }
        for (int refits = 0; fit.IsRanked && problem.Finer is { } finer; refits++, problem = finer)
        {
            double value = Evaluate(finer, fit, settings);
            if (Math.Abs(value - fit.LogLikelihood) <= CellIntegrals.RequiredAccuracy * problem.Size)
                return fit with { LogLikelihood = value };
            if (double.IsNaN(value) || refits == MaxRefits
                || refit(finer, [fit.Parameters]) is not { IsRanked: true } better)
                return Fit.Failure(fit.Model, Inaccurate);
            fit = better;
        }
        return fit;
    }

    /// <summary>
    /// Whether a finer rule, if there is one, gives about this log-likelihood at these free parameters.
    /// </summary>
    public static bool IsIntegrable(Problem problem, double[] parameters, double logLikelihood) =>
        problem.Finer is not { } finer || Math.Abs(finer.LogLikelihood(parameters) - logLikelihood) < Correctable;

    private static double Evaluate(Problem problem, Fit fit, FitSettings settings) =>
        settings.Try<double?>(fit.Model, _ => problem.LogLikelihood(fit.Parameters)) ?? double.NaN;
}
