using Cyl.Host.Batches.Running;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// A job array with one task for each shard, and a merge that waits for it, as calls of Slurm's <c>sbatch</c>.
/// </summary>
public sealed record SlurmSubmission
{
    private const string MergeName = "cyl-merge";

    /// <summary>The job's folder. The logs go into it.</summary>
    public required string Folder { get; init; }

    /// <summary>The number of tasks.</summary>
    public required int Shards { get; init; }

    /// <summary>
    /// The program and first arguments of a task. <c>--shard I/N</c> and <c>--threads N</c> follow them.
    /// </summary>
    public required IReadOnlyList<string> ShardCommand { get; init; }

    /// <summary>The program and first arguments of the merge. <c>--threads N</c> follows them.</summary>
    public required IReadOnlyList<string> MergeCommand { get; init; }

    /// <summary>
    /// The threads of a task, which are also asked of Slurm; null to use the processors that Slurm gives.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>
    /// The user's options, one word each, such as --time=30. Both jobs get them, but --array is the array's and --wait
    /// the merge's. --quiet is left out, since it would hide the jobs' ids.
    /// </summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <summary>
    /// The shell script that submits both jobs from the current directory, and prints the id of each.
    /// </summary>
    /// <exception cref="InputException">An option cannot be passed on.</exception>
    public string ToScript()
    {
        if (SbatchOptions.FirstOrDefault(word => !word.StartsWith('-') || word is "-" or "--"
            || word.StartsWith("--wrap", StringComparison.Ordinal)) is { } bad)
            throw new InputException("--sbatch takes an option of sbatch with its value, such as --sbatch=--time=30, "
                + $"and cannot pass on '{bad}'.");
        string logs = new RunFolder(Folder).PathOf(RunFolder.LogsName);
        if (logs.Contains('\\', StringComparison.Ordinal))
            throw new InputException($"{Folder}: Slurm cannot write logs to a path with a backslash.");

        string Log(string name) => $"--output={logs.Replace("%", "%%", StringComparison.Ordinal)}/{name}.log";
        string threads = Threads is null
            ? "\"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\""
            : Text.Invariant($"{Threads}");
        string[] cpus = Threads is null ? [] : [$"--cpus-per-task={threads}"];
        var own = new SbatchWords(SbatchOptions);
        string[] array =
            ["--job-name=cyl", Text.Invariant($"--array=1-{Shards}"), Log("%A_%a"), .. cpus, .. own.ForArray];
        string[] merge = [$"--job-name={MergeName}", Log("%j_merge"), .. cpus, .. own.ForMerge];
        string shardLine =
            Text.Invariant($"{Words(ShardCommand)} --shard \"$SLURM_ARRAY_TASK_ID/{Shards}\" --threads {threads}");
        string mergeLine = $"{Words(MergeCommand)} --threads {threads}";

        // The merge runs after any end of the array, so that it can name the shards that did not finish.
        return $$"""
            #!/bin/sh
            set -e
            cd {{Shell.Quote(Environment.CurrentDirectory)}}
            mkdir -p {{Shell.Quote(logs)}}

            {{Function("submit_shards", Words(array), shardLine)}}

            {{Function("submit_merge", Words(merge) + " --dependency=\"afterany:$1\" ${2:+\"$2\"}", mergeLine)}}

            # sbatch answers ID or ID;CLUSTER, and a job can wait only for one on its own cluster.
            answer=$(submit_shards)
            array=$(printf '%s\n' "$answer" | grep -E '^[0-9]+(;.*)?$' | tail -n 1)
            echo "${array:-$answer}"
            case $array in
              *\;*) submit_merge "${array%%;*}" "--clusters=${array#*;}" ;;
              ?*) submit_merge "$array" ;;
            esac

            """;
    }

    /// <summary>
    /// Runs <see cref="ToScript"/>. Call <see cref="ComparisonJob.Prepare"/> first, so that a mistake shows now and not
    /// in the queue.
    /// </summary>
    /// <exception cref="InputException">There is no <c>sbatch</c>, or it refused.</exception>
    /// <exception cref="OperationCanceledException">
    /// It was stopped. The message names the jobs that stay in the queue.
    /// </exception>
    public SlurmJobs Submit(CancellationToken cancellation = default) => SbatchRun.Submit(ToScript(), cancellation);

    /// <summary>The file that the merge prints the summary to.</summary>
    internal string MergeLog(SlurmJobs jobs) => new SbatchWords(SbatchOptions).LogOf(jobs.Merge, MergeName)
        ?? Path.Combine(Folder, RunFolder.LogsName, $"{jobs.Merge}_merge.log");

    private static string Function(string name, string options, string command)
    {
        string body = $"#!/bin/sh\ncd {Shell.Quote(Environment.CurrentDirectory)} || exit 2\nexec {command}";
        string end = "END";
        while (body.Contains($"\n{end}\n", StringComparison.Ordinal))
            end += "_";
        return $"{name}() {{\n  sbatch --parsable {options} <<'{end}'\n{body}\n{end}\n}}";
    }

    private static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Shell.Quote));
}

/// <summary>What Slurm accepted.</summary>
/// <param name="Array">The id of the job array.</param>
/// <param name="Merge">The id of the merge.</param>
/// <param name="ExitCode">That of the last <c>sbatch</c>: with --wait, the merge's own.</param>
/// <param name="Warnings">What <c>sbatch</c> wrote to standard error.</param>
public sealed record SlurmJobs(string Array, string Merge, int ExitCode, string Warnings);
