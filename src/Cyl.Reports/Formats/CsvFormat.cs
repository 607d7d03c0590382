using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Formats;

/// <summary>Comma-separated rows, in which no text can become a spreadsheet formula or steer a terminal.</summary>
internal static class CsvFormat
{
    /// <summary>The headings and rows; the title and footnotes are left out.</summary>
    public static string Write(Table table) =>
        Line(table.Columns.Select(column => (Cell)column.Heading)) + string.Concat(table.Rows.Select(Line));

    /// <summary>One row, with its line end.</summary>
    public static string Line(IEnumerable<Cell> cells) =>
        string.Join(',', cells.Select(cell => Csv.Cell(Text.Printable(cell.Text)))) + "\n";
}
