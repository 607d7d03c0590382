namespace Cyl.Host;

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
