using System.Globalization;
using System.Text;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using OxyPlot;

namespace Cyl.Reports.Drawing;

/// <summary>
/// Receives OxyPlot's drawing as SVG. OxyPlot's own exporter repeats clip ids, so that figures on one page cut each
/// other, and writes an element with its whole style for every cell and point.
/// </summary>
internal sealed class SvgCanvas(string id) : RenderContextBase
{
    // Vertices closer than this, in pixels, add bytes and no shape.
    private const double Grain = 0.8;

    private readonly StringBuilder body = new();
    private readonly Dictionary<string, int> clips = [];
    private int depth;

    public override int ClipCount => depth;

    /// <summary>The finished figure, at 96 pixels to the inch.</summary>
    public string ToSvg(double width, double height, string title, string description) => "<svg "
        + $"xmlns=\"http://www.w3.org/2000/svg\" width=\"{N(width * 25.4 / 96)}mm\" "
        + $"height=\"{N(height * 25.4 / 96)}mm\" viewBox=\"0 0 {N(width)} {N(height)}\" role=\"img\" "
        + $"font-family=\"{Lettering.Family}\" font-size=\"{N(Lettering.Size)}\" stroke-linejoin=\"round\">\n"
        + $"<title>{HtmlFormat.Escape(title)}</title>\n<desc>{HtmlFormat.Escape(description)}</desc>\n"
        + string.Concat(clips.Select(clip => $"<clipPath id=\"{ClipId(clip.Value)}\"><rect {clip.Key}/></clipPath>\n"))
        + $"<rect width=\"{N(width)}\" height=\"{N(height)}\" fill=\"#fff\"/>\n{body}</svg>\n";

    /// <summary>Runs some drawing so many pixels further down.</summary>
    public T Lowered<T>(double pixels, Func<T> draw)
    {
        body.Append(pixels == 0 ? "" : $"<g transform=\"translate(0 {N(pixels)})\">\n");
        T result = draw();
        body.Append(pixels == 0 ? "" : "</g>\n");
        return result;
    }

    public override void PushClip(OxyRect clippingRectangle)
    {
        OxyRect box = clippingRectangle.Intersect(new OxyRect(0, 0, 1e4, 1e4));
        string shape = $"x=\"{N(box.Left)}\" y=\"{N(box.Top)}\" width=\"{N(box.Width)}\" height=\"{N(box.Height)}\"";
        clips.TryAdd(shape, clips.Count);
        body.Append(CultureInfo.InvariantCulture, $"<g clip-path=\"url(#{ClipId(clips[shape])})\">\n");
        depth++;
    }

    public override void PopClip()
    {
        body.Append("</g>\n");
        depth--;
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Path(Trace(points), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) =>
        Path(string.Concat(points.Chunk(2).Select(Trace)), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Path(points.Count < 3 ? "" : Trace(points) + "z", fill, stroke, thickness, dashArray);

    // One path for all, so that no hairline shows between neighbouring cells.
    public override void DrawRectangles(
        IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode) =>
        Path(
            string.Concat(
                rectangles.Select(box => $"M{N(box.Left)} {N(box.Top)}H{N(box.Right)}V{N(box.Bottom)}H{N(box.Left)}z")),
            fill, stroke, thickness, null);

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        DrawEllipses([rect], fill, stroke, thickness, edgeRenderingMode);

    public override void DrawEllipses(IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode)
    {
        body.Append("<g").Append(Style(fill, stroke, thickness, null)).Append('>');
        foreach (OxyRect box in rectangles)
        {
            body.Append(CultureInfo.InvariantCulture,
                $"<circle cx=\"{N(box.Center.X)}\" cy=\"{N(box.Center.Y)}\" r=\"{N(box.Width / 2)}\"/>");
        }
        body.Append("</g>\n");
    }

    /// <summary>Lines with round ends, in far fewer bytes than an element each.</summary>
    public void Strokes(IEnumerable<(ScreenPoint From, ScreenPoint To)> lines, Pen pen)
    {
        var path = new StringBuilder();
        string reached = "";
        foreach ((ScreenPoint from, ScreenPoint to) in lines)
        {
            string start = $"{N(from.X)} {N(from.Y)}", end = $"{N(to.X)} {N(to.Y)}";
            path.Append(start == reached ? "" : "M" + start).Append(start == end ? "h0" : "L" + end);
            reached = end;
        }
        if (path.Length == 0)
            return;
        body.Append("<path d=\"").Append(path).Append('"')
            .Append(Style(OxyColors.Undefined, pen.Colour, pen.Width, null)).Append(" stroke-linecap=\"round\"/>\n");
    }

    /// <summary>One line of text, placed by its middle.</summary>
    public void Write(
        string text, double x, double y, HorizontalAlignment align, OxyColor? colour = null, double rotation = 0,
        bool bold = false) =>
        DrawText(new(x, y), text, colour ?? Palette.Ink, "", Lettering.Size, bold ? 700 : 400, rotation, align,
            VerticalAlignment.Middle, null);

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight,
        double rotation, HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        if (string.IsNullOrWhiteSpace(text) || !fill.IsVisible())
            return;

        // The baseline is placed here, since drawing programs ignore dominant-baseline.
        double baseline = p.Y + fontSize
            * verticalAlignment switch { VerticalAlignment.Top => 0.85, VerticalAlignment.Middle => 0.35, _ => -0.2 };
        string anchor = horizontalAlignment == HorizontalAlignment.Center ? "middle" : "end";
        body.Append(CultureInfo.InvariantCulture, $"<text x=\"{N(p.X)}\" y=\"{N(baseline)}\"{Paint("fill", fill)}")
            .Append(horizontalAlignment == HorizontalAlignment.Left ? "" : $" text-anchor=\"{anchor}\"")
            .Append(fontWeight > 500 ? " font-weight=\"bold\"" : "")
            .Append(rotation == 0 ? "" : $" transform=\"rotate({N(rotation)} {N(p.X)} {N(p.Y)})\"").Append('>');
        for (string rest = text, back = ""; rest != ""; back = " dy=\"4\"")
        {
            string plain = string.Concat(rest.TakeWhile(letter => !Lettering.Raised.Contains(letter)));
            string raised = string.Concat(rest[plain.Length..].TakeWhile(Lettering.Raised.Contains)
                .Select(digit => "0123456789−"[Lettering.Raised.IndexOf(digit)]));
            body.Append(back == "" ? HtmlFormat.Escape(plain) : $"<tspan{back}>{HtmlFormat.Escape(plain)}</tspan>");
            body.Append(raised == "" ? "" : $"<tspan dy=\"-4\" font-size=\"8\">{raised}</tspan>");
            rest = rest[(plain.Length + raised.Length)..];
        }
        body.Append("</text>\n");
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Lettering.Width(text, fontSize), fontSize);

    /// <summary>A drawing with other ids. Text cannot match, since its angle brackets and quotes are escaped.</summary>
    public static string WithIdPrefix(string svg, string prefix) => svg
        .Replace("<clipPath id=\"", $"<clipPath id=\"{prefix}", StringComparison.Ordinal)
        .Replace("<g clip-path=\"url(#", $"<g clip-path=\"url(#{prefix}", StringComparison.Ordinal);

    private static string N(double number) => (Math.Round(number, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string Paint(string property, OxyColor colour) => !colour.IsVisible() ? $" {property}=\"none\""
        : Text.Invariant($" {property}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"")
            + (colour.A == 255 ? "" : Text.Invariant($" {property}-opacity=\"{colour.A / 255.0:F2}\""));

    // OxyPlot measures dashes in line widths.
    private static string Style(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        string style = Paint("fill", fill);
        if (stroke.IsVisible() && thickness > 0)
            style += $"{Paint("stroke", stroke)} stroke-width=\"{N(thickness)}\"";
        if (dashes is { Length: > 0 })
            style += $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => N(dash * thickness)))}\"";
        return style;
    }

    private static string Trace(IList<ScreenPoint> points)
    {
        var path = new StringBuilder();
        for (int i = 0, last = 0; i < points.Count && points.Count > 1; i++)
        {
            if (i > 0 && i < points.Count - 1 && points[i].DistanceTo(points[last]) < Grain)
                continue;
            path.Append(i == 0 ? 'M' : ' ').Append(N(points[i].X)).Append(' ').Append(N(points[i].Y));
            last = i;
        }
        return path.ToString();
    }

    private string ClipId(int index) => Text.Invariant($"{id}.clip{index}");

    private void Path(string data, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        if (data != "" && (fill.IsVisible() || (stroke.IsVisible() && thickness > 0)))
            body.Append("<path d=\"").Append(data).Append('"').Append(Style(fill, stroke, thickness, dashes))
                .Append("/>\n");
    }
}
