using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;

namespace Cyl.Host.Reading.Layout;

/// <summary>Tells comments from the rows whose first field only starts as they do, such as the name #7.</summary>
/// <param name="IsComment">Decides a line that starts with a mark, given its text and its number.</param>
internal sealed record CommentRule(Func<string, int, bool> IsComment)
{
    /// <summary>Every line that starts with a mark is a comment.</summary>
    public static CommentRule AnyMark { get; } = new((_, _) => true);

    /// <summary>Only a mark that a space follows starts a comment.</summary>
    public static CommentRule SpacedMark { get; } = new((line, _) => WithoutMark(line) is [] or [' ', ..]);

    /// <summary>
    /// A marked line below the header is a row if it has the fields of one, and is not a row that was commented out.
    /// </summary>
    public static CommentRule For(Grid grid, Header? header) => new(new RowShape(grid, header).IsComment);

    /// <summary>Whether a line starts with #, % or //. A spreadsheet's error value is no mark.</summary>
    public static bool IsMarked(string line)
    {
        ReadOnlySpan<char> start = line.AsSpan().TrimStart(' ');
        if (start is not ['#', ..])
            return start is ['%', ..] or ['/', '/', not '/', ..];
        int end = 0;
        while (end < start.Length && start[end] is > ' ' and not (',' or ';' or '|'))
            end++;
        return start is ['#', '#', ..] || !FieldParser.IsSpreadsheetError(start[..end]);
    }

    public static string WithoutMark(string line) => line.TrimStart(' ').TrimStart('#', '%', '/');

    private sealed class RowShape(Grid grid, Header? header)
    {
        private readonly int headerLine = header is null ? 0 : grid.Rows[header.Row].Line.Number;
        private (HashSet<string> Texts, bool AreNames)? firstFields;

        public bool IsComment(string line, int number)
        {
            if (number <= headerLine)
                return true;
            var plain = new SampleLine(line, number, 0, rule: null);
            // The lines of a file with quotes reach the scanner as records.
            char separator = line.Contains((char)RecordStream.Separator)
                ? (char)RecordStream.Separator
                : grid.Separator;
            var row = new GridRow(plain, plain.Split(separator));
            // Nobody comments out a row of a workbook.
            return !HasFieldsOfRow(row) || (grid.Separator != RecordStream.Separator && IsCommentedOut(line, row));
        }

        private bool HasFieldsOfRow(GridRow row)
        {
            bool IsBeyondMark(SampleField field) => field != row[0] && !field.IsBlank;
            int data = grid.CountInData(row, field => IsBeyondMark(field) && field.Kind != FieldKind.Text);
            int flawed = grid.CountInData(row, field => IsBeyondMark(field) && field.Kind == FieldKind.Text);
            bool fits = grid.Separator == ' ' ? row.Cells.Length == grid.Width
                : row.Filled <= Math.Max(grid.Width, header?.Names.Length ?? 0);
            return fits && data > 0 && (flawed == 0 || flawed <= grid.CountInData(row, field => field.IsNumber));
        }

        // Without its mark, such a line starts as the other rows do, or as a line of the heading.
        private bool IsCommentedOut(string line, GridRow row)
        {
            (HashSet<string> texts, bool areNames) = firstFields ??= FirstFields();
            return WithoutMark(line) is [' ', ..] || !areNames || texts.Contains(WithoutMark(row[0].Text));
        }

        private (HashSet<string> Texts, bool AreNames) FirstFields()
        {
            SampleField[] fields = [.. grid.Typical.Where(row => !IsMarked(row.Line.Text)).Select(row => row[0])];
            bool numbersNames = header is { Names: [var name, ..] } && ColumnNames.IsIdentity(name)
                && 2 * fields.DistinctBy(field => field.Text).Count() <= fields.Length;
            bool areNames = numbersNames || 2 * fields.Count(field => field.IsDatum || field.IsDate) <= fields.Length;
            IEnumerable<SampleField> above = grid.Rows.Take(header?.Row + 1 ?? 0).Select(row => row[0]);
            return ([.. fields.Concat(above).Select(field => field.Text)], areNames);
        }
    }
}
