using System.Diagnostics;

namespace Cyl.Tests.Batches;

public sealed class SlurmScriptTests : JobFixture
{
    [Fact]
    public void Every_word_reaches_sbatch_and_the_task_as_it_was_given()
    {
        if (OperatingSystem.IsWindows())
            return;
        string[] words = ["two words", "it's", "$(echo no)", "`echo no`", "*", "a\nEND\necho no", "", "\\"];
        string[] echo = ["printf", "%s\\0", .. words];
        string script = new SlurmSubmission
        {
            Folder = At("100% out"),
            Shards = 3,
            ShardCommand = echo,
            MergeCommand = echo,
            SbatchOptions = ["--comment=it's $HOME", "--array=2", "--wait"],
        }.ToScript();

        // This sbatch notes its options, and runs the job's script on the spot.
        Scratch.Write("run.sh", $$"""
            export SLURM_ARRAY_TASK_ID=2 SLURM_CPUS_PER_TASK=4
            sbatch() { printf '%s\n' "$@" >>'{{At("options")}}'; sh >>'{{At("words")}}'; echo '41;cluster'; }
            {{script}}
            """);
        using Process shell =
            Process.Start(new ProcessStartInfo("/bin/sh", [At("run.sh")]) { RedirectStandardOutput = true })!;
        Assert.Equal("41;cluster\n41;cluster\n", shell.StandardOutput.ReadToEnd());
        Assert.Equal([.. words, "--shard", "2/3", "--threads", "4", .. words, "--threads", "4", ""],
            File.ReadAllText(At("words")).Split('\0'));
        Assert.Equal(
            [
                "--parsable", "--job-name=cyl", "--array=1-3", $"--output={At("100%% out")}/slurm-logs/%A_%a.log",
                "--comment=it's $HOME",
                "--array=2",
                "--parsable", "--job-name=cyl-merge", $"--output={At("100%% out")}/slurm-logs/%j_merge.log",
                "--comment=it's $HOME", "--wait",
                "--dependency=afterany:41", "--clusters=cluster",
            ],
            File.ReadAllLines(At("options")));
    }

    [Fact]
    public void The_printed_script_repeats_the_call_and_nothing_is_written()
    {
        (int exit, string script, _) = Fixtures.RunCyl("batch", Fixtures.Periwinkles, "--out", At("out"), "--missing",
            "-99", "--missing", "9", "--profile", "--threads", "2", "--report", "r.html", "--slurm", "4",
            "--sbatch=-p short --time 30", "--sbatch=--comment=two words", "--print-script");
        Assert.Equal((0, false), (exit, Directory.Exists(At("out"))));
        Assert.Contains(" --missing=-99 --missing=9 --profile --shard \"$SLURM_ARRAY_TASK_ID/4\" --threads 2\n", script,
            StringComparison.Ordinal);
        Assert.Contains(
            " --cpus-per-task=2 -pshort --time=30 '--comment=two words' ", script, StringComparison.Ordinal);
        Assert.Contains(" --report=r.html --threads 2\n", script, StringComparison.Ordinal);
    }
}
