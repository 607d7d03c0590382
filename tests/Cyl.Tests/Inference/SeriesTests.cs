using System.Globalization;
using Cyl.Host.Inference;
using Cyl.Host.Samples;
using Cyl.Reports;
using Cyl.Reports.Comparison;
using Cyl.Reports.Figures;
using Cyl.Reports.Tables;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class SeriesTests
{
    private static readonly Distribution Wind = At("WeiSSVM", 2, 0.15, 1, 0.8, 0.4);
    private static readonly string[] Family = ["WeiSSVM", "JohnsonWehrly", "MardiaSutton"];

    [Theory]
    [InlineData(1, false)]
    [InlineData(40, true)]
    public void A_large_gap_is_put_down_to_a_burst_only_if_that_causes_its_error(double burstScale, bool isBurst)
    {
        // Spells of 200 rows come from either model, so that the gap wanders along the record.
        const string Spells = "011011101110100111011100101110";
        Observations[] drawn =
            [At("JohnsonWehrly", 1, 1, 1.5).Simulate(6000), At("GammaVonMises", 3, 1, 1, 1).Simulate(6000)];
        Observations Source(int row) => drawn[Spells[row / 200] - '0'];
        double Scale(int row) => row / 200 == 9 ? burstScale : 1;
        var rows = Observations.OnCircle(
            [.. Enumerable.Range(0, 6000).Select(row => Source(row).Angles[row])],
            [.. Enumerable.Range(0, 6000).Select(row => Scale(row) * Source(row).Values[row])]);
        VersusBestResult versus = Comparer
            .Compare(new DataSet(rows), new() { Models = ["JohnsonWehrly", "GammaVonMises"] }).Models[1].VersusBest;
        Assert.True(versus.IsDistinguishable == false && Math.Abs(versus.Difference) > VersusBestResult.LargeGap);
        Assert.Equal(isBurst, versus.RestsOnBurst);
    }

    // A track of nine equal rows tells what one row does, so every robust figure must be the same as for tracks of one
    // row.
    [Theory]
    [InlineData("WeiSSVM", false)]
    [InlineData("WeiSSVM", true)]
    [InlineData("WeiSSFVML", false)]
    public void Repeating_each_row_within_its_track_changes_no_robust_figure(string model, bool profile)
    {
        Observations rows = (model == "WeiSSVM" ? Wind : At(model, 2, 0.5, 1, 0.6, 1.2, 0.7, -2)).Simulate(150);
        var options = new ComparisonOptions
        {
            Models = model == "WeiSSVM" ? Family : [model],
            Profile = profile,
            RankBy = Criterion.Clic,
        };
        ComparisonResult once = Comparer.Compare(InTracks(rows, 1), options);
        ComparisonResult often = Comparer.Compare(InTracks(rows, 9), options);
        foreach ((ModelResult first, ModelResult second) in once.Models.Zip(often.Models))
        {
            Assert.Equal(9 * first.Clic!.Value, second.Clic!.Value, 0.01);
            Assert.Equal(first.VersusBest?.PValue ?? 0, second.VersusBest?.PValue ?? 0, 1e-5);
            foreach ((ParameterResult a, ParameterResult b) in first.Parameters.Values.Zip(second.Parameters.Values))
            {
                Assert.Equal(a.Robust!.StandardError ?? 0, b.Robust!.StandardError ?? 0, 1e-4);
                Assert.Equal(a.Robust.Lower!.Value, b.Robust.Lower!.Value, 2e-3);
                Assert.Equal(a.Robust.Upper!.Value, b.Robust.Upper!.Value, 2e-3);
            }
        }
        foreach ((TestResult a, TestResult b) in once.Tests.Zip(often.Tests))
            Assert.Equal(1, a.RobustPValue!.Value / b.RobustPValue!.Value, 1e-2);
    }

    [Fact]
    public void Weights_count_as_repeated_rows_of_one_time()
    {
        Observations rows = Wind.SimulateSeries(1000, 0.8);
        ModelResult plain = Compare(rows).Row("WeiSSVM");
        ModelResult weighted =
            Compare(Observations.OnCircle(rows.Angles, rows.Values, [.. Enumerable.Repeat(3.0, 1000)])).Row("WeiSSVM");
        Assert.Equal(plain.Parameters["beta"].Robust!.StandardError!.Value,
            weighted.Parameters["beta"].Robust!.StandardError!.Value, 1e-7);
    }

    [Fact]
    public void On_independent_rows_of_a_right_model_robust_figures_are_the_usual_ones()
    {
        var options = new ComparisonOptions { Models = ["WeiSSVM", "GGSSVM"], Rows = RowDependence.Series };
        ComparisonResult result = Comparer.Compare(new DataSet(Wind.Simulate(20_000)), options);
        foreach (ModelResult model in result.Models)
        {
            Assert.InRange(model.EffectiveParameters!.Value / model.ParameterCount, 0.85, 1.15);
            Assert.All(model.Parameters.Values,
                found => Assert.InRange((found.Robust!.StandardError / found.StandardError)!.Value, 0.85, 1.15));
        }
        Assert.Equal(result.Tests[0].PValue!.Value, result.Tests[0].RobustPValue!.Value, 0.05);
    }

    [Fact]
    public void Independent_rows_get_Vuongs_test_and_nothing_robust()
    {
        ComparisonResult result = PeriwinkleResult;
        double[] Terms(string model) => result.Fitted(Catalog, model).LogDensities(result.Observations!);
        double[] differences = [.. Terms("MardiaSutton").Zip(Terms("WeiSSVM"), (a, b) => a - b)];
        double error = Math.Sqrt(31 * MathNet.Numerics.Statistics.Statistics.PopulationVariance(differences));
        VersusBestResult versus = result.Row("MardiaSutton").VersusBest!;
        Assert.Equal(differences.Sum(), versus.Difference, 1e-8);
        Assert.Equal(error, versus.StandardError!.Value, 1e-8);
        Assert.Equal(2 * Numerics.NormalLaw.Cdf(differences.Sum() / error), versus.PValue!.Value, 1e-8);
        Assert.True(result.Row("GGSSVM").VersusBest
            is { PValue: null, Relation: ModelRelation.Nested, IsDistinguishable: false });
        Assert.All(result.Models, model => Assert.Equal(model.Aic, model.Clic));
        Assert.All(result.Best!.Parameters.Values, found => Assert.Null(found.Robust));
        Assert.Contains("cannot tell WeiSSVM from GGSSVM", Verdict.Of(result), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_sorted_file_is_taken_as_independent(bool byAngle)
    {
        Observations rows = Wind.Simulate(500);
        int[] order = [.. Enumerable.Range(0, 500)
            .OrderBy(row => byAngle ? (rows.Angles[row] + Math.Tau) % Math.Tau : -rows.Values[row])];
        ComparisonResult result = Compare(rows.Take(order, null));
        Assert.False(result.IsSeries);
        Assert.Contains(result.NoteDetails, note => note.Code == "sortedRows");
    }

    [Fact]
    public void Compass_points_sorted_as_text_are_taken_as_independent()
    {
        string[] points = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
        Observations rows = Wind.Simulate(400);
        string Point(int row) => points[(int)Math.Round(rows.Angles[row] / Math.Tau * 8 + 8) % 8];
        IEnumerable<string> lines = Enumerable.Range(0, 400).OrderBy(Point, StringComparer.Ordinal)
            .Select(row => FormattableString.Invariant($"{Point(row)},{rows.Values[row]}"));
        DataSet data = Data.Tables.Read("direction,speed\n" + string.Join('\n', lines));
        Assert.True(SerialCorrelation.Of(data.Sample) is { IsPresent: false, SortedBy: "angle" });
    }

    [Fact]
    public void Rows_without_an_angle_do_not_hide_a_sorting()
    {
        Observations rows = Wind.Simulate(400);
        int Degrees(int row) => (int)(rows.Angles[row] / Math.Tau * 36 + 36) % 36 * 10;
        IEnumerable<string> lines = Enumerable.Range(0, 400).OrderBy(Degrees).Select(row => FormattableString.Invariant(
            $"{(row % 9 == 0 ? null : (int?)Degrees(row))},{Math.Round(rows.Values[row])}"));
        DataSet data = Data.Tables.Read("direction,speed\n" + string.Join('\n', lines), new() { Rounded = new(10, 1) });
        Assert.True(SerialCorrelation.Of(data.Sample) is { IsPresent: false, SortedBy: "angle" });
    }

    [Fact]
    public void A_sorted_file_is_cross_validated_like_an_unsorted_one()
    {
        Observations rows = Wind.Simulate(600);
        double HeldOut(Observations some) => Comparer.Compare(
            new DataSet(some), new() { Models = ["WeiSSVM"], Folds = 5 }).Best!.CrossValidation!.LogLikelihood!.Value;
        Assert.Equal(HeldOut(rows),
            HeldOut(rows.Take([.. Enumerable.Range(0, 600).OrderBy(row => rows.Values[row])], null)), 8.0);
    }

    [Fact]
    public void A_bootstrap_too_short_to_reach_the_level_hides_no_clear_difference()
    {
        var options = new ComparisonOptions { Models = ["WeiSSVM", "JohnsonWehrly"], Bootstrap = 4 };
        ComparisonResult result = Comparer.Compare(new DataSet(Wind.Simulate(100)), options);
        Assert.True(result.Tests[0] is { BootstrapPValue: 0.2, PValue: < 1e-6 });
        Assert.True(result.Row("JohnsonWehrly").VersusBest!.IsDistinguishable);
    }

    [Fact]
    public void A_held_parameter_that_breaks_a_nesting_leaves_Vuongs_test()
    {
        var options =
            new ComparisonOptions { Models = ["WeiSSVM", "JohnsonWehrly"], Fixed = [new("WeiSSVM", "lambda", 0.4)] };
        ModelResult other = Comparer.Compare(new DataSet(Wind.Simulate(300)), options).Row("JohnsonWehrly");
        Assert.True(other.VersusBest is { Relation: ModelRelation.Separate, PValue: < 1e-6 });
    }

    [Fact]
    public void Without_a_test_only_a_gain_far_beyond_chance_tells_nested_models_apart()
    {
        var options = new ComparisonOptions { Models = ["WeibullVonMises", "WeibullVonMises:mix2"] };
        bool? IsToldApart(Observations rows) =>
            Comparer.Compare(new DataSet(rows), options).Models[1].VersusBest!.IsDistinguishable;
        Observations one = At("WeibullVonMises", 2, 0.15, 1, 3).SimulateSeries(600, 0.8);
        double[] halfTurned = [.. Enumerable.Range(0, 600).Select(row => one.Angles[row] + row % 2 * Math.PI)];
        Assert.Null(IsToldApart(one));
        Assert.True(IsToldApart(Observations.OnCircle(halfTurned, one.Values)));
    }

    [Fact]
    public void A_difference_of_many_errors_is_never_called_alike()
    {
        var options = new ComparisonOptions { Models = ["WeiSSVM", "KatoShimizu"] };
        VersusBestResult[] all = [.. Enumerable.Range(1, 8).Select(seed =>
            Comparer.Compare(new DataSet(Wind.SimulateSeries(1500, 0.95, seed)), options).Models[1].VersusBest!)];
        VersusBestResult[] clear = Array.FindAll(all, versus => Math.Abs(versus.Difference) > 3 * versus.StandardError);
        Assert.NotEmpty(clear);
        Assert.All(clear, versus => Assert.True(versus is { Relation: ModelRelation.Separate, PValue: < 0.05 }));
    }

    [Fact]
    public void A_paper_table_shows_the_criteria_that_ranked_a_series()
    {
        var options = new ComparisonOptions { Models = ["WeiSSVM"], RankBy = Criterion.Clic };
        ComparisonResult result = Comparer.Compare(new DataSet(Wind.SimulateSeries(500, 0.8)), options);
        Assert.Contains(Numbers.Fixed(result.Best!.Clbic, 2), PaperTable.Latex(result), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("WeiSSVM", "autocorrelation-WeiSSVM")]
    [InlineData("WeiSSFVML", "autocorrelation")]
    public void A_series_has_a_figure_of_its_autocorrelation(string model, string figure)
    {
        Observations rows = (model == "WeiSSVM" ? Wind : At(model, 2, 0.5, 1, 0.6, 1.2, 0.7, -2))
            .SimulateSeries(300, 0.9);
        ComparisonResult result = Comparer.Compare(new DataSet(rows), new() { Models = [model] });
        var gallery = new ComparisonFigures(result, Catalog, new ReportOptions(), CancellationToken.None);
        Assert.Contains(gallery.Groups.SelectMany(group => group.Figures), drawn => drawn.Name == figure);
    }

    [Fact]
    public void An_angle_that_goes_round_and_round_is_a_series()
    {
        double[] clock = [.. Enumerable.Range(0, 480).Select(hour => hour % 24 * Math.Tau / 24)];
        Assert.True(Compare(Observations.OnCircle(clock, Wind.Simulate(480).Values)).IsSeries);
    }

    [Fact]
    public void A_record_shorter_than_its_memory_gets_a_warning_and_no_interval()
    {
        ComparisonResult result = Compare(Wind.SimulateSeries(300, 0.9995));
        Assert.Contains(result.NoteDetails, note => note.Code == "fewEffectiveRows");
        Assert.All(result.Row("MardiaSutton").Parameters.Values, found =>
            Assert.True(found.Robust is { Lower: null, Upper: null }));
        Assert.Contains("every figure is doubtful", Verdict.Of(result), StringComparison.Ordinal);
    }

    [Fact]
    public void A_series_withholds_the_bootstraps_p_values_whatever_the_threads()
    {
        var data = new DataSet(Wind.SimulateSeries(9000, 0.9));
        var options =
            new ComparisonOptions { Models = ["WeiSSVM", "JohnsonWehrly"], Bootstrap = 2, Folds = 2, Threads = 1 };
        ComparisonResult result = Comparer.Compare(data, options);
        Assert.Equal(result.ToJson(), Comparer.Compare(data, options with { Threads = 3 }).ToJson());
        Assert.True(result.Tests[0] is { BootstrapPValue: null, RobustPValue: < 1e-6 });
        Assert.True(result.Best is { GoodnessOfFit: null, WinShare: 1 });
        string tables = ComparisonResult.FromJson(result.ToJson()).ToTables();
        Assert.Contains("Robust 95% interval", tables, StringComparison.Ordinal);
        Assert.DoesNotContain("AIC weight", tables, StringComparison.Ordinal);
    }

    [Fact]
    public void A_simulated_series_has_its_marginal_law_and_its_correlation()
    {
        double[] scores = [.. RosenblattResiduals.Of(Wind, Wind.SimulateSeries(10_000, 0.7)).Value.Select(
            Numerics.NormalLaw.Quantile)];
        Assert.Equal(0, scores.Average(), 0.08);
        Assert.Equal(1, scores.Average(score => score * score), 0.08);
        Assert.Equal(0.7, MathNet.Numerics.Statistics.Correlation.Pearson(scores[1..], scores[..^1]), 0.025);
        Assert.True(SerialCorrelation.Of(
            new Sample(At("WeiSSFVML", 2, 0.5, 1, 0.6, 1.2, 0.7, -2).SimulateSeries(500, 0.9))).IsPresent);
    }

    [Fact]
    public void A_study_of_a_series_shows_what_the_robust_intervals_mend()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("study.json", """
            { "truths": [{ "model": "JohnsonWehrly", "parameters": { "beta": 0.5, "mu": 1, "kappa": 0.8 },
                           "correlation": 0.9 }],
              "sampleSizes": [1000], "replicates": 40, "models": ["JohnsonWehrly"] }
            """);
        CellSummary cell = new Study(Comparer, StudySpecification.Load(path), scratch.PathOf("out")).Run().Cells[0];
        Assert.InRange(cell.Estimates.Average(row => row.Coverage.Value!.Value), 0.2, 0.65);
        Assert.InRange(cell.Estimates.Average(row => row.RobustCoverage!.Value.Value!.Value), 0.85, 1);
        Assert.Contains(
            "robustCoverage", File.ReadAllText(scratch.PathOf("out/estimates.csv")), StringComparison.Ordinal);
    }

    private static ComparisonResult Compare(Observations rows) =>
        Comparer.Compare(new DataSet(rows), new() { Models = Family });

    // The tracks are interleaved, and read from text as a user's would be.
    private static DataSet InTracks(Observations rows, int copies)
    {
        IEnumerable<double> Direction(int row) =>
            rows.IsSpherical ? Enumerable.Range(0, 3).Select(axis => rows.Component(axis)[row]) : [rows.Angles[row]];
        string Line(int row) => string.Join(',', ((double[])[row, rows.Values[row], .. Direction(row)])
            .Select(number => number.ToString(CultureInfo.InvariantCulture)));
        string text = (rows.IsSpherical ? "id,value,x,y,z\n" : "id,value,angle_rad\n")
            + string.Join('\n', Enumerable.Range(0, copies * rows.Count).Select(i => Line(i % rows.Count)));
        var options =
            new ReadOptions { Id = "id", Value = "value", Vector = rows.IsSpherical ? ["x", "y", "z"] : null };
        return DataReader.ReadStream(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "tracks", options);
    }
}
