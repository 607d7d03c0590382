namespace Cyl.Host.Utilities;

/// <summary>
/// Runs each piece of work at once on a thread of its own, and keeps the thread for the next. A bootstrap makes
/// thousands of short guarded calls, and the shared pool would let work wait behind a plugin that hangs.
/// </summary>
internal static class SpareThreads
{
    private static readonly Stack<Runner> Idle = [];

    /// <param name="work">It must not throw.</param>
    /// <param name="finished">Set once the work is done and its thread is free again.</param>
    public static void Start(Action work, ManualResetEventSlim finished)
    {
        Runner? runner;
        lock (Idle)
            Idle.TryPop(out runner);
        (runner ?? new Runner()).Take(work, finished);
    }

    private sealed class Runner
    {
        private readonly object gate = new();
        private Job? next;

        public Runner() => new Thread(Serve) { IsBackground = true }.UnsafeStart();

        public void Take(Action work, ManualResetEventSlim finished)
        {
            lock (gate)
            {
                next = new Job(work, finished, ExecutionContext.Capture());
                Monitor.Pulse(gate);
            }
        }

        private void Serve()
        {
            while (true)
                RunNext();
        }

        // A method of its own, so that an idle thread holds on to no rows.
        private void RunNext()
        {
            Job job;
            lock (gate)
            {
                while (next is null)
                    Monitor.Wait(gate);
                (job, next) = (next, null);
            }
            if (job.Context is null)
                job.Work();
            else
                ExecutionContext.Run(job.Context, static work => ((Action)work!)(), job.Work);
            lock (Idle)
                Idle.Push(this);
            job.Finished.Set();
        }
    }

    private sealed record Job(Action Work, ManualResetEventSlim Finished, ExecutionContext? Context);
}
