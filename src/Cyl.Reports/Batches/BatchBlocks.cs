using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Batches;

/// <summary>A batch's summary as tables, which stay the same size however many items there are.</summary>
internal static class BatchBlocks
{
    // Of more models than this, as a search gives, only the first few get a column.
    private const int MaxColumns = 20, FirstColumns = 8;

    /// <summary>The classes of <see cref="BandCell.Counts"/>.</summary>
    public static string[] Classes { get; } =
    [
        "best",
        .. BatchSummary.DifferenceLimits.Prepend(0)
            .Zip(BatchSummary.DifferenceLimits, (from, to) => Text.Invariant($"{from} to {to}")),
        Text.Invariant($"over {BatchSummary.DifferenceLimits[^1]}"),
    ];

    public static IEnumerable<Block> Of(BatchSummary batch)
    {
        yield return new Paragraph(Verdict(batch));
        if (batch.Failed < batch.Items)
        {
            yield return Standings(batch);
            yield return batch.Items <= BatchSummary.MaxListedItems ? Differences(batch) : DifferenceClasses(batch);
            if (States(batch) is { } states)
                yield return states;
        }
        yield return JobBlocks.Failures(batch);
        yield return new Bullets("Notes", batch.Notes);
    }

    public static string Noun(BatchSummary batch) => batch.By is null ? "file" : "group";

    public static string Verdict(BatchSummary batch)
    {
        long ranked = batch.Items - batch.Failed, wins = batch.Models[0].Wins;
        if (ranked == 0)
            return $"No {Noun(batch)} could be ranked.";
        string[] best = [.. batch.Models.Where(model => model.Wins == wins).Select(model => model.Name)];
        return $"{Text.List(best)} {(best.Length == 1 ? "has" : "each have")} the lowest "
            + $"{RankingTable.NameOf(batch.Options)} in {Numbers.Count(wins)} of "
            + $"{Text.Count(ranked, Noun(batch))}."
            + (batch.Failed == 0 ? "" : $" {Text.Count(batch.Failed, "other " + Noun(batch))} could not be ranked.")
            + (batch.Empty == 0 ? "" : $" {Text.Count(batch.Empty, "further point")} had no data.");
    }

    public static Table Standings(BatchSummary batch)
    {
        var table = new Table("Standings", Column.Left("Model"), new("Wins"), new("Mean rank"),
            new("Mean Akaike weight"), new("At a limit"), new("Failed"), new("Not applicable"));
        foreach ((string name, long wins, double? rank, double? weight, FitCounts fits) in batch.Models)
        {
            table.Add(name, Cell.Figure(Numbers.Count(wins)), Cell.Fixed(rank, 2),
                Cell.Fixed(batch.HasSeries ? null : weight, 3), JobBlocks.Tally(fits.Limit),
                JobBlocks.Tally(fits.Failed), JobBlocks.Tally(fits.NotApplicable));
        }
        return table.WithoutEmptyColumns();
    }

    /// <summary>The items' states side by side; null if none has any.</summary>
    public static Table? States(BatchSummary batch)
    {
        // Saved fits have the same states in every item.
        if (batch.States.Count == 0 || batch.Options.IsScoring)
            return null;

        IEnumerable<Column> OfState(int k) =>
            [new(Text.Invariant($"Mean {k}"), Align.Point), new(Text.Invariant($"Share {k}"))];
        var table = new Table(
            "The states of each item's best mixture or chain",
            [
                Column.Left(batch.By is null ? "File" : "Group"),
                Column.Left("Model"),
                .. Enumerable.Range(1, batch.States.Max(item => item.Regimes.States.Count)).SelectMany(OfState),
            ]);
        foreach ((string item, string model, RegimeResult regimes) in batch.States)
        {
            table.Add(
            [
                JobBlocks.Short(item),
                model,
                .. regimes.States.SelectMany(state =>
                    (Cell[])[Cell.Significant(state.Mean, 3), Cell.Figure(Numbers.Percent(state.Share.Estimate))]),
            ]);
        }

        table.Footnotes.Add(
            "Each state's mean value and share. regimes.csv has every item, with directions and dwell times.");
        return table.WithoutEmptyColumns();
    }

    public static Table DifferenceClasses(BatchSummary batch)
    {
        var table = new Table(
            $"Number of {Noun(batch)}s by {RankingTable.NameOf(batch.Options)} above the best model's",
            [Column.Left("Model"), .. Classes.Select(name => new Column(name))]);
        foreach (ModelStanding model in batch.Models)
        {
            var counts = Classes.Select((_, i) => batch.Bands.Sum(band => band.Cells[model.Name].Counts[i]));
            table.Add([model.Name, .. counts.Select(count => Cell.Figure(Numbers.Count(count)))]);
        }
        return table;
    }

    private static Table Differences(BatchSummary batch)
    {
        ModelStanding[] models = [.. batch.Models.Take(batch.Models.Count > MaxColumns ? FirstColumns : MaxColumns)];
        var table = new Table(
            $"{(batch.Options.IsScoring ? "Deviance" : RankingTable.NameOf(batch.Options))} above the best model's",
            [Column.Left(batch.By is null ? "File" : "Group"), .. models.Select(model => new Column(model.Name))]);
        foreach (ItemBand band in batch.Bands.Where(
            band => band.Cells.Values.Any(cell => cell.MeanDifference is not null)))
        {
            table.Add([JobBlocks.Short(band.First), .. models.Select(model => band.Cells[model.Name])
                .Select(cell => cell.Counts[0] > 0 ? (Cell)"best" : Cell.Fixed(cell.MeanDifference, 1))]);
        }
        if (batch.Models.Any(model => model.Fits.Ranked < batch.Items - batch.Failed))
            table.Footnotes.Add("A cell is empty where the model is unranked.");
        if (models.Length < batch.Models.Count)
            table.Footnotes.Add(
                $"These are the first {models.Length} models of the standings. ranking.csv has them all.");
        return table;
    }
}
