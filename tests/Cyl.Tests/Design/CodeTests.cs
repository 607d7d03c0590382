using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests;

public class CodeTests
{
    [Fact]
    public void The_docs_list_exactly_the_codes_of_notes_and_causes()
    {
        string[] parts = File.ReadAllText(InRepository("docs", "notes.md")).Split("## Causes");
        static IEnumerable<string> Listed(string text) => Regex.Matches(text, @"^\| `(\w+)` \|", RegexOptions.Multiline)
            .Select(match => match.Groups[1].Value).Order();
        Assert.Equal(Enum.GetValues<NoteCode>().Select(code => Codes.Of(code)).Order(), Listed(parts[0]));
        Assert.Equal(Enum.GetValues<CauseCode>().Select(code => Codes.Of(code)).Order(), Listed(parts[1]));
    }

    [Fact]
    public void Details_stand_beside_the_notes_in_json_and_come_back()
    {
        JsonNode json = JsonNode.Parse(PeriwinkleResult.ToJson());
        Assert.Equal(["smallSample", "onEdge", "massBelowZero"],
            json["noteDetails"].AsArray().Select(note => (string)note["code"]));
        IEnumerable<string> texts = json["notes"].AsArray().Select(note => (string)note);
        Assert.Equal(texts, json["noteDetails"].AsArray().Select(note => (string)note["text"]));

        json["noteDetails"][0]["code"] = "fromALaterRelease";
        Note unknown = ComparisonResult.FromJson(json.ToJsonString()).NoteDetails[0];
        Assert.Equal(("fromALaterRelease", Topic.Data), (unknown.Code, unknown.Topics));
    }

    [Fact]
    public void The_verdict_goes_by_the_code_whatever_the_words()
    {
        Note note = new(NoteCode.BadFit, "Reworded.", "WeiSSVM");
        Assert.EndsWith("Yet even WeiSSVM fits badly: --auto searches for a better model.",
            Verdict.Of(PeriwinkleResult with { Notes = [note.Text], NoteDetails = [note] }));
    }

    [Theory]
    [InlineData(true, "outOfMemory")]
    [InlineData(false, "exception")]
    public void A_lack_of_memory_is_told_by_its_type_and_not_by_its_words(bool isReal, string code)
    {
        Exception error = isReal
            ? new InsufficientMemoryException()
            : new FormatException(nameof(OutOfMemoryException));
        var greedy = new Toy("Greedy", (_, _, _) => throw error, Parameter.Real("x"));
        ComparisonResult result = Toy.Comparer(greedy).Compare(DataReader.Read(Periwinkles));
        Assert.Equal(code, result.Models[0].CauseCode);
    }
}
