using Cyl.Host.Fitting.Local;
using Cyl.Host.Notes;

namespace Cyl.Host.Fitting;

/// <summary>One model's maximum on one data set, or why there is none.</summary>
/// <param name="Model">With any held parameters.</param>
/// <param name="Status">How the search ended.</param>
/// <param name="Parameters">The free parameters.</param>
/// <param name="LogLikelihood">At those parameters.</param>
/// <param name="Cause">Unless it converged, why not.</param>
internal sealed record Fit(
    Model Model, FitStatus Status, double[] Parameters, double LogLikelihood, Cause? Cause = null)
{
    public bool IsRanked => Status is FitStatus.Converged or FitStatus.Limit;

    /// <summary>
    /// Whether its log-likelihood means nothing: it is unbounded there, or the plugin refuses the point.
    /// </summary>
    public bool IsDegenerate => Cause?.Code is CauseCode.Unbounded or CauseCode.Spike or CauseCode.Objection;

    /// <summary>Whether the likelihood has a kink or a jump at the maximum, and so no Hessian.</summary>
    public bool IsNonsmooth { get; init; }

    /// <inheritdoc cref="LocalMaximum.MayBeSpike"/>
    public bool MayBeSpike { get; init; }

    /// <summary>At a limit, an estimate of what the log-likelihood would still gain.</summary>
    public double RemainingGain { get; init; }

    /// <summary>A warning about a ranked fit, as a clause.</summary>
    public (NoteCode Code, string Clause)? Warning { get; init; }

    public Distribution Distribution => Model.At(Parameters);

    public static Fit At(LocalMaximum end, Objective objective, FitStatus status, Cause? cause = null) =>
        new(objective.Space.Model, status, objective.Parameters(end.Point), end.LogLikelihood, cause)
        {
            MayBeSpike = end.MayBeSpike,
        };

    public static Fit Failure(Model model, Cause cause, FitStatus status = FitStatus.Failed) =>
        new(model, status, [], double.NegativeInfinity, cause);

    /// <summary>This fit with one more warning. The first gives the note its code.</summary>
    public Fit WithWarning(NoteCode code, string clause) =>
        this with { Warning = Warning is var (first, earlier) ? (first, $"{earlier}; {clause}") : (code, clause) };
}
