using System.Text.Json.Nodes;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

/// <summary>What the clients ask of the tool: predictions for a file, and intervals at another level.</summary>
public sealed class NewRowsTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_file_is_read_by_the_fits_columns_and_unit()
    {
        string saved = scratch.Write("fit.json", PeriwinkleResult.ToJson());
        string rows = scratch.Write("new.csv", "other,direction_deg\n1,90\n2,\n3,3\n");
        JsonArray found = Predictions("--from", saved, rows);
        JsonArray wanted = Predictions("--from", saved, Text.Invariant($"--at-angle={Math.PI / 2:R},{Math.PI / 60:R}"));
        Assert.Equal([2, 4], found.Select(row => (int)row["line"]));
        Assert.All(
            found.Zip(wanted), pair => Assert.Equal((double)pair.Second["mean"], (double)pair.First["mean"], 1e-9));
    }

    [Fact]
    public void Each_row_of_a_file_has_its_own_covariates()
    {
        string[] compare = ["compare", scratch.Write("rows.csv", Sites.Text(150)), "--angle", "angle_rad"];
        string saved =
            scratch.Write("fit.json", RunCyl([.. compare, "--models", "WeiSSVM[value~x]", "--format", "json"]).Out);
        JsonArray found = Predictions("--from", saved, scratch.Write("new.csv", "x,angle_rad\n0,1\n1,1\n"));
        double effect =
            (double)JsonNode.Parse(File.ReadAllText(saved))["models"][0]["parameters"]["value~x"]["estimate"];
        Assert.Equal(Math.Exp(effect), (double)found[1]["mean"] / (double)found[0]["mean"], 1e-7);
    }

    [Theory]
    [InlineData("--at-angle=1", "cannot go with")]
    [InlineData("--unit=grad", "--unit")]
    public void A_file_refuses_what_contradicts_it(string flag, string cause)
    {
        var run = RunCyl("predict", "--from", scratch.Write("fit.json", PeriwinkleResult.ToJson()), Periwinkles, flag);
        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void An_interval_has_the_normal_quantile_of_its_level()
    {
        ComparisonResult result =
            Comparer.Compare(DataReader.Read(Periwinkles), new() { Models = ["WeiSSVM"], Level = 0.8 });
        ParameterResult alpha = result.Row("WeiSSVM").Parameters["alpha"];
        double halfWidth = Math.Log(alpha.Upper.Value / alpha.Lower.Value) / 2;
        Assert.Equal(1.2815515655, halfWidth * alpha.Estimate / alpha.StandardError.Value, 1e-6);
        Assert.Contains("80%", RunCyl("show", scratch.Write("fit.json", result.ToJson())).Out);
    }

    [Fact]
    public void A_profile_interval_drops_by_half_the_chi_square_quantile_of_its_level()
    {
        DataSet data = DataReader.Read(Periwinkles);
        ModelResult free = Comparer.Compare(data, new() { Models = ["WeiSSVM"], Level = 0.8, Profile = true })
            .Row("WeiSSVM");
        ComparisonResult held = Comparer.Compare(data,
            new() { Models = ["WeiSSVM"], Fixed = [new("WeiSSVM", "alpha", free.Parameters["alpha"].Upper.Value)] });
        Assert.Equal(1.642374, 2 * (free.LogLikelihood.Value - held.Row("WeiSSVM").LogLikelihood.Value), 2e-3);
    }

    [Theory]
    [InlineData("95")]
    [InlineData("0.05")]
    public void A_level_that_is_a_percentage_or_a_tail_is_refused(string level) =>
        Assert.Contains("such as 0.9", RunCyl("compare", Periwinkles, "--level", level).Error);

    [Theory]
    [InlineData(@"C:\data\a.csv", @"C:\data\a.csv")]
    [InlineData("my models", "\"my models\"")]
    [InlineData(@"my models\", "\"my models\\\\\"")]
    [InlineData("a&b \"c\"", "\"a&b \"\"c\"\"\"")]
    [InlineData("", "\"\"")]
    public void Windows_gets_double_quotes(string word, string quoted) =>
        Assert.Equal(quoted, Shell.QuoteForWindows(word));

    private static JsonArray Predictions(params string[] flags) =>
        JsonNode.Parse(RunCyl(["predict", .. flags, "--format", "json"]).Out)["predictions"].AsArray();
}
