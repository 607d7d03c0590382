using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>Parallel work on a sequence that is never held whole.</summary>
internal static class Pipeline
{
    private const int Chunk = 128;

    /// <summary>
    /// Calls <paramref name="work"/> once for each element, handed out in order. The first exception stops the rest.
    /// </summary>
    public static void ForEach<T>(IEnumerable<T> source, int threads, Action<T> work, CancellationToken cancellation)
    {
        using IEnumerator<T> elements = source.GetEnumerator();
        var gate = new Lock();
        bool isOver = false;
        Workers.For(threads, threads, _ =>
        {
            try
            {
                while (true)
                {
                    T element;
                    lock (gate)
                    {
                        if (isOver || !elements.MoveNext())
                            return;
                        element = elements.Current;
                    }
                    cancellation.ThrowIfCancellationRequested();
                    work(element);
                }
            }
            finally
            {
                lock (gate)
                    isOver = true;
            }
        }, cancellation);
    }

    /// <summary>The results in the order of the source, computed a chunk at a time.</summary>
    public static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> source, int threads, Func<T, TResult> map,
        CancellationToken cancellation)
    {
        foreach (T[] chunk in source.Chunk(Math.Max(Chunk, 4 * threads)))
        {
            var results = new TResult[chunk.Length];
            Workers.For(chunk.Length, threads, i => results[i] = map(chunk[i]), cancellation);
            foreach (TResult result in results)
                yield return result;
        }
    }
}
