using System.Text.Json.Nodes;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

/// <summary>
/// What a release stored must open whole in every later one. The samples are never regenerated; a new format adds a folder.
/// </summary>
public class StoredFormatTests
{
    private static readonly string Version1 = Path.Combine(AppContext.BaseDirectory, "Formats", "v1");

    [Fact]
    public void A_result_keeps_every_field_and_its_fit()
    {
        string path = Path.Combine(Version1, "result.json");
        var result = ComparisonResult.Load(path);
        AssertKept(JsonNode.Parse(File.ReadAllText(path)), JsonNode.Parse(result.ToJson()));
        Observations rows = DataReader.Read(Periwinkles).Observations;
        Assert.Equal(result.Best.LogLikelihood.Value, result.Fitted(Catalog).LogLikelihood(rows), 1e-9);
    }

    [Fact]
    public void Notes_without_codes_get_them() =>
        Assert.Equal(["smallSample"], ComparisonResult.Load(Path.Combine(Version1, "result.json")).NoteDetails.Select(note => note.Code));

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
    [InlineData("batch")]
    [InlineData("study")]
    public void A_folder_gives_its_tables_again(string kind)
    {
        using var scratch = new Scratch();
        string stored = Path.Combine(Version1, kind);
        foreach (string file in Directory.GetFiles(stored, "*.json*", SearchOption.AllDirectories))
            scratch.Write(Path.GetRelativePath(stored, file), File.ReadAllText(file));
        Assert.Equal(2, JobSummary.Merge(scratch.Folder).Items);

        // Later releases may add columns at the end.
        Assert.All(Directory.GetFiles(stored, "*.csv"), table => Assert.Equal(
            File.ReadLines(table), File.ReadLines(scratch.PathOf(Path.GetFileName(table))),
            (old, now) => now.StartsWith(old, StringComparison.Ordinal)));
    }

    [Fact]
    public void A_study_specification_is_read()
    {
        var specification = StudySpecification.Load(Path.Combine(Version1, "study.json"));
        Assert.Equal(("JohnsonWehrly", 40, 2), (specification.Truths[0].Model, specification.SampleSizes[0], specification.Replicates));
    }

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
