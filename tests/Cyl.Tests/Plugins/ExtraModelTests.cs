using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Regimes;
using Cyl.Host.Likelihoods;
using Cyl.Host.Properties;

namespace Cyl.Tests;

public sealed class ExtraModelTests
{
    private static readonly Lazy<ComparisonResult> All = new(() =>
        Fixtures.Comparer.Compare(DataReader.Read(Fixtures.Periwinkles), new ComparisonOptions { Models = ["all"] }));

    // The expected maxima were computed without Cyl.
    [Theory]
    [InlineData("WeibullVonMises", -181.157)]
    [InlineData("GammaVonMises", -182.371)]
    [InlineData("CylindricalPareto", -173.276)]
    [InlineData("JwCopulaPlus", -179.592)]
    [InlineData("JwCopulaMinus", -172.979)]
    [InlineData("OffsetNormal", -170.058)]
    [InlineData("GammaWrappedCauchy", -180.893)]
    public void The_periwinkle_maxima_are_reached_when_asked_for(string name, double logLikelihood)
    {
        Assert.Equal(logLikelihood, All.Value.Row(name).LogLikelihood.Value, 0.0005);
        Assert.DoesNotContain(Fixtures.PeriwinkleResult.Models, row => row.Name == name);
    }

    [Fact]
    public void The_tests_respect_an_edge_and_the_number_of_components()
    {
        TestResult Test(string smaller, string larger) =>
            All.Value.Tests.Single(test => test.Null == smaller && test.Alternative == larger);

        Assert.True(All.Value.Row("CylindricalPareto").Parameters["tau"] is { Estimate: 0, AtBound: true });
        Assert.Equal(TestReference.EdgeMixture, Test("SymmetricWeiSSVM", "CylindricalPareto").Reference);
        Assert.Equal((TestReference.BootstrapOnly, null),
            (Test("WeiSSVM", "WeiSSVMMixture2").Reference, Test("WeiSSVM", "WeiSSVMMixture2").PValue));
        Assert.Contains("fewer than 10 rows", All.Value.Row("WeiSSVMMixture3").Cause);
    }

    [Fact]
    public void The_Pareto_density_is_the_published_formula()
    {
        (double alpha, double beta, double tau, double mu, double kappa, double angle, double x) =
            (0.7, 2, 0.4, 1, 0.6, -0.5, 3);
        double expected = Math.Sqrt(1 - kappa * kappa) / (Math.Tau * alpha * beta) * Math.Pow(x / beta, 1 / alpha - 1)
            * Math.Pow(1 + tau / alpha * Math.Pow(x / beta, 1 / alpha) * (1 - kappa * Math.Cos(angle - mu)),
                -(alpha / tau + 1));

        Assert.Equal(Math.Log(expected),
            Fixtures.At("CylindricalPareto", alpha, beta, tau, mu, kappa).LogDensity(angle, x), 1e-13);
        foreach (double tiny in new[] { 0, 1e-300, 1e-14 })
        {
            Assert.Equal(
                Fixtures.At("WeiSSVM", 1 / alpha, 1 / beta, mu, Math.Atanh(kappa), 0).LogDensity(angle, x),
                Fixtures.At("CylindricalPareto", alpha, beta, tiny, mu, kappa).LogDensity(angle, x), 1e-12);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    [InlineData(0.2)]
    [InlineData(0.7)]
    public void The_Pareto_moments_exist_as_far_as_quadrature_says(double tau) =>
        Assert.Empty(ClosedFormCheck.Run(Fixtures.At("CylindricalPareto", 0.7, 2, tau, 1, 0.6)).Faults);

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void A_mixture_is_recovered_at_any_scale_with_the_heavier_component_first(double scale)
    {
        Observations rows = Fixtures.At("WeiSSVMMixture2", 4, 0.2 / scale, 2, 1.5, 0, 2, 1 / scale, -1, 1, 0.5, 0.3)
            .Simulate(2000);

        double[] found = Fit(rows).Parameters;

        Assert.Equal(0.7, found[10], 0.04);
        Assert.Equal(-1, found[2], 0.1);
        Assert.Equal(2, found[7], 0.1);
        Assert.Equal(0.2, found[6] * scale, 0.02);
    }

    [Fact]
    public void A_mixture_does_not_collapse_onto_tied_rows()
    {
        Observations sound = Fixtures.At("WeiSSVM", 2, 0.5, 1, 0.8, 0.3).Simulate(300);
        var rows = Observations.OnCircle(
            [.. sound.Angles, .. Enumerable.Repeat(-2.0, 25)], [.. sound.Values, .. Enumerable.Repeat(3.0, 25)]);
        double[] collapsed = [2, 0.5, 1, 0.8, 0.3, 500, 1 / 3.0, -2, 4, 0, 0.92];

        Fit fit = Fit(rows);

        Assert.Contains("tied rows", DegenerateComponents.In(Problem.Of(fit.Model, rows), collapsed).Text);
        Assert.True(fit.Model.At(collapsed).LogLikelihood(rows) > fit.LogLikelihood,
            "The collapsed point must be the higher one.");
        Assert.Equal(FitStatus.Converged, fit.Status);
        Assert.InRange(Math.Max(fit.Parameters[0], fit.Parameters[5]), 1, 10);
    }

    private static Fit Fit(Observations rows) => Optimizer.Maximize(
        Problem.Of(Fixtures.Catalog.Find("WeiSSVMMixture2"), rows), [], new FitSettings(1, null, default));
}
