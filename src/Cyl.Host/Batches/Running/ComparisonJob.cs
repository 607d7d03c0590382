using System.Runtime.CompilerServices;
using Cyl.Host.Batches.Running;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// Many independent comparisons, each saved in a folder as it finishes. A job that was stopped goes on where it was,
/// and ends with the same bytes. Any number of processes may work in the folder at once.
/// </summary>
public abstract class ComparisonJob
{
    private protected ComparisonJob(ModelComparer comparer, string folder, ComparisonOptions options) =>
        (Comparer, Place, Options) = (comparer, new RunFolder(folder), options);

    /// <summary>The folder of the results.</summary>
    public string Folder => Place.Name;

    /// <summary>
    /// Whether a folder made from other files, or other cells of a study, may be brought up to date. Its saved results
    /// are kept.
    /// </summary>
    public bool Update { get; init; }

    /// <summary>What the caller should know before the work starts, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; private protected init; } = [];

    private protected ModelComparer Comparer { get; }

    private protected RunFolder Place { get; }

    private protected ComparisonOptions Options { get; }

    private protected int Threads => Options.Threads ?? Environment.ProcessorCount;

    private protected abstract RunHeader Header { get; }

    /// <summary>The number of items in the folder's record.</summary>
    private protected abstract long ItemCount { get; }

    /// <summary>Does every item that is not yet saved, and writes the summary tables.</summary>
    /// <exception cref="InputException">The folder belongs to something else, or cannot be written.</exception>
    public virtual JobSummary Run(IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        Place.Guarded(() => Work(null, progress, cancellation));
        return JobSummary.Merge(Folder, Threads, progress, cancellation);
    }

    /// <summary>
    /// Does one share of the items. Once all are done, <see cref="JobSummary.Merge"/> writes the summary.
    /// </summary>
    /// <exception cref="InputException">The folder belongs to something else, or cannot be written.</exception>
    public ShardSummary RunShard(
        Shard shard, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Place.Guarded(() => Work(shard, progress, cancellation));

    /// <summary>
    /// Makes or checks the folder for so many shards, and fits nothing. It brings out a mistake before a cluster's
    /// queue does.
    /// </summary>
    /// <returns>The number of items.</returns>
    /// <exception cref="InputException">The folder belongs to something else, or cannot be written.</exception>
    public long Prepare(
        int shards, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        Place.Guarded(() =>
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(shards);
        Claim(null, progress, cancellation);
        Place.RecordShardCount(shards);
        return ItemCount;
    });

    /// <summary>The lines of a new record.</summary>
    private protected abstract IEnumerable<object> Entries(
        IProgress<WorkProgress>? progress, CancellationToken cancellation);

    /// <summary>How this job's items differ from those in the folder's record.</summary>
    private protected abstract Changes FindChanges(
        Shard? shard, IProgress<WorkProgress>? progress, CancellationToken cancellation);

    /// <summary>The items of the folder's record, in order.</summary>
    private protected abstract IEnumerable<WorkItem> Items(CancellationToken cancellation);

    private static Outcome Attempt(WorkItem item, ComparisonOptions options, CancellationToken cancellation)
    {
        var timedOut = new StrongBox<bool>();
        Watchdog.TimedOut.Value = timedOut;
        try
        {
            // The plugins that did not load are named by paths of this machine, and the folder's record lists those
            // that did.
            ComparisonResult result = item.Compute(options) with { PluginProblems = [] };
            bool lackedMemory = result.Models.Any(model => model.CauseCode == Codes.Of(CauseCode.OutOfMemory));
            return new Outcome(result, null, timedOut.Value || lackedMemory);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return new Outcome(null, error is InputException ? error.Message : PluginFailure.Describe(error) + ".");
        }
        finally
        {
            Watchdog.TimedOut.Value = null;
        }
    }

    private ShardSummary Work(Shard? shard, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        Claim(shard, progress, cancellation);
        if (shard is not null && Place.ShardCount != shard.Count)
            Place.RecordShardCount(shard.Count);
        var store = new ItemStore(Place, isCompact: Header.Kind == RunKind.Study);
        IEnumerable<WorkItem> Share()
        {
            long position = 0;
            return Items(cancellation).Where(_ => shard?.Holds(position++) ?? true);
        }

        // What is saved already is read first, so that it does not shorten the estimate of the time left.
        long total = shard?.ShareOf(ItemCount) ?? ItemCount, reused = 0;
        var failures = new FailureList();
        bool Reuses(WorkItem item)
        {
            if (!store.HasFinal(item.Path) || store.Load(item.Path) is not { IsFinal: true } outcome)
                return false;
            Interlocked.Increment(ref reused);
            failures.Add(item.Name, outcome);
            return true;
        }

        List<bool> isSaved = [];
        foreach (bool found in store.IsEmpty ? [] : Pipeline.Map(Share(), Threads, Reuses, cancellation))
        {
            isSaved.Add(found);
            progress?.Report(new WorkProgress("Looking for saved items", isSaved.Count, total));
        }
        long fitted = 0;
        int workers = (int)Math.Clamp(total - reused, 1, Threads);
        string[] names = [.. Header.Models.Select(model => model.Name), .. Header.Options.Models ?? []];
        ComparisonOptions options = Options with { Threads = Threads / workers, Models = names };
        progress?.Report(new WorkProgress("Fitting", reused, total));
        Pipeline.ForEach(Share().Where((_, place) => place >= isSaved.Count || !isSaved[place]), workers, item =>
        {
            // Another process may have done it meanwhile.
            if (!Reuses(item))
            {
                Outcome outcome = Attempt(item, options, cancellation);
                cancellation.ThrowIfCancellationRequested();
                store.Save(item.Path, outcome);
                failures.Add(item.Name, outcome);
                Interlocked.Increment(ref fitted);
            }
            progress?.Report(new WorkProgress("Fitting", Math.Min(reused + fitted, total), total));
        }, cancellation);
        return new ShardSummary(total, reused, failures.Count, failures.First);
    }

    private void Claim(Shard? shard, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        bool IsCurrent()
        {
            if (!Place.HasRecord)
                return false;
            if (Place.ReadHeader().Difference(Header) is { } difference)
                throw new InputException(
                    $"{Folder}: this folder {difference}. Nothing was changed. Give --out a new folder.");
            Changes changes = FindChanges(shard, progress, cancellation);
            return changes.Count == 0 || Update
                ? changes is { Count: 0, HasRecovered: false }
                : throw new InputException($"{Folder}: this folder was made from other inputs: {changes}. "
                    + "Nothing was changed. Give --out a new folder, or add --update to bring it up to date and reuse "
                    + "the results that still hold.");
        }

        Place.RequireOursOrEmpty();
        if (IsCurrent())
            return;
        using (Place.Lock(progress, cancellation))
        {
            if (!IsCurrent())
                Place.WriteRecord(Header, Entries(progress, cancellation));
        }
    }
}
