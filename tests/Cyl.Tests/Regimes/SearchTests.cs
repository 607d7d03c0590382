using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;

namespace Cyl.Tests.Regimes;

public class SearchTests
{
    private static readonly Distribution TwoWinds =
        Fixtures.At("WeiSSVM:mix2", 2, 0.5, 1, 1.2, 0.5, 3, 0.4, -2, 1.5, -0.3, 0.65);

    [Theory]
    [InlineData("GGSSVM")]
    [InlineData("WeiSSVM:mix3")]
    public void A_fit_to_more_rows_than_are_searched_is_the_same_in_any_order(string model)
    {
        Observations rows = TwoWinds.Simulate(9000, seed: 5);
        int[] order = [.. Enumerable.Range(0, rows.Count)];
        new Random(1).Shuffle(order);

        double asDrawn = Fixtures.ReportedFit(model, new Sample(rows)).LogLikelihood;
        double shuffled = Fixtures.ReportedFit(model, new Sample(rows.Take(order, null))).LogLikelihood;

        Assert.Equal(asDrawn, shuffled, 1e-6);
    }

    [Fact]
    public void A_small_component_far_out_in_a_tail_is_found()
    {
        Distribution truth = Fixtures.At(
            "WeiSSVM:mix3", 2, 0.5, 1, 1.2, 0.5, 3, 0.4, -2, 1.5, -0.3, 2, 500, 0, 0.3, 0, 0.6, 0.95);
        Observations rows = truth.Simulate(5000, seed: 2);

        double found = Fixtures.ReportedFit("WeiSSVM:mix3", new Sample(rows)).LogLikelihood;

        Assert.InRange(found - truth.LogDensities(rows).Sum(), 0, 25);
    }

    [Fact]
    public void A_rounded_mixture_that_is_narrow_beside_its_cells_is_no_worse_than_its_truth()
    {
        Distribution truth =
            Fixtures.At("WeiSSVM:mix2", 2.25, 0.739, -2.79, 2.35, -0.812, 2.23, 3.38, -2.63, 1.47, -0.568, 0.466);
        var steps = new Rounding(Math.PI / 18, 0.1);
        Sample cells = DataSet.Rounded(steps.Apply(truth.Simulate(16_604, seed: 8)), steps).Sample;

        double found = Fixtures.ReportedFit("WeiSSVM:mix2", cells).LogLikelihood;

        Assert.InRange(found - Problem.Of(truth.Model, cells).LogLikelihood(truth.Vector), 0, 20);
    }

    [Fact]
    public void An_interrupted_search_ranks_the_fits_that_had_ended()
    {
        var data = new DataSet(TwoWinds.Simulate(300, seed: 1));
        using var stop = new CancellationTokenSource();
        var progress = new StopAt("Fitting WeiSSVM:mix3", stop);
        var options = new ComparisonOptions { Models = ["WeiSSVM:mix1-3"], Threads = 1 };

        ComparisonResult partial = Fixtures.Comparer.Compare(data, options, progress, keepsPartial: true, stop.Token);
        ComparisonResult whole = Fixtures.Comparer.Compare(data, options);

        Assert.Equal("interrupted", partial.NoteDetails[0].Code);
        Assert.Equal("interrupted", partial.Row("WeiSSVM:mix3").CauseCode);
        Assert.Equal(whole.Row("WeiSSVM:mix2").LogLikelihood, partial.Best.LogLikelihood);
    }

    private sealed class StopAt(string stage, CancellationTokenSource stop) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value.Stage == stage)
                stop.Cancel();
        }
    }
}
