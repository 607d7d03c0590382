using System.Text;
using CsvHelper;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Bytes;

/// <summary>
/// Delimited text that uses quotes, tokenised by CsvHelper. Each record stays on the line where it started.
/// </summary>
internal sealed class QuotedText(Stream source, TextLayout layout, long firstLine) : RecordStream
{
    /// <summary>The ASCII record separator, which alone fills each further line of a record.</summary>
    public const byte Continuation = 0x1E;

    private readonly CsvReader reader = CsvReader.Create(source, Options(layout.Separator), leaveOpen: true);
    private long line = firstLine;

    /// <summary>The fields of one record.</summary>
    public static string[] Split(string record, char separator)
    {
        using CsvReader single =
            CsvReader.FromText(record, Options(separator) with { MaxRecordSize = 4 * ReadLimits.LineBytes });
        var fields = new string[single.Read() ? single.FieldCount : 0];
        for (int i = 0; i < fields.Length; i++)
            fields[i] = single.GetString(i);
        return fields;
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
            // A field whose quotes do not pair keeps them, so that "12"3 cannot pass for a number.
            ReadOnlySpan<byte> raw = reader.GetRawSpan(i).TrimEnd(" \t"u8);
            ReadOnlySpan<byte> field = raw is [(byte)'"', .., not (byte)'"'] ? raw : reader.GetSpan(i);
            // A mark inside quotes starts no comment. A tab before it says so, and is trimmed with the field.
            if (i == 0 && raw is [(byte)'"', (byte)'#' or (byte)'%' or (byte)'/', ..] && HasLaterCell())
                field = (byte[])[(byte)'\t', .. field];
            WriteCell(field, i == count - 1);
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

    // A stray quote makes one field of all the rows up to the next quote, and they would vanish without a word.
    private void RequireNoRowInsideQuotes()
    {
        string[] parts = layout.Decode(reader.RawRecord).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int rows = parts.Where((part, i) => CouldBeRow(part, isFirst: i == 0)).Count();
        if (rows > 1
            || (parts.Length > 1
                && reader.GetRawSpan(reader.FieldCount - 1).Trim(" \t"u8) is [(byte)'"', .., not (byte)'"']))
            throw Messages.At(layout.Label, line,
                "a quote opens here and is not closed, so it swallows the rows below. Remove or close it.");
    }

    // A remark has numbers and commas too, but not in the table's own places.
    private bool CouldBeRow(string part, bool isFirst)
    {
        if (isFirst && CommentRule.IsMarked(part))
            return true;
        SampleField[] fields =
            Array.ConvertAll(part.Split(layout.Separator), field => new SampleField(field.Trim().Trim('"')));
        bool Fits(TableColumn column) => column.Index >= fields.Length || fields[column.Index] switch
        {
            { IsWord: true } => !column.IsNumeric,
            { IsNumber: true } => isFirst || column.IsNumeric || column.IsEmpty,
            _ => true,
        };
        return fields.Length >= layout.MinCells && fields.Any(field => field.Kind != FieldKind.Text && !field.IsBlank)
            && layout.Columns.All(Fits);
    }
}
