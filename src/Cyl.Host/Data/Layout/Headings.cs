namespace Cyl.Host;

/// <summary>The lines above the first row. Joined files and blocks of several stations bring them again further down.</summary>
internal sealed class Headings(string label, Grid grid, Header? header, int firstRow)
{
    /// <summary>Whether a line that is no row of data repeats a title, the header or a line below it.</summary>
    /// <exception cref="InputException">The line is a header that has the columns in use elsewhere.</exception>
    public bool IsRepeatedIn(SampleLine line, char separator, ColumnChoice choice)
    {
        if (header is null)
            return false;
        var row = new GridRow(line, line.Split(separator));
        if (grid.Rows.Take(firstRow).Any(heading => SameCells(heading, row)))
            return true;
        if (line.IsComment && row.Cells.Length < 2)
            return false;

        string[] names = Header.NamesIn(grid, row) ?? Array.ConvertAll(row.Cells, cell => cell.Text);
        string[] wanted = [.. choice.Used.Select(column => ColumnNames.Loose(column.Column.Header))];
        int known = names.Count(name => name.Length > 0 && header.Names.Any(old => ColumnNames.Loose(old) == ColumnNames.Loose(name)));
        if (2 * known >= names.Length && known > (line.IsComment ? names.Length / 2 : 0) && !row.Cells.Any(cell => cell.IsNumber))
        {
            // Even --skip-bad-rows must not read on under the wrong names.
            bool same = choice.Used.Select(column => ColumnNames.Loose(names.ElementAtOrDefault(column.Index) ?? "")).SequenceEqual(wanted);
            return same ? true : throw Messages.At(label, line.Number, "a second header has other columns than the first. Read each part as its own file.");
        }

        // A title changes from block to block, but for its first word: "Station: De Bilt".
        string word = FirstWord(line);
        return word.Length > 0 && choice.Used.Any(column => !row[column.Index].IsDatum)
            && grid.Rows.Take(header.Row).Any(title => FirstWord(title.Line) == word) && !grid.Typical.Any(data => FirstWord(data.Line) == word);
    }

    private static bool SameCells(GridRow first, GridRow second) =>
        first.Cells.Take(first.Filled).Select(cell => cell.Text).SequenceEqual(second.Cells.Take(second.Filled).Select(cell => cell.Text));

    private static string FirstWord(SampleLine line) => string.Concat(line.Text.TrimStart(' ', '"').TakeWhile(char.IsLetterOrDigit)) is [> '9', _, ..] word ? word : "";
}
