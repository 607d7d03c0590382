using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Cli.Commands;

/// <summary>The output of <c>describe --over</c>.</summary>
internal static class GridOutput
{
    private static readonly string[] Headings = ["Mean", "Variance", "Direction", "Resultant", "R^2"];

    /// <summary>The leading figures. JSON and CSV have them all.</summary>
    public static Table ToTable(SummaryGrid grid)
    {
        var table = new Table($"{grid.Model.Name} over {Text.List(grid.Parameters)}",
            [.. grid.Parameters.Concat(Headings).Select(name => new Column(name))])
        { KeyColumns = grid.Parameters.Count };
        foreach (GridPoint point in grid.Points)
        {
            IEnumerable<Cell> place = point.At.Select(at => Cell.Figure(Text.Invariant($"{at:G6}")));
            var shown = Description.Quantities.Take(Headings.Length).Select(quantity => quantity.Of(point.Summary));
            table.Add([.. place, .. shown.Select(figure => PropertyOutput.Show(figure))]);
        }
        if (grid.Held.Count > 0)
            table.Footnotes.Add(
                $"With {string.Join(", ", grid.Held.Select(pair => Text.Invariant($"{pair.Key}={pair.Value:G6}")))}.");
        return table;
    }

    public static string ToCsv(SummaryGrid grid)
    {
        IEnumerable<string> headings =
            grid.Parameters.Concat(Description.Quantities.Select(quantity => quantity.Field));
        var table = new Table("", [.. headings.Select(heading => new Column(heading))]);
        foreach (GridPoint point in grid.Points)
        {
            table.Add([.. point.At.Select(at => Cell.Exact(at)),
                .. Description.Quantities.Select(quantity => Cell.Exact(quantity.Of(point.Summary)))]);
        }
        return CsvFormat.Write(table);
    }

    public static object[] Fields(SummaryGrid grid) => [.. grid.Points.Select(point =>
    {
        OrderedDictionary<string, object?> fields = new() { ["at"] = grid.Parameters.Zip(point.At).ToDictionary() };
        foreach (Description.Quantity quantity in Description.Quantities)
            fields[quantity.Field] = quantity.Of(point.Summary);
        return fields;
    })];

    /// <summary>The whole output, where the grid's parameters have no values of their own.</summary>
    public static string Alone(SummaryGrid grid, string format) => format switch
    {
        "json" => Json.Write(
            new { Model = grid.Model.Name, Parameters = grid.Held, Over = Fields(grid), Notes = grid.Warnings }),
        "csv" => ToCsv(grid),
        _ => TerminalFormat.Write(ToTable(grid)),
    };
}
