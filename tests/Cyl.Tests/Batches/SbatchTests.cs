using Cyl.Host.Batches.Running;

namespace Cyl.Tests.Batches;

/// <summary>The submission against a shell function that stands in for sbatch.</summary>
public sealed class SbatchTests : JobFixture
{
    [Theory]
    [InlineData("--quiet")]
    [InlineData("--qui")]
    [InlineData("-HQ")]
    public void A_quiet_sbatch_still_gives_its_ids(string option)
    {
        if (OperatingSystem.IsWindows())
            return;
        SlurmJobs jobs = Submit(
            """case "$*" in *--qui*|*\ -Q*|*-HQ*) ;; *afterany:7*) echo 8 ;; *) printf 'Welcome\n7\n' ;; esac""",
            option);
        Assert.Equal(("7", "8"), (jobs.Array, jobs.Merge));
    }

    [Fact]
    public void A_submission_without_an_id_is_not_denied()
    {
        if (!OperatingSystem.IsWindows())
            Assert.Contains("gave no id", Assert.Throws<InputException>(() => Submit("true", "--hold")).Message,
                StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stop_names_the_jobs_that_stay_queued()
    {
        if (OperatingSystem.IsWindows())
            return;
        using var stop = new CancellationTokenSource();
        string sbatch =
            $"""case "$*" in *afterany*) echo '8;b'; touch '{At("waiting")}'; sleep 60 ;; *) echo '7;b' ;; esac""";
        Task submission = Task.Run(() => Submit(sbatch, "--wait", stop.Token));
        SpinWait.SpinUntil(() => File.Exists(At("waiting")), TimeSpan.FromSeconds(60));
        await stop.CancelAsync();
        var stopped = await Assert.ThrowsAsync<OperationCanceledException>(() => submission);
        Assert.EndsWith("scancel --clusters=b 7 8", stopped.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("logs/cyl-merge-8.txt", "--output=logs/%x-%j.txt")]
    [InlineData("work/mine_0008%.out", "--out=other", "-o%x_%4j%%.out", "-Jmine", "--chdir=work")]
    public void The_log_that_is_named_is_the_users_own(string log, params string[] options) =>
        Assert.Equal(log, Submission(options).MergeLog(new SlurmJobs("7", "8", 0, "")).Replace('\\', '/'));

    private SlurmSubmission Submission(params string[] options) => new()
    {
        Folder = At("out"),
        Shards = 2,
        ShardCommand = ["true"],
        MergeCommand = ["true"],
        SbatchOptions = options,
    };

    private SlurmJobs Submit(string sbatch, string option, CancellationToken cancellation = default) =>
        SbatchRun.Submit($"sbatch() {{ {sbatch}; }}\n{Submission(option).ToScript()}", cancellation);
}
