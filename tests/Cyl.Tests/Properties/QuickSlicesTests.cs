using CsCheck;
using Cyl.Host.Properties.Quadrature;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class QuickSlicesTests
{
    [Theory]
    [InlineData("WeiSSVM")]
    [InlineData("GGSSVM")]
    [InlineData("MardiaSutton")]
    [InlineData("CylindricalPareto")]
    public void They_match_the_closed_forms_to_four_digits(string name) => Gen.Long.ForCases(6, seed =>
    {
        Distribution law = RandomMember(Catalog.Find(name), new SeededRandom(seed));
        var slices = new QuickSlices(law);
        Observations rows = law.Simulate(20, seed);
        foreach ((double angle, double value) in rows.Angles.ToArray().Zip(rows.Values.ToArray()))
        {
            Assert.Equal(((IAngleDensity)law.Cylindrical).LogAngleDensity(angle), slices.LogAngleDensity(angle), 1e-4);
            Assert.Equal(((IValueGivenAngle)law.Cylindrical).ConditionalCdf(angle, value),
                slices.ConditionalCdf(angle, value), 2e-4);
        }
    });

    [Fact]
    public void A_slice_far_narrower_than_the_grid_is_integrated_with_care()
    {
        Distribution narrow = At("MardiaSutton", 0, 0.01, 5, 0, 0, 0);
        Assert.Equal(
            Numerics.NormalLaw.Cdf(1), new QuickSlices(narrow).ConditionalCdf(1, 5 * Math.Cos(1) + 0.01), 1e-6);
    }
}
