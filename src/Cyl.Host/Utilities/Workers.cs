using System.Runtime.ExceptionServices;

namespace Cyl.Host.Utilities;

/// <summary>Runs independent items on several threads.</summary>
internal static class Workers
{
    /// <summary>
    /// Calls <paramref name="work"/> once for each index, handed out in order. The first exception is rethrown as it
    /// is.
    /// </summary>
    public static void For(int count, int threads, Action<int> work, CancellationToken cancellation)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Drain()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    work(index);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var others = new Thread[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int i = 0; i < others.Length; i++)
            (others[i] = new Thread(Drain) { IsBackground = true }).Start();
        Drain();
        foreach (Thread other in others)
            other.Join();
        failure?.Throw();
    }
}
