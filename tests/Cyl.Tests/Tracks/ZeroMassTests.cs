using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class ZeroMassTests
{
    private static readonly ModelCatalog WithMass = Catalog.WithZeroMass();

    // One row in five is a zero.
    private static DataSet Data(int count) =>
        Sites.Of([.. Sites.Rows(count).Select((row, i) => i % 5 == 0 ? row with { Value = 0 } : row)]);

    private static ComparisonResult Compare(DataSet data, params string[] models) =>
        Comparer.Compare(data, new() { Models = models, ZeroMass = true, Rows = RowDependence.Independent });

    [Theory]
    [InlineData("WeiSSVM", false)]
    [InlineData("GammaVonMises", true)]
    [InlineData("GammaVonMises[zero~x+site;beta~x]", true)]
    [InlineData("GammaVonMises:mix2", false)]
    [InlineData("GammaVonMises:mix2[zero~x]", true)]
    [InlineData("GammaVonMises:hmm2[zero~x]", false)]
    [InlineData("GammaVonMises:hmm2", true)]
    public void The_derivatives_are_those_of_the_likelihood(string name, bool hasCalms)
    {
        DataSet data = Data(40);
        if (hasCalms)
            data = DataSet.Rounded(data.Observations, new(0.2, 0.5)).WithCovariates(data.Sample.Covariates);
        Sample sample = data.WithZeros().Sample;
        Derivatives.AssertExact(Sites.Member(WithMass, name, sample, new SeededRandom(1)), sample);
    }

    [Theory]
    [InlineData("WeiSSVM")]
    [InlineData("GammaVonMises:mix2")]
    public void The_fit_is_that_of_the_other_rows_and_a_binomial(string name)
    {
        DataSet data = Data(200);
        ModelResult with = Compare(data, name).Best, without = Sites.Compare(data, name).Best;
        Assert.Equal(
            without.LogLikelihood.Value + 40 * Math.Log(0.2) + 160 * Math.Log(0.8), with.LogLikelihood.Value, 1e-5);
        Assert.Equal(without.ParameterCount + 1, with.ParameterCount);
        Assert.All(with.Parameters.Where(pair => pair.Key.StartsWith("zero", StringComparison.Ordinal)), pair =>
        {
            Assert.Equal(0.2, pair.Value.Estimate, 1e-5);
            Assert.Equal(Math.Sqrt(0.2 * 0.8 / 200), pair.Value.StandardError.Value, 1e-5);
        });
    }

    [Fact]
    public void Without_zeros_the_estimate_is_an_edge_with_the_binomial_profile()
    {
        ParameterResult zero = Compare(Sites.Data(50), "GammaVonMises").Best.Parameters["zero"];
        Assert.Equal((0, true), (zero.Estimate, zero.AtBound));
        Assert.Equal(1 - Math.Exp(-3.841459 / 2 / 50), zero.Upper.Value, 1e-4);
    }

    [Fact]
    public void A_factor_on_the_mass_gives_each_level_its_share()
    {
        var rows = Sites.Rows(300)
            .Select((row, i) => i % (row.Site == "north" ? 2 : 10) == 0 ? row with { Value = 0 } : row).ToArray();
        Distribution fitted = Compare(Sites.Of(rows), "GammaVonMises[zero~site]").Fitted(Catalog);
        Assert.All(rows.GroupBy(row => row.Site), site => Assert.Equal(site.Average(row => row.Value == 0 ? 1 : 0),
            fitted.Given(CovariateValues.AtMeans.With("site", site.Key)).ZeroMass, 1e-5));
    }

    [Fact]
    public void A_calm_is_in_the_mass_or_below_the_threshold()
    {
        // The value is exponential, and the calm reaches to half a step.
        Sample sample = DataSet.Rounded(Observations.OnCircle([0, 1, 2, 3], [0, 1, 2, 3]), new(0, 1))
            .WithZeros().Sample;
        Distribution law = WithMass.Find("GammaVonMises").At([1, 0.7, 0, 0, 0.3]);
        double[] terms = Problem.Of(law.Model, sample).Contributions(law.Vector);
        Assert.Equal(Math.Log(0.3 + 0.7 * (1 - Math.Exp(-0.35))), terms[0], 1e-9);
        Assert.Equal(Math.Log(0.7 * (Math.Exp(-0.35) - Math.Exp(-1.05)) / Math.Tau), terms[1], 1e-9);
    }

    [Fact]
    public void Simulation_and_moments_include_the_mass()
    {
        Distribution law = WithMass.Find("GammaVonMises").At([2, 0.5, 1, 1, 0.25]);
        double[] values = law.Simulate(20_000, seed: 3).Values.ToArray();
        Assert.Equal(0.25, values.Average(value => value == 0 ? 1 : 0), 0.01);
        var properties = new DistributionProperties(law);
        Assert.Equal(0.75 * 4, properties.Moment(1, 0).Cos.Value, 1e-8);
        Assert.Equal(0.75 * 24, properties.Moment(2, 0).Cos.Value, 1e-7);
    }
}
