using Cyl.Host.Checks;
using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Properties;
using Cyl.Host.Utilities;

namespace Cyl.Tests;

public sealed class PluginCheckTests
{
    private static readonly CheckOptions Options = new() { Catalog = Fixtures.Catalog };

    public static TheoryData<string> Bundled =>
        [.. Fixtures.Catalog.Models.Where(model => model.DerivedFrom is null).Select(model => model.Name)];

    private static ISphericalModel Sphere => (ISphericalModel)Fixtures.Catalog.Find("WeiSSFVML").Plugin;

    [Theory]
    [Trait("Depth", "Thorough")]
    [MemberData(nameof(Bundled))]
    public void Every_bundled_plugin_passes_without_a_warning(string name) =>
        Assert.All(PluginCheck.RunOn(name, Options).Results,
            result => Assert.True(result.Outcome == CheckOutcome.Passed, result.ToString()));

    [Fact]
    public void The_faulty_model_passes_every_check_when_it_has_no_slip()
    {
        CheckReport report = PluginCheck.Run(new FaultyModel(Slip.None), Options);

        report.ThrowIfFailed();
        Assert.Equal(PluginCheck.Checks.Select(check => check.Name).Except(["formula"]),
            report.Results.Select(result => result.Check));
    }

    [Theory]
    [Trait("Depth", "Thorough")]
    [InlineData(Slip.Jacobian, "mass", "Jacobian")]
    [InlineData(Slip.ReflectionAsPrinted, "sampler", "2 mu - angle")]
    [InlineData(Slip.RateAsPrinted, "sampler", "rate taken for a scale")]
    [InlineData(Slip.ValueOffByThreePercent, "sampler", "value's law")]
    [InlineData(Slip.NoSkewInSampler, "sampler", "angle's law")]
    [InlineData(Slip.OwnGenerator, "seed", "Random.Shared")]
    [InlineData(Slip.HalvedAngle, "periodic", "adding 2 pi")]
    [InlineData(Slip.NaNOnEdge, "finite", "NaN.*kappa=0,")]
    [InlineData(Slip.SharedState, "repeatable", "two log-densities")]
    [InlineData(Slip.Gradient, "likelihood", "gradient of Evaluate in kappa")]
    [InlineData(Slip.GradientNotInLogs, "likelihood", "log of alpha")]
    [InlineData(Slip.Hessian, "likelihood", "Hessian of Evaluate in mu and kappa")]
    [InlineData(Slip.Weights, "likelihood", "weights are ignored")]
    [InlineData(Slip.LikelihoodConstant, "likelihood", "a constant or a term")]
    [InlineData(Slip.Profile, "likelihood", "not its best value")]
    [InlineData(Slip.FalseSubmodel, "nestings", "JohnsonWehrly is not Faulty with alpha = 2")]
    [InlineData(Slip.FalseSupermodel, "nestings", "Faulty is not GGSSVM with gamma = 1")]
    [InlineData(Slip.FalseDrop, "nestings", "lambda does not drop out")]
    [InlineData(Slip.ForgottenDrop, "nestings", "Drop\\(\"mu\"\\)")]
    [InlineData(Slip.Symmetry, "amplitudes", "negates")]
    [InlineData(Slip.UnusedParameter, "recovery", "spare cannot be estimated")]
    [InlineData(Slip.Limits, "recovery", "the fit ends .* below")]
    [InlineData(Slip.Start, "starts", "lambda = 1.5")]
    [InlineData(Slip.Limits, "limits", "kappa is limited")]
    [InlineData(Slip.Canonical, "canonical", "changes the log-density")]
    [InlineData(Slip.Guard, "guard", "refuses the true parameters")]
    [InlineData(Slip.AngleDensity, "closed forms", "LogAngleDensity")]
    public void A_slip_fails_its_check_with_parameters_and_a_likely_cause(Slip slip, string check, string pattern)
    {
        Finding finding = Fail(new FaultyModel(slip), check);

        Assert.Contains("mu", finding.Parameters.Keys);
        string place = string.Concat(finding.Parameters.Select(pair => Text.Invariant($"{pair.Key}={pair.Value},")));
        Assert.Matches(pattern, $"{finding.Message} {place} {finding.LikelyCause}");
    }

    [Fact]
    public void A_wrong_constant_fails_the_mass_alone_and_a_unit_test_with_it()
    {
        CheckReport report = PluginCheck.Run(new FaultyModel(Slip.Constant), Options);

        Assert.Equal("mass", Assert.Single(report.Results, result => result.Outcome == CheckOutcome.Failed).Check);
        Assert.Equal(CheckOutcome.Skipped, report.Results[^1].Outcome);
        Assert.Matches("(?s)integrates to 1.02.*fixed factor",
            Assert.Throws<InvalidOperationException>(report.ThrowIfFailed).Message);
    }

    [Theory]
    [InlineData(Slip.Hangs, 0.2, "no answer")]
    [InlineData(Slip.NaN, 60, "is NaN")]
    public void A_density_that_gives_no_number_ends_the_checks(Slip slip, double seconds, string detail)
    {
        CheckReport report =
            PluginCheck.Run(new FaultyModel(slip), Options with { Timeout = TimeSpan.FromSeconds(seconds) });

        Assert.Equal([("finite", CheckOutcome.Failed), ("the rest", CheckOutcome.Skipped)],
            report.Results.Select(result => (result.Check, result.Outcome)));
        Assert.Contains(detail, report.Results[0].Detail);
    }

    [Theory]
    [InlineData(2, 0.98)]
    [InlineData(3, 1.02)]
    [InlineData(5, 0.98)]
    public void Faults_on_the_sphere_are_found(int dimension, double factor)
    {
        Assert.Contains(
            "integrates to", Fail(new FaultySphere(Sphere.InDimension(dimension), factor, 1), "mass").Message);
        Assert.Contains(
            "do not follow", Fail(new FaultySphere(Sphere.InDimension(dimension), 1, 1.1), "sampler").Message);
    }

    [Fact]
    public void A_wrong_sampler_does_not_move_the_sampled_mass()
    {
        Distribution distribution =
            ModelCatalog.Of(new FaultySphere(Sphere, 1, 2)).Models[0].At([2, 1, 0.5, 0.3, 1, 0.5, 1]);

        (double mass, double error) = SampledMass.Of(distribution, new SeededRandom(1), CancellationToken.None);

        Assert.InRange(error, 0, 0.003);
        Assert.InRange(mass, 1 - 4 * error, 1 + 4 * error);
    }

    [Fact]
    public void A_comparison_leaves_a_wrong_constant_unranked()
    {
        ModelResult Row(Slip slip) => new ModelComparer(ModelCatalog.Of(new FaultyModel(slip)))
            .Compare(DataReader.Read(Fixtures.Periwinkles)).Row("Faulty");

        Assert.Equal(-168.57, Row(Slip.None).LogLikelihood.Value, 0.005);
        Assert.Equal((FitStatus.Failed, null), (Row(Slip.Constant).Status, Row(Slip.Constant).Rank));
        Assert.Contains("integrates to 1.02", Row(Slip.Constant).Cause);
    }

    [Fact]
    public void The_audit_covers_the_sphere()
    {
        double[] parameters = [2, 1, 0.5, 0.3, 1, 0.5, 1];
        Fit Audited(double factor)
        {
            Model model = ModelCatalog.Of(new FaultySphere(Sphere, factor, 1)).Models[0];
            Observations rows = model.At(parameters).Simulate(100);
            return PluginAudit.Apply(
                new Fit(model, FitStatus.Converged, parameters, model.At(parameters).LogLikelihood(rows)),
                Problem.Of(model, rows), new FitSettings(1, null, default));
        }

        Assert.Equal((FitStatus.Converged, null), (Audited(1).Status, Audited(1).Warning?.Clause));
        Assert.Equal(FitStatus.Failed, Audited(1.02).Status);
    }

    // One check alone, since the whole suite for every slip would be slow.
    private static Finding Fail(IModel model, string check)
    {
        ModelCatalog catalog = Fixtures.Catalog.With(model);
        return Assert.Throws<Finding>(() => PluginCheck.Checks.Single(known => known.Name == check)
            .Run(new CheckContext(catalog.Find(model.Name), catalog, 1, check)));
    }
}
