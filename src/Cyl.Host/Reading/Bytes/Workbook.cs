using System.Globalization;
using System.Text;
using Cyl.Host.Utilities;
using ExcelDataReader;

namespace Cyl.Host.Reading.Bytes;

/// <summary>An .xlsx or .xls file, whose sheets are read as lines of text: a row's number is its line number.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly IExcelDataReader reader;
    private readonly string label;
    private readonly List<string> names = [], visible = [];

    public Workbook(Stream source, string label)
    {
        this.label = label;
        MemoryStream bytes = source as MemoryStream ?? Load(source, label);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guarded(() =>
        {
            MemoryStream readable = bytes.GetBuffer()[0] == 'P' ? WorkbookArchive.Readable(bytes, label) : bytes;
            readable.Position = 0;
            IExcelDataReader opened = ExcelReaderFactory.CreateReader(readable);
            for (bool more = opened.ResultsCount > 0; more; more = opened.NextResult())
            {
                names.Add(opened.Name);
                if (opened.VisibleState is null or "visible" && opened.FieldCount > 0)
                    visible.Add(opened.Name);
            }
            return opened;
        });
    }

    /// <summary>The open sheet's cells that are merged over several rows, such as A2:A21.</summary>
    public IReadOnlyList<string> MergedDown => [.. MergedRanges().Select(range =>
        Text.Invariant($"{Letters(range.FromColumn)}{range.FromRow + 1}:{Letters(range.ToColumn)}{range.ToRow + 1}"))];

    /// <summary>The sheet that was asked for, or else every visible sheet that has cells.</summary>
    public IReadOnlyList<string> Sheets(string? wanted)
    {
        if (wanted is null)
            return visible.Count > 0 ? visible : throw new InputException($"{label}: the workbook is empty.");
        string? found = names.Find(name => name == wanted)
            ?? names.Find(name => Text.Loose(name) == Text.Loose(wanted));
        if (found is null && int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int position))
            found = names.ElementAtOrDefault(position - 1);
        return [found
            ?? throw new InputException(
                $"{label}: there is no sheet {Messages.Quote(wanted)}. It has {Messages.Some(names)}.")];
    }

    /// <summary>Starts on a sheet. Any sheet that was opened before can no longer be read.</summary>
    public Stream Open(string sheet) => Guarded(() =>
    {
        reader.Reset();
        for (int i = 0; i < names.IndexOf(sheet); i++)
            reader.NextResult();
        return (long)reader.RowCount * reader.FieldCount <= ReadLimits.SheetCells
            ? new SheetStream(this)
            : throw new InputException($"{label}: the sheet {Messages.Quote(sheet)} spans more than the limit of "
                + $"{Text.Count(ReadLimits.SheetCells, "cell")}. Delete any stray cell far from the table.");
    });

    public void Dispose() => reader.Dispose();

    /// <summary>The whole file, which an archive's reader must be able to seek in.</summary>
    public static MemoryStream Load(Stream source, string label)
    {
        var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = source.Read(buffer)) > 0; bytes.Write(buffer, 0, count))
        {
            if (bytes.Length + count > ReadLimits.WorkbookBytes)
                throw new InputException($"{label}: this must be held in memory, and is over the limit of "
                    + $"{ReadLimits.WorkbookBytes >> 30} GB. Unpack an archive, and save a workbook as CSV.");
        }
        return bytes;
    }

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters(column / 26 - 1)) + (char)('A' + column % 26);

    private IEnumerable<CellRange> MergedRanges() =>
        (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).OrderBy(range => range.FromRow);

    // The library reports a damaged file by whatever exception its parsing happens to meet.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{label}: the workbook is damaged or needs a password ({Text.Printable(error.Message)})", error);
        }
    }

    private sealed record MergedCell(int Column, int LastRow, object? Value);

    private sealed class SheetStream(Workbook book) : RecordStream
    {
        private readonly Queue<CellRange> ranges = new(book.MergedRanges());
        private readonly List<MergedCell> merged = [];
        private int row;

        protected override bool WriteRecord() => book.Guarded(() =>
        {
            if (!book.reader.Read())
                return false;
            var cells = new object?[book.reader.FieldCount];
            for (int i = 0; i < cells.Length; i++)
                cells[i] = book.reader.GetValue(i);
            FillMerged(cells);
            for (int i = 0; i < cells.Length; i++)
                WriteCell(Encoding.UTF8.GetBytes(Spell(cells[i])), i == cells.Length - 1);
            row++;
            return true;
        });

        // Only the top cell of a merged range has its value. A row that is merged just to be taller must not become two
        // rows.
        private void FillMerged(object?[] cells)
        {
            merged.RemoveAll(cell => cell.LastRow < row);
            bool hasOwnCell = Array.Exists(cells, cell => cell is not null);
            bool hasOwnNumber = Array.Exists(cells, cell => cell is double or int);
            foreach (MergedCell cell in merged)
            {
                if (cell.Value is string ? hasOwnCell : hasOwnNumber)
                    cells[cell.Column] ??= cell.Value;
            }
            while (ranges.TryPeek(out CellRange? range) && range.FromRow <= row)
            {
                if (ranges.Dequeue().FromColumn < cells.Length)
                    merged.Add(new MergedCell(range.FromColumn, range.ToRow, cells[range.FromColumn]));
            }
        }

        private static string Spell(object? cell) => cell switch
        {
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
    }
}
