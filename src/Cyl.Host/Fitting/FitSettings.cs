using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting;

/// <summary>How hard to search, and for how long.</summary>
/// <param name="Effort">Multiplies the number of starts.</param>
/// <param name="Timeout">For one fit; null for the default.</param>
/// <param name="Cancellation">Stops the search.</param>
internal sealed record FitSettings(int Effort, TimeSpan? Timeout, CancellationToken Cancellation)
{
    /// <summary>Runs a model's code under its time limit.</summary>
    public T Guarded<T>(Model model, Func<CancellationToken, T> work) =>
        Watchdog.Run(work, Timeout ?? (model.Source == ModelSource.User ? Watchdog.DefaultLimit : null), Cancellation);

    /// <summary>The same for work that can be done without: null if the plugin throws or runs out of time.</summary>
    public T? Try<T>(Model model, Func<CancellationToken, T?> work)
    {
        try
        {
            return Guarded(model, work);
        }
        catch (Exception error) when (IsTrouble(error))
        {
            return default;
        }
    }

    /// <summary>Whether an exception is the plugin's fault, rather than the caller's wish to stop.</summary>
    public bool IsTrouble(Exception error) =>
        !(error is OperationCanceledException && Cancellation.IsCancellationRequested);
}
