using System.Globalization;
using System.Text.Json.Nodes;
using Cyl.Tests.Batches;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class ScoringTests : JobFixture
{
    private static string Example(string name) => InRepository("examples", name);

    private static JsonNode Json(params string[] arguments)
    {
        var run = RunCyl([.. arguments, "--format", "json"]);
        Assert.True(run.Exit == 0, run.Error);
        return JsonNode.Parse(run.Out);
    }

    private static Dictionary<string, double> LogLikelihoods(JsonNode result) => result["models"].AsArray()
        .ToDictionary(model => (string)model["name"], model => (double)model["logLikelihood"]);

    private static void AssertSame(JsonNode fitted, JsonNode scored)
    {
        Assert.Equal(LogLikelihoods(fitted).Keys.Order(), LogLikelihoods(scored).Keys.Order());
        Assert.All(LogLikelihoods(fitted), pair => Assert.Equal(pair.Value, LogLikelihoods(scored)[pair.Key], 1e-5));
    }

    [Theory]
    [InlineData("periwinkle.csv", "--models WeiSSVM,KatoShimizu,Independence --fix WeiSSVM.lambda=0")]
    [InlineData("station.csv", "--auto --zero-mass --models GammaVonMises,GammaVonMises[zero~daily(1)]")]
    [InlineData(
        "track.csv", "--auto --models GammaVonMises:mix2,GammaVonMises:hmm2,GammaVonMises:hmm2[transitions~daily(1)]")]
    [InlineData(
        "collar.csv", "--auto --every 1h --models GammaVonMises:mix2,GammaVonMises:hmm2,WeiSSVM[value~habitat]")]
    public void A_fit_scored_on_its_own_rows_returns_its_log_likelihood(string file, string flags)
    {
        string residuals = Scratch.PathOf("residuals.csv");
        JsonNode fitted = Json(["compare", Example(file), .. flags.Split(' '), "--residuals", residuals]);
        JsonNode scored = Json("compare", Example(file), "--from", Scratch.Write("fit.json", fitted.ToJsonString()));
        AssertSame(fitted, scored);
        Assert.All(scored["models"].AsArray(), model =>
        {
            Assert.Null(model["aic"]);
            Assert.All(model["parameters"].AsObject(), parameter => Assert.Null(parameter.Value["standardError"]));
        });

        string[][] lines = [.. File.ReadLines(residuals).Select(line => line.Split(','))];
        int column = Array.IndexOf(lines[0], "logDensity");
        double sum = lines[1..].Where(line => line[column] != "")
            .Sum(line => double.Parse(line[column], CultureInfo.InvariantCulture));
        Assert.Equal(File.ReadLines(Example(file)).Count(), lines.Length);
        Assert.Equal((double)fitted["models"][0]["logLikelihood"], sum, 1e-4);
    }

    [Fact]
    public void So_does_a_fit_on_the_sphere()
    {
        string rows = Scratch.Write("sphere.csv", "lon,lat,value\n" + string.Concat(
            Sites.Rows(60).Select(row => Host.Utilities.Csv.Row(20 * row.Angle, 15 * row.X, row.Value) + "\n")));
        JsonNode fitted = Json("compare", rows, "--longitude", "lon", "--latitude", "lat", "--value", "value");
        AssertSame(fitted, Json("compare", rows, "--from", Scratch.Write("fit.json", fitted.ToJsonString())));
    }

    [Theory]
    [InlineData("v1/result.json", "periwinkle.csv")]
    [InlineData("v1-0.2.0/result.json", "track.csv")]
    [InlineData("v1-0.2.0/rounded.json", "station.csv")]
    public void The_results_of_earlier_releases_can_be_scored(string stored, string file)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Formats", stored);
        AssertSame(JsonNode.Parse(File.ReadAllText(path)), Json("compare", Example(file), "--from", path));
    }

    [Theory]
    [InlineData("v1-0.2.0/result.json", "time,wind_dir,wind_speed_kt", "of a track")]
    [InlineData("v1-0.2.0/rounded.json", "time,wind_dir,wind_speed (m/s)", "m/s")]
    public void Rows_of_another_kind_or_unit_are_refused(string stored, string header, string cause)
    {
        string rows = Scratch.Write(
            "rows.csv", string.Join('\n', File.ReadLines(Example("station.csv")).Skip(1).Take(200).Prepend(header)));
        var run = RunCyl("compare", rows, "--from", Path.Combine(AppContext.BaseDirectory, "Formats", stored));
        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void States_are_numbered_by_their_means_and_keep_their_law()
    {
        // The long steps are the commoner ones.
        var data =
            new DataSet(Fixtures.At("GammaVonMises:hmm2", 2, 0.1, 0, 2, 2, 2, 3, 1, 0.05, 0.2).Simulate(400, seed: 1));
        ModelResult Fit(StateOrder order) =>
            Comparer.Compare(data, new() { Models = ["GammaVonMises:hmm2"], OrderStates = order }).Best;
        (ModelResult byShare, ModelResult byValue) = (Fit(StateOrder.Share), Fit(StateOrder.Value));
        Assert.Equal(byShare.LogLikelihood.Value, byValue.LogLikelihood.Value, 1e-8);
        Assert.True(byValue.Regimes.States[0].Mean < 2 && byShare.Regimes.States[0].Mean > 10);
        Assert.Equal(byShare.Parameters["move1to2"].StandardError.Value,
            byValue.Parameters["move2to1"].StandardError.Value, 1e-6);
    }

    [Fact]
    public void The_summary_of_a_track_on_two_schedules_suggests_an_interval() =>
        Assert.Contains(
            "--every 1h", RunCyl("compare", Example("collar.csv"), "--auto", "--models", "GammaVonMises").Out);

    [Fact]
    public void The_search_finds_a_family_that_suits_only_the_states()
    {
        JsonNode result = Json("compare", Example("collar.csv"), "--auto", "--every", "1h");
        Assert.Equal("GammaVonMises:hmm2", (string)result["answers"]["sequence"]);
    }
}
