using CsCheck;
using Cyl.Host.Utilities;
using Cyl.Numerics;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class InvarianceTests
{
    private static readonly Gen<Observations> Samples = Gen.Select(Gen.Long, Gen.Int[60, 300]).Select((seed, count) =>
        RandomMember(Catalog.Find("GGSSVM"), new SeededRandom(seed)).Simulate(count, seed));

    [Fact]
    public void Units_orientation_and_order_change_a_fit_only_as_they_must() =>
        Gen.Select(Samples, Gen.OneOf(1e9, 1e-9, 1), Gen.Double[-4, 4], Gen.OneOf(1, -1)).ForCases(25, drawn =>
        {
            var (data, scale, turn, mirror) = drawn;
            int[] order = [.. Enumerable.Range(0, data.Count)];
            new SeededRandom(1).Shuffle(order);
            var changed = Observations.OnCircle([.. order.Select(row => mirror * data.Angles[row] + turn)],
                [.. order.Select(row => scale * data.Values[row])]);
            (ComparisonResult before, ComparisonResult after) =
                (Comparer.Compare(new DataSet(data)), Comparer.Compare(new DataSet(changed)));
            foreach (ModelResult row in before.Models)
            {
                Assert.Equal(row.Status, after.Row(row.Name).Status);
                Assert.Equal(row.LogLikelihood.Value - data.Count * Math.Log(scale),
                    after.Row(row.Name).LogLikelihood.Value, 1e-5);
            }
            (var old, var now) = (before.Row("WeiSSVM").Parameters, after.Row("WeiSSVM").Parameters);
            Assert.Equal(1, now["beta"].Estimate * scale / old["beta"].Estimate, 1e-4);
            Assert.Equal(1, now["beta"].StandardError.Value * scale / old["beta"].StandardError.Value, 1e-3);
            Assert.Equal(0, Circle.Wrap(mirror * old["mu"].Estimate + turn - now["mu"].Estimate), 1e-4);
            Assert.Equal(mirror * old["lambda"].Estimate, now["lambda"].Estimate, 1e-4);
        });

    [Fact]
    public void Weights_equal_repeated_rows() => Samples.ForCases(10, data =>
    {
        int[] rows = [.. Enumerable.Range(0, 30)];
        ComparisonResult weighted =
            Comparer.Compare(new DataSet(data.Take(rows, [.. rows.Select(row => 1.0 + row % 3)])));
        ComparisonResult repeated = Comparer.Compare(
            new DataSet(data.Take([.. rows.SelectMany(row => Enumerable.Repeat(row, 1 + row % 3))], null)));
        Assert.All(weighted.Models.Where(row => row.Status == FitStatus.Converged), row =>
            Assert.Equal(row.Bic.Value, repeated.Row(row.Name).Bic.Value, 1e-6));
    });

    [Fact]
    public void A_parent_never_scores_below_its_submodel() =>
        Gen.Select(Gen.OneOf(PaperPlugins), Gen.Long, Gen.Int[12, 60]).ForCases(60, drawn =>
        {
            var (model, seed, count) = drawn;
            ComparisonResult result = Comparer.Compare(
                new DataSet(RandomMember(Catalog.Find(model), new SeededRandom(seed)).Simulate(count, seed)));
            Assert.DoesNotContain(result.Models, row => row.Status == FitStatus.Failed);
            foreach (TestResult test in result.Tests)
                Assert.True(result.Row(test.Alternative).LogLikelihood >= result.Row(test.Null).LogLikelihood - 1e-7);
            Assert.Equal(result.Row("WeiSSVM").Rank is null ? 1 : 4, result.Tests.Count);
        });

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e-9)]
    public void A_plugin_that_declares_no_units_is_fitted_at_any_scale(double scale)
    {
        Observations data = DataReader.Read(Periwinkles).Observations;
        double[] logs = [.. data.Values.ToArray().Select(value => Math.Log(value * scale))];
        var logNormal = new Toy(
            "LogNormal", (p, _, x) => -Math.Log(p[1]) - Math.Pow((Math.Log(x) - p[0]) / p[1], 2) / 2,
            Parameter.Real("mean"), Parameter.Positive("deviation"));
        var exponential = new Toy("Exponential", (p, _, x) => Math.Log(p[0]) - p[0] * x, Parameter.Positive("rate"));
        ComparisonResult result = Toy.Comparer(logNormal, exponential)
            .Compare(new DataSet(Observations.OnCircle(data.Angles, [.. logs.Select(Math.Exp)])));
        Assert.Equal(logs.Average(), result.Row("LogNormal").Parameters["mean"].Estimate, 1e-4);
        Assert.Equal(1, result.Row("Exponential").Parameters["rate"].Estimate * logs.Average(Math.Exp), 1e-4);
    }

    [Fact]
    public void The_thread_count_changes_no_byte()
    {
        var many = new DataSet(At("WeiSSVM", 2, 0.15, 1, 1.2, 0.5).Simulate(60_000));
        Assert.Equal(Comparer.Compare(many, new() { Threads = 1 }).ToJson(),
            Comparer.Compare(many, new() { Threads = 3 }).ToJson());
        var options = new ComparisonOptions { Bootstrap = 12, Folds = 3, Threads = 1 };
        DataSet few = DataReader.Read(Periwinkles);
        Assert.Equal(
            Comparer.Compare(few, options).ToJson(), Comparer.Compare(few, options with { Threads = 4 }).ToJson());
    }
}
