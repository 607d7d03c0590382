using System.CommandLine;
using System.CommandLine.Parsing;
using System.Reflection;
using Cyl.Cli.Commands;
using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Batches;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Flags;

/// <summary>
/// The flags that say where a batch or a study is saved, and whether it runs here, in part, or on a cluster.
/// </summary>
internal sealed class JobFlags
{
    public const string Sbatch = "--sbatch";

    private readonly Option<string> folder =
        Flag.Single("--out", "DIR", "The folder of the results. The same command resumes in it.");
    private readonly Option<bool> update =
        Flag.Switch("--update", "Accept changed inputs, and reuse the results that still hold.");
    private readonly Option<string> shard =
        Flag.Single("--shard", "I/N", "Do share I of N only; 'cyl merge' then sums them up.");
    private readonly Option<string> slurm = Flag.Single("--slurm", "N", "Submit N shards and their merge to Slurm.");
    private readonly Option<string[]> sbatch =
        Flag.Repeatable(Sbatch, "OPTION", "With --slurm: an option for sbatch, as in --sbatch=--time=30.");
    private readonly Option<bool> printScript =
        Flag.Switch("--print-script", "With --slurm: print the script, and submit nothing.");
    private readonly SummaryFlags summary = new();

    public void AddTo(CylCommand command)
    {
        command.AddGroup(Help.Output, folder, update);
        summary.AddTo(command);
        command.AddGroup("On a cluster", shard, slurm, sbatch, printScript);
    }

    public string Folder(ParseResult parsed) => parsed.GetValue(folder)
        ?? throw new InputException("--out DIR is missing: it names the folder of the results.");

    public bool Update(ParseResult parsed) => parsed.GetValue(update);

    public bool IsInParts(ParseResult parsed) => (parsed.GetValue(shard) ?? parsed.GetValue(slurm)) is not null;

    /// <summary>
    /// Runs or submits the job, and returns the exit code. <paramref name="inputs"/> are the files that no output may
    /// replace.
    /// </summary>
    public int Run(ParseResult parsed, Terminal terminal, ComparisonJob job, int? threads, IEnumerable<string> inputs)
    {
        (Shard? share, int? tasks) =
            (parsed.GetValue(shard) is { } text ? Shard.Parse(text) : null, parsed.Count(slurm));
        string? report = summary.Report(parsed, job.Folder, inputs);
        if (share is not null && tasks is not null)
            throw new InputException("--slurm runs every shard, so it cannot go with --shard.");
        if (share is not null && report is not null)
            throw new InputException("A shard makes no summary, so give --report to 'cyl merge'.");
        if (tasks is null && (parsed.GetValue(printScript) || parsed.GetResult(sbatch) is not null))
            throw new InputException("--sbatch and --print-script go with --slurm N.");
        foreach (string warning in job.Warnings)
            terminal.Warn(warning);
        if (tasks is int count)
            return Submit(parsed, terminal, job, count, threads, report);
        if (share is null)
            return SummaryFlags.Show(terminal, job.Folder, report,
                Resumable(terminal, progress => job.Run(progress, terminal.Cancellation)));

        ShardSummary done = Resumable(terminal, progress => job.RunShard(share, progress, terminal.Cancellation));
        terminal.Out.Write(TerminalFormat.Wrap($"Shard {share} is finished: {Text.Count(done.Items, "item")}, " +
            $"{Numbers.Count(done.Reused)} from an earlier run, {Numbers.Count(done.Failed)} failed."));
        foreach (ItemFailure failure in done.Failures)
            terminal.Fail(JobBlocks.Line(failure));
        return done.Failed == 0 ? Exit.Done : Exit.Failed;
    }

    private static T Resumable<T>(Terminal terminal, Func<IProgress<WorkProgress>, T> work)
    {
        try
        {
            using ProgressBar progress = terminal.Progress();
            return work(progress);
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("What was finished is saved. The same command goes on from there.");
            throw;
        }
    }

    private static SlurmJobs Queue(SlurmSubmission submission, Terminal terminal)
    {
        try
        {
            return submission.Submit(terminal.Cancellation);
        }
        catch (OperationCanceledException stop)
        {
            terminal.Warn(stop.Message);
            throw;
        }
    }

    private static string[] Tool() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Assembly.GetExecutingAssembly().Location]
        : [Environment.ProcessPath!];

    // "-p short" is two words to sbatch, and "--comment=two words" is one.
    private static string[] SplitOption(string option) =>
        option.Trim().Split(' ', 2, StringSplitOptions.TrimEntries) switch
        {
            [string first, ['-', ..] rest] => [first, .. SplitOption(rest)],
            [string name, string rest] when !name.Contains('=', StringComparison.Ordinal) && name.StartsWith('-') =>
                SplitOption(name.Length == 2 ? name + rest : $"{name}={rest}"),
            _ => [option.Trim()],
        };

    private int Submit(
        ParseResult parsed, Terminal terminal, ComparisonJob job, int tasks, int? threads, string? report)
    {
        var submission = new SlurmSubmission
        {
            Folder = job.Folder,
            Shards = tasks,
            Threads = threads,
            ShardCommand = [.. Tool(), .. TaskArguments(parsed)],
            MergeCommand =
            [
                .. Tool(), "merge", Path.GetFullPath(job.Folder),
                .. report is null ? [] : new[] { $"--report={report}" },
            ],
            SbatchOptions = [.. (parsed.GetValue(sbatch) ?? []).SelectMany(SplitOption)],
        };
        string script = submission.ToScript();
        if (parsed.GetValue(printScript))
        {
            terminal.Out.Write(script);
            return Exit.Done;
        }

        long items = Resumable(terminal, progress => job.Prepare(tasks, progress, terminal.Cancellation));
        if (items < tasks)
            terminal.Warn(
                $"There are more tasks than the {Text.Count(items, "item")}, so some will have nothing to do.");
        SlurmJobs jobs = Queue(submission, terminal);
        if (jobs.Warnings != "")
            terminal.Warn(jobs.Warnings);
        terminal.Out.WriteLine($"Submitted job array {jobs.Array} ({Text.Count(items, "item")} in "
            + $"{Text.Count(tasks, "task")}) and merge {jobs.Merge}.");
        terminal.Out.WriteLine($"The summary will be in {Text.Printable(submission.MergeLog(jobs))}.");
        return jobs.ExitCode == 0 ? Exit.Done : Exit.Failed;
    }

    // This call again, without what only the submission uses. The script adds --shard and --threads.
    private IEnumerable<string> TaskArguments(ParseResult parsed)
    {
        yield return parsed.CommandResult.Command.Name;
        foreach (Token token in parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens))
            yield return token.Value.StartsWith('-') ? $"./{token.Value}" : token.Value;
        string[] leftOut = [slurm.Name, sbatch.Name, printScript.Name, "--report", "--threads"];
        foreach (OptionResult flag in parsed.CommandResult.Children.OfType<OptionResult>()
            .Where(flag => !flag.Implicit && !leftOut.Contains(flag.Option.Name)))
        {
            string name = flag.Option.Name;
            foreach (string word in flag.Tokens
                .SelectMany(token => (string[])(token.Value == "" ? [name, ""] : [$"{name}={token.Value}"]))
                .DefaultIfEmpty(name))
                yield return word;
        }
    }
}
