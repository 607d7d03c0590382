namespace Cyl.Host;

/// <summary>One model's maximum on one data set, or why there is none.</summary>
/// <param name="Model">With any held parameters.</param>
/// <param name="Status">How the search ended.</param>
/// <param name="Parameters">The free parameters.</param>
/// <param name="LogLikelihood">At those parameters.</param>
/// <param name="Cause">Unless it converged, why not.</param>
internal sealed record Fit(Model Model, FitStatus Status, double[] Parameters, double LogLikelihood, string? Cause = null)
{
    public bool IsRanked => Status is FitStatus.Converged or FitStatus.Limit;

    /// <summary>Whether it failed because the likelihood has no top.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>Whether the top is a kink or a cliff, which only a search without derivatives could confirm.</summary>
    public bool IsRough { get; init; }

    /// <summary>Whether it failed because the plugin gave no answer in time.</summary>
    public bool TimedOut { get; init; }

    /// <summary>At a limit, an estimate of what the log-likelihood would still gain.</summary>
    public double Headroom { get; init; }

    /// <summary>A doubt about a ranked fit, as a clause.</summary>
    public string? Warning { get; init; }

    public Distribution Distribution => Model.At(Parameters);

    public static Fit Without(Model model, FitStatus status, string cause) => new(model, status, [], double.NegativeInfinity, cause);
}

/// <summary>How hard to search, and for how long.</summary>
/// <param name="Effort">Multiplies the number of starts.</param>
/// <param name="Timeout">For one fit; null for the default.</param>
/// <param name="Cancellation">Stops the search.</param>
internal sealed record FitSettings(int Effort, TimeSpan? Timeout, CancellationToken Cancellation)
{
    /// <summary>Runs a model's code under its time limit.</summary>
    public T Guarded<T>(Model model, Func<CancellationToken, T> work) =>
        Watchdog.Run(work, Timeout ?? (model.Source == ModelSource.User ? Watchdog.DefaultLimit : null), Cancellation);

    /// <summary>Whether an exception is the plugin's trouble, rather than the caller's wish to stop.</summary>
    public bool IsTrouble(Exception error) => !(error is OperationCanceledException && Cancellation.IsCancellationRequested);
}
