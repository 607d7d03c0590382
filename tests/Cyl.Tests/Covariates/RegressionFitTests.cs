using CsCheck;
using Cyl.Reports;
using MathNet.Numerics.Distributions;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class RegressionFitTests
{
    [Fact]
    public void A_covariate_that_varies_in_a_fifth_of_a_series_has_a_fifth_of_its_degrees_of_freedom()
    {
        const int Count = 3000;
        DataSet data = new DataSet(At("WeiSSVM", Sites.Law).Simulate(Count, seed: 1))
            .WithCovariate("always", [.. Enumerable.Range(0, Count).Select(row => row % 2 - 0.5)])
            .WithCovariate(
                "early", [.. Enumerable.Range(0, Count).Select(row => row < Count / 5 ? row / 2 % 2 - 0.5 : 0)]);
        ComparisonResult result = ComparisonResult.FromJson(
            Comparer.Compare(data, new() { Models = ["WeiSSVM[value~always+early]"], Rows = RowDependence.Series })
                .ToJson());
        ModelResult fit = result.Best;
        double Freedom(string name) => fit.DegreesOfFreedomOf([(name, 1)]).Value;
        Assert.Equal(1, Freedom("value~always") / fit.RobustDegreesOfFreedom.Value, 0.01);
        Assert.Equal(0.2, Freedom("value~early") / fit.RobustDegreesOfFreedom.Value, 0.02);

        // The interval and the test of one coefficient agree.
        ParameterResult early = fit.Parameters["value~early"].AsShown();
        double error = early.StandardError.Value, freedom = Freedom("value~early");
        Assert.Equal(StudentT.InvCDF(0, 1, freedom, 0.975), (early.Upper.Value - early.Estimate) / error, 1e-6);
        Assert.Equal(
            2 * StudentT.CDF(0, 1, freedom, -Math.Abs(early.Estimate) / error), fit.Terms[1].RobustPValue.Value, 1e-6);
    }

    [Fact]
    public void Moving_the_row_equals_moving_beta_and_mu() => Gen.Int[1, 1000].ForCases(4, seed =>
    {
        ComparisonResult result =
            Sites.Compare(Sites.Data(200, seed), "WeiSSVM[value~x+site;angle~x]", "WeiSSVM[beta~x+site;mu~x]");
        (ModelResult moved, ModelResult own) =
            (result.Row("WeiSSVM[value~x+site;angle~x]"), result.Row("WeiSSVM[beta~x+site;mu~x]"));
        Assert.Equal(own.LogLikelihood.Value, moved.LogLikelihood.Value, 1e-7);
        Assert.Equal(-own.Parameters["beta~x"].Estimate, moved.Parameters["value~x"].Estimate, 1e-4);
        Assert.Equal(own.Parameters["mu~x"].StandardError.Value, moved.Parameters["angle~x"].StandardError.Value, 1e-4);
    });

    [Fact]
    public void A_factor_on_every_parameter_equals_separate_fits() => Gen.Int[1, 1000].ForCases(4, seed =>
    {
        var rows = Sites.Rows(300, seed);
        double Alone(string site) =>
            Sites.Compare(Sites.Of([.. rows.Where(row => row.Site == site)]), "JohnsonWehrly").Best.LogLikelihood.Value;
        ModelResult joint = Sites.Compare(Sites.Of(rows), "JohnsonWehrly[beta~site;mu~site;kappa~site]").Best;
        Assert.Equal(Alone("north") + Alone("east"), joint.LogLikelihood.Value, 1e-6);
    });

    [Theory]
    [InlineData("WeiSSVM[beta~x;mu~x]")]
    [InlineData("GammaVonMises[value~poly(x,2)*site;angle~spline(x,3)]")]
    [InlineData("JohnsonWehrly:mix2[weights~x]")]
    public void The_origin_and_the_unit_of_a_covariate_change_no_fit(string model)
    {
        var rows = Sites.Rows(300);
        ModelResult plain = Sites.Compare(Sites.Of(rows), model).Best;
        ModelResult moved =
            Sites.Compare(Sites.Of([.. rows.Select(row => row with { X = 5e6 + 1e4 * row.X })]), model).Best;
        Assert.Equal(plain.LogLikelihood.Value, moved.LogLikelihood.Value, 1e-5);
        Assert.Equal(plain.Terms[0].Statistic.Value, moved.Terms[0].Statistic.Value, 1e-2);
    }

    [Fact]
    public void A_plugin_with_only_a_density_reaches_the_same_fit()
    {
        string[] models = ["WeiSSVM[beta~x+site;mu~toward(z);angle~x]"];
        DataSet data = Sites.Data(200);
        ModelResult plain = new ModelComparer(ModelCatalog.Of(Toy.Plain("WeiSSVM")))
            .Compare(data, new() { Models = models }).Best;
        ModelResult fast = Sites.Compare(data, models).Best;
        Assert.Equal(fast.LogLikelihood.Value, plain.LogLikelihood.Value, 1e-6);
        Assert.Equal(
            fast.Parameters["beta~x"].StandardError.Value, plain.Parameters["beta~x"].StandardError.Value, 1e-4);
    }

    [Fact]
    public void Nested_formulas_are_tested_unasked_and_Wald_agrees_with_the_ratio()
    {
        ComparisonResult result = Sites.Compare(Sites.Data(1500), "WeiSSVM[value~x+site;angle~x]",
            "WeiSSVM[value~spline(x,3)+site;angle~x]", "WeiSSVM[value~x+site+z;angle~x]");
        Assert.Equal([1, 2], result.Tests.Select(test => test.Df).Order());
        TermResult wald = result.Row("WeiSSVM[value~x+site+z;angle~x]").Terms.Single(term => term.Term == "z");
        Assert.Equal(result.Tests.Single(test => test.Df == 1).Statistic, wald.Statistic.Value, 0.05);
    }

    [Fact]
    public void Effects_are_the_coefficients_on_scales_that_can_be_quoted()
    {
        ModelResult fit = Sites.Compare(Sites.Data(600), "WeiSSVM[value~x+site;angle~x]").Best;
        EffectResult[] effects = [.. fit.Terms.SelectMany(term => term.Effects)];
        Assert.Equal(["x up by 1", "site: north against east", "x up by 1"], effects.Select(effect => effect.Change));
        Assert.Equal(Math.Exp(fit.Parameters["value~x"].Upper.Value), effects[0].Size.Upper.Value, 1e-9);
        Assert.InRange(2, effects[1].Size.Lower.Value, effects[1].Size.Upper.Value);
        Assert.Equal(2 * Math.Atan(fit.Parameters["angle~x"].Estimate), effects[2].Size.Estimate, 1e-12);
    }

    [Fact]
    public void The_interval_of_a_fitted_mean_is_the_delta_methods_in_closed_form()
    {
        // The mean of a gamma law is alpha / beta, here times exp(b (x − mean)).
        var rows = Sites.Rows(300);
        ComparisonResult result =
            ComparisonResult.FromJson(Sites.Compare(Sites.Of(rows), "GammaVonMises[value~x]").ToJson());
        double[] fit = [.. result.Best.Parameters.Values.Select(parameter => parameter.Estimate)];
        double shift = 2 - rows.Average(row => row.X);
        double[] gradient = [1 / fit[0], -1 / fit[1], 0, 0, shift];
        double error = Math.Sqrt(
            gradient.SelectMany((a, i) => gradient.Select((b, j) => a * b * result.Best.Covariance[i][j].Value)).Sum());
        ParameterResult mean = FittedMeans.Of(result, Catalog, CovariateValues.AtMeans.With("x", 2)).Mean;
        Assert.Equal(fit[0] / fit[1] * Math.Exp(fit[4] * shift), mean.Estimate, 1e-6);
        Assert.Equal(1.959964 * error, Math.Log(mean.Upper.Value / mean.Estimate), 1e-4);
    }

    [Theory]
    [InlineData("WeiSSVM[value~x+site;angle~x]", 1e-9)]
    [InlineData("GammaVonMises[value~x+site;alpha~z]", 3e-3)]
    [InlineData("WeiSSVM:mix2[weights~x;value~site]", 1e-9)]
    public void Adequacy_averages_the_fit_over_the_rows_covariates(string model, double tolerance)
    {
        var rows = Sites.Rows(300);
        ComparisonResult result = Sites.Compare(Sites.Of(rows), model);
        double fitted = FittedMeans.Along(result.Fitted(Catalog), null, result.Rows.Sample.Covariates)
            .Average(means => means.Mean.Estimate);
        Assert.Equal(fitted / rows.Average(row => row.Value) - 1, result.Best.Adequacy.MeanError.Value, tolerance);
    }

    [Fact]
    public void Held_coefficients_profiles_the_bootstrap_and_folds_work_together()
    {
        const string Model = "JohnsonWehrly[value~x+site]";
        ComparisonResult result = Comparer.Compare(Sites.Data(150), new()
        {
            Models = ["JohnsonWehrly", Model],
            Fixed = [new(Model, "value~site[north]", Math.Log(2))],
            Profile = true,
            Bootstrap = 19,
            Folds = 3,
        });
        ParameterResult slope = result.Best.Parameters["value~x"];
        Assert.Equal(
            (Model, 4, IntervalMethod.Profile), (result.Best.Name, result.Best.ParameterCount, slope.Interval));
        Assert.Equal(slope.Estimate + 1.96 * slope.StandardError.Value, slope.Upper.Value, 0.01);
        Assert.True(result.Best.WinShare > 0.8 && result.Row("JohnsonWehrly").CrossValidation.Difference < 0);
        Assert.NotNull(result.Best.GoodnessOfFit.BootstrapPValue);
    }

    [Fact]
    public void Separation_is_named_in_the_section_of_its_own_model()
    {
        var rows = Sites.Rows(200).Select(row => row with { Value = row.Value * (row.X > 0 ? 1000 : 1) });
        const string Steep = "GammaVonMises:mix2[weights~x]", Other = "GammaVonMises[value~x]";
        ComparisonResult result = Sites.Compare(Sites.Of([.. rows]), Other, Steep);
        Assert.Contains(result.NoteDetails, note => note.Code == "steepEffect" && note.Text.Contains("separates"));
        string[] sections = new ComparisonReport(result, Catalog).ToHtml().Split("<h2");
        string SectionOf(string model) => sections.Single(text => text.Contains($">The covariates of {model}</h2>"));
        Assert.Contains("separates", SectionOf(Steep));
        Assert.DoesNotContain("separates", SectionOf(Other));
    }
}
