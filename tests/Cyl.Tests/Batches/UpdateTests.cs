namespace Cyl.Tests.Batches;

public sealed class UpdateTests : JobFixture
{
    private const string Header = "site,angle_rad,value\n";

    private static readonly BatchOptions BySite = Quick with { By = "site" };

    [Fact]
    public void Only_the_groups_that_changed_are_fitted_again_and_the_bytes_are_those_of_a_fresh_run()
    {
        // The wild value's note names its line, which moves. The gap in d changes no point, only their order in time.
        string same = Rows(2, "b,") + "b,1,0\nb,2,5000\n" + Rows(3, "c,");
        Scratch.Write("data/all.csv", Header + Rows(1, "a,") + same + Rows(4, "d,") + "d,1,\nd,1,1\n");
        Batch(options: BySite).Run();
        Scratch.Write("data/all.csv",
            Header + Rows(1, "a,") + "a,1,1\n" + same + "d,1,\n" + Rows(4, "d,") + "d,1,1\n" + Rows(5, "e,"));

        ShardSummary update = Batch(options: BySite, update: true).RunShard(new Shard(1, 1));
        Assert.Equal((5, 2), (update.Items, update.Reused));
        Batch(options: BySite).Run();
        Batch("fresh", BySite).Run();
        Assert.Subset(Contents("out").ToHashSet(), Contents("fresh").ToHashSet());
    }

    [Fact]
    public void Saved_items_are_looked_for_with_progress_and_a_new_folder_is_not_searched()
    {
        Files(3);
        List<WorkProgress> steps = [];
        var watcher = new Watcher(step =>
        {
            lock (steps)
                steps.AddRange(step.Stage == "Looking for saved items" ? [step] : []);
        });
        Batch().RunShard(new Shard(1, 2), watcher);
        Assert.Empty(steps);
        Assert.Equal(2, Batch().RunShard(new Shard(1, 1), watcher).Reused);
        Assert.Equal([(1, 3), (2, 3), (3, 3)], steps.Select(step => ((int)step.Done, (int)step.Total)));
    }
}
