using Cyl.Host.Batches.Files;
using Cyl.Host.Batches.Running;
using Cyl.Host.Batches.Studies;

namespace Cyl.Host;

/// <summary>An item that has no ranking.</summary>
/// <param name="Item">Its name.</param>
/// <param name="Cause">Why.</param>
public sealed record ItemFailure(string Item, string Cause);

/// <summary>What one shard did.</summary>
/// <param name="Items">The items of its share.</param>
/// <param name="Reused">Those that an earlier run had saved.</param>
/// <param name="Failed">Those that have no ranking.</param>
/// <param name="Failures">Up to twenty of the latter.</param>
public sealed record ShardSummary(long Items, long Reused, long Failed, IReadOnlyList<ItemFailure> Failures);

/// <summary>
/// The summary of a finished job: a <see cref="BatchSummary"/> or a <see cref="StudySummary"/>. Its size does not grow
/// with the items.
/// </summary>
public abstract record JobSummary
{
    private protected JobSummary()
    {
    }

    /// <summary>The version of Cyl that computed the items.</summary>
    public string CylVersion { get; init; } = "";

    /// <summary>The options of every comparison, with the job's seed and the compared models.</summary>
    public ComparisonOptions Options { get; init; } = new();

    /// <summary>The number of files, groups or replicates.</summary>
    public long Items { get; init; }

    /// <summary>The items that have no ranking.</summary>
    public long Failed { get; init; }

    /// <summary>The first twenty of those. The folder's tables list them all.</summary>
    public IReadOnlyList<ItemFailure> Failures { get; init; } = [];

    /// <summary>Sentences on when a number should not be trusted, and what to do.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>
    /// Writes a folder's summary tables from its saved items. It needs neither the inputs nor the plugins.
    /// </summary>
    /// <param name="folder">The folder of a batch or a study.</param>
    /// <param name="threads">The most threads to use; null for every core. It changes no result.</param>
    /// <param name="progress">Told of each item that is read.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">
    /// Items are missing, and the message names their shards; or the folder cannot be used.
    /// </exception>
    public static JobSummary Merge(string folder, int? threads = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var place = new RunFolder(folder);
        return place.Guarded(() =>
        {
            RunHeader header = place.ReadHeader();
            using IDisposable turn = place.Lock(progress, cancellation);
            using var merger = new Merger(
                place, header, Math.Clamp(threads ?? Environment.ProcessorCount, 1, 64), progress, cancellation);
            return merger.Finish(header.Kind == RunKind.Batch ? BatchTables.Write(merger) : StudyTables.Write(merger));
        });
    }

    /// <summary>Adds files to a job's folder, under its lock.</summary>
    /// <exception cref="InputException">The folder is not a job's, or cannot be written.</exception>
    internal static void SaveFiles(string folder, (string Name, string Text)[] files, CancellationToken cancellation)
    {
        var place = new RunFolder(folder);
        place.Guarded(() =>
        {
            RunHeader header = place.ReadHeader();
            using IDisposable turn = place.Lock(null, cancellation);
            foreach ((string name, string text) in files)
                place.Write(name, text);
            place.Sweep();
            return header;
        });
    }
}
