using Cyl.Host.Fitting;
using Cyl.Host.Goodness;
using Cyl.Host.Inference;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Numerics;

namespace Cyl.Tests;

public sealed class GoodnessTests
{
    private static readonly Distribution Wind = Fixtures.At("WeiSSVM", 2, 0.15, 1, 0.8, 0.5);

    [Fact]
    public void The_residuals_are_the_two_distribution_functions_with_or_without_closed_forms()
    {
        Distribution law = Fixtures.At("JohnsonWehrly", 0.5, 0, 1);
        Observations rows = law.Simulate(50);
        foreach (RosenblattResiduals residuals in new[] { law, Formula.Plain(law) }.Select(
            fitted => RosenblattResiduals.Of(fitted, rows)))
        {
            Assert.False(residuals.IsRandomized);
            for (int row = 0; row < rows.Count; row++)
            {
                Assert.Equal(
                    0.5 + Math.Atan(Math.E * Math.Tan(rows.Angles[row] / 2)) / Math.PI, residuals.Angle[row], 1e-4);
                Assert.Equal(1 - Math.Exp(-0.5 * rows.Values[row] * (1 - Math.Tanh(1) * rows.Cos[row])),
                    residuals.Value[row], 1e-8);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(22.5)]
    public void The_statistic_ignores_the_cut_and_the_unit(double degrees)
    {
        Observations rows = degrees == 0 ? Wind.Simulate(300) : Rounded(Wind.Simulate(300), degrees, Math.Ceiling);
        Observations moved = Map(rows, angle => Circle.Wrap(angle + 2.5), value => value * 1e-7);
        Assert.Equal(Statistic(Wind, rows), Statistic(Fixtures.At("WeiSSVM", 2, 0.15e7, 3.5, 0.8, 0.5), moved), 1e-3);
    }

    [Fact]
    public void The_statistic_has_mean_one_for_exact_and_for_rounded_rows_of_the_true_model()
    {
        Distribution steep = Fixtures.At("MardiaSutton", 20, 1, 8, 2, 3, 2);
        double[] exact = new double[60], rounded = new double[60];
        for (int seed = 0; seed < exact.Length; seed++)
        {
            Observations rows = steep.Simulate(1000, seed);
            (exact[seed], rounded[seed]) = (Statistic(steep, rows), Statistic(steep, Rounded(rows, 22.5, Math.Round)));
        }

        // Its standard deviation is 0.24, so 0.1 is three standard errors.
        Assert.Equal(1, exact.Average(), 0.1);
        Assert.Equal(1, rounded.Average(), 0.1);
    }

    [Fact]
    public void An_uneven_grid_is_followed_and_continuous_rows_have_none()
    {
        double[] mph =
            [.. Wind.Simulate(5000).Values.ToArray().Select(knots => Math.Round(1.15078 * Math.Round(knots)))];
        RoundingGrid grid = RoundingGrid.Find(mph, isCircular: false)!;
        foreach (int knots in Enumerable.Range(2, 18))
        {
            double level = Math.Round(1.15078 * knots);
            Assert.Equal(level, grid.Round(1.15078 * (knots + 0.3)));
            Assert.Equal(1.15078 * (knots - 0.5), grid.Cell(level).Lower, 0.15);
            Assert.Equal(1.15078 * (knots + 0.5), grid.Cell(level).Upper, 0.15);
        }

        Observations exact = Wind.Simulate(40);
        var tripled = new Sample(Observations.OnCircle(exact.Angles, exact.Values, [.. Enumerable.Repeat(3.0, 40)]));
        Assert.False(tripled.Recording.VisibleIn(120).IsRounded);
    }

    [Fact]
    public void Weights_equal_repeated_rows()
    {
        Observations rows = Rounded(Wind.Simulate(60), 10, Math.Ceiling);
        int[] repeated = [.. Enumerable.Range(0, 60).SelectMany(row => Enumerable.Repeat(row, 1 + row % 3))];
        Observations weighted =
            Observations.OnCircle(rows.Angles, rows.Values, [.. Enumerable.Range(0, 60).Select(row => 1.0 + row % 3)]);
        GoodnessOfFitResult first = Test(weighted, "MardiaSutton").Best!.GoodnessOfFit!;
        var asIndependent = new ComparisonOptions
        {
            Models = ["MardiaSutton"],
            Bootstrap = 99,
            Threads = 2,
            Rows = RowDependence.Independent,
        };
        GoodnessOfFitResult second = Fixtures.Comparer
            .Compare(new DataSet(rows.Take(repeated, null)), asIndependent).Best!.GoodnessOfFit!;
        Assert.Equal(first.Statistic!.Value, second.Statistic!.Value, 1e-6);
        Assert.Equal(first.BootstrapPValue, second.BootstrapPValue);
    }

    [Fact]
    public void The_bootstrap_draws_from_a_fit_that_is_corrected_for_rounding_and_calms()
    {
        Observations written = Rounded(Wind.Simulate(4000), 22.5, knots => knots < 2.5 ? 0 : Math.Round(knots));
        var problem = Problem.Of(Wind.Model, new DataSet(written).ForPositiveModels().Sample);
        var settings = new FitSettings(1, null, default);
        Fit naive = Optimizer.Maximize(problem, [], settings);

        Distribution corrected = RoundingCorrection.Truth(naive, problem, settings);

        Assert.True(naive.Distribution.Parameters["alpha"] > 2.25);
        Assert.Equal(2, corrected.Parameters["alpha"], 0.1);
    }

    [Fact]
    public void Wrong_dependence_is_rejected_although_both_marginals_are_right()
    {
        // A uniform angle and a normal value, whose sign follows cos 2θ.
        Observations plain = Fixtures.At("MardiaSutton", 0, 1, 0, 0, 0, 0).Simulate(400);
        Observations rows = Observations.OnCircle(plain.Angles, [.. Enumerable.Range(0, 400)
            .Select(row => Math.CopySign(plain.Values[row], Math.Cos(2 * plain.Angles[row])))]);
        ComparisonResult tested = Test(rows, "MardiaSutton");
        Assert.Equal(0.01, tested.Best!.GoodnessOfFit!.BootstrapPValue);
        Assert.Contains(tested.Notes, SaysBadFit);
        Assert.Equal(tested.Best.GoodnessOfFit, ComparisonResult.FromJson(tested.ToJson()).Best!.GoodnessOfFit);

        ComparisonResult screened = Test(rows, "MardiaSutton", bootstrap: 0);
        Assert.Null(screened.Best!.GoodnessOfFit);
        Assert.Contains(screened.Notes, SaysBadFit);
        Assert.DoesNotContain(Test(plain, "MardiaSutton", bootstrap: 0).Notes, SaysBadFit);
    }

    [Fact]
    public void A_series_from_a_right_model_is_not_said_to_fit_badly_and_gets_no_p_value()
    {
        // A slow drift through 40 independent rows.
        Observations some = Wind.Simulate(40), noise = Fixtures.At("MardiaSutton", 1, 0.01, 0, 0, 0, 1e4).Simulate(800);
        IEnumerable<int> all = Enumerable.Range(0, 800);
        ComparisonResult result = Test(Observations.OnCircle(
            [.. all.Select(row => some.Angles[row / 20] + noise.Angles[row])],
            [.. all.Select(row => some.Values[row / 20] * noise.Values[row])]),
            "WeiSSVM", bootstrap: 19);
        Assert.DoesNotContain(result.Notes, SaysBadFit);
        Assert.Null(result.Best!.GoodnessOfFit);
        Assert.Contains(result.NoteDetails, note => note.Code == "bootstrapWithheld");
    }

    private static bool SaysBadFit(string note) => note.Contains("fits badly", StringComparison.Ordinal);

    private static ComparisonResult Test(Observations rows, string model, int bootstrap = 99, int threads = 1) =>
        Fixtures.Comparer.Compare(
            new DataSet(rows), new ComparisonOptions { Models = [model], Bootstrap = bootstrap, Threads = threads });

    private static double Statistic(Distribution law, Observations rows) =>
        UniformityStatistic.Of(RosenblattResiduals.Of(law, rows));

    private static Observations Map(Observations rows, Func<double, double> angle, Func<double, double> value) =>
        Observations.OnCircle([.. rows.Angles.ToArray().Select(angle)], [.. rows.Values.ToArray().Select(value)]);

    private static Observations Rounded(Observations rows, double degrees, Func<double, double> round) => Map(
        rows, angle => double.DegreesToRadians(degrees * Math.Round(double.RadiansToDegrees(angle) / degrees)), round);
}
