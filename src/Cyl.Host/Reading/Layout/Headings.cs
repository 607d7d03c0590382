using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>
/// The lines above the first row. Joined files and blocks of several stations bring them again further down.
/// </summary>
internal sealed class Headings(string label, Grid grid, Header? header, int firstRow)
{
    private Known? known;

    /// <summary>Whether a line that is no row of data repeats a title, the header or a line below it.</summary>
    /// <exception cref="InputException">The line starts a table with other columns or units.</exception>
    public bool IsRepeatedIn(SampleLine line, char separator, UsedColumn[] used, bool followsGap)
    {
        if (header is null || line.IsBlankOrRule)
            return false;
        Known above = known ??= Collect(header);
        var row = new GridRow(line, line.Split(separator));
        if (above.Lines.Contains(Key(row)))
            return true;
        if (!row.Cells.Any(field => field.IsNumber) && IsHeader(row, above.Names, out string[] names))
        {
            if (used.Any(column => names.ElementAtOrDefault(column.Index) != Text.Loose(column.Column.Header)))
                throw OtherTable(line);
            return true;
        }
        // A title changes from block to block, but for its first word: "Station: De Bilt".
        if (above.TitleWords.Contains(FirstWord(row)) && used.Any(column => !row[column.Index].IsDatum))
            return true;
        bool isHeading = followsGap && row.Cells.Length == grid.Width && !row.Cells.Any(field => field.IsNumber)
            && (line.IsComment
                ? header.Row + 1 < firstRow && UnitNames.IsUnitsRow(Array.ConvertAll(row.Cells, field => field.Text))
                : row.Cells.All(field => field.IsWord || UnitNames.IsUnit(field.Text)));
        return isHeading ? throw OtherTable(line) : false;
    }

    private static string Key(GridRow row) => string.Join('\n', row.Cells.Take(row.Filled).Select(field => field.Text));

    private static string FirstWord(GridRow row) => string.Concat(row[0].Text.TakeWhile(char.IsLetterOrDigit));

    // Even --skip-bad-rows must not read on under the wrong names.
    private InputException OtherTable(SampleLine line) => Messages.At(label, line.Number,
        "a second header has other columns or units than the first. Read each part as its own file.");

    private bool IsHeader(GridRow row, HashSet<string> oldNames, out string[] names)
    {
        names = Array.ConvertAll(
            Header.NamesIn(grid, row) ?? Array.ConvertAll(row.Cells, field => field.Text), Text.Loose);
        int filled = names.Count(name => name.Length > 0);
        int old = names.Count(name => name.Length > 0 && oldNames.Contains(name));
        return filled >= 2 && (row.Line.IsComment ? 2 * old > filled : 2 * old >= filled);
    }

    private Known Collect(Header found) =>
        new([.. grid.Rows.Take(firstRow).Select(Key)], [.. found.Names.Select(Text.Loose)],
            [.. grid.Rows.Take(found.Row).Select(FirstWord).Where(word => word is [> '9', _, ..])
                .Except(grid.Typical.Select(FirstWord))]);

    private sealed record Known(HashSet<string> Lines, HashSet<string> Names, HashSet<string> TitleWords);
}
