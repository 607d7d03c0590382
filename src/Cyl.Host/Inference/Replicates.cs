using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference;

/// <summary>
/// Runs independent replicates on every thread. Each has its own random stream, so the thread count changes nothing.
/// </summary>
internal sealed class Replicates(
    CandidateFitter fitter, ComparisonOptions options, int threads, IProgress<WorkProgress>? progress)
{
    public CandidateFitter Fitter => fitter;

    /// <summary>One result for each replicate, in order; the default for one in which a plugin threw.</summary>
    /// <param name="stage">Names the work in the progress bar.</param>
    /// <param name="stream">Supplies the random numbers.</param>
    /// <param name="count">The number of replicates.</param>
    /// <param name="work">Given the replicate's index and stream.</param>
    public T?[] Run<T>(string stage, RandomStream stream, int count, Func<int, Random, T?> work)
    {
        var results = new T?[count];
        int done = 0;
        bool isStuck = false;
        progress?.Report(new WorkProgress(stage, 0, count));
        Workers.For(count, threads, index =>
        {
            try
            {
                // After a plugin has hung once, waiting for it in every other replicate would take for ever.
                results[index] = isStuck ? default : work(index, stream.Open(options.Seed, index));
            }
            catch (Exception error) when (fitter.Settings.IsTrouble(error))
            {
                isStuck |= error is TimeoutException;
            }
            progress?.Report(new WorkProgress(stage, Interlocked.Increment(ref done), count));
        }, fitter.Settings.Cancellation);
        return results;
    }

    /// <summary>Draws a sample like the problem's from a fitted model, under its time limit.</summary>
    public Sample Simulate(Problem problem, Distribution truth, Random random) =>
        fitter.Settings.Guarded(truth.Model, _ => problem.Simulate(truth, random));
}
