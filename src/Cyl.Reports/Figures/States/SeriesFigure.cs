using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;
using Cyl.Reports.Tables;
using OxyPlot;

namespace Cyl.Reports.Figures.States;

/// <summary>
/// The rows in their order, coloured by state, above the probabilities of the states. Its size does not grow with the
/// rows.
/// </summary>
internal sealed class SeriesFigure(DataSet data, ValueAxis value, AngleAxis? angle)
{
    private const double Width = Chart.PageWidth;

    // Beyond a row to the pixel, single stays cannot be seen. Of a longer record, the beginning is shown with room to
    // spare.
    private const int MaxRows = 750, FirstRows = 400;

    // More lines between tracks than this would cover the dots.
    private const int MaxTrackLines = 40;

    // A longer record is also shown whole, in at most so many segments, each long enough to even out single stays.
    private const int Segments = 160, MinSegment = 20;

    private readonly Sample sample = data.Sample;

    public IEnumerable<Figure> Draw(DrawnModel model, RowStates states)
    {
        int count = sample.Count <= MaxRows ? sample.Count : FirstRows;
        var axis = new SeriesAxis(data, count);
        List<Chart> panels =
            [new Chart(axis.Bare, value.Scale) { Title = model.Title, Width = Width, PlotHeight = 110 }];
        AddRows(panels[0], axis, states, count,
            row => sample.HasPlainValue(row) ? sample.ValueOf(row) : double.NaN, isJoined: true);
        if (angle is not null)
        {
            panels.Add(new Chart(axis.Bare, angle.Scale) { Width = Width, PlotHeight = 110 });
            AddRows(panels[1], axis, states, count,
                row => sample.CellOf(row).HasAngle ? angle.Unwrap(sample.Points.Angles[row]) : double.NaN);
        }
        panels.Add(Probabilities(model, states, axis, count, binRows: 1, title: ""));
        string noun = StateFigures.Noun(model), lines = HasLines(axis) ? " Upright lines divide the tracks." : "";
        string caption = (count < sample.Count ? $"The first {Numbers.Count(count)} rows" : "The rows")
            + $" in their order, each coloured by {StateFigures.Colouring(model)}. "
            + $"Below them, the probability of each {noun} given all rows.{lines}";
        yield return Chart.Stack($"series-{model.Id}", $"{model.Name}. {caption}", [.. panels]).WithRemark(caption);
        if (count == sample.Count)
            yield break;

        int binRows = Math.Max(MinSegment, (sample.Count + Segments - 1) / Segments);
        caption = $"The whole record: the mean probability of each {noun} in segments of {Text.Count(binRows, "row")}.";
        yield return Probabilities(
            model, states, new SeriesAxis(data, sample.Count), sample.Count, binRows, model.Title)
            .Draw($"shares-{model.Id}", $"{model.Name}. {caption}").WithRemark(caption);
    }

    private static bool HasLines(SeriesAxis axis) => axis.TrackStarts.Length is > 0 and <= MaxTrackLines;

    private static void AddTrackLines(Chart chart, SeriesAxis axis)
    {
        if (HasLines(axis))
            chart.Uprights(axis.TrackStarts.Select(row => axis.At(row) - axis.Width / 2), new Pen(Palette.Muted, 0.8));
    }

    private static void AddRows(
        Chart chart, SeriesAxis axis, RowStates states, int count, Func<int, double> heightOf, bool isJoined = false)
    {
        DataPoint[] dots = [.. Enumerable.Range(0, count).Select(row => new DataPoint(axis.At(row), heightOf(row)))];
        int[] drawn = [.. Enumerable.Range(0, count).Where(row => dots[row].IsDefined())];
        if (isJoined)
        {
            chart.Strokes(
                drawn.Where(row => axis.Continues(row) && dots[row - 1].IsDefined())
                    .Select(row => (dots[row - 1], dots[row])),
                new Pen(Palette.Bars, 0.5));
        }
        foreach (IGrouping<int, int> alike in drawn.GroupBy(row => states.MostLikely[row]).OrderBy(group => group.Key))
            chart.Strokes(alike.Select(row => (dots[row], dots[row])),
                new Pen(Palette.OfState(alike.Key), count > FirstRows ? 2.4 : 3));
        AddTrackLines(chart, axis);
    }

    // Each state fills the area from zero up to the cumulative probability, and the lower areas are painted over the
    // higher.
    private static Chart Probabilities(
        DrawnModel model, RowStates states, SeriesAxis axis, int count, int binRows, string title)
    {
        var scale = new Scale(
            0, 1, binRows == 1 ? "Probability" : "Mean probability", [[new(0, "0"), new(0.5, "0.5"), new(1, "1")]]);
        var chart = new Chart(axis.Scale, scale) { Title = title, Width = Width, PlotHeight = binRows == 1 ? 56 : 90 };
        int[][] bins = [.. Enumerable.Range(0, count).Chunk(binRows)];
        double[] uppers = [.. bins.Select(_ => 1.0)];
        for (int k = states.StateCount - 1; k >= 0; k--)
        {
            IReadOnlyList<double> probabilities = states.Chances(k);
            IEnumerable<Box> boxes = bins.Select((bin, i) =>
                new Box(axis.At(bin[0]) - axis.Width / 2, axis.At(bin[^1]) + axis.Width / 2, 0, uppers[i]));
            chart.Boxes(Merged(boxes, axis.Width), Palette.OfState(k));
            for (int i = 0; i < bins.Length; i++)
                uppers[i] -= bins[i].Average(row => probabilities[row]);
        }
        AddTrackLines(chart, axis);
        chart.Keys.AddRange(StateFigures.Keys(model));
        return chart;
    }

    // Neighbours whose heights differ by less than a pixel become one box.
    private static List<Box> Merged(IEnumerable<Box> boxes, double width)
    {
        const double Grain = 0.02;
        List<Box> merged = [];
        foreach (Box exact in boxes)
        {
            Box box = exact with { Y1 = Grain * Math.Round(exact.Y1 / Grain) };
            if (merged.Count > 0 && box.X0 - merged[^1].X1 < width / 2)
            {
                bool isLevel = merged[^1].Y1 == box.Y1;
                merged[^1] = merged[^1] with { X1 = isLevel ? box.X1 : box.X0 };
                if (isLevel)
                    continue;
            }
            merged.Add(box);
        }
        return merged.FindAll(box => box.Y1 > 0);
    }
}
