using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>
/// One pass over a folder's items, in order. The tables take their places only if no item is missing.
/// </summary>
internal sealed class Merger(RunFolder folder, RunHeader header, int threads, IProgress<WorkProgress>? progress,
    CancellationToken cancellation) : IDisposable
{
    private readonly List<PendingFile> tables = [];
    private readonly FailureList failures = new();
    private long total, provisional;

    public RunFolder Folder => folder;

    public RunHeader Header => header;

    /// <summary>Begins a table with its line of column names.</summary>
    public TextWriter Table(string name, string columns)
    {
        tables.Add(folder.Begin(name));
        tables[^1].Writer.WriteLine(columns);
        return tables[^1].Writer;
    }

    /// <summary>
    /// Each item with its outcome, and with what <paramref name="prepare"/> made of the two on any thread.
    /// </summary>
    /// <exception cref="InputException">At the end: items are missing.</exception>
    public IEnumerable<(TItem Item, Outcome Outcome, TPrepared Prepared)> Read<TItem, TPrepared>(
        IEnumerable<TItem> items, long count, Func<TItem, Outcome, TPrepared> prepare) where TItem : IItem
    {
        var store = new ItemStore(folder);
        var shards = new SortedSet<int>();
        (int? shardCount, long missing, string? firstMissing) = (folder.ShardCount, 0, null);
        (TItem, Outcome?, TPrepared?) Load(TItem item) =>
            store.Load(item.Path) is { } found ? (item, found, prepare(item, found)) : (item, null, default);
        foreach ((TItem item, Outcome? outcome, TPrepared? prepared) in Pipeline.Map(
            items, threads, Load, cancellation))
        {
            if (outcome is null)
            {
                (missing, firstMissing) = (missing + 1, firstMissing ?? item.Name);
                shards.Add((int)(total % (shardCount ?? 1)) + 1);
            }
            else if (missing == 0)
            {
                failures.Add(item.Name, outcome);
                provisional += outcome.IsProvisional ? 1 : 0;
                yield return (item, outcome, prepared!);
            }
            total++;
            progress?.Report(new WorkProgress("Summarising", total, count));
        }
        if (missing == 0)
            yield break;
        string absent = Text.Invariant($"{missing:N0} of {Text.Count(total, "item")} {(missing == 1 ? "is" : "are")} ")
            + Text.Invariant($"missing, from '{firstMissing}' on");
        string remedy = shardCount is int all
            ? $"{Unfinished(shards, all)}: {absent}. Run or submit {(shards.Count == 1 ? "it" : "them")} again."
            : $"{absent}. Run the command that made the folder again: it goes on where it stopped.";
        throw new InputException($"{folder.Name}: {remedy}");
    }

    /// <summary>Puts the tables in place, and adds what every summary has.</summary>
    public JobSummary Finish(JobSummary summary)
    {
        foreach (PendingFile table in tables)
            table.Commit(durable: true);
        folder.Sweep();
        string[] retry = provisional == 0 ? [] :
            [$"In {Text.Count(provisional, "item")} a model ran out of time or memory. " +
                "The same command tries them again; --timeout sets the limit."];
        return summary with
        {
            CylVersion = header.CylVersion,
            Options = header.Options with { Models = [.. header.Models.Select(model => model.Name)] },
            Items = total,
            Failed = failures.Count,
            Failures = failures.First,
            Notes = [.. retry, .. summary.Notes],
        };
    }

    public void Dispose() => tables.ForEach(table => table.Dispose());

    // A few shards are named as --shard takes them, and many as the ranges that sbatch --array takes.
    private static string Unfinished(SortedSet<int> shards, int count)
    {
        IEnumerable<string> names = shards.Select(index => new Shard(index, count).ToString());
        if (shards.Count <= 8)
            return $"shard{(shards.Count == 1 ? "" : "s")} {Text.List(names)} did not finish";
        IEnumerable<string> ranges = shards.Where(index => !shards.Contains(index - 1)).Zip(
            shards.Where(index => !shards.Contains(index + 1)),
            (from, to) => from == to ? Text.Invariant($"{from}") : Text.Invariant($"{from}-{to}"));
        return Text.Invariant($"shards {string.Join(',', ranges)} of {count} did not finish");
    }
}

/// <summary>An item as a folder's record gives it.</summary>
internal interface IItem
{
    /// <summary>What the user knows it by.</summary>
    string Name { get; }

    /// <summary>Where it is saved within the folder, without the extension.</summary>
    string Path { get; }
}
