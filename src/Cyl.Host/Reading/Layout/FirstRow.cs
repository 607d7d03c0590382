using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>Finds where the heading ends, as an index in the grid.</summary>
internal static class FirstRow
{
    private const int MaxDescriptionRows = 8;

    // Units and descriptions may follow the names. Any other line is a row, however flawed, so that none is lost in
    // silence.
    public static int Below(Grid grid, Header header, List<Note> notes)
    {
        int first = header.Row + 1;
        for (int skipped = 0; first < grid.Rows.Length - 1 && skipped < MaxDescriptionRows; first++)
        {
            GridRow row = grid.Rows[first];
            if (!row.Line.IsComment && NumbersInHeading.Includes(grid, header, first))
            {
                string shown = Messages.Quote(string.Join(' ', row.Cells.Select(field => field.Text)).Trim());
                notes.Add(NoteCode.LinesSkipped, Text.Invariant($"Line {row.Line.Number}, {shown}, was taken to ")
                    + "describe the columns, as heights do, and was skipped.");
                skipped++;
                continue;
            }
            if (first >= grid.Anchor && !row.Line.IsComment)
                break;
            string[] texts = Array.ConvertAll(row.Cells, field => field.Text);
            int numbers = grid.CountInData(row, field => field.IsNumber && field.Text != "1");
            bool repeatsHeader = row.Line.Text == grid.Rows[header.Row].Line.Text;
            if (row.Line.IsComment || repeatsHeader || UnitNames.IsFormatRow(texts)
                || (numbers == 0 && UnitNames.IsUnitsRow(texts)))
                continue;
            if (numbers > 0 || grid.CountInData(row, field => field.IsDatum) > 0
                || grid.CountInData(row, field => field.IsWord) == 0)
                break;
            notes.Add(NoteCode.LinesSkipped,
                Text.Invariant($"Line {row.Line.Number}, below the header, has no numbers and was skipped."));
            skipped++;
        }
        return first;
    }

    public static int WithoutHeader(Grid grid, List<Note> notes)
    {
        int first = grid.Anchor;
        for (int i = first - 1; i >= 0; i--)
        {
            GridRow row = grid.Rows[i];
            int numbers = row.Cells.Count(field => field.IsNumber);
            bool isMostlyNumbers = 2 * numbers >= row.Cells.Length
                && numbers >= grid.CountInData(grid.Typical[0], _ => true);
            bool isRow = row.Cells.Length == grid.Width
                ? grid.IsData(row) || grid.CountInData(row, field => field.IsDatum) > 0
                : numbers > 0 && (!row.Cells.Any(field => field.IsWord) || (i == first - 1 && isMostlyNumbers));
            first = isRow && !row.Line.IsComment ? i : first;
        }
        if (grid.Rows.Take(first).Any(row => !row.Line.IsComment))
            notes.Add(NoteCode.HeaderGuessed, "No line names each column. "
                + Text.Invariant($"The rows were read from line {grid.Rows[first].Line.Number} on."));
        return first;
    }
}
