using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Figures;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Pages;

/// <summary>Lays out the report of a comparison.</summary>
internal sealed class ComparisonPage
{
    private readonly ComparisonResult result;
    private readonly List<FigureGroup> groups;
    private readonly Page page;
    private readonly IReadOnlyList<Note> notes;
    private readonly bool[] isShown;

    public ComparisonPage(ComparisonResult result, List<FigureGroup> groups, string? command)
    {
        (this.result, this.groups, isShown) = (result, groups, new bool[result.Notes.Count]);
        notes = result.NoteDetails;
        page = new Page("Comparison of models", Path.GetFileName(result.Data.Source));
        page.Lead(Verdict.Of(result));
        if (result.Notes.Count > 0)
            page.Add(new Paragraph(
                $"Read the {Text.Count(result.Notes.Count, "warning")} below before you use these results."));
        Part(Topic.Data, Reading.Of(result.Data));
        if (RankingTable.Of(result) is Table ranking && groups.Find(group => group.Topic == Topic.Ranking) is { } chart)
            page.Beside(ranking, chart.Figures[0]);
        else
            page.Add(RankingTable.Of(result));
        Warn(Topic.Ranking);
        if (VersusBestTable.Of(result) is { } versus)
            page.Add(versus);
        if (RankingTable.Stability(result) is { } stability)
            page.Add(stability);
        Part(Topic.Densities);
        Part(Topic.States);
        Part(Topic.Tests, TestTable.Of(result));
        Estimates();
        Part(Topic.Goodness, GoodnessTable.Of(result));
        Part(Topic.Marginals);
        Part(Topic.Regression);
        if (isShown.Contains(false))
            page.Section("Further warnings");
        foreach (int note in Enumerable.Range(0, isShown.Length).Where(note => !isShown[note]))
            page.Warning("Warning.", notes[note].Text);
        if (Reading.SkippedLines(result.Data) is { } skipped)
        {
            page.Section("Lines of the file that are not rows");
            page.Code(skipped);
        }
        Reproduction(command);
    }

    public string ToHtml() => page.ToHtml();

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
            if (block is null && group.Table is null)
                Warn(topic);
            foreach (string omission in group.Omissions)
                page.Warning("Note.", omission);
            if (group.Table is not null)
                page.Add(group.Table);
            else
                page.Figures(group.Figures.Except(group.Folded));
            if (group.Folded.Count > 0)
                page.Folded($"The other {Text.Count(group.Folded.Count, "model")}", () => page.Figures(group.Folded));
        }
    }

    private void Estimates()
    {
        (ModelResult[] leaders, ModelResult[] others) = (Leaders.Of(result), Leaders.Behind(result));
        Part(Topic.Estimates, EstimateTable.Of(result, leaders));
        if (RegimeTables.Of(result, leaders) is [_, ..] regimes)
        {
            page.Section("Estimates state by state");
            Warn(Topic.Estimates);
            regimes.ForEach(page.Within);
        }
        List<Table> rest = RegimeTables.Of(result, others);
        if (EstimateTable.Of(result, others, "Models of one regime") is { } single)
            rest.Insert(0, single);
        if (rest.Count > 0)
            page.Folded(
                $"The estimates of the other {Text.Count(others.Length, "model")}", () => rest.ForEach(page.Within));
    }

    // A warning is repeated wherever it applies, since readers copy one table and skip the rest.
    private void Warn(Topic topic)
    {
        for (int note = 0; note < isShown.Length; note++)
        {
            if (!notes[note].Topics.HasFlag(topic))
                continue;
            page.Warning(isShown[note] ? "Also here." : "Warning.", notes[note].Text, isRepeated: isShown[note]);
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
