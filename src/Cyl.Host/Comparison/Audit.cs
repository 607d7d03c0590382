namespace Cyl.Host;

/// <summary>Checks a user's plugin at its fitted parameters, since a wrong likelihood would win the ranking.</summary>
internal static class Audit
{
    /// <summary>The fit, or a failure that says what is wrong with the plugin.</summary>
    public static Fit Apply(Fit fit, FitRows rows, FitSettings settings)
    {
        if (!fit.IsRanked || fit.Model.Source != ModelSource.User)
            return fit;
        string? fault;
        try
        {
            fault = settings.Guarded(fit.Model, _ => LikelihoodFault(fit, rows));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            fault = PluginFailure.Describe(error);
        }
        return fault is null ? fit : Fit.Without(fit.Model, FitStatus.Failed, fault);
    }

    private static string? LikelihoodFault(Fit fit, FitRows rows)
    {
        double plain = fit.Distribution.LogLikelihood(rows.All);
        return Math.Abs(plain - fit.LogLikelihood) <= 1e-3 + 1e-9 * Math.Abs(fit.LogLikelihood)
            ? null
            : Text.Invariant($"the search reached {fit.LogLikelihood:F3}, but its densities there give {plain:F3}; run 'cyl plugin check'");
    }
}
