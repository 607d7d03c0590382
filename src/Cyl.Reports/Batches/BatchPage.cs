using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;
using Cyl.Reports.Maps;
using Cyl.Reports.Pages;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Batches;

/// <summary>A batch's report: the standings, and the heat map of the differences.</summary>
internal static class BatchPage
{
    private const double Half = 0.48;

    private static readonly double[] Shades = [1, 0.72, 0.5, 0.32, 0.16, 0.06];

    public static string Of(BatchSummary batch)
    {
        var page = new Page(
            "Batch", Text.Count(batch.Items, BatchBlocks.Noun(batch)) + (batch.By is null ? "" : $" by {batch.By}"));
        page.Lead(BatchBlocks.Verdict(batch));
        if (batch.Failed < batch.Items)
        {
            page.Add(BatchBlocks.Standings(batch));
            string noun = BatchBlocks.Noun(batch);
            Figure wins =
                Bars(batch, "wins", "Wins", model => model.Wins, $"The {noun}s in which each model ranks first.");
            Figure weights = Bars(
                batch, "weights", "Mean Akaike weight", model => model.MeanAkaikeWeight ?? 0,
                "A model has no weight where it is unranked.");
            page.Figures(batch.HasSeries || batch.Options.IsScoring ? [wins] : [wins, weights]);
            if (batch.Map is { } map)
                new BatchMaps(batch, map).AddTo(page);
            page.Section("Heat map");
            page.Figures(HeatMap(batch));
            page.Add(new Block?[] { BatchBlocks.DifferenceClasses(batch), BatchBlocks.States(batch) }.OfType<Block>());
        }
        page.Add(JobBlocks.Failures(batch), new Bullets("Notes", batch.Notes), JobBlocks.Settings(batch));
        return page.ToHtml();
    }

    private static Figure Bars(
        BatchSummary batch, string name, string title, Func<ModelStanding, double> length, string caption)
    {
        Scale lengths = Scale.Linear(0, 1.05 * batch.Models.Max(length), title);
        if (batch.Models.All(model => double.IsInteger(length(model))))
            lengths = lengths with
            {
                Choices = [.. lengths.Choices.Where(ticks => ticks.All(tick => double.IsInteger(tick.Value)))],
            };
        var chart = new Chart(lengths,
            Scale.Categories([.. batch.Models.Select(model => model.Name)], 120))
        { PlotHeight = 22 * batch.Models.Count + 6 };
        chart.Boxes(
            batch.Models.Select((model, row) => new Box(0, length(model), row - 0.32, row + 0.32)), Palette.Blue);
        return chart.Draw(name, caption);
    }

    // A cell is split in proportion to its items' classes, so a row of many items hides nothing behind a mean.
    private static Figure HeatMap(BatchSummary batch)
    {
        bool isBanded = batch.Bands.Count < batch.Items;
        string criterion = RankingTable.NameOf(batch.Options), noun = BatchBlocks.Noun(batch);
        var chart = new Chart(Scale.Categories([.. batch.Models.Select(model => model.Name)], 130, downward: false),
            Scale.Categories(
                [.. batch.Bands.Select(band => (band.Items > 1 ? "from " : "") + JobBlocks.Short(band.First, 24))],
                170))
        {
            Title = $"{criterion} above the best model's",
            Width = 700,
            PlotHeight = batch.Bands.Count * (batch.Bands.Count > 30 ? 14 : 20),
        };
        List<Box>[] boxes = [.. Shades.Select(_ => new List<Box>())];
        List<Box> gaps = [];
        foreach ((int row, ItemBand band) in batch.Bands.Index())
        {
            foreach ((int column, BandCell cell) in batch.Models.Select(model => band.Cells[model.Name]).Index())
            {
                double left = column - Half;
                Box Next(long items) => new(left, left += 2 * Half * items / band.Items, row - 0.46, row + 0.46);
                foreach ((int shade, long items) in cell.Counts.Index().Where(entry => entry.Item > 0))
                {
                    boxes[shade].Add(Next(items));
                    if (!isBanded && batch.Models.Count <= 14)
                    {
                        string figure = shade == 0
                            ? "best"
                            : Numbers.Fixed(cell.MeanDifference, cell.MeanDifference < 100 ? 1 : 0);
                        chart.Label(figure, new DataPoint(column, row),
                            colour: Shades[shade] > 0.55 ? OxyColors.White : Palette.Ink);
                    }
                }
                if (band.Items - cell.Counts.Sum() is var unranked and > 0)
                    gaps.Add(Next(unranked));
            }
        }
        foreach ((int shade, List<Box> cells) in boxes.Index())
        {
            chart.Boxes(cells, Palette.Ramp(Shades[shade]));
            chart.Keys.Add(new Key(BatchBlocks.Classes[shade], Patch: Palette.Ramp(Shades[shade])));
        }
        if (gaps.Count > 0)
        {
            chart.Boxes(gaps, Palette.Vermilion);
            chart.Keys.Add(new Key("unranked", Patch: Palette.Vermilion));
        }
        return chart.Draw("heat-map", isBanded
            ? $"Each row holds up to {Numbers.Count(batch.Bands[0].Items)} consecutive {noun}s. " +
                $"A cell is shared among the classes as those {noun}s are."
            : $"The darker a cell, the nearer that model's {criterion} is to the lowest for that {noun}.");
    }
}
