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
    private const int MaxUnfoldedRows = 10;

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
        page.Opening(Verdict.Paragraphs(result), Picture());
        foreach (ModelResult answer in Leaders.Answers(result))
        {
            if (answer.Regimes is { } regimes)
                page.Within(AnswerTables.States(result, answer, regimes, withParameters: false));
        }
        if (notes.Count(note => !result.IsRemark(note)) is > 0 and int warnings)
            page.Add(new Paragraph($"Read the {Text.Count(warnings, "warning")} below before you use these results."));

        Part(Topic.Data, Reading.Of(result.Data));
        Rankings();
        Warn(Topic.Ranking);
        Add(VersusBestTable.Of(result));
        Add(RankingTable.Stability(result));
        Part(Topic.Effects);
        Part(Topic.Densities);
        Part(Topic.States);
        Part(Topic.Tests, TestTable.Of(result));
        Estimates();
        Part(Topic.Goodness, GoodnessTable.Of(result));
        Part(Topic.Marginals);
        Part(Topic.Regression);
        if (isShown.Contains(false))
            page.Section("Further notes");
        foreach (int note in Enumerable.Range(0, isShown.Length).Where(note => !isShown[note]))
            Show(note);
        if (Reading.SkippedLines(result.Data) is { } skipped)
        {
            page.Section("Lines of the file that are not rows");
            page.Code(skipped);
        }
        Reproduction(command);
    }

    public string ToHtml() => page.ToHtml();

    // The leading answer's states or its density, which are the first of their kind.
    private Figure? Picture()
    {
        Topic topic = Leaders.Answers(result) is [{ ModelsDependence: true }, ..] ? Topic.States : Topic.Densities;
        return groups.Find(group => group.Topic == topic) is { Omissions: [], Figures: [var first, ..] } ? first : null;
    }

    private void Rankings()
    {
        Block ranking = RankingTable.Of(result);
        Figure? chart = groups.Find(group => group.Topic == Topic.Ranking)?.Figures[0];
        if (result.HasChain || ranking is Table { Rows.Count: > MaxUnfoldedRows })
        {
            page.Add(AnswerTables.Rankings(result, Leaders.Count(result)));
            page.Folded("All models in one ranking", () =>
            {
                page.Within((Table)ranking);
                page.Figures(chart is null ? [] : [chart]);
            });
        }
        else if (ranking is Table table && chart is not null)
        {
            page.Beside(table, chart);
        }
        else
        {
            page.Add(ranking);
        }
    }

    private void Add(Block? block)
    {
        if (block is Table { Rows.Count: > MaxUnfoldedRows, IsGrouped: false } table)
            page.FoldedTable(table);
        else if (block is not null)
            page.Add(block);
    }

    private void Part(Topic topic, Block? block = null)
    {
        if (block is not null)
        {
            Add(block);
            Warn(topic);
        }
        foreach (FigureGroup group in groups.Where(group => group.Topic == topic))
        {
            if (group.Heading != "")
                page.Section(group.Heading);
            if (group.Explanation != "")
                page.Add(new Paragraph(group.Explanation));
            if (block is null && group.Table is null)
                Warn(topic, group.Model);
            foreach (string omission in group.Omissions)
                page.Warning("Note.", omission);
            foreach (Table table in group.Above)
                page.Within(table);
            if (group.Table is not null)
                Add(group.Table);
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
        // The effects of the first few stand above their figures.
        IEnumerable<Table> Effects(ModelResult[] models) => models.SelectMany(model => EffectTables.Of(result, model))
            .ExceptBy(groups.SelectMany(group => group.Above).Select(table => table.Title), table => table.Title);
        if (Effects(leaders).ToList() is [_, ..] coefficients)
        {
            page.Section("Coefficients of the covariates");
            coefficients.ForEach(page.Within);
        }

        List<Table> rest = [.. RegimeTables.Of(result, others), .. Effects(others)];
        if (EstimateTable.Of(result, others, "Models of one regime") is { } single)
            rest.Insert(0, single);
        if (rest.Count > 0)
            page.Folded(
                $"The estimates of the other {Text.Count(others.Length, "model")}", () => rest.ForEach(page.Within));
    }

    // A warning is repeated wherever it applies, since readers copy one table and skip the rest.
    private void Warn(Topic topic, string? model = null)
    {
        for (int note = 0; note < isShown.Length; note++)
        {
            bool isOfOtherModel = model is not null && notes[note].Model is { } subject && subject != model;
            if (notes[note].Topics.HasFlag(topic) && !isOfOtherModel)
                Show(note);
        }
    }

    private void Show(int note)
    {
        if (!result.IsRemark(notes[note]))
            page.Warning(isShown[note] ? "Also here." : "Warning.", notes[note].Text, isRepeated: isShown[note]);
        else if (!isShown[note])
            page.Remark(notes[note].Text);
        isShown[note] = true;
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
