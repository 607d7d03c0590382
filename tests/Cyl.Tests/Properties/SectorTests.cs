using System.Text.Json.Nodes;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public sealed class SectorTests
{
    [Fact]
    public void Under_independence_each_sector_has_the_Weibull_itself_and_the_cardioid_share()
    {
        var sectors = new DistributionProperties(At("WeiSSVM", 2.5, 0.2, 1, 0, 0.6)).Sectors(5);
        Assert.All(sectors.Index(), pair =>
        {
            (Sector sector, double centre, double half) = (pair.Item, Math.Tau * pair.Index / 5, Math.PI / 5);
            Assert.Equal(centre, sector.Centre, 1e-14);
            Assert.Equal((half + 0.6 * Math.Sin(half) * Math.Sin(centre - 1)) / Math.PI, sector.Share, 1e-9);
            Assert.Equal(2.5, sector.WeibullShape.Value, 1e-6);
            Assert.Equal(5, sector.WeibullScale.Value, 1e-6);
        });
    }

    [Theory]
    [InlineData("GGSSVM")]
    [InlineData("OffsetNormal")]
    [InlineData("MardiaSutton")]
    public void The_sectors_add_up_to_the_moments(string model)
    {
        var properties = new DistributionProperties(RandomMember(Catalog.Find(model), new SeededRandom(7)));
        var sectors = properties.Sectors(7);
        Assert.Equal(1, sectors.Sum(sector => sector.Share), 1e-8);
        Assert.Equal(
            1, sectors.Sum(sector => sector.Share * sector.MeanCube.Value) / properties.Moment(3, 0).Cos.Value, 1e-7);
    }

    [Fact]
    public void A_tail_without_a_third_moment_has_no_mean_cube()
    {
        Sector whole = new DistributionProperties(At("CylindricalPareto", 0.7, 2, 0.4, 1, 0.6)).Sectors(1)[0];
        Assert.True(whole is { Mean: > 0, MeanCube: null, WeibullShape: null });
    }

    [Fact]
    public void A_row_on_an_edge_is_in_the_sector_that_begins_there_unless_its_cell_is_shared()
    {
        Observations rows = Observations.OnCircle(
            [double.DegreesToRadians(315), double.DegreesToRadians(45), Math.PI, 0], [2, 4, 3, 0]);
        Assert.Equal([0.5, 0.25, 0.25, 0], Sector.Of(new DataSet(rows), 4).Select(sector => sector.Share));

        // The edges' rows fall half to each side, and the calm, at 0.25, a quarter to each sector.
        var shared = Sector.Of(DataSet.Rounded(rows, new Rounding(double.DegreesToRadians(5), 1)), 4);
        Assert.All(shared.Zip([1.25, 0.75, 1.25, 0.75]), pair => Assert.Equal(pair.Second / 4, pair.First.Share, 1e-9));
        Assert.Equal((0.5 * 8 + 0.5 * 64 + 0.25 / 64) / 1.25, shared[0].MeanCube.Value, 1e-7);
    }

    [Fact]
    public void Describe_sets_the_sectors_of_a_table_beside_the_models()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("rose.csv", "speed,N,E,S,W\n0-2,10,10,5,5\n2-4,30,0,10,10\n4-6,0,10,5,5\n");
        (int exit, string output, string error) = RunCyl("describe", file, "--model", "JohnsonWehrly", "--parameters",
            "beta=0.5,mu=1,kappa=0", "--sectors", "4", "--format", "json");

        Assert.True(exit == 0, error);
        JsonNode json = JsonNode.Parse(output);
        Assert.Equal(48, (double)json["wholeCircle"]["meanCube"], 1e-6);
        Assert.Equal(0.4, (double)json["sample"]["sectors"][0]["share"], 1e-9);
        Assert.Equal(63, (double)json["sample"]["sectors"][1]["meanCube"], 1e-9);
    }
}
