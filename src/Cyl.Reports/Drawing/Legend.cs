using OxyPlot;

namespace Cyl.Reports;

/// <summary>An entry of a legend: a line, a dot, a patch, or with none of them a lead-in that starts a new row.</summary>
internal sealed record Key(string Label, Pen? Line = null, OxyColor? Patch = null, Marker? Dot = null);

/// <summary>A round marker.</summary>
internal sealed record Marker(OxyColor Fill, OxyColor Outline, double Radius);

/// <summary>Keys in rows under a chart, where they can cover nothing.</summary>
internal sealed class Legend
{
    private const double RowHeight = 15, Space = 7;
    private readonly List<(Key Key, string Label, double X, int Row)> placed = [];

    public Legend(IEnumerable<Key> keys, double left, double right)
    {
        (double x, int row) = (left, 0);
        foreach (Key key in keys)
        {
            string label = Lettering.Fit(key.Label, right - left - SymbolWidth(key));
            double width = SymbolWidth(key) + Lettering.Width(label);
            if (x > left && (x + width > right || SymbolWidth(key) == 0))
                (x, row) = (left, row + 1);
            placed.Add((key, label, x, row));
            x += width + (SymbolWidth(key) == 0 ? 2 : Space);
        }
    }

    public double Height => placed.Count == 0 ? 0 : (placed[^1].Row + 1) * RowHeight + 4;

    public void Draw(SvgCanvas canvas, double top)
    {
        const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;
        foreach ((Key key, string label, double x, int row) in placed)
        {
            double y = top + 2 + (row + 0.5) * RowHeight, width = SymbolWidth(key) - 4;
            if (key.Patch is { } patch)
                canvas.DrawRectangles([new OxyRect(x, y - 5, width, 10)], patch, OxyColors.Undefined, 0, Smooth);
            if (key.Line is { } pen)
                canvas.DrawLine([new(x, y), new(x + width, y)], pen.Colour, pen.Width, Smooth, Chart.Dashes(pen), LineJoin.Round);
            if (key.Dot is { Radius: var radius } dot)
                canvas.DrawEllipse(new OxyRect(x + width / 2 - radius, y - radius, 2 * radius, 2 * radius), dot.Fill, dot.Outline, 1, Smooth);
            canvas.Write(label, x + SymbolWidth(key), y, HorizontalAlignment.Left);
        }
    }

    private static double SymbolWidth(Key key) => key.Line is not null ? 25 : key.Patch is not null ? 15 : key.Dot is not null ? 12 : 0;
}
