using System.Security.Cryptography;
using Cyl.Host.Batches.Files;
using Cyl.Host.Batches.Running;
using Cyl.Host.Reading;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Meaning;

namespace Cyl.Host;

/// <summary>What a batch reads, and what it compares.</summary>
public sealed record BatchOptions
{
    /// <summary>
    /// The column whose cells name the groups, or several with commas between them; null makes each file one item.
    /// </summary>
    public string? By { get; init; }

    /// <summary>What to read from each file.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>
    /// What to compare in each item. Its threads are shared among the items, and each item's seed is derived from its
    /// seed.
    /// </summary>
    public ComparisonOptions Comparison { get; init; } = new();

    internal ComparisonOptions Chosen => (Reading.Auto ? Comparison.Searching() : Comparison) with
    {
        ZeroMass = Comparison.ZeroMass || Reading.ZeroMass,
    };
}

/// <summary>Ranks the models for each of many files, or for each group of their rows.</summary>
public sealed partial class Batch : ComparisonJob
{
    private readonly InputFiles files;
    private readonly ReadOptions reading;
    private readonly string? by;
    private readonly int? sphereDimension;

    /// <summary>Finds the files and checks the options. Nothing is written yet.</summary>
    /// <param name="comparer">Supplies the models.</param>
    /// <param name="inputs">Files, folders, and patterns with *, ? and **.</param>
    /// <param name="folder">Where the results go.</param>
    /// <param name="options">What to read and compare.</param>
    /// <exception cref="InputException">An option is wrong, or a folder or pattern gives no file.</exception>
    public Batch(ModelComparer comparer, IEnumerable<string> inputs, string folder, BatchOptions? options = null)
        : base(comparer, folder, options?.Chosen ?? new ComparisonOptions())
    {
        (reading, by) = (Options.ToRead(options?.Reading) with { Threads = null }, options?.By);
        reading.Validate();
        sphereDimension = reading.SphereDimension ?? Options.From?.Data.SphereDimension;
        RunHeader plain = RunHeader.Of(RunKind.Batch, comparer.Plan(Options, sphereDimension), Options);
        Header = plain with { Reading = reading, By = by };
        files = new InputFiles(inputs, Place);
        Warnings = [.. files.Warnings];
    }

    /// <summary>The full paths of the files, in the order of the results.</summary>
    public IEnumerable<string> Files => files.Names.Select(files.PathOf);

    private protected override RunHeader Header { get; }

    private protected override long ItemCount => Place.ReadEntries<BatchInput>().Sum(input => (long)input.ItemCount);

    private int ThreadsPerFile => Math.Max(1, Threads / files.Names.Count);

    /// <inheritdoc />
    public override BatchSummary Run(IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) => (BatchSummary)base.Run(progress, cancellation);

    private protected override IEnumerable<object> Entries(
        IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        (int done, string key, bool hasItems) = (0, RunFolder.KeyOf(Header), Directory.Exists(Place.PathOf("items")));
        var earlier = new EarlierGroups(Place, key);
        return Pipeline.Map(files.Names, Threads, name =>
        {
            BatchInput input = Survey(name, earlier, cancellation);

            // An earlier run may have found this file out of reach.
            if (hasItems && input.Sha256 is not null)
                File.Delete(Place.PathOf((input with { Sha256 = null }).PathOf(key, null) + ItemStore.Failed));
            progress?.Report(new WorkProgress("Listing", Interlocked.Increment(ref done), files.Names.Count));
            return input;
        }, cancellation);
    }

    private protected override Changes FindChanges(
        Shard? shard, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var changes = new Changes();
        int next = 0, done = 0;
        long position = 0;
        IEnumerable<(BatchInput Input, bool IsMine)> Common()
        {
            foreach (BatchInput input in Place.ReadEntries<BatchInput>())
            {
                for (; next < files.Names.Count && NaturalOrder.Compare(files.Names[next], input.File) < 0; next++)
                    changes.Add($"{files.Names[next]} is new");
                if (next < files.Names.Count && files.Names[next] == input.File)
                {
                    next++;
                    yield return (input,
                        Enumerable.Range(0, input.ItemCount).Any(offset => shard?.Holds(position + offset) ?? true));
                }
                else
                {
                    changes.Add($"{input.File} is no longer named");
                }
                position += input.ItemCount;
            }
            for (; next < files.Names.Count; next++)
                changes.Add($"{files.Names[next]} is new");
        }

        // A shard reads only its own files, and goes by the size of the others. A file that is out of reach for now has
        // not changed.
        bool Differs(BatchInput input, bool isMine) => input.Sha256 is null
            ? Survey(input.File, null, cancellation).Sha256 is not null
            : Measure(input.File, hashes: isMine) is ({ } size, var hash)
                && (size != input.Size || (hash ?? input.Sha256) != input.Sha256);
        foreach ((BatchInput input, bool differs)
            in Pipeline.Map(Common(), Threads, pair => (pair.Input, Differs(pair.Input, pair.IsMine)), cancellation))
        {
            if (differs && input.Sha256 is null)
                changes.HasRecovered = true;
            else if (differs)
                changes.Add($"{input.File} has changed");
            progress?.Report(new WorkProgress("Checking the files", ++done, files.Names.Count));
        }
        return changes;
    }

    private protected override IEnumerable<WorkItem> Items(CancellationToken cancellation)
    {
        // The items of a file share one reading of it, which is let go with the last of them.
        (BatchInput? input, Lazy<Dictionary<string, RowGroup>>? groups) current = default;
        foreach (BatchItem item in BatchInput.ItemsOf(Place, RunFolder.KeyOf(Header)))
        {
            if (by is not null && !ReferenceEquals(current.input, item.Input))
                current = (item.Input,
                    new(() => ReadGroups(item.Input.File, cancellation).Groups.ToDictionary(group => group.Name)));
            Lazy<Dictionary<string, RowGroup>>? groups = current.groups;
            yield return new WorkItem(item.Name, item.Path, options => Comparer.Compare(
                Load(item, groups?.Value, options.Threads, cancellation),
                options with { Seed = Identity.Seed(options.Seed, item.Input.File, item.Group) }, null, cancellation));
        }
    }

    private static InputException Changed(string name) =>
        new($"{name}: the file changed while the batch was running. Run the command again, with --update.");

    private DataSet Load(
        BatchItem item, Dictionary<string, RowGroup>? groups, int? threads, CancellationToken cancellation)
    {
        DataSet? data;
        if (groups is null)
        {
            using Stream stream = Open(item.Input.File);
            data = DataReader.ReadStream(stream, item.Input.File, reading with { Threads = threads }, cancellation);
        }
        else
        {
            data = item.Group is not null && groups.TryGetValue(item.Group, out RowGroup? group) ? group.Read() : null;
        }
        if (data is null || data.Summary.Sha256 != item.Input.Sha256)
            throw Changed(item.Input.File);
        return data.Summary.SphereDimension == sphereDimension
            ? data
            : throw new InputException($"{item.Input.File}: these are directions on the sphere. "
                + "Give --longitude and --latitude, or --vector.");
    }

    private RowGroups ReadGroups(string name, CancellationToken cancellation)
    {
        // The series of a NetCDF file are read later, and must then be those that were hashed.
        DateTime written = File.GetLastWriteTimeUtc(files.PathOf(name));
        using var stream = new ReopeningStream(
            () => File.GetLastWriteTimeUtc(files.PathOf(name)) == written ? Open(name) : throw Changed(name));
        return new TableReader(name, reading with { Threads = ThreadsPerFile }, by, false, cancellation).Read(stream)
            .BuildGroups();
    }

    private BatchInput Survey(string name, EarlierGroups? earlier, CancellationToken cancellation)
    {
        (long? size, string? hash) = Measure(name, hashes: true);
        try
        {
            if (by is null || hash is null)
                return new BatchInput(name, size, hash, null);
            RowGroups read = ReadGroups(name, cancellation);
            var input =
                new BatchInput(name, size, hash, read.Groups.ConvertAll(group => group.Name)) { Empty = read.Empty };
            if (read.AreSeries || read.Columns.Length > 1)
                input = input with { Columns = read.Columns, Keys = read.Groups.ConvertAll(group => group.Keys) };

            // A fingerprint of each series would need a further reading of the whole grid.
            if (read.AreSeries)
                return input;
            List<DataGroup> groups = read.Groups.ConvertAll(group => group.ToDataGroup());
            input = input with
            {
                Prints = groups.ConvertAll(group => group.Data is { } data ? GroupFingerprint.Of(data) : null),
            };
            earlier?.CarryTo(input, groups, cancellation);
            return input;
        }
        catch (InputException)
        {
            // The file becomes one item, which meets the same fault and reports it.
            return new BatchInput(name, null, null, null);
        }
    }

    private (long? Size, string? Sha256) Measure(string name, bool hashes)
    {
        try
        {
            using Stream stream = Open(name);
            return (stream.Length, hashes ? Convert.ToHexStringLower(SHA256.HashData(stream)) : null);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return (null, null);
        }
    }

    // The causes are saved, so they name the file as the results do, and never by its path on this machine.
    private FileStream Open(string name)
    {
        FileStream stream;
        try
        {
            stream = new FileStream(files.PathOf(name), FileMode.Open, FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{name}: " + error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file.",
                UnauthorizedAccessException => "there is no permission to read the file.",
                _ => "the file could not be opened: "
                    + $"{error.Message.Replace(files.PathOf(name), name, StringComparison.Ordinal)}",
            }, error);
        }
        if (stream.CanSeek)
            return stream;
        stream.Dispose();
        throw new InputException($"{name}: this is a pipe, and a batch needs a file that it can read again.");
    }
}
