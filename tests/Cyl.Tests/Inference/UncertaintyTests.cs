using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class UncertaintyTests
{
    private static readonly DataSet Data = DataReader.Read(Periwinkles);

    [Fact]
    public void The_deviation_of_a_normal_model_has_its_closed_form_error_and_profile()
    {
        ModelResult row = Comparer.Compare(Data, new() { Models = ["MardiaSutton"], Profile = true }).Best;
        ParameterResult sigma = row.Parameters["sigma"];
        Assert.Equal(sigma.Estimate / Math.Sqrt(2 * 31), sigma.StandardError.Value, 1e-8);
        Assert.Equal(Math.Pow(sigma.StandardError.Value, 2), row.Covariance[1][1].Value, 1e-8);
        Assert.Equal(0, row.Covariance[0][5].Value, 1e-10);
        foreach (double end in (double[])[sigma.Lower.Value, sigma.Upper.Value])
            Assert.Equal(
                3.841459, 31 * (2 * Math.Log(end / sigma.Estimate) + Math.Pow(sigma.Estimate / end, 2) - 1), 1e-3);
    }

    [Fact]
    public void Holding_a_parameter_at_the_end_of_its_profile_interval_costs_the_critical_deviance()
    {
        ModelResult free = Comparer.Compare(Data, new() { Models = ["WeiSSVM"], Profile = true }).Best;
        foreach ((string name, ParameterResult parameter) in free.Parameters)
        {
            ModelResult held = Comparer.Compare(
                Data, new() { Models = ["WeiSSVM"], Fixed = [new("WeiSSVM", name, parameter.Lower.Value)] }).Best;
            Assert.Equal((4, true, null),
                (held.ParameterCount, held.Parameters[name].Fixed, held.Parameters[name].StandardError));
            Assert.Equal(3.841459, 2 * (free.LogLikelihood.Value - held.LogLikelihood.Value), 2e-3);
        }
    }

    [Fact]
    public void An_interval_wraps_across_the_seam()
    {
        var turned = Observations.OnCircle(
            [.. Data.Observations.Angles.ToArray().Select(angle => angle + 1.88)], Data.Observations.Values);
        ParameterResult mu =
            Comparer.Compare(new DataSet(turned), new() { Models = ["WeiSSVM"] }).Best.Parameters["mu"];
        Assert.Equal(2 * 1.959964 * mu.StandardError.Value, mu.Upper.Value + 2 * Math.PI - mu.Lower.Value, 1e-6);
    }

    [Fact]
    public void A_parameter_that_the_data_leave_open_has_the_whole_range()
    {
        var uniform = new DataSet(At("JohnsonWehrly", 1, 0, 0).Simulate(50));
        var parameters =
            Comparer.Compare(uniform, new() { Models = ["JohnsonWehrly"], Profile = true }).Best.Parameters;
        Assert.Equal(
            (-Math.PI, Math.PI, 0), (parameters["mu"].Lower, parameters["mu"].Upper, parameters["kappa"].Lower));
    }

    [Fact]
    public void Held_out_scores_are_those_of_fits_to_the_other_folds()
    {
        ComparisonResult result =
            Comparer.Compare(Data, new() { Models = ["JohnsonWehrly", "MardiaSutton"], Folds = 2 });
        Observations[] halves =
        [
            Data.Observations.Take([.. Enumerable.Range(0, 15)], null),
            Data.Observations.Take([.. Enumerable.Range(15, 16)], null),
        ];
        double[] Scores(string model) => [.. halves.SelectMany(
            (half, i) => Comparer.Compare(new DataSet(halves[1 - i])).Fitted(Catalog, model).LogDensities(half))];
        double[] differences = [.. Scores("MardiaSutton").Zip(Scores("JohnsonWehrly"), (a, b) => a - b)];
        CrossValidationResult worse =
            result.Models.Select(row => row.CrossValidation).MinBy(score => score.LogLikelihood);
        Assert.Equal(
            Scores("JohnsonWehrly").Sum(), result.Row("JohnsonWehrly").CrossValidation.LogLikelihood.Value, 1e-4);
        Assert.Equal(-Math.Abs(differences.Sum()), worse.Difference.Value, 1e-3);
        Assert.Equal(Math.Sqrt(differences.Sum(d => Math.Pow(d - differences.Average(), 2)) * 31 / 30),
            worse.StandardError.Value, 1e-3);
    }

    [Fact]
    public void A_held_out_row_far_beyond_the_fit_leaves_no_score()
    {
        Observations rows = At("WeiSSVM", 12, 1, 0, 0.5, 0).Simulate(60);
        var stray = new DataSet(Observations.OnCircle(rows.Angles, [.. rows.Values[1..], 50]));
        ComparisonResult result = Comparer.Compare(stray, new() { Models = ["WeiSSVM", "JohnsonWehrly"], Folds = 3 });
        Assert.Equal(new CrossValidationResult(null, null, null, 1), result.Row("WeiSSVM").CrossValidation);
        Assert.Equal(0, result.Row("JohnsonWehrly").CrossValidation.Difference);
    }

    [Fact]
    public void In_a_large_sample_the_bootstrap_agrees_with_chi_square()
    {
        var data = new DataSet(At("MardiaSutton", 0, 1, 1, 0, 1, 1).Simulate(400, seed: 2));
        ComparisonResult result =
            Comparer.Compare(data, new() { Models = ["MardiaSutton", "KatoShimizu"], Bootstrap = 400 });
        TestResult test = Assert.Single(result.Tests);
        Assert.Equal(test.PValue.Value, test.BootstrapPValue.Value, 3 * Math.Sqrt(0.25 / 400));
        Assert.Equal(1, result.Models.Sum(row => row.WinShare.Value), 1e-12);
        Assert.Equal((0, new ResamplingSummary(400, 0, 1)), (test.BootstrapFailed, result.Resampling));
    }

    [Fact]
    public void A_model_with_every_parameter_held_is_scored_and_tested()
    {
        FixedParameter[] held =
            [new("JohnsonWehrly", "beta", 0.1), new("JohnsonWehrly", "mu", 1.4), new("JohnsonWehrly", "kappa", 1.5)];
        ComparisonResult result =
            Comparer.Compare(Data, new() { Fixed = held, Profile = true, Bootstrap = 3, Folds = 2 });
        Assert.Equal(-2 * At("JohnsonWehrly", 0.1, 1.4, 1.5).LogLikelihood(Data.Observations),
            result.Row("JohnsonWehrly").Aic.Value, 1e-9);
        Assert.Equal(5, result.Tests.Single(test => test.Null == "JohnsonWehrly").Df);
    }

    [Fact]
    public void A_plugin_that_hangs_in_one_replicate_is_not_waited_for_in_the_rest()
    {
        int hangs = 0;
        var watch = new StageWatch();
        var model = new Toy("Stuck", (p, _, x) =>
        {
            if (watch.IsResampling && Interlocked.Increment(ref hangs) > 0)
                Thread.Sleep(Timeout.Infinite);
            return -Math.Pow(x - p[0], 2);
        }, Parameter.Real("m"));
        var options = new ComparisonOptions { Bootstrap = 50, Threads = 1, Timeout = TimeSpan.FromSeconds(2) };
        Assert.Equal((50, 1), (Toy.Comparer(model).Compare(Data, options, watch).Resampling.Failed, hangs));
    }

    [Fact]
    public void Failed_replicates_are_counted_and_shown()
    {
        var withoutSampler = new Toy("Normal", (p, _, x) =>
            -Math.Pow(x - p[0] - p[1] * x * 1e-3, 2) / 2e3 - p[1] * p[1], Parameter.Real("m"), Parameter.Real("b"))
        {
            Submodels = [new("Level", Constraint.Fix("b", 0))],
        };
        ComparisonResult result = Toy.Comparer(withoutSampler).Compare(Data, new() { Bootstrap = 5 });
        Assert.Equal((null, 5), (result.Tests[0].BootstrapPValue, result.Tests[0].BootstrapFailed));
        Assert.Contains(
            result.Notes, note => note.StartsWith("5 of 5 bootstrap replicates of Level", StringComparison.Ordinal));
    }

    private sealed class StageWatch : IProgress<WorkProgress>
    {
        public bool IsResampling { get; private set; }

        public void Report(WorkProgress value) =>
            IsResampling = value.Stage == "Resampling the rows" && value.Done < value.Total;
    }
}
