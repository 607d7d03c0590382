using OxyPlot;
using OxyPlot.Series;

namespace Cyl.Reports.Drawing;

/// <summary>A rectangle in the units of a chart's axes.</summary>
internal readonly record struct Box(double X0, double X1, double Y0, double Y1);

/// <summary>
/// Layers on two axes, drawn in the order in which they are added. OxyPlot sees only places from 0 to 1,
/// so values of any size, on linear and logarithmic axes, are drawn alike.
/// </summary>
internal sealed partial class Chart(Scale x, Scale y)
{
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;
    private readonly PlotModel plot = new();
    private readonly List<Action<SvgCanvas, Func<DataPoint, ScreenPoint>>> labels = [];

    /// <summary>The legend's entries.</summary>
    public List<Key> Keys { get; } = [];

    /// <summary>A pen's dashes in line widths, as OxyPlot wants them.</summary>
    public static double[]? Dashes(Pen pen) => pen.Dashes?.Select(dash => dash / pen.Width).ToArray();

    /// <summary>A curve, broken wherever a coordinate is NaN.</summary>
    public void Line(IEnumerable<DataPoint> points, Pen pen)
    {
        var series = new LineSeries
        {
            Color = pen.Colour,
            StrokeThickness = pen.Width,
            Dashes = Dashes(pen),
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = Smooth
        };
        series.Points.AddRange(points.Select(Place));
        plot.Series.Add(series);
    }

    /// <summary>Separate straight lines, as one path. One without length is a dot as wide as the pen.</summary>
    public void Strokes(IEnumerable<(DataPoint From, DataPoint To)> lines, Pen pen)
    {
        (DataPoint From, DataPoint To)[] places = [.. lines.Select(line => (Place(line.From), Place(line.To)))];
        plot.Series.Add(new Layer((canvas, screen) =>
            ((SvgCanvas)canvas).Strokes(places.Select(line => (screen(line.From), screen(line.To))), pen)));
    }

    /// <summary>Lines from the bottom to the top.</summary>
    public void Uprights(IEnumerable<double> places, Pen pen) =>
        Strokes(places.Select(at => (new DataPoint(at, y.Low), new DataPoint(at, y.High))), pen);

    /// <summary>A filled outline. Points with a NaN are left out.</summary>
    public void Polygon(IEnumerable<DataPoint> points, OxyColor fill, Pen? outline = null)
    {
        DataPoint[] places = [.. points.Select(Place).Where(place => place.IsDefined())];
        plot.Series.Add(new Layer((canvas, screen) => canvas.DrawPolygon(
            [.. places.Select(screen)], fill, outline?.Colour ?? OxyColors.Undefined, outline?.Width ?? 0, Smooth)));
    }

    /// <summary>Round markers, each with a factor on its radius.</summary>
    public void Dots(IEnumerable<(DataPoint At, double Size)> points, Marker marker)
    {
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerFill = marker.Fill,
            MarkerStroke = marker.Outline,
            MarkerStrokeThickness = 1
        };
        series.Points.AddRange(points.Select(point => (At: Place(point.At), point.Size))
            .Select(point => new ScatterPoint(point.At.X, point.At.Y, point.Size * marker.Radius)));
        plot.Series.Add(series);
    }

    public void Dots(IEnumerable<DataPoint> points, Marker marker) =>
        Dots(points.Select(point => (point, 1.0)), marker);

    /// <summary>Rectangles of one colour, such as bars or cells.</summary>
    public void Boxes(IEnumerable<Box> boxes, OxyColor fill, Pen? outline = null)
    {
        (DataPoint From, DataPoint To)[] corners =
            [.. boxes.Select(box => (Place(new(box.X0, box.Y0)), Place(new(box.X1, box.Y1))))];
        plot.Series.Add(new Layer((canvas, screen) => canvas.DrawRectangles(
            [.. corners.Select(pair => new OxyRect(screen(pair.From), screen(pair.To)))], fill,
            outline?.Colour ?? OxyColors.Undefined, outline?.Width ?? 0, Smooth)));
    }

    /// <summary>One level of finite heights, given on <see cref="Scale.Grid"/> of each axis.</summary>
    public void Contour(double[,] heights, double level, Pen pen) => plot.Series.Add(new ContourSeries
    {
        ColumnCoordinates = Scale.Hidden(0, 1).Grid(heights.GetLength(0)),
        RowCoordinates = Scale.Hidden(0, 1).Grid(heights.GetLength(1)),
        Data = heights,
        ContourLevels = [level],
        Color = pen.Colour,
        StrokeThickness = pen.Width,
        LineStyle = pen.Dashes is null ? LineStyle.Solid
            : pen.Dashes[0] > 2 * pen.Width ? LineStyle.Dash
            : LineStyle.Dot,
        MinimumSegmentLength = 0.5,
        TextColor = OxyColors.Transparent,
        LabelBackground = OxyColors.Transparent,
        EdgeRenderingMode = Smooth,
    });

    /// <summary>
    /// Text at a point, moved by some pixels. It lies over everything else, and may lie outside the axes.
    /// </summary>
    public void Label(
        string text, DataPoint at, HorizontalAlignment align = HorizontalAlignment.Center, OxyColor? colour = null,
        double dx = 0, double dy = 0, bool isBacked = false) => labels.Add((canvas, screen) =>
        {
            (ScreenPoint point, double width) = (screen(Place(at)) + new ScreenVector(dx, dy), Lettering.Width(text));
            if (isBacked)
            {
                canvas.DrawRectangles([new OxyRect(point.X - width * (1 + (int)align) / 2, point.Y - 6, width, 12)],
                    OxyColors.White, OxyColors.Undefined, 0, Smooth);
            }
            canvas.Write(text, point.X, point.Y, align, colour);
        });

    /// <summary>A short text on a coloured disc, over everything else.</summary>
    public void Badge(string text, DataPoint at, OxyColor colour) => labels.Add((canvas, screen) =>
    {
        const double Radius = 7.5, Light = 140;
        ScreenPoint point = screen(Place(at));
        canvas.DrawEllipse(new OxyRect(point.X - Radius, point.Y - Radius, 2 * Radius, 2 * Radius), colour,
            OxyColors.White, 1, Smooth);
        bool isLight = 0.3 * colour.R + 0.59 * colour.G + 0.11 * colour.B > Light;
        canvas.Write(
            text, point.X, point.Y, HorizontalAlignment.Center, isLight ? Palette.Ink : OxyColors.White, bold: true);
    });

    // What lies far off the chart is brought nearer, so that no coordinate overflows.
    private DataPoint Place(DataPoint point) =>
        new(Math.Clamp(x.Place(point.X), -20, 20), Math.Clamp(y.Place(point.Y), -20, 20));

    private sealed class Layer(Action<IRenderContext, Func<DataPoint, ScreenPoint>> draw) : XYAxisSeries
    {
        public override void Render(IRenderContext rc) => draw(rc, Transform);
    }
}
