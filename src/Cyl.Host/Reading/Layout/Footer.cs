using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>Lines below the last row: totals, credits, a legend, a count of the rows.</summary>
internal static class Footer
{
    private const int MaxLines = 100;

    private const string SummaryWords = " total totals grandtotal sum mean average avg median max maximum min minimum "
        + "count sd std stdev summe gesamt mittelwert moyenne totaal ";

    /// <summary>The text of the last block without its footer, which gets a note.</summary>
    public static ReadOnlySpan<byte> Remove(
        ReadOnlySpan<byte> text, TextBlock block, TextLayout layout, List<Note> notes)
    {
        int kept = text.Length, count = 0;
        string top = "";
        for (int end = text.Length, seen = 0; end > 0 && seen < MaxLines; seen++)
        {
            SampleLine line = LineBefore(text, end, layout);
            end = line.Offset;
            if (line.IsBlankOrRule || line.IsComment)
                continue;
            var row = new GridRow(line, line.Split((char)block.Separator));
            bool isFirstRow = end == 0 && block.FirstLine == layout.FirstLine;
            if (isFirstRow
                || !(IsProse(row, layout)
                    || IsSummary(row, LineBefore(text, end, layout), (char)block.Separator, layout)))
                break;
            (kept, top) = (end, string.Join(' ', row.Cells.Select(field => field.Text)).Trim());
            count++;
        }
        if (count > 0)
            notes.Add(NoteCode.LinesSkipped,
                $"Skipped a footer of {Text.Count(count, "line")} that starts {Messages.Quote(top)}.");
        else if (text is [.., > (byte)' '])
            NoteCutNumber(LineBefore(text, text.Length, layout).Split((char)block.Separator), layout, notes);
        return text[..kept];
    }

    // A download that stops inside its last number leaves a row that looks whole.
    private static void NoteCutNumber(SampleField[] lastRow, TextLayout layout, List<Note> notes)
    {
        static int Decimals(SampleField field) =>
            field.Text.AsSpan().IndexOfAny('.', ',') is >= 0 and int at ? field.Text.Length - at - 1 : 0;
        if (lastRow.Length != layout.Columns.Count || lastRow[^1] is not { IsNumber: true } last)
            return;
        SampleField[] numbers =
            Array.FindAll(layout.Columns[^1].Sample, field => field.IsNumber && field.Text != last.Text);
        if (numbers.Length >= 10 && Decimals(last) < Decimals(numbers[0])
            && numbers.All(field => Decimals(field) == Decimals(numbers[0])))
            notes.Add(NoteCode.CutShort, $"The file ends in {Messages.Quote(last.Text)}, with fewer decimals than the "
                + "rows above. It may have been cut short.");
    }

    private static SampleLine LineBefore(ReadOnlySpan<byte> text, int end, TextLayout layout)
    {
        ReadOnlySpan<byte> before = text[..end].TrimEnd("\r\n"u8);
        int start = before.LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        return new SampleLine(layout.Decode(before[start..]), int.MaxValue, start, layout.Comments);
    }

    private static bool IsProse(GridRow row, TextLayout layout)
    {
        if (row.Line.Text.Trim(' ', '(', ')', '[', ']', '.', ',', ';', '\t', (char)RecordStream.Separator).Split(' ') is
            [[>= '0' and <= '9', ..], "rows" or "records" or "row(s)", ..])
            return true;
        SampleField[] underData =
            [.. layout.Columns.Where(column => column.IsNumeric).Select(column => row[column.Index])];
        if (Array.Find(row.Cells, field => !field.IsBlank) is not { IsWord: true })
            return false;
        if (layout.Separator == ' ' && row.Cells.Length != layout.Columns.Count)
            return 2 * row.Cells.Count(field => field.IsWord) > row.Cells.Length;
        bool hasNumber = underData.Any(field => field.Kind != FieldKind.Text && !field.IsBlank);
        return row.Filled < layout.MinCells
            ? row[0].Text.Contains(": ", StringComparison.Ordinal)
                || (!hasNumber && (row.Filled == 1 || row.Cells.Length < layout.MinCells))
            : !hasNumber && underData.Any(field => field.IsWord);
    }

    // An animal may be called Max: then the line above has that name too, or the column holds many such names, one to a
    // row.
    private static bool IsSummary(GridRow row, SampleLine above, char separator, TextLayout layout)
    {
        int at = Array.FindIndex(row.Cells, field => !field.IsBlank);
        if (at < 0 || !row[at].IsWord)
            return false;
        string word = Text.Loose(row[at].Text).TrimEnd(':', '.');
        bool couldBeName = word is "MAX" or "MIN" or "SD"
            && layout.Columns.ElementAtOrDefault(at)?.Sample is [{ IsWord: true }, ..];
        return !couldBeName && new GridRow(above, above.Split(separator))[at].Text != row[at].Text
            && ColumnNames.IsAmong(word, SummaryWords);
    }
}
