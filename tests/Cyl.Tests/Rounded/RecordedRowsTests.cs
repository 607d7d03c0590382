using Cyl.Host.Goodness;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class RecordedRowsTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly ReadOptions Auto = new() { Rounded = Rounding.Auto };

    [Theory]
    [InlineData("<0.5", -Infinity, 0.5)]
    [InlineData(">= 40", 40, Infinity)]
    [InlineData("40+", 40, Infinity)]
    [InlineData("2–4", 2, 4)]
    [InlineData("-4--2", -4, -2)]
    [InlineData("0,5 to <1,5", 0.5, 1.5)]
    [InlineData("(2,4]", 2, 4)]
    public void Ranges_are_read_as_people_write_them(string cell, double lower, double upper) =>
        Assert.Equal(new Interval(lower, upper), RangeParser.Parse(cell));

    [Theory]
    [InlineData("4-2")]
    [InlineData("2024-03-01")]
    [InlineData("<")]
    [InlineData(">1,234")]
    public void What_is_no_clear_range_is_none(string cell) => Assert.Null(RangeParser.Parse(cell));

    [Fact]
    public void Each_kind_of_row_gets_its_cell()
    {
        string[] lines =
        [
            "90,3", "120,1", "CALM,", "VRB,2", "990,4", ",5", "180,>15", "270,<3", "200,", "VRB,", "0,0", "40,CALM",
            "50,6",
        ];
        DataSet data = Station.Read(lines, new() { Rounded = new(10, 1), Calm = 1.5 });
        RowCell[] cells = [.. Enumerable.Range(0, data.Sample.Count).Select(data.Sample.CellOf)];
        Interval calm = Interval.UpTo(1.5);
        Assert.Equal(
            [
                new(2.5, 3.5), calm, calm, new(1.5, 2.5), new(3.5, 4.5), new(4.5, 5.5),
                new(15, Infinity), new(1.5, 3), calm, calm, new(5.5, 6.5),
            ],
            cells.Select(cell => cell.Value));
        Assert.Equal([0, 6, 7, 10], Enumerable.Range(0, cells.Length).Where(row => cells[row].HasAngle));
        Assert.Equal(85, cells[0].Angle.Lower * 180 / Math.PI, 1e-9);
        RoundingSummary taken = data.Summary.Rounding!;
        Assert.Equal((11, 4, 3, 2), (data.Summary.Used, taken.Calms, taken.WithoutAngle, taken.Ranges));
        Assert.Equal(new Dictionary<string, long> { ["missing value"] = 2 }, data.Summary.SetAside);
        Assert.Equal([3, 6], data.Observations.Values.ToArray());
        Assert.Contains("--rounded", Assert.Throws<InputException>(() => Station.Read(lines, new())).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Steps_and_thresholds_that_do_not_match_the_rows_are_doubted()
    {
        DataSet data = DataSet.Rounded(Station.Rows(500), new Rounding(Math.PI / 180, 1), calm: 2);
        Assert.Equal(2, data.NoteDetails.Count(note => note.Kind == NoteCode.RoundingDoubted));
        Assert.Contains(data.Notes, note => note.Contains("--calm 2.5", StringComparison.Ordinal));
        Assert.Empty(DataSet.Rounded(Station.Rows(500), Station.Steps, Station.Calm).Notes);
    }

    [Fact]
    public void Simulated_rows_have_the_calms_ranges_and_variable_winds_of_the_real_ones()
    {
        Sample real = Station.Read(4000, (angle, speed) => speed switch
        {
            < 1.5 => $"0,0",
            < 3.5 when angle % 1 < 0.5 => $"VRB,{Math.Round(speed)}",
            > 15.5 => $"{Math.Round(angle / 10) * 10},>15.5",
            _ => $"{Math.Round(angle / 10) * 10},{Math.Round(speed)}",
        }, Auto).Sample;
        Sample drawn = Problem.Of(Station.Truth.Model, real).Simulate(Station.Truth, new SeededRandom(1));
        Func<RowCell, bool>[] kinds =
        [
            cell => double.IsInfinity(cell.Value.Lower), cell => double.IsInfinity(cell.Value.Upper),
            cell => !cell.HasAngle && cell.Value.Lower > 1, cell => !cell.HasAngle && cell.Value.Lower > 3,
            cell => cell.Value.Lower > 16, cell => Math.Abs(cell.Value.Lower - 6.5) < 1e-9,
        ];
        foreach (Func<RowCell, bool> kind in kinds)
        {
            int Count(Sample sample) => Enumerable.Range(0, sample.Count).Count(row => kind(sample.CellOf(row)));
            Assert.Equal(Count(real), Count(drawn), 4 * Math.Sqrt(2 * Count(real)));
        }
    }

    [Fact]
    public void Residuals_of_cells_are_uniform_and_the_true_model_is_not_doubted()
    {
        DataSet data = DataSet.Rounded(Station.Rows(3000), Rounding.Auto);
        double Misfit(Distribution law) => UniformityStatistic.Of(RosenblattResiduals.OfRecorded(law, data));
        Assert.InRange(Misfit(Station.Truth), 0, 2);
        Assert.InRange(Misfit(At("WeiSSVM", 2.37, 0.15, 1, 0.8, 0.4)), 4, 1e3);

        ComparisonResult result = Comparer.Compare(data, new() { Models = ["WeiSSVM"], Folds = 2 });
        Assert.Equal([NoteCode.RoundingFound], result.NoteDetails.Select(note => note.Kind));
        Assert.InRange(result.Best!.LogLikelihood!.Value - result.Best.CrossValidation!.LogLikelihood!.Value, 0, 25);
        Assert.Equal(data.Summary.Rounding, ComparisonResult.FromJson(result.ToJson()).Data.Rounding);
    }

    [Fact]
    public void Without_the_flag_a_note_gives_the_estimate_as_recorded()
    {
        Observations rows = Station.Rows(3000);
        ComparisonOptions options = new() { Models = ["WeiSSVM"] };
        Note note = Comparer.Compare(new DataSet(rows), options).NoteDetails.Single(
            note => note.Kind == NoteCode.RoundingMatters);
        double alpha = Station.Fit(DataSet.Rounded(rows, Rounding.Auto)).Parameters["alpha"].Estimate;
        Assert.Contains(
            FormattableString.Invariant($"alpha is {alpha:F2}, not 2."), note.Text, StringComparison.Ordinal);

        Observations fine = new Rounding(Math.PI / 180, 0.01).Apply(Station.Truth.Simulate(3000));
        Assert.DoesNotContain(
            Comparer.Compare(new DataSet(fine), options).NoteDetails, note => note.Kind == NoteCode.RoundingMatters);
    }

    // Without the calms the chi-square test rejects the true model, and so did a bootstrap that drew complete samples.
    [Fact]
    public void The_bootstrap_allows_for_calms_that_were_set_aside()
    {
        TestResult test = Comparer.Compare(new DataSet(Station.Rows(1500)).WithoutCalms(2),
            new() { Models = ["WeiSSVM", "GGSSVM"], Bootstrap = 19, IsReplicate = true }).Tests.Single();
        Assert.InRange(test.PValue!.Value, 0, 1e-4);
        Assert.InRange(test.BootstrapPValue!.Value, 0.1, 1);
    }

    [Fact]
    public void Simulate_writes_a_station_and_compare_draws_it()
    {
        using var scratch = new Scratch();
        string[] steps = ["--rounded", "22.5,1", "--unit", "deg", "--calm", "2.5"];
        const string Parameters = "alpha=2,beta=0.15,mu=1,kappa=0.8,lambda=0.4";
        string text = RunCyl(["simulate", "--model", "WeiSSVM", "--parameters", Parameters, "-n", "300", .. steps]).Out;
        Assert.All(text.Trim().Split('\n')[1..], line => Assert.Matches(@"^(0,0|\d+(\.5)?,([3-9]|\d\d))$", line));
        string page = scratch.PathOf("page.html");
        (int exit, string table, _) =
            RunCyl(["compare", scratch.Write("a.csv", text), "--models", "WeiSSVM", "--report", page, .. steps]);
        Assert.Equal(0, exit);
        Assert.Contains("22.5 degrees", table, StringComparison.Ordinal);
        Assert.DoesNotContain("is not drawn", File.ReadAllText(page), StringComparison.Ordinal);
    }

    [Fact]
    public void A_study_shows_what_ignoring_the_recording_costs()
    {
        using var scratch = new Scratch();
        double MeanAlpha(string asPoints)
        {
            string folder = scratch.PathOf(asPoints);
            string specification = scratch.Write($"{asPoints}.json", $$$"""
                { "truths": [{ "model": "WeiSSVM",
                               "parameters": { "alpha": 2, "beta": 0.15, "mu": 1, "kappa": 0.8, "lambda": 0.4 } }],
                  "sampleSizes": [2000], "replicates": 2, "models": ["WeiSSVM"],
                  "recording": { "angleDegrees": 30, "valueStep": 1, "calm": 2.5, "fitAsPoints": {{{asPoints}}} } }
                """);
            Assert.Equal(0, RunCyl("study", specification, "--out", folder).Exit);
            return Directory.GetFiles(Path.Combine(folder, "items"), "*.json", SearchOption.AllDirectories)
                .Average(file => ComparisonResult.Load(file).Best!.Parameters["alpha"].Estimate);
        }

        Assert.Equal(2, MeanAlpha("false"), 0.1);
        Assert.Equal(2.37, MeanAlpha("true"), 0.1);
    }

    [Fact]
    public void The_sphere_and_senseless_steps_are_refused()
    {
        Assert.Contains("sphere", RunCyl("compare", Periwinkles, "--vector", "1,2", "--rounded", "auto").Error,
            StringComparison.Ordinal);
        Assert.All((string[])["10", "-1,1", "200,1", "a,b"],
            steps => Assert.Equal(2, RunCyl("compare", Periwinkles, $"--rounded={steps}").Exit));
    }
}
