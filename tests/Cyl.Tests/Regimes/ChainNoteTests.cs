using Cyl.Host.Notes;
using Cyl.Host.Utilities;
using Cyl.Reports;
using Cyl.Tests.Data;

namespace Cyl.Tests;

/// <summary>What is said of a series must be true of the models that were ranked on it.</summary>
public class ChainNoteTests
{
    private const string Single = "JohnsonWehrly", Chain = "JohnsonWehrly:hmm2";

    [Fact]
    public void A_chain_over_several_animals_asks_for_their_ids()
    {
        static bool Asks(string model, ReadOptions options) => Compare(options, model).NoteDetails.Any(
            note => note.Kind == NoteCode.TracksJoined && note.Text.Contains("--id animal"));
        Assert.True(Asks(Chain, new()));
        Assert.False(Asks(Chain, new() { Id = "animal" }));
        Assert.False(Asks(Single, new()));
    }

    [Fact]
    public void The_criterion_of_a_chain_is_not_said_to_take_the_rows_as_independent()
    {
        static bool Says(string model) =>
            Compare(new(), model).ToTables().Contains("AIC takes the rows as independent");
        Assert.True(Says(Single));
        Assert.False(Says(Chain));
    }

    [Fact]
    public void The_bootstrap_of_a_chain_on_a_series_says_how_low_its_p_can_go()
    {
        ComparisonOptions options = new() { Models = [Single, Chain], Rows = RowDependence.Series, Bootstrap = 1 };
        Assert.Contains("never below 0.5", Fixtures.Comparer.Compare(Tables.Read(Steps()), options).ToTables());
    }

    [Fact]
    public void A_chain_that_does_not_apply_hides_no_warning_and_timed_counts_are_no_table()
    {
        DataSet data = Tables.Read(Steps(), new() { Weight = "n", Time = "t" });
        ComparisonOptions options = new() { Models = [Single, Chain], Rows = RowDependence.Series, Folds = 2 };
        ComparisonResult result = Fixtures.Comparer.Compare(data, options);
        Assert.Equal(FitStatus.NotApplicable, result.Row(Chain).Status);
        Assert.Contains(result.Notes, note => note.Contains("AIC and BIC do not"));
        Assert.DoesNotContain(result.NoteDetails, note => note.Kind == NoteCode.FoldsOfCounts);
    }

    [Fact]
    public void Rows_on_every_other_line_make_the_same_chain_as_without_the_lines_between()
    {
        string[] lines = Steps().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string padded = lines[0] + "\n"
            + string.Concat(lines[1..].Select((line, i) => $"{line}\na{i / 60},{i}.5,1,NA,NA\n"));
        ComparisonResult Fit(string? time) =>
            Fixtures.Comparer.Compare(Tables.Read(padded, new() { Time = time }), new() { Models = [Chain] });
        ComparisonResult timed = Fit("t"), plain = Compare(new() { Time = "t" }, Chain);
        Assert.Equal((1, 0), (timed.Data.Times!.Step, timed.Data.Times.Gaps));
        Assert.Equal(plain.Best!.Parameters["move1to2"].Estimate, timed.Best!.Parameters["move1to2"].Estimate, 1e-9);
        Assert.Contains(Fit(null).Notes, note => note.Contains("one line in 2"));
    }

    private static ComparisonResult Compare(ReadOptions options, string model) => Fixtures.Comparer.Compare(
        Tables.Read(Steps(), options), new() { Models = [model], Rows = RowDependence.Series });

    // Two animals, whose steps change their scale every twenty rows.
    private static string Steps()
    {
        Observations rows = Fixtures.At(Single, 1, 0, 1).Simulate(120, seed: 1);
        double Step(int i) => rows.Values[i] * (i / 20 % 2 == 0 ? 1 : 20);
        return "animal,t,n,angle_rad,step\n" + string.Concat(Enumerable.Range(0, rows.Count).Select(i =>
            Text.Invariant($"a{i / 60},{i},{1 + i % 2},{rows.Angles[i]},{Step(i)}\n")));
    }
}
