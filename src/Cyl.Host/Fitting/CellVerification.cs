namespace Cyl.Host;

/// <summary>Integrates a fit's cells again with a finer rule, since an optimizer finds whatever error a rule has.</summary>
internal static class CellVerification
{
    private const int MostRefits = 2;

    // A larger difference between two rules is more than a refit with the finer one can be trusted to mend.
    private const double Mendable = 0.01;

    private static readonly Cause Inexact = new(CauseCode.CellsNotIntegrated,
        "its cells cannot be integrated to 1e-6 of their probability: its density is too rough, or too steep at zero or in a tail");

    /// <summary>The fit with the finer rule's log-likelihood; another, if that rule has its maximum elsewhere; or a failure.</summary>
    public static Fit Apply(Fit fit, Problem problem, FitSettings settings)
    {
        // A search that did not settle may have been misled by the rule.
        for (int refits = 0; problem.Sample.Cells is not null && (fit.IsRanked || fit.Cause?.Code == CauseCode.Unsettled); refits++)
        {
            problem = Problem.Of(problem.Model, problem.Sample.Finer);
            if (fit.IsRanked)
            {
                double finer = Evaluate(problem, fit, settings);
                if (Math.Abs(finer - fit.LogLikelihood) <= CellIntegrals.Promised * problem.Size)
                    return fit with { LogLikelihood = finer };
                if (double.IsNaN(finer) || refits == MostRefits)
                    return Fit.Failure(fit.Model, Inexact);
            }
            else if (refits > 0 || fit.Model.Plugin is RegimeModel)
            {
                break;
            }
            Fit refit = Optimizer.Maximize(problem, fit.IsRanked ? [fit.Parameters] : [], settings);
            bool isInexact = !refit.IsRanked && (fit.IsRanked || refit.Cause?.Code == CauseCode.NoNumber);
            fit = isInexact ? Fit.Failure(fit.Model, Inexact) : refit;
        }
        return fit;
    }

    /// <summary>Whether the next finer rule gives about this log-likelihood at these free parameters. Exact rows always do.</summary>
    public static bool IsIntegrable(Problem problem, double[] parameters, double value)
    {
        if (problem.Sample.Cells is null)
            return true;
        ILikelihood finer = Problem.Of(problem.Model, problem.Sample.Finer).Likelihood();
        return Math.Abs(finer.Evaluate(problem.Model.Restriction.Expand(parameters), [], []) - value) < Mendable;
    }

    private static double Evaluate(Problem problem, Fit fit, FitSettings settings)
    {
        try
        {
            return settings.Guarded(fit.Model, _ => problem.Likelihood().Evaluate(fit.Model.Restriction.Expand(fit.Parameters), [], []));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return double.NaN;
        }
    }
}
