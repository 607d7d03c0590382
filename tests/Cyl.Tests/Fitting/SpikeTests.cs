using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class SpikeTests
{
    private static readonly Toy TwoNormals = new("Two",
        (p, _, x) =>
            Special.LogAddExp(Math.Log(p[0]) + Normal(x, p[1], p[2]), Math.Log(1 - p[0]) + Normal(x, p[3], p[4])),
        Parameter.Between("w", 0, 1, false, false), Parameter.Real("m1", ParameterUnit.Value), Parameter.Scale("s1"),
        Parameter.Real("m2", ParameterUnit.Value), Parameter.Scale("s2"))
    {
        Support = Support.Real,
    };

    [Theory]
    [InlineData(1, 0, 1e-8, "its density collapses onto 1 row")]
    [InlineData(20, 0, 1e-8, "its density collapses onto 20 rows with tied values")]
    [InlineData(20, 1e-8, 1e-8, null)]
    [InlineData(20, 0, 0.3, null)]
    public void A_narrow_component_is_a_spike_unless_many_different_rows_lie_under_it(
        int count, double spread, double width, string? cause)
    {
        var random = new Random(1);
        Observations rows = Rows([.. Draws(random, 60, 0, 1), .. Draws(random, count, 0.5, spread)]);
        var problem = Problem.Of(ModelCatalog.Of(TwoNormals).Find("Two"), rows);
        Assert.Equal(cause, Spikes.In(problem, [count / (60.0 + count), 0.5, width, 0, 1])?.Text);
    }

    [Fact]
    public void The_best_regular_maximum_is_kept_and_a_note_says_so()
    {
        var random = new Random(2);
        double[] low = Draws(random, 30, 0, 1), high = Draws(random, 30, 8, 1);
        Observations rows = Rows([.. low, .. high, .. Enumerable.Repeat(9.0, 6)]);
        var problem = Problem.Of(Toy.Comparer(TwoNormals).Catalog.Find("Two"), rows);
        Fit fit = Optimizer.Maximize(problem, [[0.1, 9, 1e-9, 4, 4]], new FitSettings(1, null, default));
        Assert.Equal((FitStatus.Converged, NoteCode.RegularMaximum), (fit.Status, fit.Warning?.Code));
        Assert.Equal(low.Average(), Math.Min(fit.Parameters[1], fit.Parameters[3]), 1e-3);
    }

    [Fact]
    public void Nearly_all_rows_in_one_sector_are_no_spike()
    {
        double[] values = Draws(new Random(3), 300, 10, 0.01);
        var rows =
            Observations.OnCircle([.. values.Select((_, row) => row < 2 ? (row - 0.5) * Math.PI / 2 : 0)], values);
        double kappa = 1 / (2 * (1 - rows.Cos.ToArray().Average()));
        Assert.Null(Spikes.In(Problem.Of(Catalog.Find("MardiaSutton"), rows), [10, 0.01, 0, 0, 0, kappa]));
    }

    [Theory]
    [InlineData("WeiSSVM", 0.05, 1.0, 0.0, 1.0, 0.5)]
    [InlineData("WeiSSVM", 50.0, 1.0, 0.0, 6.0, 1.0)]
    [InlineData("MardiaSutton", 0.0, 1e-9, 1.0, 0.0, 0.0, 1e4)]
    public void Samples_from_a_sharp_density_raise_no_alarm(string model, params double[] parameters)
    {
        Distribution truth = At(model, parameters);
        for (int seed = 0; seed < 300; seed++)
            Assert.Null(Spikes.In(Problem.Of(truth.Model, truth.Simulate(12 + seed, seed)), parameters));
    }

    private static double Normal(double x, double mean, double deviation) =>
        -Math.Log(deviation) - Math.Pow((x - mean) / deviation, 2) / 2;

    private static double[] Draws(Random random, int count, double mean, double deviation) =>
        [.. Enumerable.Range(0, count).Select(_ => mean + deviation * random.NextNormal())];

    private static Observations Rows(double[] values) =>
        Observations.OnCircle([.. values.Select((_, row) => Math.Sin(row))], values);
}
