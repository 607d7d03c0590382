using CsCheck;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class DensityTests
{
    [Theory]
    [MemberData(nameof(Grid.Members), MemberType = typeof(Grid))]
    public void A_density_integrates_to_one(string model, double[] parameters) =>
        Assert.Equal(1, Grid.Nodes(At(model, parameters)).Sum(node => node.Mass), 1e-9);

    // The expected values are from mpmath at 60 digits, with the constants integrated numerically.
    [Theory]
    [InlineData("WeiSSVM", new[] { 800, 1e-9, 1, 0.5, 0.2 }, 1.3, 1.001e9, -16.38313977892831)]
    [InlineData("WeiSSVM", new[] { 0.3, 1e12, 0, 25, -1 }, 1e-10, 1e55, -108.3869481855965)]
    [InlineData("GGSSVM", new[] { 2000, 1e200, 0.02, 1, 1e-5, 0.3 }, 1.2, 1e50, -115.2395896716407)]
    [InlineData("GGSSVM", new[] { 0.5, 1, 1e4, 0, 19, 0.5 }, 1e-9, 1.001, -2.531529799381194)]
    [InlineData("GGSSVM", new[] { 3.0, 2, 6, -1, 40, 0 }, 2, 0.4, -3.818080531575405)]
    [InlineData("GGSSVM", new[] { 5.0, 1, 2, 0, 330, 0 }, 1e-143, 1e143, -2.724988317714983)]
    [InlineData("GGSSVM", new[] { 400.0, 30, 1, 2, 6, -1 }, 2.0001, 1e6, -5.456449099329262)]
    [InlineData("GGSSVM", new[] { 1e-3, 1, 1, 0, 0.7, 1 }, -1.5707, 1e-30, 41.07463672714688)]
    [InlineData("KatoShimizu", new[] { 0, 1, 0.5, 1, 0.3, 4e6, 1.87, 1.2e6 }, 0.885, 0.2, 3.113222271035214)]
    [InlineData("KatoShimizu", new[] { 0, 1, 0.5, 1, 0, 1e-3, 1, 30 }, 1, 0.2, -0.1859768781922731)]
    [InlineData("KatoShimizu", new[] { 0, 1, 0.5, 1, 2, 1e7, 0, 0 }, 2.0005, 0.2, 4.968724918255507)]
    [InlineData("MardiaSutton", new[] { 0, 1, 0.5, 1, 2, 1e7 }, 2.0005, 0.2, 4.968724918255507)]
    public void A_log_density_stays_accurate_at_extreme_parameters(
        string model, double[] parameters, double angle, double value, double expected) =>
        Assert.Equal(expected, At(model, parameters).LogDensity(angle, value), 1e-9 * Math.Abs(expected));

    [Theory]
    [InlineData("JohnsonWehrly", "WeiSSVM")]
    [InlineData("Independence", "WeiSSVM")]
    [InlineData("WeiSSVM", "GGSSVM")]
    [InlineData("MardiaSutton", "KatoShimizu")]
    public void A_submodel_has_its_parents_density_under_the_constraints(string smaller, string larger)
    {
        NestedPair pair = Catalog.Nestings.Single(pair => pair.Smaller.Name == smaller && pair.Larger.Name == larger);
        Gen.Long.ForCases(100, seed =>
        {
            Distribution submodel = RandomMember(pair.Smaller, new SeededRandom(seed));
            Observations points = submodel.Simulate(5, seed);
            Assert.Equal(submodel.LogDensities(points),
                pair.Larger.At(pair.Embed(submodel.Vector)).LogDensities(points), (a, b) => Math.Abs(a - b) < 1e-10);
        });
    }

    [Fact]
    public void There_is_no_density_outside_the_support() =>
        Assert.Equal(double.NegativeInfinity, At("JohnsonWehrly", 1, 0, 1).LogDensity(0, -1));
}
