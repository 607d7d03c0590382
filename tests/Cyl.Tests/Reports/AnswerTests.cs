using Cyl.Reports;
using Cyl.Reports.Comparison;
using static System.FormattableString;

namespace Cyl.Tests;

public class AnswerTests
{
    private static readonly Distribution Wind = Fixtures.At("WeiSSVM", 2, 0.15, 1, 0.8, 0.4);
    private static readonly Distribution TwoWinds =
        Fixtures.At("WeiSSVM:mix2", 2, 0.5, 1, 1.2, 0.5, 3, 0.2, -2, 1.5, -0.3, 0.65);
    private static readonly Distribution Chain =
        Fixtures.At("GammaVonMises:hmm2", 1, 3.3, 3, 0.6, 2.25, 0.75, 0, 2, 0.1, 0.2);

    private static readonly Lazy<ComparisonResult> OfChain =
        new(() => Compare(Chain.Simulate(1500, seed: 1), "GammaVonMises:mix1-2", "GammaVonMises:hmm2"));

    [Fact]
    public void The_law_is_never_a_chain_and_the_sequence_is_one_that_beats_it()
    {
        Assert.Equal(new Answers("GammaVonMises:mix2", "GammaVonMises:hmm2"), OfChain.Value.Answers);
        Assert.Equal(OfChain.Value.Answers, ComparisonResult.FromJson(OfChain.Value.ToJson()).Answers);
        Assert.Equal("GammaVonMises:mix2", OfChain.Value.Fitted(Fixtures.Catalog, "law").Model.Name);
        Assert.Equal(new Answers("WeiSSVM", null), Fixtures.PeriwinkleResult.Answers);
    }

    [Fact]
    public void A_chain_s_rows_are_scored_by_its_stationary_mixture_and_its_states_have_the_gamma_s_means()
    {
        ModelResult chain = OfChain.Value.Row("GammaVonMises:hmm2");
        double sum = OfChain.Value.Fitted(Fixtures.Catalog, "sequence").LogDensities(OfChain.Value.Observations).Sum();

        Assert.Equal(sum, chain.RowLogLikelihood.Value, 1e-7);
        Assert.All(chain.Regimes.States, state =>
        {
            Assert.Equal(
                state.Parameters["alpha"].Estimate / state.Parameters["beta"].Estimate, state.Mean.Value, 1e-6);
            Assert.Equal(state.Parameters["mu"].Estimate, state.MeanDirection.Value, 1e-6);
        });
    }

    [Fact]
    public void The_errors_are_those_of_the_closed_form_over_the_sample_s_moments()
    {
        Observations rows = TwoWinds.Simulate(500, seed: 1);
        ModelResult fit = Compare(rows, "GammaVonMises").Best;
        (double shape, double rate) = (fit.Parameters["alpha"].Estimate, fit.Parameters["beta"].Estimate);
        double cube = shape * (shape + 1) * (shape + 2) / Math.Pow(rate, 3);

        Assert.Equal(0, fit.Adequacy.MeanError.Value, 1e-6);
        Assert.Equal(cube / rows.Values.ToArray().Average(x => x * x * x) - 1, fit.Adequacy.MeanCubeError.Value, 1e-6);
    }

    [Fact]
    public void A_large_misfit_names_auto_and_a_true_model_does_not()
    {
        ComparisonResult wrong = Compare(TwoWinds.SimulateSeries(1500, 0.95, seed: 1), "WeiSSVM");
        ComparisonResult right = Compare(Wind.SimulateSeries(1500, 0.95, seed: 1), "WeiSSVM");

        Assert.Contains("--auto", Verdict.Of(wrong));
        Assert.True(wrong.Best.Adequacy.MisplacedShare > wrong.Best.Adequacy.MisplacedByChance);
        Assert.DoesNotContain("--auto", right.ToTables());
    }

    [Fact]
    public void Memory_is_left_by_an_autoregression_and_not_by_a_true_chain()
    {
        var smooth = new DataSet(Chain.Components[1].SimulateSeries(300, 0.9, seed: 1));
        ComparisonResult result =
            Fixtures.Comparer.Compare(smooth, new() { Models = ["GammaVonMises:hmm2"], Bootstrap = 19 });

        Assert.Contains(result.NoteDetails, note => note.Code == "memoryLeft");
        Assert.Equal(0.05, result.Best.Adequacy.MemoryPValue.Value, 1e-12);
        Assert.DoesNotContain(OfChain.Value.NoteDetails, note => note.Code == "memoryLeft");
    }

    [Fact]
    public void A_large_gap_is_never_called_a_tie_and_at_most_three_rivals_are_named()
    {
        ComparisonResult WithRivals(VersusBestResult versus) => Fixtures.PeriwinkleResult with
        {
            Models = [.. Fixtures.PeriwinkleResult.Models.Select(
                row => row.Rank == 1 ? row : row with { VersusBest = versus })],
        };
        var unsettled = new VersusBestResult { Difference = -300, IsDistinguishable = false };

        Assert.DoesNotContain("cannot tell", Verdict.Of(WithRivals(unsettled)));
        Assert.Contains("one burst of rows", Verdict.Of(WithRivals(unsettled with { RestsOnBurst = true })));
        Assert.Contains(
            "from GGSSVM, KatoShimizu or MardiaSutton. The tests leave 2 more rivals open.",
            Verdict.Of(WithRivals(unsettled with { Difference = -1 })));
    }

    [Fact]
    public void The_summary_keeps_to_one_page_however_many_warnings_there_are()
    {
        string[] notes = [.. Enumerable.Range(0, 80).Select(i => Invariant($"Warning {i}."))];
        string page = (OfChain.Value with { Notes = notes }).ToSummary();

        Assert.InRange(page.Count('\n'), 20, 60);
        Assert.Contains("76 more warnings", page);
        Assert.Contains("use GammaVonMises:hmm2", page.ReplaceLineEndings(" "));
    }

    [Fact]
    public void The_command_that_auto_prints_repeats_the_analysis()
    {
        using var scratch = new Scratch();
        Observations rows = new Rounding(Math.PI / 18, 1).Apply(Wind.Simulate(400, seed: 1), calm: 1.5);
        string Line(int row) =>
            Invariant($"{(row < 200 ? "north" : "south")},{new DateTime(2020, 1, 1).AddHours(row % 200):s},")
                + Invariant($"{(Math.Round(rows.Angles[row] * 180 / Math.PI) + 360) % 360},{rows.Values[row]}\n");
        string path = scratch.Write(
            "station.csv", "station,when,wind_dir,wind_speed\n" + string.Concat(Enumerable.Range(0, 400).Select(Line)));

        (int exit, string json, string error) =
            Fixtures.RunCyl("compare", path, "--auto", "--models", "WeiSSVM", "--format", "json");
        string[] command =
            error.Split('\n').Single(line => line.StartsWith("cyl ", StringComparison.Ordinal)).Split(' ');
        var (automatic, repeated) =
            (ComparisonResult.FromJson(json), ComparisonResult.FromJson(Fixtures.RunCyl(command[1..]).Out));

        Assert.Equal(0, exit);
        Assert.Equal(
            "--angle wind_dir --value wind_speed --id station --time when --rounded auto",
            string.Join(' ', automatic.Data.AutoFlags));
        Assert.Equal(400, automatic.Data.Used);
        Assert.Equal(automatic.Best.LogLikelihood, repeated.Best.LogLikelihood);
    }

    [Theory]
    [InlineData("x,y", "--track x,y")]
    [InlineData("u10,v10", "--u u10 --v v10")]
    [InlineData("angle,speed", "--angle angle --value speed")]
    public void Auto_finds_positions_or_components_and_leaves_exact_rows_as_points(string header, string flags)
    {
        using var scratch = new Scratch();
        Observations rows = Wind.Simulate(100, seed: 1);
        string path = scratch.Write("rows.csv", header + "\n"
            + string.Concat(
                Enumerable.Range(0, 100).Select(row => Invariant($"{rows.Angles[row]},{rows.Values[row]}\n"))));

        Assert.Equal(flags, string.Join(' ', DataReader.Read(path, new() { Auto = true }).Summary.AutoFlags));
    }

    [Fact]
    public void Auto_asks_which_of_two_pairs_of_positions_is_meant()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("mouse.csv", "nose_x,nose_y,tail_x,tail_y\n1,2,3,4\n2,5,4,7\n4,4,5,9\n7,1,8,2\n");

        Assert.Contains(
            "tail_x", Assert.Throws<InputException>(() => DataReader.Read(path, new() { Auto = true })).Message);
    }

    private static ComparisonResult Compare(Observations rows, params string[] models) =>
        Fixtures.Comparer.Compare(new DataSet(rows), new() { Models = models });
}
