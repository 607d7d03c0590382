using Cyl.Host.Batches.Studies;
using Cyl.Reports;

namespace Cyl.Tests.Batches;

public sealed class StudyTests : JobFixture
{
    private const string Small = """
        { "truths": [{ "model": "JohnsonWehrly", "parameters": { "beta": 1, "mu": 3.1, "kappa": 1 } }],
          "sampleSizes": [20], "replicates": 6, "models": ["JohnsonWehrly", "WeiSSVM"], "seed": 3 }
        """;

    [Fact]
    public void Bias_and_RMSE_match_the_exact_law_of_a_normal_sample()
    {
        // With its regression held at zero, the model's mu and sigma are a normal sample's mean and root mean square
        // deviation.
        StudySummary summary = Run("""
            { "truths": [{ "model": "MardiaSutton",
                "parameters": { "mu": 5, "sigma": 2, "lambda": 0, "nu": 0, "mu1": -3.14, "kappa1": 3 } }],
              "sampleSizes": [10], "replicates": 400, "models": ["MardiaSutton"],
              "fix": { "MardiaSutton.lambda": 0, "MardiaSutton.nu": 0 } }
            """);
        EstimateSummary Of(string name) => summary.Cells[0].Estimates.Single(row => row.Parameter == name);
        void Near(double expected, MonteCarlo found) =>
            Assert.InRange((found.Value!.Value - expected) / found.Error!.Value, -3.3, 3.3);

        Near(0, Of("mu").Bias);
        Near(2 / Math.Sqrt(10), Of("mu").Rmse);
        Assert.Equal(2 / Math.Sqrt(10 * 400), Of("mu").Bias.Error!.Value, tolerance: 0.004);
        Assert.Equal(2 / Math.Sqrt(10 * 2 * 400), Of("mu").Rmse.Error!.Value, tolerance: 0.005);

        // E[s] = σ √(2/10) Γ(5) / Γ(4.5), and the Wald interval covers when |t with 9 df| < 1.96 √0.9.
        Near(2 * (Math.Sqrt(0.2) * 24 / 11.6317284 - 1), Of("sigma").Bias);
        Near(0.9041, Of("mu").Coverage);

        // Half of these estimates fall across the seam.
        Near(0, Of("mu1").Bias);
        Assert.InRange(Of("mu1").Rmse.Value!.Value, 0.17, 0.24);
        Assert.InRange(Of("mu1").Coverage.Value!.Value, 0.85, 0.96);
    }

    [Fact]
    public void Every_share_can_be_recounted_from_the_replicates_seeds()
    {
        CellSummary cell = Run(Small.Replace(
            "\"seed\"", "\"bootstrap\": 3, \"levels\": [0.25, 0.5], \"seed\"", StringComparison.Ordinal)).Cells[0];
        ComparisonResult[] again = [.. Directory.GetFiles(At("out/items"), "*.json", SearchOption.AllDirectories)
            .Select(ComparisonResult.Load)
            .Select(saved => Fixtures.Comparer.Compare(
                new DataSet(Fixtures.At("JohnsonWehrly", 1, 3.1, 1).Simulate(20, saved.Options.Seed)), saved.Options))];

        Assert.Equal(6, again.DistinctBy(result => result.Best!.Aic).Count());
        foreach (Criterion criterion in Enum.GetValues<Criterion>())
        {
            double share = again.Count(result => result.Row("WeiSSVM").Delta(criterion) == 0) / 6.0;
            MonteCarlo found = cell.Models.Single(model => model.Name == "WeiSSVM").Chosen[criterion];
            Assert.Equal(share, found.Value);
            Assert.Equal(Math.Sqrt(share * (1 - share) / 6), found.Error!.Value, 12);
        }
        Assert.Equal(4, cell.Tests.Count);
        Assert.All(cell.Tests, test => Assert.Equal(
            (TestCase.Size, again.Count(
                result => (test.IsBootstrap ? result.Tests[0].BootstrapPValue : result.Tests[0].PValue) <= test.Level)
                / 6.0),
            (test.Case, test.Rejection.Value)));
    }

    [Fact]
    public void Shards_and_more_replicates_end_with_the_bytes_of_one_run()
    {
        string spec = Scratch.Write("spec.json", Small),
        fewer = Scratch.Write("fewer.json", Small.Replace("6", "2", StringComparison.Ordinal));
        Assert.Equal(0, Fixtures.RunCyl("study", spec, "--out", At("whole")).Exit);
        Assert.Equal(0, Fixtures.RunCyl("study", fewer, "--out", At("out")).Exit);
        Assert.Contains(
            "had 2 replicates", Fixtures.RunCyl("study", spec, "--out", At("out")).Error, StringComparison.Ordinal);
        Assert.Contains("3 items, 1 from an earlier run",
            Fixtures.RunCyl("study", spec, "--out", At("out"), "--update", "--shard", "2/2").Out,
            StringComparison.Ordinal);
        Assert.Contains(
            "shard 1/2 did not finish", Fixtures.RunCyl("merge", At("out")).Error, StringComparison.Ordinal);
        Fixtures.RunCyl("study", spec, "--out", At("out"), "--shard", "1/2", "--threads", "1");
        Assert.Equal(0, Fixtures.RunCyl("merge", At("out")).Exit);
        Assert.Equal(Contents("whole"), Contents("out"));
        Assert.Contains("holds a study", Fixtures.RunCyl("batch", Fixtures.Periwinkles, "--out", At("out")).Error,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Fits_that_cannot_be_made_are_counted()
    {
        StudySummary summary = Run(Small.Replace("[20]", "[6]", StringComparison.Ordinal));
        Assert.Equal(new FitCounts(0, 0, 0, 6), summary.Cells[0].Models.Single(model => model.Name == "WeiSSVM").Fits);
        Assert.Equal(new MonteCarlo(null, null, 0), summary.Cells[0].Tests.Single().Rejection);
        Assert.Equal(6, Table("out/failures.csv").Count(row => row["status"] == "notApplicable"));
        Assert.Contains("Of 12 fits, 6 did not apply to the sample.", summary.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sample_that_cannot_be_drawn_is_blamed_on_the_sampler()
    {
        string spec = Scratch.Write("spec.json", """
            { "truths": [{ "model": "Tiring", "parameters": { "a": 0 } }],
              "sampleSizes": [3000], "replicates": 1, "models": ["Tiring"] }
            """);
        StudySummary summary = new Study(new(ModelCatalog.Of(new Tiring())), StudySpecification.Load(spec), At("out"))
            .Run();
        Assert.Equal(
            "the sampler of Tiring failed: it threw FormatException: tired.", Assert.Single(summary.Failures).Cause);
    }

    [Fact]
    public void A_truth_may_be_a_saved_fit_beside_the_specification_or_lie_on_the_sphere()
    {
        Scratch.Write("fits/snails.json", Fixtures.PeriwinkleResult.ToJson());
        CellSummary saved = Run("""
            { "truths": [{ "from": "fits/snails.json" }], "sampleSizes": [31], "replicates": 2, "models": ["WeiSSVM"] }
            """).Cells[0];
        Assert.Equal(Fixtures.PeriwinkleResult.Best!.Parameters.Values.Select(parameter => (double?)parameter.Estimate),
            saved.Estimates.Select(row => row.TrueValue));
        Assert.Equal(ParameterCase.Edge, saved.Estimates[^1].Case);

        CellSummary sphere = Run("""
            { "truths": [{ "model": "WeiFVML",
                           "parameters": { "alpha": 2, "beta": 1, "mu1": 1, "mu2": 0.3, "kappa": 1 } }],
              "sampleSizes": [200], "replicates": 2, "models": ["WeiFVML", "ExpFVML", "WeiSSFVML"] }
            """, "sphere").Cells[0];
        Assert.Equal([("ExpFVML", TestCase.Power), ("WeiFVML", TestCase.Size)],
            sphere.Tests.Select(test => (test.Null, test.Case)));
        Assert.All(sphere.Estimates.Where(row => row.Model == "WeiFVML"), row =>
            Assert.InRange(row.Rmse.Value!.Value, 0, 0.3));
    }

    [Theory]
    [InlineData("\"seed\"", "\"sead\"", "sead: there is no such key. Did you mean seed?")]
    [InlineData("\"seed\"", "\"replicates\"", "replicates: this key is given twice")]
    [InlineData("\"seed\": 3", "\"formatVersion\": 2, \"novel\": 1", "formatVersion: it is 2")]
    [InlineData("\"seed\": 3", "\"levels\": [5]", "levels[0]: a level must")]
    [InlineData("\"seed\": 3", "\"bootstrap\": 9",
        "bootstrap: so few replicates can never reject at the level 0.05. Give at least 19")]
    [InlineData("\"seed\": 3", "\"fix\": { \"WeiSSVM.lambda\": 2 }", "fix.WeiSSVM.lambda: lambda = 2 is outside")]
    [InlineData("\"replicates\": 6,", "", "replicates: this key is missing")]
    [InlineData("6", "6.5", "replicates: this must be a whole number")]
    [InlineData("6", "0", "replicates: it must be from 1")]
    [InlineData("[20]", "20", "sampleSizes: this must be a list")]
    [InlineData("[20]", "[20, 20]", "sampleSizes[1]: this number is in the list twice")]
    [InlineData("[20]", "[20", "line 2: this is not valid JSON")]
    [InlineData("\"WeiSSVM\"", "\"WeiSVM\"", "models[1]: There is no model 'WeiSVM'. Did you mean WeiSSVM?")]
    [InlineData("\"WeiSSVM\"", "\"WeiSSFVML\"", "models[1]: WeiSSFVML is a model for another kind")]
    [InlineData("\"beta\": 1", "\"beta\": -1", "truths[0].parameters.beta: beta = -1 is outside")]
    [InlineData("\"beta\": 1", "\"beta\": \"1\"", "truths[0].parameters.beta: this must be a number")]
    [InlineData("\"beta\": 1,", "", "truths[0].parameters: JohnsonWehrly also needs a value for beta")]
    [InlineData("\"model\":", "\"from\": \"x\", \"model\":", "truths[0].from: it gives the parameters")]
    public void A_mistake_is_named_by_its_key_before_any_work(string from, string to, string message)
    {
        Assert.Contains(message,
            Assert.Throws<InputException>(() => Run(Small.Replace(from, to, StringComparison.Ordinal))).Message,
            StringComparison.Ordinal);
        Assert.False(Directory.Exists(At("out")));
    }

    [Theory]
    [InlineData(3.0, -3.0, true, 3.1, true)]
    [InlineData(3.0, -3.0, true, -3.1, true)]
    [InlineData(3.0, -3.0, true, 0, false)]
    [InlineData(-Math.PI, Math.PI, true, -Math.PI, true)]
    [InlineData(1.0, null, false, 1e9, true)]
    [InlineData(1.0, null, false, 0.5, false)]
    [InlineData(0.5, 1.0, false, 1, true)]
    public void An_interval_may_cross_the_seam_or_be_open(
        double? lower, double? upper, bool isAngle, double value, bool covers) =>
        Assert.Equal(covers, ErrorTally.Covers(
            new ParameterResult { Estimate = 0, Lower = lower, Upper = upper, Period = isAngle ? Math.Tau : null },
            value));

    [Theory]
    [InlineData(1, false)]
    [InlineData(1e3, true)]
    [InlineData(1e200, true)]
    public void One_wild_estimate_is_pointed_out(double last, bool isWild)
    {
        var tally = new ErrorTally("model", new TrueParameter("rate", 1, null, ParameterCase.Regular));
        foreach (double estimate in Enumerable.Range(0, 99).Select(i => 0.5 + i / 98.0).Append(last))
            tally.Add(new ParameterResult { Estimate = estimate });
        Assert.Equal(isWild, tally.Result().HasOutliers);
    }

    [Fact]
    public void The_example_is_a_valid_specification() => Assert.Equal(1800, new Study(Fixtures.Comparer,
        StudySpecification.Load(Path.Combine(AppContext.BaseDirectory, "examples", "study.json")), At("out"))
        .Prepare(1));

    private StudySummary Run(string json, string folder = "out") =>
        new Study(Fixtures.Comparer, StudySpecification.Load(Scratch.Write("spec.json", json)), At(folder)).Run();

    // Its sampler lasts through the checks before the work.
    private sealed class Tiring : ICylindricalModel, ICylindricalDistribution
    {
        private int draws;

        public string Name => "Tiring";

        public Support Support => Support.Positive;

        public IReadOnlyList<Parameter> Parameters => [Parameter.Real("a")];

        public IReadOnlyList<Submodel> Submodels => [];

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => this;

        public double LogDensity(double angle, double value) => -Math.Log(Math.Tau) - value;

        public (double Angle, double Value) Sample(Random random) => ++draws > 4000
            ? throw new FormatException("tired")
            : (Math.Tau * random.NextDouble(), -Math.Log(1 - random.NextDouble()));
    }
}
