using OxyPlot;
using OxyPlot.Axes;

namespace Cyl.Reports;

internal sealed partial class Chart
{
    /// <summary>89 mm, the column of most journals.</summary>
    public const double ColumnWidth = 336;

    private const double TickLength = 4, TickGap = 3, Edge = 4;

    /// <summary>The heading above the axes; may be empty.</summary>
    public string Title { get; init; } = "";

    /// <summary>The whole figure's width in pixels.</summary>
    public double Width { get; init; } = ColumnWidth;

    /// <summary>The height between the axes' ends; the figure grows to hold its labels. Null makes the plot a square.</summary>
    public double? PlotHeight { get; init; } = 228;

    /// <summary>Lays the chart out and draws it, once.</summary>
    /// <param name="name">The figure's name, unique on its page.</param>
    /// <param name="caption">What it shows.</param>
    public Figure Draw(string name, string caption)
    {
        name = Figure.SafeName(name);
        double tall = PlotHeight ?? Width - 60;
        Tick[] upright = y.Ticks(tall, isHorizontal: false);
        string[] yTitle = Lettering.Lines(y.Title, tall + 10);
        double left = Edge + yTitle.Length * Lettering.LineHeight
            + (upright.Length == 0 ? 0 : upright.Max(tick => Lettering.Width(tick.Label)) + TickLength + TickGap + 2);
        Tick[] level = x.Ticks(Width - left - 24, isHorizontal: true);

        // Names that do not fit side by side are set upright.
        double widest = level.Select(tick => Lettering.Width(tick.Label)).DefaultIfEmpty(0).Max();
        bool isTurned = x.IsCategorical && (widest + 4) * level.Length > Width - left - Edge;
        double right = x.Choices.Count == 0 ? Edge : 10;
        foreach (Tick tick in isTurned || x.IsCategorical ? [] : level)
        {
            double half = Lettering.Width(tick.Label) / 2 + 2, span = Width - left - right;
            (left, right) = (Math.Max(left, half - x.Place(tick.Value) * span), Math.Max(right, half - (1 - x.Place(tick.Value)) * span));
        }

        string[] title = Lettering.Lines(Title, Width - left - Edge), xTitle = Lettering.Lines(x.Title, Width - left - right);
        var area = new OxyRect(left, 8 + title.Length * Lettering.LineHeight, Width - left - right, PlotHeight ?? Width - left - right);
        double below = area.Bottom + (level.Length == 0 ? 0 : TickLength + TickGap + (isTurned ? widest : Lettering.LineHeight));
        double legendTop = below + xTitle.Length * Lettering.LineHeight + 2;
        var legend = new Legend(Keys, 12, Width - 2, area.Center.X);
        double height = Math.Ceiling(legendTop + legend.Height + 2);

        var canvas = new SvgCanvas(name);
        Render(canvas, area, height, new TickedAxis(x, level, AxisPosition.Bottom) { Angle = isTurned ? -90 : 0 },
            new TickedAxis(y, upright, AxisPosition.Left));
        foreach (Action<SvgCanvas, Func<DataPoint, ScreenPoint>> label in labels)
            label(canvas, place => plot.Axes[0].Transform(place.X, place.Y, plot.Axes[1]));
        double Line(int index) => (index + 0.5) * Lettering.LineHeight;
        for (int i = 0; i < title.Length; i++)
            canvas.Write(title[i], left, 2 + Line(i), HorizontalAlignment.Left, bold: true);
        for (int i = 0; i < xTitle.Length; i++)
            canvas.Write(xTitle[i], area.Center.X, below + Line(i), HorizontalAlignment.Center);
        for (int i = 0; i < yTitle.Length; i++)
            canvas.Write(yTitle[i], 2 + Line(i), area.Center.Y, HorizontalAlignment.Center, rotation: -90);
        legend.Draw(canvas, legendTop);
        return new Figure(
            name, caption, canvas.ToSvg(Width, height, Title == "" ? name : Title, caption))
        { IsWide = Width > 1.3 * ColumnWidth };
    }

    private void Render(SvgCanvas canvas, OxyRect area, double height, Axis horizontal, Axis vertical)
    {
        (plot.Padding, plot.TitlePadding) = (new OxyThickness(0), 0);
        plot.PlotMargins = new OxyThickness(area.Left, area.Top, Width - area.Right, height - area.Bottom);
        plot.PlotAreaBorderColor = Palette.Muted;
        plot.PlotAreaBorderThickness = new OxyThickness(x.Choices.Count == 0 ? 0 : 0.8);
        (plot.DefaultFontSize, plot.TextColor) = (Lettering.Size, Palette.Ink);
        plot.Axes.Add(horizontal);
        plot.Axes.Add(vertical);
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, new OxyRect(0, 0, Width, height));

        // OxyPlot would draw the error into the figure.
        if (plot.GetLastPlotException() is { } error)
            throw new InvalidOperationException(error.Message, error);
    }

    private sealed class TickedAxis : LinearAxis
    {
        private readonly double[] places;

        public TickedAxis(Scale scale, Tick[] ticks, AxisPosition position)
        {
            places = [.. ticks.Select(tick => Math.Clamp(scale.Place(tick.Value), 0, 1))];
            (Position, Minimum, Maximum, IsAxisVisible) = (position, 0, 1, ticks.Length > 0);
            (MajorTickSize, AxisTickToLabelDistance, TicklineColor) = (TickLength, TickGap,
                scale.IsCategorical ? OxyColors.Transparent : Palette.Muted);
            LabelFormatter = place => Array.IndexOf(places, place) is >= 0 and int index ? ticks[index].Label : "";
        }

        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues,
            out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (places, places, []);
    }
}
