using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Tables;

/// <summary>A row or a column of a table: its heading, and the line on which that stands.</summary>
internal sealed record TableStrip(TableLabel Label, int Line);

/// <summary>
/// Cells with headings above them and beside them, before it is known which of the two are the sectors.
/// </summary>
/// <param name="Corner">The header's text above the rows' headings.</param>
/// <param name="Rows">The rows' headings.</param>
/// <param name="Columns">The columns' headings.</param>
/// <param name="Cells">By row and column; empty where a line stops short.</param>
internal sealed record TableGrid(string Corner, TableStrip[] Rows, TableStrip[] Columns, string[][] Cells)
{
    public const string LowerWords = " from lower low min minimum start von ";
    public const string UpperWords = " to upper high max maximum end bis ";

    /// <summary>
    /// The first line of spaced cells that lacks some, so that the others have no known column; 0 if there is none.
    /// </summary>
    public int ShortLine { get; private init; }

    /// <summary>The grid below a line, if that could head one.</summary>
    public static TableGrid? Below(List<SampleLine> lines, int header, char separator, DecimalMark? mark)
    {
        string[] top = HeaderCells(lines[header], separator);
        int start = FirstHeading(top, mark);

        // Of two rows of headings, such as compass points and degrees, the lower is taken.
        if (start < 0 || header + 1 == lines.Count
            || (start > 0 && FirstHeading(HeaderCells(lines[header + 1], separator), mark) == start))
            return null;
        int columns = Array.FindLastIndex(top, cell => cell.Length > 0) + 1 - start;
        int labelCells = separator == ' ' ? 1 : Math.Max(start, 1);
        bool hasTwoEnds = separator != ' ' && start > 1
            && TableLabel.Has(top[start - 2], LowerWords) && TableLabel.Has(top[start - 1], UpperWords);
        List<TableStrip> rows = [];
        List<string[]> body = [];
        int shortLine = 0;
        for (int i = header + 1; i < lines.Count; i++)
        {
            if (lines[i].IsComment)
                continue;
            string[] cells = separator == ' ' ? SpacedCells.OfRow(lines[i], columns) : Split(lines[i], separator);
            bool repeatsHeader = cells.AsSpan().EndsWith(top.AsSpan(start));
            if (cells.Length < labelCells || repeatsHeader)
                break;
            TableLabel label = RowLabel(cells[..labelCells], hasTwoEnds, mark);
            cells = cells[labelCells..];
            int numbers = Array.FindAll(cells, TableNumbers.IsNumber).Length;
            if (rows.Count == 0 && numbers == 0 && label.Role != LabelRole.Data && i == header + 1)
                continue;

            // With nothing above the rows' headings, only the length of the rows shows that the first line is no row
            // itself.
            if (rows.Count == 0 && start == 0 && label.Role == LabelRole.Data && cells.Length < columns)
                return null;
            if (!IsRow(label, cells, numbers, columns))
                break;
            if (separator == ' ' && shortLine == 0 && cells.Length < columns && label.Role == LabelRole.Data)
                shortLine = lines[i].Number;
            rows.Add(new TableStrip(label, lines[i].Number));
            body.Add(cells);
        }
        return rows.Count < 2
            ? null
            : Of(top, start, lines[header].Number, rows, body, mark) with { ShortLine = shortLine };
    }

    public TableGrid Transposed() => this with
    {
        Rows = Columns,
        Columns = Rows,
        Cells = [.. Columns.Select((_, column) => Array.ConvertAll(Cells, row => row[column]))],
    };

    public int LineOf(int row, int column) => Math.Max(Rows[row].Line, Columns[column].Line);

    private static TableGrid Of(
        string[] top, int start, int line, List<TableStrip> rows, List<string[]> body, DecimalMark? mark)
    {
        int width = Array.FindLastIndex(top, cell => cell.Length > 0) + 1 - start;
        foreach (string[] cells in body)
            width = Math.Max(width, Array.FindLastIndex(cells, cell => cell.Length > 0) + 1);
        string[] Padded(string[] cells) => [.. cells.Concat(Enumerable.Repeat("", width)).Take(width)];
        TableStrip[] columns =
            Array.ConvertAll(Padded(top[start..]), text => new TableStrip(new TableLabel(text, mark), line));
        string corner = string.Join(' ', top[..start]).Trim();
        return new TableGrid(
            corner, InTheirLanguage([.. rows], mark), InTheirLanguage(columns, mark), [.. body.Select(Padded)]);
    }

    private static TableStrip[] InTheirLanguage(TableStrip[] strips, DecimalMark? mark) =>
        ForeignCompass.Of(Array.ConvertAll(strips, strip => new SampleField(strip.Label.Text))) is { } foreign
            ? Array.ConvertAll(strips, strip => strip with { Label = new TableLabel(strip.Label.Text, mark, foreign) })
            : strips;

    private static string[] HeaderCells(SampleLine line, char separator) =>
        separator == ' ' ? SpacedCells.OfHeader(line) : Split(line, separator);

    private static string[] Split(SampleLine line, char separator)
    {
        bool hasQuotes = separator != RecordStream.Separator && line.Text.Contains('"');
        return Array.ConvertAll(
            hasQuotes ? QuotedText.Split(line.Text, separator) : line.Text.Split(separator), cell => cell.Trim());
    }

    // Where a run of sectors or classes starts; -1 if there is none. Every short file comes through here, so it gives
    // up early.
    private static int FirstHeading(string[] cells, DecimalMark? mark)
    {
        const int MinRanges = 2, MinOthers = 3;
        int start = -1, points = 0, ranges = 0, numbers = 0;
        double last = double.NegativeInfinity;
        for (int i = 0; i < cells.Length && cells.Length >= MinOthers; i++)
        {
            var label = new TableLabel(cells[i], mark);
            if (label.Role is not (LabelRole.Data or LabelRole.Calm))
                continue;
            start = start < 0 ? i : start;
            points += label.IsCompass ? 1 : 0;
            ranges += label.Range is null ? 0 : 1;
            if (!label.IsNumber)
                continue;

            // North may stand first as 360.
            if (++numbers > 1 && label.Number <= last && !(numbers == 2 && last == 360))
                return -1;
            last = label.Number;
        }
        return ranges >= MinRanges || points >= MinRanges || numbers >= MinOthers ? start : -1;
    }

    private static TableLabel RowLabel(string[] cells, bool hasTwoEnds, DecimalMark? mark)
    {
        if (hasTwoEnds && TableNumbers.IsNumber(cells[^2]))
            return new TableLabel($"{cells[^2]}-{cells[^1]}", mark);
        TableLabel[] labels =
            Array.ConvertAll(Array.FindAll(cells, cell => cell.Length > 0), cell => new TableLabel(cell, mark));
        return Array.Find(labels, label => label.Role == LabelRole.Calm)
            ?? Array.FindLast(labels, label => label.Role != LabelRole.Unknown)
            ?? (labels.Length > 0 ? labels[^1] : new TableLabel("", mark));
    }

    // A full row under a strange heading stays, so that it is refused rather than lost.
    private static bool IsRow(TableLabel label, string[] cells, int numbers, int columns) => label.Role switch
    {
        LabelRole.Data => numbers > 0 || Array.TrueForAll(cells, TableNumbers.IsEmpty),
        LabelRole.Unknown => 2 * numbers > columns,
        _ => numbers > 0,
    };
}
