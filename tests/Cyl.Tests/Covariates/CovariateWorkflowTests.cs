using System.Text.Json.Nodes;
using Cyl.Host.Utilities;
using Cyl.Reports;
using Cyl.Tests.Batches;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class CovariateWorkflowTests : JobFixture
{
    private const string Model = "WeiSSVM[value~x+site;angle~x]";

    private string Rows150 => Scratch.Write("rows.csv", Sites.Text(150));

    private string Saved => Scratch.Write(
        "fit.json", RunCyl("compare", Rows150, "--angle", "angle_rad", "--models", Model, "--format", "json").Out);

    [Theory]
    [InlineData("WeiSSVM[beta~xx]", "no column 'xx'")]
    [InlineData("WeiSSVM[betta~x]", "Did you mean beta?")]
    [InlineData("WeiSSVM[beta~log(x)]", "has no logarithm")]
    [InlineData("WeiSSVM[beta~x+poly(x,2)+spline(x,3)]", "collinear")]
    [InlineData("WeiSSVM[beta~factor(x)]", "150 levels")]
    [InlineData("WeiSSVM[beta~daily(1)]", "--time")]
    [InlineData("WeiSSVM[transitions~x]", "hidden Markov model")]
    [InlineData("WeiSSVM[beta~toward(z)]", "direction on the circle")]
    [InlineData("WeiSSVM[beta x]", "TARGET ~ TERMS")]
    public void A_wrong_formula_gets_its_cause(string model, string cause)
    {
        (int exit, _, string error) = RunCyl("compare", Rows150, "--angle", "angle_rad", "--models", model);
        Assert.Equal(2, exit);
        Assert.Contains(cause, error);
    }

    [Fact]
    [Trait("Depth", "Thorough")]
    public void The_search_adds_no_component_for_what_a_covariate_explains()
    {
        DataSet data =
            Sites.Of([.. Sites.Rows(600).Select(row => row with { Value = row.Value * Math.Exp(2 * row.X) })]);
        ComparisonResult result =
            Comparer.Compare(data, new() { Models = ["auto"], Covariates = ["value ~ x + site; angle ~ x"] });
        Assert.Equal("WeiSSVM[value~x+site;angle~x]", result.Best.Name);
        Assert.DoesNotContain(result.Models, model => model.Name.Contains("mix3"));
    }

    [Theory]
    [InlineData("x=1", 0, "the effect of site")]
    [InlineData("means", 0, "Held at the mean")]
    [InlineData("x=9,site=north", 0, "outside the fitted range")]
    [InlineData("site=west", 2, "has not seen")]
    [InlineData("xx=1", 2, "no covariate 'xx'")]
    [InlineData("x=1,5", 2, "decimal points")]
    [InlineData("x=warm", 2, "needs a number")]
    public void What_is_given_is_held_against_the_fit(string given, int exit, string message)
    {
        var run = RunCyl("predict", "--from", Saved, "--given", given);
        Assert.Equal(exit, run.Exit);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("site\nnorth\neast\n")]
    [InlineData("A title\n\nother;Site\n1,5;north\n2,5;east\n")]
    public void A_file_of_covariates_gives_a_fitted_mean_for_each_row(string table)
    {
        string saved = Saved;
        JsonNode means = JsonNode.Parse(RunCyl(
            "predict", "--from", saved, "--given", Scratch.Write("at.csv", table), "--format", "json").Out)["means"];
        double ratio = Math.Exp(ComparisonResult.Load(saved).Best.Parameters["value~site[north]"].Estimate);
        Assert.Equal(ratio, (double)means[0]["mean"]["estimate"] / (double)means[1]["mean"]["estimate"], 1e-9);
    }

    [Fact]
    public void The_densities_of_the_fitted_rows_sum_to_the_log_likelihood()
    {
        string saved = Saved;
        JsonArray points =
            JsonNode.Parse(RunCyl("density", Rows150, "--from", saved, "--format", "json").Out)["points"].AsArray();
        Assert.Equal(ComparisonResult.Load(saved).Best.LogLikelihood.Value,
            points.Sum(point => (double)point["logDensity"]), 1e-8);
    }

    [Fact]
    public void Simulated_rows_carry_their_covariates_and_give_the_coefficients_back()
    {
        string drawn = RunCyl(
            "simulate", "--model", Model, "--given", Rows150, "-n", "3000", "--parameters",
            "alpha=2,beta=0.5,mu=1,kappa=1,lambda=0.4,value~x=-0.2,value~site[north]=0.5,angle~x=0.7").Out;
        Assert.StartsWith("angle_rad,value,x,site\n", drawn);
        ModelResult fit = ComparisonResult.FromJson(
            RunCyl("compare", Scratch.Write("drawn.csv", drawn), "--models", Model, "--format", "json").Out).Best;
        foreach ((string name, double truth) in new[]
        {
            ("beta", 0.5),
            ("value~x", -0.2),
            ("value~site[north]", 0.5),
            ("angle~x", 0.7),
        })
            Assert.Equal(truth, fit.Parameters[name].Estimate, 3.5 * fit.Parameters[name].StandardError.Value);
    }

    [Fact]
    public void Decimal_commas_missing_codes_and_blanks_in_names_give_the_same_fit()
    {
        string[] lines = Sites.Text(150).Trim().Split('\n');
        string messy = string.Join("\r\n", ["angle_rad;value;air temp;z;site",
            .. lines[1..].Select(line => line.Replace(',', ';').Replace('.', ',')), "1;1;-999;0;east", "1;1;0,5;0;NA"]);
        ComparisonResult result = ComparisonResult.FromJson(RunCyl("compare", Scratch.Write("messy.csv", messy),
            "--models", "WeiSSVM[value ~ air temp + site; angle ~ air temp]", "--format", "json").Out);
        Assert.Equal((152, 150), (result.Data.Rows, result.Data.Used));
        Assert.Equal(ComparisonResult.Load(Saved).Best.LogLikelihood.Value, result.Best.LogLikelihood.Value, 1e-8);
    }

    [Fact]
    public void Levels_stay_text_and_every_effect_is_drawn()
    {
        var rows = Sites.Rows(200).Select(row => row with { Site = row.Site == "north" ? "z<script>$_" : "=1+1" });
        ComparisonResult result = Sites.Compare(Sites.Of([.. rows]), "GammaVonMises:hmm2[transitions~x;value~site]");
        var report = new ComparisonReport(result, Catalog);
        Assert.Empty(report.Warnings);
        Assert.Equal(["value", "direction", "shares", "transitions", "value", "direction", "value", "direction"],
            report.Figures.Where(figure => figure.Name.StartsWith("effect-", StringComparison.Ordinal))
                .Select(figure => figure.Name.Split('-')[^1]));
        Assert.DoesNotContain("<script", report.ToHtml());
        Assert.Contains(@"\$\_", result.ToTables(TableFormat.Latex));
        Assert.DoesNotContain(",=", result.ToTables(TableFormat.Csv));
    }

    [Fact]
    public void A_batch_lists_each_groups_effects()
    {
        Assert.Equal(0, RunCyl("batch", Rows150, "--by", "site", "--models", "JohnsonWehrly", "--covariates",
            "value ~ x", "--out", At("out")).Exit);
        double alone = Sites.Compare(Sites.Of([.. Sites.Rows(150).Where(row => row.Site == "north")]),
            "JohnsonWehrly[value~x]").Best.Terms[0].Effects[0].Size.Estimate;
        Assert.Equal(alone, Number(Table("out/effects.csv").Single(row => row["group"] == "north")["estimate"]), 1e-9);
    }

    [Fact]
    public void A_study_knows_the_true_coefficients_of_each_model_that_contains_the_truth()
    {
        Scratch.Write("at.csv", "x\n" + string.Concat(Enumerable.Range(0, 30).Select(i => Csv.Row(i / 10.0) + "\n")));
        string specification = Scratch.Write("study.json", """
            { "covariates": "at.csv", "sampleSizes": [90], "replicates": 8,
              "truths": [{ "model": "JohnsonWehrly[beta~x]",
                           "parameters": { "beta": 1, "mu": 0, "kappa": 1, "beta~x": 0.8 } }],
              "models": ["JohnsonWehrly", "JohnsonWehrly[beta~x]", "WeiSSVM[value~x]"] }
            """);
        CellSummary cell = new Study(Comparer, StudySpecification.Load(specification), At("study")).Run().Cells[0];
        Assert.Equal([false, true, true], cell.Models.Select(model => model.ContainsTruth));
        EstimateSummary slope = cell.Estimates.Single(estimate => estimate.Parameter == "value~x");
        Assert.Equal(-0.8, slope.TrueValue.Value, 1e-6);
        Assert.InRange(slope.Rmse.Value.Value, 0.01, 0.3);
        Assert.Equal(1, cell.Tests.Single(test => test.Alternative == "JohnsonWehrly[beta~x]").Rejection.Value);
    }

    [Fact]
    public void On_the_sphere_the_value_takes_covariates_and_the_angle_is_refused()
    {
        Model model = Catalog.Models.First(model => model.SphereDimension == 3);
        Observations drawn = RandomMember(model, new SeededRandom(1)).Simulate(300);
        double[] x = [.. Enumerable.Range(0, 300).Select(row => row % 5.0)];
        DataSet data = new DataSet(Observations.OnSphere(
            [.. Enumerable.Range(0, 3).Select(axis => drawn.Component(axis).ToArray())],
            [.. x.Select((at, row) => drawn.Values[row] * Math.Exp(0.2 * at))]))
            .WithCovariate("x", x);
        ComparisonResult result = Sites.Compare(data, $"{model.Name}[value~x]");
        Assert.Equal(0.2, result.Best.Parameters["value~x"].Estimate,
            3.5 * result.Best.Parameters["value~x"].StandardError.Value);
        Assert.Empty(new ComparisonReport(result, Catalog).Warnings);
        Assert.Contains(
            "no one angle", Assert.Throws<InputException>(() => Sites.Compare(data, $"{model.Name}[angle~x]")).Message);
    }
}
