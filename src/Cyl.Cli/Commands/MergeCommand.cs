using System.CommandLine;
using Cyl.Cli.Flags;
using Cyl.Host;

namespace Cyl.Cli.Commands;

internal sealed class MergeCommand : CylCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder of a batch or a study." };
    private readonly Option<string> threads =
        Flag.Single("--threads", "N", "The most threads to use. It changes no result.");
    private readonly SummaryFlags summary = new();

    public MergeCommand() : base(
        "merge", "Sum up the shards of a batch or a study, or name the missing ones.", "cyl merge results",
        "cyl merge results --report results.html")
    {
        Arguments.Add(folder);
        summary.AddTo(this);
        AddGroup(Help.Running, threads);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(folder);
        string? report = summary.Report(parsed, path, []);
        JobSummary merged;
        using (ProgressBar progress = terminal.Progress())
            merged = JobSummary.Merge(path, parsed.Count(threads), progress, terminal.Cancellation);
        return SummaryFlags.Show(terminal, path, report, merged);
    }
}
