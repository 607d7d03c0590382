using OxyPlot;

namespace Cyl.Reports.Drawing;

/// <summary>
/// An entry of a legend: a line, a dot, a patch, or with none of them a lead-in that starts a new row.
/// </summary>
internal sealed record Key(string Label, Pen? Line = null, OxyColor? Patch = null, Marker? Dot = null);

/// <summary>A round marker.</summary>
internal sealed record Marker(OxyColor Fill, OxyColor Outline, double Radius);

/// <summary>Keys in rows under a chart, where they can cover nothing.</summary>
internal sealed class Legend
{
    private const double RowHeight = 15, Space = 5;
    private readonly List<(Key Key, string Label, double X, int Row)> placed = [];
    private readonly double start;

    /// <summary>
    /// One row if the keys fit; else a row for each lead-in; else columns. The whole is centred on
    /// <paramref name="middle"/> if it can be.
    /// </summary>
    public Legend(List<Key> keys, double left, double right, double middle)
    {
        string[] labels = [.. keys.Select(key => Lettering.Fit(key.Label, right - left - SymbolWidth(key)))];
        double Width(int i) =>
            SymbolWidth(keys[i]) + Lettering.Width(labels[i]) + (SymbolWidth(keys[i]) == 0 ? 3 : Space);
        bool fitsOneRow = Enumerable.Range(0, keys.Count).Sum(Width) <= right - left - Space;
        double[] Columns(int count) => [.. Enumerable.Range(0, count)
            .Select(column => Enumerable.Range(0, keys.Count).Where(i => i % count == column).Max(Width))];
        double[]? columns = fitsOneRow || keys.Exists(key => SymbolWidth(key) == 0)
            ? null
            : Enumerable.Range(1, keys.Count).Select(Columns)
                .Last(widths => widths.Length == 1 || widths.Sum() <= right - left + Space);

        (double x, int row, double end) = (0, 0, 0);
        for (int i = 0; i < keys.Count; i++)
        {
            bool breaks = columns is not null
                ? i % columns.Length == 0
                : !fitsOneRow && (SymbolWidth(keys[i]) == 0 || x + Width(i) > right - left + Space);
            (x, row) = breaks && i > 0 ? (0, row + 1) : (x, row);
            x += x > 0 && SymbolWidth(keys[i]) == 0 ? 2 * Space : 0;
            placed.Add((keys[i], labels[i], x, row));
            end = Math.Max(end, x + Width(i) - Space);
            x += columns?[i % columns.Length] ?? Width(i);
        }
        start = Math.Max(left, Math.Min(middle - end / 2, right - end));
    }

    public double Height => placed.Count == 0 ? 0 : (placed[^1].Row + 1) * RowHeight + 4;

    public void Draw(SvgCanvas canvas, double top)
    {
        const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;
        foreach ((Key key, string label, double offset, int row) in placed)
        {
            double x = start + offset, y = top + 2 + (row + 0.5) * RowHeight, width = SymbolWidth(key) - 4;
            if (key.Patch is { } patch)
                canvas.DrawRectangles([new OxyRect(x, y - 5, width, 10)], patch, OxyColors.Undefined, 0, Smooth);
            if (key.Line is { } pen)
                canvas.DrawLine(
                    [new(x, y), new(x + width, y)], pen.Colour, pen.Width, Smooth, Chart.Dashes(pen), LineJoin.Round);
            if (key.Dot is { Radius: var radius } dot)
            {
                canvas.DrawEllipse(new OxyRect(x + width / 2 - radius, y - radius, 2 * radius, 2 * radius), dot.Fill,
                    dot.Outline, 1, Smooth);
            }
            canvas.Write(label, x + SymbolWidth(key), y, HorizontalAlignment.Left);
        }
    }

    private static double SymbolWidth(Key key) =>
        key.Line is not null ? 25 : key.Patch is not null ? 15 : key.Dot is not null ? 12 : 0;
}
