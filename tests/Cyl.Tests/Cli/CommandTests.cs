using System.Globalization;
using System.Text.Json.Nodes;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class CommandTests
{
    private const string Model = "--model JohnsonWehrly --parameters beta=0.5,mu=1,kappa=0";

    [Fact]
    public void The_json_has_the_fixed_fields_in_any_locale()
    {
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        JsonNode json = JsonNode.Parse(RunCyl("compare", Periwinkles, "--format", "json").Out);
        void Has(JsonNode node, string names) =>
            Assert.All(names.Split(' '), name => Assert.True(node.AsObject().ContainsKey(name), name));
        Assert.Equal(
            (1, 31, "deg"), ((int)json["formatVersion"], (int)json["data"]["used"], (string)json["data"]["angleUnit"]));
        Has(json, "data models tests notes");
        Has(json["data"], "rows used setAside");
        Has(json["models"][0],
            "name status parameterCount logLikelihood aic aicc bic akaikeWeight parameters covariance");
        Has(json["models"][0]["parameters"]["lambda"], "estimate standardError lower upper atBound");
        Has(json["tests"][0], "null alternative statistic df pValue bootstrapPValue");
    }

    [Theory]
    [InlineData("table")]
    [InlineData("markdown")]
    [InlineData("latex")]
    public void A_saved_result_is_shown_as_compare_printed_it(string format)
    {
        using var scratch = new Scratch();
        string[] compare =
            ["compare", Periwinkles, "--models", "WeiSSVM,JohnsonWehrly", "--rows", "series", "--format"];
        string saved = scratch.Write("result.json", RunCyl([.. compare, "json"]).Out);
        Assert.Equal((0, RunCyl([.. compare, format]).Out, ""), RunCyl("show", saved, "--format", format));
    }

    [Fact]
    public void A_result_survives_its_json()
    {
        string json = Comparer.Compare(
            DataReader.Read(Periwinkles), new() { Bootstrap = 3, Folds = 2, Fixed = [new("GGSSVM", "gamma", 2)] })
            .ToJson();
        Assert.Equal(json, ComparisonResult.FromJson(json).ToJson());
    }

    [Fact]
    public void A_saved_fit_gives_back_its_log_likelihood()
    {
        using var scratch = new Scratch();
        string saved = scratch.Write("result.json", PeriwinkleResult.ToJson());
        double Total(params string[] more) => JsonNode.Parse(
            RunCyl(["density", Periwinkles, "--from", saved, "--format", "json", .. more]).Out)["points"].AsArray()
            .Sum(point => (double)point["logDensity"]);
        Assert.Equal(PeriwinkleResult.Best.LogLikelihood.Value, Total(), 1e-9);
        Assert.Equal(PeriwinkleResult.Row("KatoShimizu").LogLikelihood.Value, Total("--model", "katoshimizu"), 1e-9);
    }

    [Theory]
    [InlineData("""{ "formatVersion": 2 }""", "format version is 2")]
    [InlineData("""{ "formatVersion": 1 }""", "malformed or incomplete")]
    [InlineData("""{ "formatVersion": 1, "data": {}, "models": [null] }""", "is null")]
    [InlineData("[1]", "no formatVersion")]
    [InlineData("a,b", "line 1")]
    public void A_file_that_is_no_result_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ComparisonResult.FromJson(text, "x.json")).Message,
            StringComparison.Ordinal);

    [Fact]
    public void A_saved_fit_without_its_plugin_asks_for_it() =>
        Assert.Contains("WeiSSVM is not loaded. Give its plugin with --plugins",
            Assert.Throws<InputException>(() => PeriwinkleResult.Fitted(ModelCatalog.Of())).Message,
            StringComparison.Ordinal);

    [Fact]
    public void Simulate_prints_the_librarys_draws()
    {
        string[] lines = RunCyl($"simulate {Model} -n 70000 --seed 5".Split(' ')).Out.Split('\n');
        Observations rows = At("JohnsonWehrly", 0.5, 1, 0).Simulate(70_000, seed: 5);
        Assert.Equal("angle_rad,value", lines[0]);
        Assert.Equal(Text.Invariant($"{rows.Angles[^1]},{rows.Values[^1]}"), lines[^2]);
    }

    [Fact]
    public void Density_gives_null_outside_the_support()
    {
        JsonNode points =
            JsonNode.Parse(RunCyl($"density {Model} --at=-1,2 --at 0,-1 --format json".Split(' ')).Out)["points"];
        Assert.Equal(Math.Log(0.5 / (2 * Math.PI)) - 1, (double)points[0]["logDensity"], 1e-14);
        Assert.Null(points[1]["logDensity"]);
    }

    [Theory]
    [InlineData("compare FILE --models WeiSVM", "Did you mean WeiSSVM?")]
    [InlineData("compare FILE --boostrap 9", "Did you mean --bootstrap?")]
    [InlineData("compare FILE --rank-bi=bic", "Did you mean --rank-by?")]
    [InlineData("compare --profil FILE", "Did you mean --profile?")]
    [InlineData("compar FILE", "Did you mean compare?")]
    [InlineData("compare", "FILE is missing")]
    [InlineData("compare FILE --rank-by r2", "aic, aicc, bic, clic or clbic")]
    [InlineData("compare FILE --cv 1", "at least 2")]
    [InlineData("compare FILE --cv 40", "more folds than the 31 usable rows")]
    [InlineData("compare FILE --threads many", "--threads takes a whole number")]
    [InlineData("compare FILE --fix alpha=2", "MODEL.NAME=VALUE")]
    [InlineData("compare FILE --fix WeiSSVM.alfa=2", "no parameter 'alfa'")]
    [InlineData("compare FILE --fix WeiSSVM.kappa=-1", "[0, inf)")]
    [InlineData("compare FILE --fix WeiSSVM.mu=1 --fix WeiSSVM.mu=2", "twice")]
    [InlineData("compare FILE --models GGSSVM --fix WeiSSVM.mu=1", "not among the models compared")]
    [InlineData("simulate --model JohnsonWehrly --parameters beta=1 -n 5", "mu and kappa")]
    [InlineData("simulate --model JohnsonWehrly --parameters beta=1,5 -n 5", "decimal points")]
    [InlineData("simulate --model WeiSSVM --parameters alpha=0.001,beta=1,mu=0,kappa=0,lambda=0 -n 50",
        "beyond floating point")]
    [InlineData($"simulate {Model}", "-n 100")]
    [InlineData($"density {Model} --at=1", "ANGLE,VALUE")]
    [InlineData($"density {Model} --at=NaN,1", "not a number")]
    [InlineData("density --from absent.json --at=1,1", "absent.json: there is no such file")]
    public void A_wrong_call_gets_exit_2_and_one_message(string call, string cause)
    {
        (int exit, string output, string error) =
            RunCyl([.. call.Split(' ').Select(word => word == "FILE" ? Periwinkles : word)]);
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(cause, error.ReplaceLineEndings(" ").Replace("        ", " ", StringComparison.Ordinal),
            StringComparison.Ordinal);
        Assert.Single(error.Split("error:")[1..]);
    }

    [Fact]
    public void Exit_1_means_that_no_model_could_be_fitted()
    {
        using var scratch = new Scratch();
        Assert.Equal(1, RunCyl(
            "compare", scratch.Write("cold.csv", "direction_deg,t\n10,1\n50,-2\n90,3\n200,4\n300,1\n20,7\n30,2\n"),
            "--models", "WeiSSVM").Exit);
    }

    [Theory]
    [InlineData("")]
    [InlineData("compare")]
    [InlineData("simulate")]
    [InlineData("density")]
    public void Help_has_an_example_and_fits_the_terminal(string command)
    {
        (int exit, string output, _) = RunCyl([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]);
        Assert.Equal(0, exit);
        Assert.Contains($"Examples:\n  cyl {command}", output, StringComparison.Ordinal);
        Assert.All(output.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact]
    public void Help_groups_every_flag_of_compare_by_its_purpose()
    {
        string[] sections = RunCyl("compare", "--help").Out.Split("\n\n");
        string HeadingOf(string flag) =>
            Assert.Single(sections, section => section.Contains($"\n  {flag} ")).Split('\n')[0];

        Assert.DoesNotContain(sections, section => section.StartsWith("Flags:", StringComparison.Ordinal));
        Assert.Equal("How the rows were recorded:", HeadingOf("--rounded"));
        Assert.Equal(HeadingOf("--time"), HeadingOf("--rows"));
        Assert.Equal(HeadingOf("--models"), HeadingOf("--plugins"));
    }

    [Fact]
    public void The_JSON_names_the_rows_of_the_covariance()
    {
        var model = System.Text.Json.Nodes.JsonNode.Parse(PeriwinkleResult.ToJson())["models"][0];
        Assert.Equal(["alpha", "beta", "mu", "kappa", "lambda"], model["parameterNames"].AsArray().GetValues<string>());
        Assert.Equal(
            (double)model["parameters"]["kappa"]["standardError"], Math.Sqrt((double)model["covariance"][3][3]), 1e-12);
    }

    [Fact]
    public void Standard_input_cannot_give_both_a_result_and_rows() =>
        Assert.Contains("cannot give both", RunCyl("density", "-", "--from", "-").Error);

    [Fact]
    public void The_version_is_the_packages() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", RunCyl("--version").Out);
}
