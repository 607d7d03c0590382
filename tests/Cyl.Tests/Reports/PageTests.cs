using Cyl.Reports;
using Cyl.Reports.Formats;
using Cyl.Reports.Pages;

namespace Cyl.Tests.Reports;

public class PageTests
{
    [Fact]
    public void Each_warning_stands_where_it_applies()
    {
        string[] sections = Samples.PeriwinkleReport.ToHtml().Split("<h2");
        string[] Under(string words) => [.. sections.Where(section => section.Contains(words, StringComparison.Ordinal))
            .Select(section => section.Split('>', '<')[1])];
        Assert.Equal(["Likelihood ratio tests", "Estimates"], Under("With 31 rows"));
        Assert.Equal(["Marginal distributions"], Under("mass below zero"));
        Assert.Equal(["How to reproduce it"], Under(Fixtures.PeriwinkleResult.Data.Sha256!));
    }

    [Fact]
    public void The_page_is_the_same_on_any_number_of_threads()
    {
        using var scratch = new Scratch();
        string Page(params string[] threads)
        {
            Assert.Equal(0, Fixtures.RunCyl(
                [
                    "compare", Fixtures.Periwinkles, .. threads, "--models", "WeiSSVM,MardiaSutton", "--report",
                    scratch.PathOf("a.html"),
                ]).Exit);
            return File.ReadAllText(scratch.PathOf("a.html"));
        }
        Assert.Equal(Page("--threads", "1"), Page("--threads=3"));
    }

    [Fact]
    public void The_recorded_command_is_safe_to_paste() =>
        Assert.Equal(@"cyl compare 'my $(data); it'\''s.csv' --value '' $'a\012b' -- --threads", RecordedCommand.Of(
            ["compare", "my $(data); it's.csv", "--threads", "4", "--value", "", "a\nb", "--", "--threads"]));

    [Theory]
    [InlineData("--report", "data.html", "the input file")]
    [InlineData("--report", "sub/../data.html", "the input file")]
    [InlineData("--report", "link/data.html", "the input file")]
    [InlineData("--report", "alias.svg", "the input file")]
    [InlineData("--figures", "link", "the input file")]
    [InlineData("--report", "other.csv", "this file exists")]
    [InlineData("--report", "sub", "is a folder")]
    [InlineData("--report", "other.csv/deep/a.html", "other.csv is a file")]
    [InlineData("--figures", "other.csv", "other.csv is a file")]
    public void A_bad_place_is_refused_before_any_work(string flag, string place, string cause)
    {
        using var scratch = new Scratch();
        string input = scratch.Write("data.html", "not even data");
        scratch.Write("other.csv", "kept");
        Directory.CreateDirectory(scratch.PathOf("sub"));
        Directory.CreateSymbolicLink(scratch.PathOf("link"), scratch.Folder);
        File.CreateSymbolicLink(scratch.PathOf("alias.svg"), "data.html");

        (int exit, string output, string error) = Fixtures.RunCyl("compare", input, flag, scratch.PathOf(place));
        Assert.Equal((2, "", "not even data"), (exit, output, File.ReadAllText(input)));
        Assert.Contains(cause, error.ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, "it threw InvalidOperationException: broken")]
    [InlineData(true, "it gave no answer")]
    public void A_plugin_that_misbehaves_loses_only_its_own_figures(bool hangs, string reason)
    {
        using var release = new ManualResetEventSlim();
        var moody = new Moody();
        ModelCatalog catalog = Fixtures.Catalog.With(moody);
        ComparisonResult result = new ModelComparer(catalog)
            .Compare(DataReader.Read(Fixtures.Periwinkles), new() { Models = ["Moody", "WeiSSVM"] });

        // Only the contours need thousands of draws.
        int draws = 0;
        moody.OnSample = () =>
        {
            if (Interlocked.Increment(ref draws) == 20_000 && (!hangs || release.Wait(TimeSpan.FromMinutes(1))))
                throw new InvalidOperationException("broken");
        };
        var report = new ComparisonReport(
            result with { Options = result.Options with { Timeout = TimeSpan.FromSeconds(hangs ? 5 : 60) } }, catalog);
        release.Set();
        Assert.StartsWith(
            $"The density is not drawn for Moody: {reason}", Assert.Single(report.Warnings), StringComparison.Ordinal);
        Assert.Equal(3 + 4 * 2 - 1, report.Figures.Count);
        Assert.Contains(reason, report.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_saved_result_or_one_without_a_fit_still_has_a_page()
    {
        var saved =
            new ComparisonReport(ComparisonResult.FromJson(Fixtures.PeriwinkleResult.ToJson()), Fixtures.Catalog);
        Assert.Equal("ranking", Assert.Single(saved.Figures).Name);
        Assert.Contains("does not hold the rows", Assert.Single(saved.Warnings), StringComparison.Ordinal);

        ComparisonResult failed = Fixtures.PeriwinkleResult with
        {
            Models = [new() { Name = "A", Status = FitStatus.Failed, Cause = "no luck" }],
            Tests = [],
        };
        var empty = new ComparisonReport(failed, Fixtures.Catalog);
        Assert.Equal(["rose", "histogram"], empty.Figures.Select(figure => figure.Name));
        Assert.Contains("A failed: no luck.", empty.ToHtml(), StringComparison.Ordinal);
        Assert.All(
            failed.Notes, note => Assert.Contains(HtmlFormat.Prose(note), empty.ToHtml(), StringComparison.Ordinal));
    }

    private sealed class Moody : ICylindricalModel
    {
        public Action? OnSample { get; set; }

        public string Name => "Moody";

        public Support Support => Support.Positive;

        public IReadOnlyList<Parameter> Parameters => [Parameter.Rate("rate")];

        public IReadOnlyList<Submodel> Submodels => [];

        public ICylindricalDistribution At(ReadOnlySpan<double> parameters) => new Law(this, parameters[0]);

        private sealed record Law(Moody Model, double Rate) : ICylindricalDistribution
        {
            public double LogDensity(double angle, double value) => Math.Log(Rate / Math.Tau) - Rate * value;

            public (double Angle, double Value) Sample(Random random)
            {
                Model.OnSample?.Invoke();
                return (Math.Tau * random.NextDouble(), -Math.Log(1 - random.NextDouble()) / Rate);
            }
        }
    }
}
