using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;
using OxyPlot;

namespace Cyl.Reports.Figures.States;

/// <summary>
/// The contours of each component over the rows, which are coloured dots if <c>hasDots</c>, and otherwise grey cells.
/// </summary>
internal sealed class ComponentFigure(DensityFigure density, AngleAxis angle, ValueAxis value, bool hasDots)
{
    // With more components than this, their outer contours would be a tangle.
    private const int MaxWithOuter = 4;

    public Figure Draw(DrawnModel model, RowStates states, bool isWide)
    {
        Chart chart = isWide
            ? new(angle.Scale, value.Scale) { Title = model.Title, Width = Chart.PageWidth, PlotHeight = 260 }
            : new(angle.Scale, value.Scale) { Title = model.Title };
        bool hasOuter = states.StateCount <= MaxWithOuter;
        if (hasDots)
            AddDots(chart, states);
        else
            density.Backdrop.AddTo(chart);
        foreach ((int k, Distribution component) in model.Components.Index())
        {
            (double[,] heights, double[] levels) = density.Relief(component.Continuous);
            if (hasOuter && double.IsFinite(levels[^1]))
                chart.Contour(heights, levels[^1], new Pen(Palette.OfState(k), 1.1, [4, 2]));
            if (double.IsFinite(levels[0]))
                chart.Contour(heights, levels[0], new Pen(Palette.OfState(k), 2));
            chart.Badge(Text.Invariant($"{k + 1}"), Mode(heights), Palette.OfState(k));
        }
        chart.Keys.AddRange(StateFigures.Keys(model));

        string noun = StateFigures.Noun(model), scale = value.Scale.IsLog ? ", on this logarithmic axis" : "";
        string outer = hasOuter ? " and the dashed one 95%" : "";
        string rowsShown = hasDots
            ? $"Each dot is a row, coloured by {StateFigures.Colouring(model)}."
            : density.Backdrop.Explanation;
        string caption = $"The solid contour encloses 50% of a {noun}'s mass{outer}, where its density is "
            + $"highest{scale}. Its number stands at its mode. {rowsShown}{value.Beyond}";
        return chart.Draw($"states-{model.Id}", $"{model.Name}. {caption}").WithRemark(caption);
    }

    private void AddDots(Chart chart, RowStates states)
    {
        Sample sample = states.Sample;
        ILookup<int, DataPoint> dots = Enumerable.Range(0, sample.Count).Where(sample.IsWrittenInFull)
            .ToLookup(row => states.MostLikely[row], row =>
                new DataPoint(angle.Unwrap(sample.Points.Angles[row]), sample.Points.Values[row]));
        foreach (IGrouping<int, DataPoint> alike in dots.OrderBy(group => group.Key))
        {
            var pen = new Pen(OxyColor.FromAColor(150, Palette.OfState(alike.Key)), sample.Count > 300 ? 2.8 : 3.8);
            chart.Strokes(alike.Distinct().Select(dot => (dot, dot)), pen);
        }
    }

    // Kept off the frame, where a badge would cover the ticks.
    private DataPoint Mode(double[,] heights)
    {
        const double Margin = 0.035;
        int side = heights.GetLength(1);
        int top = Enumerable.Range(0, heights.Length).MaxBy(node => heights[node / side, node % side]);
        double Place(int node, int count) => Math.Clamp(node / (count - 1.0), Margin, 1 - Margin);
        return new DataPoint(
            angle.Scale.At(Place(top / side, heights.GetLength(0))), value.Scale.At(Place(top % side, side)));
    }
}
