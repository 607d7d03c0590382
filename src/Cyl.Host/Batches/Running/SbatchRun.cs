using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Running;

/// <summary>
/// Runs the script of a <see cref="SlurmSubmission"/>, and says truly what is in the queue, however the script ends.
/// </summary>
internal static class SbatchRun
{
    private const int NotFound = 127, Interrupted = 130, Terminated = 143;

    // Time for an sbatch that is under way to give its id, or for a signal that ended the shell to reach this process
    // too.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    public static SlurmJobs Submit(string script, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
            throw new OperationCanceledException("Nothing was submitted.", cancellation);
        using Process shell = StartShell();
        List<Job> jobs = [];
        shell.OutputDataReceived += (_, line) => Collect(line.Data, jobs);
        shell.BeginOutputReadLine();
        Task<string> errors = shell.StandardError.ReadToEndAsync(CancellationToken.None);

        // In braces the shell reads all of it before it runs any, so a failure cannot break the pipe.
        shell.StandardInput.Write($"{{\n{script}}}\n");
        shell.StandardInput.Close();
        if (!Ends(shell, cancellation))
        {
            lock (jobs)
                throw new OperationCanceledException(LeftQueued(jobs), cancellation);
        }

        string said = errors.Result.Trim();
        return jobs switch
        {
            [Job array, Job merge] => new SlurmJobs(array.Id, merge.Id, shell.ExitCode, said),
            [Job array] => throw new InputException($"The job array {array.Id} was submitted, but sbatch refused its "
                + $"merge. Run 'cyl merge' when the array ends.\n{said}"),
            _ => throw new InputException(shell.ExitCode switch
            {
                NotFound => "--slurm needs Slurm's sbatch, and it was not found. Run this on the cluster's login node, "
                    + "or add --print-script.",
                0 => "sbatch took the job array but gave no id, so no merge was submitted. "
                    + $"'squeue --me' shows if it is queued.\n{said}",
                _ => $"sbatch did not submit the job array:\n{said}",
            }),
        };
    }

    private static Process StartShell()
    {
        try
        {
            return Process.Start(new ProcessStartInfo("/bin/sh")
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(false),
            })!;
        }
        catch (Win32Exception error)
        {
            throw new InputException($"--slurm needs /bin/sh and Slurm's sbatch: {error.Message}", error);
        }
    }

    // False if the caller stopped it.
    private static bool Ends(Process shell, CancellationToken cancellation)
    {
        Task ended = shell.WaitForExitAsync(CancellationToken.None);
        try
        {
            ended.Wait(cancellation);
            return shell.ExitCode is not (Interrupted or Terminated) || !cancellation.WaitHandle.WaitOne(Grace);
        }
        catch (OperationCanceledException)
        {
            if (!ended.Wait(Grace, CancellationToken.None))
                shell.Kill(entireProcessTree: true);
            ended.Wait(Grace, CancellationToken.None);
            return false;
        }
    }

    private static void Collect(string? line, List<Job> jobs)
    {
        if (line?.Trim().Split(';') is not [[_, ..] id, .. var rest] || !id.All(char.IsAsciiDigit))
            return;
        lock (jobs)
            jobs.Add(new Job(id, rest.FirstOrDefault()));
    }

    private static string LeftQueued(List<Job> jobs)
    {
        const string Look = "'squeue --me' shows whether Slurm took";
        if (jobs.Count == 0)
            return $"No job is known to be queued. {Look} the array all the same.";
        string cluster = jobs[0].Cluster is { } name ? $"--clusters={Shell.Quote(name)} " : "";
        string cancel = $"To cancel: scancel {cluster}{string.Join(' ', jobs.Select(job => job.Id))}";
        return jobs.Count == 1
            ? $"The job array {jobs[0].Id} stays in the queue. {Look} its merge; if not, run 'cyl merge' when the "
                + $"array ends.\n{cancel}"
            : $"The job array {jobs[0].Id} and its merge {jobs[1].Id} stay in the queue.\n{cancel}";
    }

    private sealed record Job(string Id, string? Cluster);
}
