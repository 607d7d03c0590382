using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class StatusTests
{
    private static readonly DataSet Data = DataReader.Read(Periwinkles);

    [Fact]
    public void The_higher_of_two_distant_maxima_is_found() => Assert.Equal(2.5, Fit(
        p => Math.Log(Math.Exp(8 * Math.Cos(p[0] - 1.6 + Math.PI)) + 1.2 * Math.Exp(8 * Math.Cos(p[0] - 2.5))),
        Parameter.Angle("mu"))
            .Parameters["mu"].Estimate, 1e-3);

    [Theory]
    [InlineData(1, "s runs to infinity")]
    [InlineData(-1, "s runs to 0")]
    public void A_top_that_is_only_approached_is_a_limit_and_names_its_parameter(int power, string cause)
    {
        ModelResult row =
            Fit(p => -Math.Pow(p[1], -power) - (p[0] - 1) * (p[0] - 1), Parameter.Real("m"), Parameter.Positive("s"));
        Assert.Equal((FitStatus.Limit, cause, "runsOff", 1), (row.Status, row.Cause, row.CauseCode, row.Rank));
        Assert.Equal(0, row.LogLikelihood.Value, 1e-4);
        Assert.All(row.Parameters.Values, parameter => Assert.Null(parameter.StandardError));
    }

    [Fact]
    public void An_open_bound_is_a_limit_and_a_closed_one_an_edge()
    {
        Assert.Equal("r runs to 1", Fit(p => p[0], Parameter.Between("r", 0, 1, includesUpper: false)).Cause);
        ParameterResult edge = Fit(p => p[0], Parameter.Between("r", 0, 1)).Parameters["r"];
        Assert.Equal((1, true, null, 1, IntervalMethod.Profile),
            (edge.Estimate, edge.AtBound, edge.StandardError, edge.Upper, edge.Interval));
        Assert.Equal(1 - 3.841459 / 2 / 31, edge.Lower.Value, 1e-4);
    }

    [Fact]
    public void A_likelihood_without_a_top_fails()
    {
        ModelResult row = Fit(p => -Math.Log(p[0]), Parameter.Positive("s"));
        Assert.Equal((FitStatus.Failed, "the likelihood keeps rising as s runs to 0", null),
            (row.Status, row.Cause, row.LogLikelihood));
    }

    [Fact]
    public void A_ridge_converges_without_standard_errors()
    {
        ComparisonResult result = Toy.Comparer(
            new Toy("Toy", (p, _, _) => -Math.Pow(p[0] + p[1] - 1, 2), Parameter.Real("a"), Parameter.Real("b")))
            .Compare(Data);
        Assert.Equal((FitStatus.Converged, null), (result.Best.Status, result.Best.Parameters["a"].StandardError));
        Assert.Contains(
            result.Notes, note => note.Contains("do not tell its parameters apart", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(31)]
    [InlineData(25)]
    [InlineData(20)]
    public void A_kink_is_ranked_at_its_top_without_standard_errors(int count)
    {
        Observations rows = Data.Observations.Take([.. Enumerable.Range(0, count)], null);
        var laplace = new Toy("Laplace", (p, _, x) => -Math.Log(p[1]) - Math.Abs(x - p[0]) / p[1],
            Parameter.Real("m", ParameterUnit.Value), Parameter.Scale("b"));
        ModelResult row = Toy.Comparer(laplace).Compare(new DataSet(rows)).Models[0];
        double[] sorted = [.. rows.Values.ToArray().Order()];
        Assert.Equal(-count * (1 + Math.Log(sorted.Average(x => Math.Abs(x - sorted[count / 2])))),
            row.LogLikelihood.Value, 1e-3);
        Assert.Null(row.Parameters["m"].StandardError);
    }

    [Fact]
    public void A_cliff_is_a_top_unless_it_is_the_plugins_own_fault()
    {
        ComparisonResult Uniform(double beyond) =>
            Toy.Comparer(new Toy("Uniform", (p, _, x) => x <= p[0] ? -Math.Log(p[0]) : beyond, Parameter.Scale("top")))
                .Compare(Data);
        ComparisonResult result = Uniform(double.NegativeInfinity);
        Assert.Equal(Data.Observations.Values.ToArray().Max(), result.Best.Parameters["top"].Estimate, 1e-3);
        Assert.Contains(result.Notes, note => note.Contains("not smooth at its maximum", StringComparison.Ordinal));
        Assert.Equal(FitStatus.Failed, Uniform(double.NaN).Models[0].Status);
    }

    [Fact]
    public void A_start_a_hair_inside_an_edge_is_put_on_it()
    {
        var problem = Problem.Of(Catalog.Find("WeiSSVM"), Data.Observations);
        var space = new SearchSpace(problem);
        var newton = new Newton(new Objective(space, problem.Likelihood(), 31, default));
        Assert.Equal(
            1, newton.Maximize(space.ToSearch([2, 0.05, 1.24, 1.68, 1 - 1e-13]), 1e-9, iterations: 0).Point[4]);
    }

    [Fact]
    public void A_saddle_at_the_start_is_left() =>
        Assert.Equal(0, Fit(p => -Math.Pow(p[0] * p[0] - 1, 2), Parameter.Real("x")).LogLikelihood.Value, 1e-6);

    [Fact]
    public void A_log_normal_tail_sends_the_GGSSVM_to_its_limit()
    {
        // The logarithms are skewed to the right, which no generalized gamma's are.
        Observations rows = At("WeiSSVM", 2, 1, 0, 0, 0.5).Simulate(200);
        ComparisonResult result = Comparer.Compare(
            new DataSet(Observations.OnCircle(rows.Angles, [.. rows.Values.ToArray().Select(Math.Exp)])));
        Assert.Equal((FitStatus.Limit, "gamma runs to 0"), (result.Row("GGSSVM").Status, result.Row("GGSSVM").Cause));
        Assert.Equal(result.Row("GGSSVM").LogLikelihood.Value,
            result.Fitted(Catalog, "GGSSVM").LogLikelihood(result.Observations), 1e-6);
        Assert.Contains(result.Notes, note => note.StartsWith("GGSSVM has no maximum", StringComparison.Ordinal));
    }

    [Fact]
    public void Values_on_the_regression_curve_leave_the_normal_models_without_a_maximum()
    {
        double[] angles = [.. Enumerable.Range(0, 40).Select(i => i * i * 0.01)];
        ComparisonResult result = Comparer.Compare(
            new DataSet(Observations.OnCircle(angles, [.. angles.Select(angle => 3 + Math.Cos(angle))])));
        Assert.Equal("the likelihood keeps rising as sigma runs to 0", result.Row("MardiaSutton").Cause);
        Assert.NotNull(result.Row("WeiSSVM").Rank);
    }

    [Fact]
    public void Two_distinct_angles_leave_Kato_Shimizu_without_a_maximum()
    {
        var rows = Observations.OnCircle(
            [.. Enumerable.Range(0, 31).Select(row => row % 3 == 0 ? 0.2 : 3.5)], Data.Observations.Values);
        ComparisonResult result = Comparer.Compare(new DataSet(rows));
        Assert.Equal(["KatoShimizu"], result.Models.Where(row => row.Rank is null).Select(row => row.Name));
        Assert.StartsWith("its concentrations diverge", result.Row("KatoShimizu").Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Negative_values_or_few_rows_make_a_model_not_applicable()
    {
        ComparisonResult result = Comparer.Compare(
            new DataSet(Observations.OnCircle([0, 1, 2, 3, 4, 5, 0.5, 1.7], [1, -2, 3, 1, 5, 2, 2, 7])));
        Assert.Equal("MardiaSutton", result.Best.Name);
        Assert.Equal((FitStatus.NotApplicable, "it needs positive values"),
            (result.Row("WeiSSVM").Status, result.Row("WeiSSVM").Cause));
        Assert.Equal("its 8 parameters need at least 10 rows", result.Row("KatoShimizu").Cause);
    }

    [Fact]
    public void One_models_trouble_does_not_stop_the_others()
    {
        ComparisonResult result = Toy.Comparer(
            new Toy("Throws", (_, _, _) => throw new InvalidOperationException("broken"), Parameter.Real("x")),
            new Toy("Undefined", (_, _, _) => double.NaN, Parameter.Real("x")),
            Toy.Plain("JohnsonWehrly")).Compare(Data);
        Assert.Equal(["JohnsonWehrly", "Throws", "Undefined"], result.Models.Select(row => row.Name));
        Assert.StartsWith(
            "it threw InvalidOperationException: broken", result.Row("Throws").Cause, StringComparison.Ordinal);
        Assert.StartsWith("it returned NaN at x=", result.Row("Undefined").Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.01)]
    public void Tightly_concentrated_angles_are_fitted(double spread)
    {
        ComparisonResult result =
            Comparer.Compare(new DataSet(At("MardiaSutton", 10, 1, 1, 0, 2, 1 / (spread * spread)).Simulate(300)));
        Assert.All(result.Models, row => Assert.NotNull(row.Rank));
        Assert.Equal(result.Row("KatoShimizu").LogLikelihood.Value,
            result.Fitted(Catalog, "KatoShimizu").LogLikelihood(result.Observations), 1e-3);
    }

    [Fact]
    public void A_token_stops_long_work()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Comparer.Compare(Data, new() { Bootstrap = 1_000_000 }, new StopAtBootstrap(stop), stop.Token));
    }

    private static ModelResult Fit(Func<double[], double> perRow, params Parameter[] parameters) =>
        Toy.Comparer(new Toy("Toy", (p, _, _) => perRow(p), parameters)).Compare(Data).Models[0];

    private sealed class StopAtBootstrap(CancellationTokenSource stop) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (value is { Total: 1_000_000, Done: > 3 })
                stop.Cancel();
        }
    }
}
