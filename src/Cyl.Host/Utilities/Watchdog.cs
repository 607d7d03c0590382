using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Cyl.Host.Utilities;

/// <summary>
/// Runs a plugin's code so that the caller can give up on it. A thread cannot be killed, so a stuck one is left behind.
/// </summary>
internal static class Watchdog
{
    /// <summary>The time that a user's plugin gets when no limit is given.</summary>
    public static readonly TimeSpan DefaultLimit = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Set when a limit passes anywhere below the caller that put the box here: its result then depends on the clock.
    /// </summary>
    public static readonly AsyncLocal<StrongBox<bool>?> TimedOut = new();

    [ThreadStatic]
    private static CancellationToken current;

    /// <summary>
    /// Runs <paramref name="work"/>, on a thread of its own unless there is no limit. Its token is cancelled when the
    /// caller gives up.
    /// </summary>
    /// <exception cref="TimeoutException">The limit passed.</exception>
    public static T Run<T>(Func<CancellationToken, T> work, TimeSpan? limit, CancellationToken cancellation)
    {
        if (limit is not { } time)
            return RunHere(work, cancellation);

        // Not disposed: a thread that was left behind may still read the token.
        var abandoned = new CancellationTokenSource();
        var done = new ManualResetEventSlim();
        (T? result, ExceptionDispatchInfo? failure) = (default, null);
        SpareThreads.Start(() =>
        {
            try
            {
                result = RunHere(work, abandoned.Token);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }, done);
        try
        {
            if (!done.Wait((int)Math.Min(time.TotalMilliseconds, int.MaxValue), cancellation))
            {
                TimedOut.Value?.Value = true;
                throw new TimeoutException(
                    Text.Invariant($"it gave no answer in {time.TotalSeconds:G4} s (--timeout sets this limit)"));
            }
        }
        finally
        {
            abandoned.Cancel();
        }
        failure?.Throw();
        return result!;
    }

    /// <summary>
    /// Stops the work that this thread is running, if it was given up. For loops that are handed no token.
    /// </summary>
    public static void ThrowIfCancelled() => current.ThrowIfCancellationRequested();

    private static T RunHere<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        (CancellationToken outer, current) = (current, cancellation);
        try
        {
            return work(cancellation);
        }
        finally
        {
            current = outer;
        }
    }
}
