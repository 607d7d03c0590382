using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class RatioTestTests
{
    private static readonly DataSet Data = DataReader.Read(Periwinkles);

    [Fact]
    public void A_test_reaches_across_a_model_that_was_left_out()
    {
        TestResult test = Assert.Single(Comparer.Compare(Data, new() { Models = ["GGSSVM", "JohnsonWehrly"] }).Tests);
        Assert.Equal(("JohnsonWehrly", "GGSSVM", 3, "gamma = alpha, alpha = 1, lambda = 0"),
            (test.Null, test.Alternative, test.Df, test.Hypothesis));
        Assert.Equal(PeriwinkleResult.Tests[0].Statistic + PeriwinkleResult.Tests[2].Statistic, test.Statistic, 1e-6);
    }

    [Fact]
    public void Tests_follow_a_held_parameter()
    {
        ComparisonResult result = Comparer.Compare(Data, new() { Fixed = [new("WeiSSVM", "lambda", 0)] });
        Assert.Equal(
            [("JohnsonWehrly", 1, TestReference.ChiSquare), ("WeiSSVM", 2, TestReference.ChiSquare),
                ("MardiaSutton", 2, TestReference.ChiSquare)],
            result.Tests.Select(test => (test.Null, test.Df, test.Reference)));
        Assert.Contains(result.Notes, note =>
            note.StartsWith("Independence is not tested within WeiSSVM", StringComparison.Ordinal));
        Assert.DoesNotContain(Comparer.Compare(Data, new() { Fixed = [new("WeiSSVM", "alpha", 2)] }).Tests, test =>
            test.Null == "JohnsonWehrly");
    }

    [Theory]
    [InlineData("Independence", "WeiSSVM.mu", "Independence.mu")]
    [InlineData("MardiaSutton", "KatoShimizu.mu2")]
    [InlineData("WeiSSVM", "WeiSSVM.lambda")]
    public void An_edge_made_by_holding_has_no_chi_square_p_value(string submodel, params string[] held)
    {
        FixedParameter[] fixes =
            [.. held.Select(name => new FixedParameter(name.Split('.')[0], name.Split('.')[1], 1))];
        TestResult test = Comparer.Compare(Data, new() { Fixed = fixes }).Tests.Single(test => test.Null == submodel);
        Assert.Equal((TestReference.BootstrapOnly, null), (test.Reference, test.PValue));
    }

    [Theory]
    [InlineData(TestReference.EdgeMixture, 0.025)]
    [InlineData(TestReference.ChiSquare, null)]
    public void A_true_edge_gets_the_mixture_only_if_it_is_declared(TestReference declared, double? expected)
    {
        // The statistic is 31 top², which is set to the 95% point of χ².
        double top = Math.Sqrt(3.841459 / 31);
        var model = new Toy("Parent", (p, _, _) => -(Math.Pow(p[0] - top, 2) + p[1] * p[1]) / 2,
            Parameter.Between("t", 0, double.PositiveInfinity), Parameter.Real("m"))
        {
            Submodels = [new("Child", Constraint.Fix("t", 0)) { Reference = declared }],
        };
        Assert.Equal(
            expected, Toy.Comparer(model).Compare(Data).Tests.Single().PValue is double p ? Math.Round(p, 5) : null);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.5, 0)]
    public void A_new_plugin_is_tested_within_an_existing_one_only_if_the_densities_agree(
        double claimedKappa, int tests)
    {
        var uniform = new Toy("Uniform", (p, _, x) => Math.Log(p[0] / (2 * Math.PI)) - p[0] * x, Parameter.Rate("beta"))
        {
            Supermodels = [new("JohnsonWehrly", Constraint.Fix("kappa", claimedKappa), Constraint.Drop("mu"))],
        };
        ComparisonResult result = Toy.Comparer(uniform, Toy.Plain("JohnsonWehrly")).Compare(Data);
        Assert.Equal(tests, result.Tests.Count(test => test is { Df: 2, Reference: TestReference.ChiSquare }));
        Assert.Equal(
            1 - tests, result.Notes.Count(note => note.Contains("their densities differ", StringComparison.Ordinal)));
    }
}
