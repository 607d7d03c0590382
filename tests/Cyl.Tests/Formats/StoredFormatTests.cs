using System.Text.Json.Nodes;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

/// <summary>
/// What a release stored must open whole in every later one. The samples are never regenerated; each release adds a
/// folder.
/// </summary>
public class StoredFormatTests
{
    private const string FirstRelease = "v1", SecondRelease = "v1-0.2.0";

    [Theory]
    [InlineData(FirstRelease, "result.json")]
    [InlineData(SecondRelease, "result.json")]
    [InlineData(SecondRelease, "rounded.json")]
    public void A_result_keeps_every_field(string release, string file)
    {
        string path = Stored(release, file);
        AssertKept(JsonNode.Parse(File.ReadAllText(path)), JsonNode.Parse(ComparisonResult.Load(path).ToJson()));
    }

    [Fact]
    public void A_stored_fit_gives_its_log_likelihood_again()
    {
        var result = ComparisonResult.Load(Stored(FirstRelease, "result.json"));
        Observations rows = DataReader.Read(Periwinkles).Observations;
        Assert.Equal(result.Best.LogLikelihood.Value, result.Fitted(Catalog).LogLikelihood(rows), 1e-9);
    }

    [Fact]
    public void A_stored_hidden_Markov_model_gives_its_log_likelihood_again()
    {
        var result = ComparisonResult.Load(Stored(SecondRelease, "result.json"));
        var options = new ReadOptions { Track = ["easting", "northing"], Id = "animal", Time = "time" };
        DataSet track = DataReader.Read(InRepository("examples", "track.csv"), options);
        Assert.Equal(result.Best.LogLikelihood.Value, RowStates.Of(result.Fitted(Catalog), track).LogLikelihood, 1e-4);
    }

    [Fact]
    public void Notes_without_codes_get_them()
    {
        var result = ComparisonResult.Load(Stored(FirstRelease, "result.json"));
        Assert.Equal(["smallSample"], result.NoteDetails.Select(note => note.Code));
    }

    [Theory]
    [InlineData("Even the best model, My-Model, fits badly: its residuals are far from uniform.", "badFit", "My-Model")]
    [InlineData("GGSSVM has no maximum: its likelihood nears its top only as gamma runs to 0.", "noMaximum", "GGSSVM")]
    [InlineData("9999 in 'GGSSVM has no maximum' was taken as a code for a missing value (1 row).", "other", null)]
    public void A_sentence_of_the_first_release_is_recognized(string text, string code, string? model)
    {
        Note note = Assert.Single((PeriwinkleResult with { Notes = [text] }).NoteDetails);
        Assert.Equal((code, model, text), (note.Code, note.Model, note.Text));
    }

    [Theory]
    [InlineData(FirstRelease, "batch")]
    [InlineData(FirstRelease, "study")]
    [InlineData(SecondRelease, "batch")]
    [InlineData(SecondRelease, "study")]
    public void A_folder_gives_its_tables_again(string release, string kind)
    {
        using var scratch = new Scratch();
        string stored = Stored(release, kind);
        foreach (string file in Directory.GetFiles(stored, "*.json*", SearchOption.AllDirectories))
            scratch.Write(Path.GetRelativePath(stored, file), File.ReadAllText(file));
        Assert.Equal(2, JobSummary.Merge(scratch.Folder).Items);

        // Later releases may add columns at the end.
        Assert.All(Directory.GetFiles(stored, "*.csv"), table => Assert.Equal(
            File.ReadLines(table), File.ReadLines(scratch.PathOf(Path.GetFileName(table))),
            (old, now) => now.StartsWith(old, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(FirstRelease, null)]
    [InlineData(SecondRelease, 0.05)]
    public void A_study_specification_is_read(string release, double? calm)
    {
        var study = StudySpecification.Load(Stored(release, "study.json"));
        Assert.Equal(("JohnsonWehrly", 40, 2), (study.Truths[0].Model, study.SampleSizes[0], study.Replicates));
        Assert.Equal(calm, study.Recording?.Calm);
    }

    private static string Stored(string release, string name) =>
        Path.Combine(AppContext.BaseDirectory, "Formats", release, name);

    private static void AssertKept(JsonNode? stored, JsonNode? now)
    {
        if (stored is JsonObject fields)
            Assert.All(fields, field => AssertKept(field.Value, now[field.Key]));
        else if (stored is JsonArray items)
            Assert.All(items, (item, index) => AssertKept(item, now[index]));
        else
            Assert.True(JsonNode.DeepEquals(stored, now), $"{stored} became {now}");
    }
}
