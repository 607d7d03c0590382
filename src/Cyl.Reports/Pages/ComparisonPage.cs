using Cyl.Host;

namespace Cyl.Reports;

/// <summary>A part of the page that a warning can concern.</summary>
internal enum Topic { Data, Ranking, Tests, Estimates, Densities, Goodness, Marginals, Regression }

/// <summary>Lays out the report of a comparison.</summary>
internal sealed class ComparisonPage
{
    // A note concerns the parts whose words it uses. One that uses none is about the data.
    private static readonly (Topic Topic, string[] Words)[] vocabulary =
    [
        (Topic.Ranking, ["ranking", "rank by", "AIC", "maximum", "win shares", "held-out"]),
        (Topic.Tests, ["p-value", "chi-square", "not tested", " tests ", " within "]),
        (Topic.Estimates, ["standard error", "interval", "estimates"]),
        (Topic.Goodness, ["test of fit", "residuals", "fits badly"]),
        (Topic.Marginals, ["mass below zero"]),
    ];

    private readonly ComparisonResult result;
    private readonly List<FigureGroup> groups;
    private readonly Page page;
    private readonly bool[] isShown;

    public ComparisonPage(ComparisonResult result, List<FigureGroup> groups, string? command)
    {
        (this.result, this.groups, isShown) = (result, groups, new bool[result.Notes.Count]);
        page = new Page("Comparison of models", Path.GetFileName(result.Data.Source));
        page.Lead(Verdict.Of(result));
        if (result.Notes.Count > 0)
            page.Add(new Paragraph($"Read the {Text.Count(result.Notes.Count, "warning")} below before you use these results."));
        Part(Topic.Data, Reading.Of(result.Data));
        if (RankingTable.Of(result) is Table ranking && groups.Find(group => group.Topic == Topic.Ranking) is { } chart)
            page.Beside(ranking, chart.Figures[0]);
        else
            page.Add(RankingTable.Of(result));
        Warn(Topic.Ranking);
        if (RankingTable.Stability(result) is { } stability)
            page.Add(stability);
        Part(Topic.Densities);
        Part(Topic.Tests, TestTable.Of(result));
        Part(Topic.Estimates, EstimateTable.Of(result));
        Part(Topic.Goodness, GoodnessTable.Of(result));
        Part(Topic.Marginals);
        Part(Topic.Regression);
        if (isShown.Contains(false))
            page.Section("Further warnings");
        foreach (int note in Enumerable.Range(0, isShown.Length).Where(note => !isShown[note]))
            page.Warning("Warning.", result.Notes[note]);
        Reproduction(command);
    }

    public string ToHtml() => page.ToHtml();

    private static bool Concerns(string note, Topic topic) => topic == Topic.Data
        ? !vocabulary.Any(entry => Concerns(note, entry.Topic)) || note.Contains(" rounded", StringComparison.Ordinal)
        : (topic != Topic.Tests || !Concerns(note, Topic.Goodness))
            && vocabulary.Any(entry => entry.Topic == topic && entry.Words.Any(word => note.Contains(word, StringComparison.Ordinal)));

    private void Part(Topic topic, Block? block = null)
    {
        if (block is not null)
        {
            page.Add(block);
            Warn(topic);
        }
        foreach (FigureGroup group in groups.Where(group => group.Topic == topic))
        {
            if (group.Heading != "")
                page.Section(group.Heading);
            if (group.Explanation != "")
                page.Add(new Paragraph(group.Explanation));
            if (block is null)
                Warn(topic);
            foreach (string omission in group.Omissions)
                page.Warning("Note.", omission);
            page.Figures(group.Figures);
        }
    }

    // A warning is repeated wherever it applies, since readers copy one table and skip the rest.
    private void Warn(Topic topic)
    {
        for (int note = 0; note < isShown.Length; note++)
        {
            if (!Concerns(result.Notes[note], topic))
                continue;
            page.Warning(isShown[note] ? "Also here." : "Warning.", result.Notes[note], isRepeated: isShown[note]);
            isShown[note] = true;
        }
    }

    private void Reproduction(string? command)
    {
        var facts = new Facts("How to reproduce it");
        facts.Add("Cyl version", result.CylVersion);
        facts.Add("Seed", Text.Invariant($"{result.Options.Seed}"));
        if (result.Data.Sha256 is { } hash)
            facts.Add("Input's SHA-256", hash);
        page.Add(facts);
        if (command is not null)
            page.Code(command);
    }
}
