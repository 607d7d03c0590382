namespace Cyl.Host;

/// <summary>One model's maximum on one data set, or why there is none.</summary>
/// <param name="Model">With any held parameters.</param>
/// <param name="Status">How the search ended.</param>
/// <param name="Parameters">The free parameters.</param>
/// <param name="LogLikelihood">At those parameters.</param>
/// <param name="Cause">Unless it converged, why not.</param>
internal sealed record Fit(Model Model, FitStatus Status, double[] Parameters, double LogLikelihood, Cause? Cause = null)
{
    public bool IsRanked => Status is FitStatus.Converged or FitStatus.Limit;

    /// <summary>Whether its height means nothing: the likelihood has no top there, or the plugin refuses the point.</summary>
    public bool IsUnbounded => Cause?.Code is CauseCode.Unbounded or CauseCode.Spike or CauseCode.Objection;

    /// <summary>Whether the top is a kink or a cliff, which only a search without derivatives could confirm.</summary>
    public bool IsRough { get; init; }

    /// <inheritdoc cref="Summit.MayBeSpike"/>
    public bool MayBeSpike { get; init; }

    /// <summary>At a limit, an estimate of what the log-likelihood would still gain.</summary>
    public double Headroom { get; init; }

    /// <summary>A doubt about a ranked fit, as a clause.</summary>
    public (NoteCode Code, string Clause)? Doubt { get; init; }

    public Distribution Distribution => Model.At(Parameters);

    public static Fit Failure(Model model, Cause cause) => new(model, FitStatus.Failed, [], double.NegativeInfinity, cause);

    public static Fit NotApplicable(Model model, Cause cause) => new(model, FitStatus.NotApplicable, [], double.NegativeInfinity, cause);

    /// <summary>This fit with one more doubt. The first gives the note its code.</summary>
    public Fit Doubted(NoteCode code, string clause) =>
        this with { Doubt = Doubt is var (first, earlier) ? (first, $"{earlier}; {clause}") : (code, clause) };
}
