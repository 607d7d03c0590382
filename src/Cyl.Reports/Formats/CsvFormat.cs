using Cyl.Host;

namespace Cyl.Reports;

/// <summary>Comma-separated rows, in which no text can become a spreadsheet formula.</summary>
internal static class CsvFormat
{
    /// <summary>The headings and rows; the title and footnotes are left out.</summary>
    public static string Write(Table table) => Line(table.Columns.Select(column => (Cell)column.Heading)) + string.Concat(table.Rows.Select(Line));

    /// <summary>One row, with its line end.</summary>
    public static string Line(IEnumerable<Cell> cells) =>
        string.Join(',', cells.Select(cell => cell.Kind == CellKind.Figure ? Quote(cell.Text) : Escape(cell.Text))) + "\n";

    /// <summary>A text field. An apostrophe goes before what a spreadsheet would compute, also after a semicolon, where some split the line.</summary>
    public static string Escape(string text) =>
        Quote(string.Join(';', Text.Printable(text).Split(';').Select(part => part.TrimStart(' ', '"') is ['=' or '+' or '-' or '@', ..] ? "'" + part : part)));

    private static string Quote(string text) =>
        text.AsSpan().ContainsAny(",\";") || text != text.Trim() ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
