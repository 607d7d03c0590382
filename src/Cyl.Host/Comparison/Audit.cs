namespace Cyl.Host;

/// <summary>Checks a user's plugin at its fitted parameters, since a wrong likelihood would win the ranking.</summary>
internal static class Audit
{
    // Shifts in the log-likelihood that deserve a note, and that forfeit a rank. An error of 0.1% in the mass always does.
    private const double NotedShift = 0.01, LargestShift = 0.5, LargestError = 1e-3;

    /// <summary>The fit, or a failure that says what is wrong with the plugin.</summary>
    public static Fit Apply(Fit fit, FitRows rows, FitSettings settings)
    {
        if (!fit.IsRanked || fit.Model.Source != ModelSource.User)
            return fit;
        try
        {
            return settings.Guarded(fit.Model, cancellation => Judge(fit, rows.All, cancellation));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            string cause = $"{PluginFailure.Describe(error)}, in the check of its mass, which calls its sampler; run 'cyl plugin check'";
            return Fit.Without(fit.Model, FitStatus.Failed, cause);
        }
    }

    private static Fit Judge(Fit fit, Observations rows, CancellationToken cancellation)
    {
        Fit Refused(FormattableString cause) =>
            Fit.Without(fit.Model, FitStatus.Failed, $"{Text.Invariant(cause)}; run 'cyl plugin check'");
        Fit Doubted(FormattableString doubt) =>
            fit with { Warning = (fit.Warning is null ? "" : fit.Warning + "; ") + Text.Invariant(doubt) };

        Distribution fitted = fit.Distribution;
        double plain = fitted.LogLikelihood(rows);
        if (!(Math.Abs(plain - fit.LogLikelihood) <= 1e-3 + 1e-9 * Math.Abs(fit.LogLikelihood)))
            return Refused($"the search reached {fit.LogLikelihood:F3}, but its densities there give {plain:F3}");

        var mass = Mass.Of(fitted, new SeededRandom(1, "audit"), cancellation);
        double shift = mass.ProvenError * rows.TotalWeight;
        if (shift > LargestShift || mass.ProvenError > LargestError)
            return Refused($"its density integrates to {mass}, not 1, at the fitted parameters");
        return shift > NotedShift ? Doubted($"its density integrates to {mass}, which moves its log-likelihood by {shift:F2}")
            : mass.IsSharp ? fit
            : Doubted($"it could not be confirmed that its density integrates to 1 at the fitted parameters (the estimate is {mass})");
    }
}
