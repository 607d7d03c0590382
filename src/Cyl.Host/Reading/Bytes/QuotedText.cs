using System.Text;
using CsvHelper;

namespace Cyl.Host;

/// <summary>Delimited text that uses quotes, tokenised by CsvHelper. Each record stays on the line where it started.</summary>
internal sealed class QuotedText(Stream source, TableLayout layout, long firstLine) : RecordStream
{
    /// <summary>The ASCII record separator, which alone fills each further line of a record.</summary>
    public const byte Continuation = 0x1E;

    private readonly CsvReader reader = CsvReader.Create(source, Options(layout.Separator), leaveOpen: true);
    private long line = firstLine;

    /// <summary>The cells of one record.</summary>
    public static string[] Split(string record, char separator)
    {
        using CsvReader single = CsvReader.FromText(record, Options(separator) with { MaxRecordSize = 4 * ReadLimits.LineBytes });
        var cells = new string[single.Read() ? single.FieldCount : 0];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = single.GetString(i);
        return cells;
    }

    protected override bool WriteRecord()
    {
        if (!Advance())
            return false;
        int count = reader.FieldCount, breaks = Lines.CountEnds(reader.RawRecord);
        if (breaks > 0)
            RequireNoRowInsideQuotes();
        for (int i = 0; i < count; i++)
        {
            // A cell whose quotes do not pair keeps them, so that "12"3 cannot pass for a number.
            ReadOnlySpan<byte> raw = reader.GetRawSpan(i).TrimEnd(" \t"u8);
            ReadOnlySpan<byte> cell = raw is [(byte)'"', .., not (byte)'"'] ? raw : reader.GetSpan(i);
            // A mark inside quotes starts no comment. A tab before it says so, and is trimmed with the cell.
            if (i == 0 && raw is [(byte)'"', (byte)'#' or (byte)'%' or (byte)'/', ..] && HasLaterCell())
                cell = (byte[])[(byte)'\t', .. cell];
            WriteCell(cell, i == count - 1);
        }
        if (count == 0)
            WriteCell([], isLast: true);
        for (int i = 0; i < breaks; i++)
            WriteCell([Continuation], isLast: true);
        line += breaks + 1;
        return true;
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    private static CsvReaderOptions Options(char separator) => new()
    {
        Separator = separator,
        HasHeader = false,
        SkipEmptyLines = false,
        TrimWhitespace = true,
        Encoding = Encoding.UTF8,
        MaxRecordSize = ReadLimits.LineBytes,
    };

    private bool Advance()
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException)
        {
            throw Messages.At(layout.Label, line,
                $"a quote is never closed, or the line is over the limit of {ReadLimits.LineBytes >> 20} MB.");
        }
    }

    // A spreadsheet puts a comment in quotes too, if it has a comma.
    private bool HasLaterCell()
    {
        for (int i = 1; i < reader.FieldCount; i++)
        {
            if (!reader.GetSpan(i).IsEmpty)
                return true;
        }
        return false;
    }

    // A stray quote makes one cell of all the rows up to the next quote, and they would vanish without a word.
    private void RequireNoRowInsideQuotes()
    {
        string[] parts = layout.Decode(reader.RawRecord).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int rows = parts.Where((part, i) => CouldBeRow(part, isFirst: i == 0)).Count();
        if (rows > 1 || (parts.Length > 1 && reader.GetRawSpan(reader.FieldCount - 1).Trim(" \t"u8) is [(byte)'"', .., not (byte)'"']))
            throw Messages.At(layout.Label, line,
                "a quote opens here and is not closed, so it swallows the rows below. Remove or close it.");
    }

    // A remark has numbers and commas too, but not in the table's own places.
    private bool CouldBeRow(string part, bool isFirst)
    {
        if (isFirst && CommentRule.IsMarked(part))
            return true;
        SampleCell[] cells = Array.ConvertAll(part.Split(layout.Separator), cell => new SampleCell(cell.Trim().Trim('"')));
        bool Fits(TableColumn column) => column.Index >= cells.Length || cells[column.Index] switch
        {
            { IsWord: true } => !column.IsNumeric,
            { IsNumber: true } => isFirst || column.IsNumeric || column.IsEmpty,
            _ => true,
        };
        return cells.Length >= layout.FewestCells && cells.Any(cell => cell.Kind != CellKind.Text && !cell.IsBlank)
            && layout.Columns.All(Fits);
    }
}
