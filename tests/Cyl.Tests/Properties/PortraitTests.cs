using System.Xml.Linq;
using Cyl.Reports;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public sealed class PortraitTests
{
    private const string Skewed = "describe --model WeiSSVM --parameters beta=1,mu=0,lambda=0";

    [Fact]
    public void A_grid_holds_the_summary_of_each_point_and_leaves_out_an_open_bound()
    {
        var grid =
            new SummaryGrid(At("WeiSSVM", 1, 0.5, 0, 0, 0), [new Sweep("alpha", 0, 2, 3), new Sweep("kappa", 0, 1, 3)]);

        Assert.Equal(
            [[1, 0], [1, 0.5], [1, 1], [2, 0], [2, 0.5], [2, 1]], grid.Points.Select(point => point.At.ToArray()));
        Assert.Contains("alpha = 0 is left out", Assert.Single(grid.Warnings));

        // Johnson and Wehrly's mean is cosh²κ / β, and its angle has the resultant length tanh(κ / 2) for any α.
        Assert.Equal(2 * Math.Pow(Math.Cosh(1), 2), grid.Points[2].Summary.Mean.Value, 1e-10);
        Assert.Equal(Math.Tanh(0.25), grid.Points[4].Summary.MeanResultantLength, 1e-10);
    }

    [Fact]
    public void A_model_with_only_a_density_is_drawn_in_five_figures()
    {
        Model plain = ModelCatalog.Of(Toy.Plain("JohnsonWehrly")).Find("JohnsonWehrly");
        var properties = new DistributionProperties(plain.At([0.5, 1, 0.8]));
        var figures = DistributionFigures.Draw(properties);

        Assert.Equal(["density", "marginal-angle", "marginal-value", "value-given-angle", "angle-given-value"],
            figures.Select(f => f.Name));
        Assert.All(figures, figure => Assert.Contains(XDocument.Parse(figure.Svg).Descendants(), HasManyPoints));
        Assert.Empty(properties.Warnings);
    }

    [Fact]
    public void A_sweep_alone_needs_no_value_of_its_own_and_draws_the_correlation()
    {
        using var scratch = new Scratch();
        (int exit, string output, string error) = RunCyl(
            [.. $"{Skewed} --over alpha=1:7:4 --over kappa=0:3:5 --format csv --figures".Split(' '), scratch.Folder]);

        Assert.True(exit == 0, error);
        Assert.StartsWith("alpha,kappa,mean,", output);
        Assert.Equal(21, output.Trim().Split('\n').Length);
        Assert.Contains(">0.20<", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Theory]
    [InlineData(",alpha=2 --over kappa=3:1", "must run upward")]
    [InlineData(",alpha=2 --over kappa=-1:1", "outside the range")]
    [InlineData(",alpha=2 --over kappa", "NAME=FROM:TO")]
    [InlineData(",alpha=2,kappa=1 --over nu=0:1", "no parameter 'nu'")]
    [InlineData(",alpha=2 --over kappa=0:1 --over kappa=1:2", "two different")]
    [InlineData(",alpha=2 --over kappa=0:1 --sectors 4", "needs kappa too")]
    [InlineData(",alpha=2,kappa=1 --format csv", "either --sectors or --over")]
    [InlineData(",alpha=2,kappa=1 --sectors 361", "from 1 to 360")]
    [InlineData(",alpha=2,kappa=1 --value-range 0:5", "needs --figures")]
    public void A_wrong_call_is_refused(string rest, string cause)
    {
        (int exit, string output, string error) = RunCyl((Skewed + rest).Split(' '));
        Assert.Contains(cause, error);
        Assert.Equal((2, ""), (exit, output));
    }

    private static bool HasManyPoints(XElement element) =>
        (element.Attribute("points") ?? element.Attribute("d"))?.Value.Length > 200;
}
