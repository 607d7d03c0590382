using Cyl.Host.Utilities;

namespace Cyl.Tests.Batches;

public sealed class FolderTests : JobFixture
{
    public FolderTests() => Files(6);

    [Fact]
    public void A_stopped_and_damaged_run_resumes_to_the_same_bytes()
    {
        Batch("whole").Run();
        using var stop = new CancellationTokenSource();
        var watcher = new Watcher(step => (step is { Stage: "Fitting", Done: 4 } ? stop : null)?.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Batch(options: Quick with { Comparison = Quick.Comparison with { Threads = 1 } }).Run(watcher, stop.Token));
        string[] saved = Directory.GetFiles(At("out/items"));
        Assert.Equal(4, saved.Length);
        Assert.Contains(
            "2 of 6 items are missing", Refusal(() => JobSummary.Merge(At("out"))), StringComparison.Ordinal);
        Assert.False(File.Exists(At("out/ranking.csv")));

        // What a power cut and a kill leave: an empty file, a cut one, one with a hole, and an unfinished one.
        File.WriteAllText(saved[0], "");
        File.WriteAllText(saved[1], File.ReadAllText(saved[1])[..^1]);
        File.WriteAllText(saved[2], new string('\0', 512) + File.ReadAllText(saved[2])[512..]);
        Scratch.Write("out/.cyl-work/left.tmp", "{");
        Assert.Equal(1, Batch().RunShard(new Shard(1, 1)).Reused);
        Batch().Run();
        Assert.Equal(Contents("whole"), Contents("out"));
    }

    [Fact]
    public void Shards_merge_to_the_same_bytes_or_are_named()
    {
        BatchOptions options = Quick with { Comparison = Quick.Comparison with { Bootstrap = 3 } };
        Batch("whole", options).Run();
        Assert.Equal(2, Batch(options: options).RunShard(new Shard(2, 4)).Items);
        Batch(options: options).RunShard(new Shard(3, 4));
        Assert.Contains(
            "shards 1/4 and 4/4 did not finish", Refusal(() => JobSummary.Merge(At("out"))), StringComparison.Ordinal);

        Batch(options: options).RunShard(new Shard(4, 4));
        Batch(options: options).RunShard(new Shard(1, 4));
        Directory.Delete(At("data"), recursive: true);
        JobSummary.Merge(At("out"));
        Assert.Equal(Contents("whole"), Contents("out"));
    }

    [Fact]
    public void Several_runs_at_once_leave_the_same_bytes()
    {
        Batch("whole").Run();
        Workers.For(5, 5, turn => _ = turn < 3 ? Batch().Run() : (object)Batch().RunShard(new Shard(1, 2)),
            CancellationToken.None);
        JobSummary.Merge(At("out"));
        Assert.Equal(Contents("whole"), Contents("out"));
    }

    [Fact]
    public void Other_options_models_plugins_and_versions_are_refused()
    {
        Batch().Run();
        SortedDictionary<string, string> before = Contents("out");
        string With(BatchOptions options) => Refusal(() => Batch(options: options, update: true).Run());
        Assert.Contains("seed was 1 and is now 7", With(Quick with { Comparison = Quick.Comparison with { Seed = 7 } }),
            StringComparison.Ordinal);
        Assert.Contains(
            "calm was not given", With(Quick with { Reading = new() { Calm = 0.1 } }), StringComparison.Ordinal);
        Assert.Contains("by was not given", With(Quick with { By = "1" }), StringComparison.Ordinal);
        Assert.Contains("other models", With(new BatchOptions()), StringComparison.Ordinal);
        Assert.Equal(before, Contents("out"));

        string Edited(string from, string to)
        {
            Scratch.Write("out/cyl-run.jsonl", before["cyl-run.jsonl"].Replace(from, to, StringComparison.Ordinal));
            return With(Quick);
        }
        Assert.Contains(
            "plugin for JohnsonWehrly", Edited("\"plugin\":\"", "\"plugin\":\"0"), StringComparison.Ordinal);
        Assert.Contains("made by Cyl 9", Edited("\"cylVersion\":\"", "\"cylVersion\":\"9"), StringComparison.Ordinal);
        Assert.Contains(
            "Update Cyl", Edited("\"formatVersion\":1,\"kind\":\"batch\"", "\"formatVersion\":2,\"kind\":7.5"),
            StringComparison.Ordinal);
        Assert.Contains("line 8: the record is damaged", Edited("{\"end\":true}\n", ""), StringComparison.Ordinal);
    }

    [Fact]
    public void Other_inputs_need_consent_and_then_only_they_are_fitted()
    {
        Batch().Run();
        SortedDictionary<string, string> before = Contents("out");
        File.Delete(At("data/f1.csv"));
        File.WriteAllText(At("data/f2.csv"), File.ReadAllText(At("data/f2.csv")).Replace('3', '4'));
        Data("data/f7.csv", 7);
        string refusal = Refusal(() => Batch().Run());
        Assert.All(["f1.csv is no longer named", "f2.csv has changed", "f7.csv is new"],
            part => Assert.Contains(part, refusal, StringComparison.Ordinal));
        Assert.Equal(before, Contents("out"));

        Assert.Equal(4, Batch(update: true).RunShard(new Shard(1, 1)).Reused);
        Assert.False(File.Exists(At("out/ranking.csv")));
        Batch().Run();
        Batch("fresh").Run();
        Assert.Subset(Contents("out").ToHashSet(), Contents("fresh").ToHashSet());
    }

    [Fact]
    public void A_file_that_changes_during_the_run_is_not_mixed_in()
    {
        var watcher = new Watcher(step => _ = step is { Stage: "Fitting", Done: 0 } ? Data("data/f3.csv", 33) : null);
        Assert.Contains("changed while", Batch().Run(watcher).Failures.Single().Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void A_folder_of_other_files_is_left_alone()
    {
        Scratch.Write("out/ranking.csv", "mine");
        Assert.Contains("holds other files", Refusal(() => Batch().Run()), StringComparison.Ordinal);
        Assert.Contains("no batch or study", Refusal(() => JobSummary.Merge(At("out"))), StringComparison.Ordinal);
        Assert.Equal([new("ranking.csv", "mine")], Contents("out"));
    }

    [Fact]
    public void A_file_that_was_out_of_reach_is_tried_again()
    {
        Batch Named(string folder) =>
            new(Fixtures.Comparer, [At("data/f1.csv"), At("data/late.csv")], At(folder), Quick);
        Assert.Equal(1, Named("out").Run().Failed);
        Data("data/late.csv", 9);
        Assert.Equal(0, Named("out").Run().Failed);
        Named("whole").Run();
        Assert.Equal(Contents("whole"), Contents("out"));
    }

    [Fact]
    public void A_fit_that_ran_out_of_time_is_tried_again()
    {
        using var gate = new ManualResetEventSlim();
        var comparer = new ModelComparer(Fixtures.Catalog.With(new Gated(gate)));
        BatchSummary Run(string folder, double seconds) => new Batch(
            comparer, [At("data/f1.csv")], At(folder),
            new() { Comparison = new() { Models = ["Gated"], Timeout = TimeSpan.FromSeconds(seconds) } }).Run();
        Assert.Contains(Run("out", 0.05).Notes, note => note.Contains("ran out of time", StringComparison.Ordinal));
        gate.Set();
        Assert.Equal(1, Run("out", 100).Models.Single().Wins);
        Run("whole", 100);
        Assert.Equal(Contents("whole"), Contents("out"));
    }

    private static string Refusal(Func<object> call) => Assert.Throws<InputException>(call).Message;

    private sealed class Gated(ManualResetEventSlim gate) : ICylindricalModel
    {
        private readonly ICylindricalModel inner = (ICylindricalModel)Fixtures.Catalog.Find("JohnsonWehrly").Plugin;

        public string Name => "Gated";

        public Support Support => inner.Support;

        public IReadOnlyList<Parameter> Parameters => inner.Parameters;

        public IReadOnlyList<Submodel> Submodels => [];

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters)
        {
            gate.Wait();
            return inner.At(parameters);
        }
    }
}
