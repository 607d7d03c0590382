using System.Globalization;
using System.Text.Json;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>
/// The folder of a batch or a study: its record of what is to be done, its lock, and its unfinished files.
/// </summary>
internal sealed class RunFolder
{
    public const string RecordName = "cyl-run.jsonl", LogsName = "slurm-logs";

    private const string LockName = ".cyl-lock", WorkName = ".cyl-work", LastLine = "{\"end\":true}";

    // Whatever is made from the items, and so goes stale with them.
    private static readonly string[] SummaryNames =
    [
        "ranking.csv", "summary.csv", "items.csv", "notes.csv", "estimates.csv", "regimes.csv", "tests.csv",
        "effects.csv",
        "selection.csv", "fits.csv", "failures.csv", "tables.tex", "report.html",
    ];

    public RunFolder(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException("The results need a folder, and its name is empty.");
        (Name, FullPath) = (path, Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
    }

    public static JsonSerializerOptions OneLine { get; } =
        new(Json.Options) { WriteIndented = false, RespectRequiredConstructorParameters = true };

    /// <summary>The folder as the user named it.</summary>
    public string Name { get; }

    public string FullPath { get; }

    public bool HasRecord => File.Exists(PathOf(RecordName));

    /// <summary>The N of the last shard I/N to run since the folder was complete; null if there was none.</summary>
    public int? ShardCount => File.Exists(ShardsPath)
        && int.TryParse(File.ReadAllText(ShardsPath), CultureInfo.InvariantCulture, out int count) && count > 0
        ? count
        : null;

    private string ShardsPath => Path.Combine(FullPath, WorkName, "shards");

    /// <summary>
    /// A text that stands for a header. It goes into every item's file name, so results of other settings are never
    /// found.
    /// </summary>
    public static string KeyOf(RunHeader header) => Identity.FileName("", JsonSerializer.Serialize(header, OneLine));

    public string PathOf(string name) => Path.Combine(FullPath, name);

    public void RecordShardCount(int count) => Write(ShardsPath, count.ToString(CultureInfo.InvariantCulture));

    /// <exception cref="InputException">The folder holds something that Cyl did not put there.</exception>
    public void RequireOursOrEmpty()
    {
        if (File.Exists(FullPath))
            throw new InputException($"{Name}: this is a file, and --out takes a folder.");
        static bool IsForeign(string? name) => !name!.StartsWith(".cyl-", StringComparison.Ordinal)
            && name is not (LogsName or ".DS_Store" or "lost+found");
        IEnumerable<string> entries = Directory.Exists(FullPath) ? Directory.EnumerateFileSystemEntries(FullPath) : [];
        string? stranger = entries.Select(Path.GetFileName).FirstOrDefault(IsForeign);

        // Asked last, because another process may be starting the same job.
        if (stranger is not null && !HasRecord)
            throw new InputException(
                $"{Name}: this folder holds other files, such as '{stranger}'. Give --out a new or empty folder.");
    }

    /// <summary>
    /// Waits for the folder's lock, which ends with its process. Where a file system has no locks, whole-file writes
    /// still keep it sound.
    /// </summary>
    public IDisposable Lock(IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        Directory.CreateDirectory(FullPath);
        while (true)
        {
            try
            {
                return new FileStream(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            // EWOULDBLOCK on Linux and on macOS, and the sharing violation of Windows.
            catch (IOException error) when (error.HResult is 11 or 35 or unchecked((int)0x80070020))
            {
                progress?.Report(new WorkProgress("Waiting for another cyl in this folder", 0, 1));
                cancellation.WaitHandle.WaitOne(25);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    /// <exception cref="InputException">There is no record, or it is damaged or has a newer format.</exception>
    public RunHeader ReadHeader()
    {
        if (!HasRecord)
        {
            throw new InputException(Directory.Exists(FullPath)
                ? $"{Name}: no batch or study was started in this folder: it has no {RecordName}."
                : $"{Name}: there is no such folder.");
        }
        string line = File.ReadLines(PathOf(RecordName)).FirstOrDefault() ?? "";
        int format = Parse<Versioned>(line, 1).FormatVersion;
        return format <= RunHeader.CurrentFormat
            ? Parse<RunHeader>(line, 1)
            : throw new InputException(Text.Invariant($"{Name}: its format version is {format}, and this Cyl reads up ")
                + Text.Invariant($"to version {RunHeader.CurrentFormat}. Update Cyl."));
    }

    /// <summary>The key of the header as it was written, whichever version wrote it.</summary>
    public string ReadKey() => Identity.FileName("", File.ReadLines(PathOf(RecordName)).FirstOrDefault());

    /// <summary>The lines after the header, read as they are needed.</summary>
    public IEnumerable<T> ReadEntries<T>()
    {
        int number = 1;
        foreach (string line in File.ReadLines(PathOf(RecordName)).Skip(1))
        {
            if (line == LastLine)
                yield break;
            yield return Parse<T>(line, ++number);
        }
        throw Damaged(number + 1, null);
    }

    public void WriteRecord(RunHeader header, IEnumerable<object> entries)
    {
        using PendingFile file = Begin(RecordName);
        foreach (object line in entries.Prepend(header))
            file.Writer.WriteLine(JsonSerializer.Serialize(line, OneLine));
        file.Writer.WriteLine(LastLine);
        DeleteSummary();
        file.Commit(durable: true);
    }

    public PendingFile Begin(string name) => new(PathOf(WorkName), PathOf(name));

    public void Write(string name, string text)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                using PendingFile file = Begin(name);
                file.Writer.Write(text);
                file.Commit(durable: false);
                return;
            }
            catch (IOException) when (attempt < 5)
            {
                // Another process that finished the job may have just swept the unfinished files away.
            }
        }
    }

    public void DeleteSummary()
    {
        foreach (string name in SummaryNames)
            File.Delete(PathOf(name));
    }

    /// <summary>Removes what interrupted runs left behind.</summary>
    public void Sweep()
    {
        try
        {
            Directory.Delete(PathOf(WorkName), recursive: true);
        }
        catch (IOException)
        {
            // It is gone already, or another process is writing there and will sweep in its turn.
        }
    }

    /// <summary>Runs work on the folder, and words a failure of the disk.</summary>
    public T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The name of an unfinished file would tell the user nothing.
            string cause = error.Message.Split($" : '{PathOf(WorkName)}")[0].TrimEnd('.');
            throw new InputException(
                $"{Name}: the folder cannot be used: {cause}. What was finished is kept, and the same command goes on "
                    + "from there.",
                error);
        }
    }

    private T Parse<T>(string line, int number)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line, OneLine) ?? throw Damaged(number, null);
        }
        catch (JsonException error)
        {
            throw Damaged(number, error);
        }
    }

    private InputException Damaged(int line, Exception? cause) => new(
        Text.Invariant($"{Path.Combine(Name, RecordName)}, line {line}: the record is damaged. ")
            + "Restore it, or give --out a new folder.",
        cause);

    private sealed record Versioned(int FormatVersion);
}
