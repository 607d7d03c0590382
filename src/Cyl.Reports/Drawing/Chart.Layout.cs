using OxyPlot;
using OxyPlot.Axes;

namespace Cyl.Reports.Drawing;

internal sealed partial class Chart
{
    /// <summary>89 mm, the column of most journals.</summary>
    public const double ColumnWidth = 336;

    /// <summary>183 mm, their two columns.</summary>
    public const double PageWidth = 692;

    private const double TickLength = 4, TickGap = 3, Edge = 4;

    // Bold digits in a wide substitute font take this much more room, and a title must not lose its last one.
    private const double BoldWidth = 1.12;

    // Room for half of the last label, which only the lowest of stacked panels has.
    private const double StackedRight = 22;

    /// <summary>The heading above the axes; may be empty.</summary>
    public string Title { get; init; } = "";

    /// <summary>The whole figure's width in pixels.</summary>
    public double Width { get; init; } = ColumnWidth;

    /// <summary>
    /// The height between the axes' ends; the figure grows to hold its labels. Null goes by <see cref="Aspect"/>.
    /// </summary>
    public double? PlotHeight { get; init; } = 228;

    /// <summary>The plot's height over its width, where no height is given.</summary>
    public double Aspect { get; init; } = 1;

    /// <summary>Draws charts of one width under each other, once, with their axes aligned.</summary>
    /// <param name="name">The figure's name, unique on its page.</param>
    /// <param name="caption">What it shows.</param>
    /// <param name="panels">From the top.</param>
    public static Figure Stack(string name, string caption, params Chart[] panels)
    {
        name = Figure.SafeName(name);
        var canvas = new SvgCanvas(name);
        double left = panels.Max(panel => panel.LeftMargin()), right = panels.Length > 1 ? StackedRight : 0, height = 0;
        foreach (Chart panel in panels)
            height += canvas.Lowered(height, () => panel.Paint(canvas, left, right)) + (panel == panels[^1] ? 0 : Edge);
        (double width, string title) = (panels[0].Width, panels[0].Title);
        return new Figure(name, caption, canvas.ToSvg(width, height, title == "" ? name : title, caption))
        { IsWide = width > 1.3 * ColumnWidth };
    }

    /// <summary>Lays the chart out and draws it, once.</summary>
    /// <param name="name">The figure's name, unique on its page.</param>
    /// <param name="caption">What it shows.</param>
    public Figure Draw(string name, string caption) => Stack(name, caption, this);

    private (Tick[] Ticks, string[] Title) Upright()
    {
        double tall = PlotHeight ?? Aspect * (Width - 60);
        return (y.Ticks(tall, isHorizontal: false), Lettering.Lines(y.Title, tall + 10));
    }

    private double LeftMargin()
    {
        (Tick[] ticks, string[] title) = Upright();
        return Edge + title.Length * Lettering.LineHeight
            + (ticks.Length == 0 ? 0 : ticks.Max(tick => Lettering.Width(tick.Label)) + TickLength + TickGap + 2);
    }

    // Returns the height that it took.
    private double Paint(SvgCanvas canvas, double left, double right)
    {
        (Tick[] upright, string[] yTitle) = Upright();
        Tick[] level = x.Ticks(Width - left - 24, isHorizontal: true);

        // Names that do not fit side by side are set upright.
        double widest = level.Select(tick => Lettering.Width(tick.Label)).DefaultIfEmpty(0).Max();
        bool isTurned = x.IsCategorical && (widest + 4) * level.Length > Width - left - Edge;
        right = Math.Max(right, x.Choices.Count == 0 ? Edge : 10);
        foreach (Tick tick in isTurned || x.IsCategorical ? [] : level)
        {
            double half = Lettering.Width(tick.Label) / 2 + 2, span = Width - left - right;
            (left, right) = (Math.Max(left, half - x.Place(tick.Value) * span),
                Math.Max(right, half - (1 - x.Place(tick.Value)) * span));
        }

        string[] title = Lettering.Lines(Title, (Width - left - Edge) / BoldWidth);
        string[] xTitle = Lettering.Lines(x.Title, Width - left - right);
        var area = new OxyRect(left, 8 + title.Length * Lettering.LineHeight, Width - left - right,
            PlotHeight ?? Aspect * (Width - left - right));
        double below = area.Bottom
            + (level.Length == 0 ? 0 : TickLength + TickGap + (isTurned ? widest : Lettering.LineHeight));
        double legendTop = below + xTitle.Length * Lettering.LineHeight + 2;
        var legend = new Legend(Keys, 12, Width - 2, area.Center.X);
        double height = Math.Ceiling(legendTop + legend.Height + 2);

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
        return height;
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
