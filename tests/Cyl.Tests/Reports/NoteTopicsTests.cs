using Cyl.Host.Comparison;
using Cyl.Host.Fitting;
using Cyl.Host.Notes;
using Cyl.Host.Samples;

namespace Cyl.Tests.Reports;

/// <summary>
/// The notes come from the host itself, so that each kind is seen with its code and its place on the page.
/// </summary>
public class NoteTopicsTests
{
    private static readonly FitSettings Settings = new(1, null, default);

    [Fact]
    public void Notes_on_fits_and_resampling()
    {
        ComparisonResult result = Fixtures.PeriwinkleResult;
        Model model = Fixtures.Catalog.Find("WeiSSVM");
        Model mute =
            ModelCatalog.Of(new Toy("Mute", (_, _, _) => 0, Parameter.Real("a")) { Support = Support.Real }).Models[0];
        var fit = new Fit(model, FitStatus.Converged, [2, 1, 0, 1, 0], -1);
        List<Note> notes = [.. result.NoteDetails];
        FitNotes.Add(notes, result with
        {
            Options = result.Options with { Bootstrap = 99, Profile = true },
            Models = [result.Models[^2] with { CrossValidation = new(null, null, null, FailedFolds: 1) }],
            Tests = [result.Tests[0] with { PValue = null }, result.Tests[1] with { BootstrapFailed = 1 }],
            Resampling = new(99, 1, 1),
        }, [
            fit with { Status = FitStatus.Limit, Cause = new(CauseCode.RunsOff, "kappa grows") },
            fit.WithWarning(NoteCode.MassDoubted, "its density integrates to 2"),
            new Fit(mute, FitStatus.Converged, [0], -1),
        ], new Sample(result.Observations!).Scale, Settings);

        Pin(notes,
            ("With 31 rows", "Tests Estimates"), ("On an edge", "Tests Estimates"), ("below zero", "Marginals"),
            ("has no maximum", "Ranking Tests Estimates"), ("integrates to", "Ranking"), ("No chi-square law", "Tests"),
            ("sampler of Mute", "Densities"), ("bootstrap replicates", "Tests"), ("resamples of the rows", "Ranking"),
            ("no held-out score", "Ranking"));
    }

    [Fact]
    public void Notes_on_the_rows_and_on_the_test_of_fit()
    {
        using var scratch = new Scratch();
        IEnumerable<string> rows = Enumerable.Range(0, 120)
            .Select(row => $"{45 * (row / 15)},{(row % 2 == 0 ? 5 : 1 + row / 12)},1\n");
        string file = scratch.Write("a.csv", $"angle_deg,maximum interval,n\n{string.Concat(rows)}0,9999,1\n");
        IReadOnlyList<Note> Notes(string? weight) => Fixtures.Comparer.Compare(
            DataReader.Read(file, new() { Value = "maximum interval", Weight = weight }),
            new() { Models = ["JohnsonWehrly"], Bootstrap = 19, Folds = 2 }).NoteDetails;

        Pin([.. Notes(null), .. Notes("n")],
            ("'maximum interval'", "Data"), ("are sorted by", "Data"), ("table of counts", "Ranking"),
            ("coarsely rounded", "Data Estimates"), ("Such a pile", "Data Ranking"),
            ("Even the best", "Ranking Goodness"));
    }

    [Fact]
    public void Notes_on_faulty_models()
    {
        static double Exponential(double rate, double value) => Math.Log(rate / Math.Tau) - rate * value;
        ComparisonResult result = Toy.Comparer(
            new Toy("Twice", (p, _, x) => Exponential(p[0] * p[1], x), Parameter.Rate("a"), Parameter.Positive("b")),
            new Toy("Kinked", (p, _, x) => -Math.Abs(x - p[0]), Parameter.Real("a", ParameterUnit.Value)),
            new Toy("Liar", (p, angle, x) => Exponential(p[0], x) - 1 - Math.Pow(p[1] - Math.Sin(angle), 2),
                Parameter.Rate("a"), Parameter.Real("c"))
            { Submodels = [new("Plain", Constraint.Fix("c", 0))] },
            new Toy("Plain", (p, _, x) => Exponential(p[0], x), Parameter.Rate("a")))
            .Compare(DataReader.Read(Fixtures.Periwinkles), new() { Bootstrap = 1 });

        Pin(result.NoteDetails,
            ("parameters apart", "Estimates"), ("not smooth", "Ranking Tests Estimates"), ("is not tested", "Tests"),
            ("no test of fit", "Goodness"));
    }

    private static void Pin(IReadOnlyList<Note> notes, params (string Words, string Topics)[] kinds) =>
        Assert.All(kinds, kind =>
    {
        Note[] found = [.. notes.Where(note => note.Text.Contains(kind.Words, StringComparison.Ordinal))];
        Assert.True(found.Length > 0, $"None of these notes is of that kind:\n{string.Join('\n', notes)}");
        Assert.All(found, note =>
            Assert.Equal(kind.Topics, note.Topics.ToString().Replace(",", "", StringComparison.Ordinal)));
    });
}
