using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Cyl.Host;

/// <summary>An .xlsx or .xls file, whose sheets are read as lines of text: a row's number is its line number.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly IExcelDataReader reader;
    private readonly string label;
    private readonly List<string> names = [], visible = [];

    public Workbook(Stream source, string label)
    {
        this.label = label;
        MemoryStream bytes = Load(source);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guarded(() =>
        {
            if (bytes.GetBuffer()[0] == 'P')
                RequireWorkbookArchive(bytes);
            bytes.Position = 0;
            IExcelDataReader opened = ExcelReaderFactory.CreateReader(bytes);
            for (bool more = opened.ResultsCount > 0; more; more = opened.NextResult())
            {
                names.Add(opened.Name);
                if (opened.VisibleState is null or "visible" && opened.FieldCount > 0)
                    visible.Add(opened.Name);
            }
            return opened;
        });
    }

    /// <summary>The sheet that was asked for, or else every visible sheet that has cells.</summary>
    public IReadOnlyList<string> Sheets(string? wanted)
    {
        if (wanted is null)
            return visible.Count > 0 ? visible : throw new InputException($"{label}: the workbook is empty.");
        string? found = names.Find(name => name == wanted) ?? names.Find(name => ColumnNames.Loose(name) == ColumnNames.Loose(wanted));
        if (found is null && int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int position))
            found = names.ElementAtOrDefault(position - 1);
        return [found ?? throw new InputException($"{label}: there is no sheet {Messages.Quote(wanted)}. It has {Messages.Some(names)}.")];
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

    private MemoryStream Load(Stream source)
    {
        var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; (count = source.Read(buffer)) > 0; bytes.Write(buffer, 0, count))
        {
            if (bytes.Length + count > ReadLimits.WorkbookBytes)
                throw new InputException(
                    $"{label}: the workbook is over the limit of {ReadLimits.WorkbookBytes >> 30} GB. Save it as CSV.");
        }
        return bytes;
    }

    private void RequireWorkbookArchive(MemoryStream bytes)
    {
        using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            throw new InputException(
                $"{label}: this is a zip archive, but no Excel workbook. Unpack it, or save the table as CSV or .xlsx.");
        ReadLimits.RequireUnpackable(label, bytes.Length, archive.Entries.Sum(entry => entry.Length));
    }

    // The library reports a damaged file by whatever exception its parsing happens to meet.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException($"{label}: the workbook is damaged or needs a password ({Text.Printable(error.Message)})", error);
        }
    }

    private sealed class SheetStream(Workbook book) : RecordStream
    {
        protected override bool WriteRecord() => book.Guarded(() =>
        {
            if (!book.reader.Read())
                return false;
            int width = book.reader.FieldCount;
            for (int i = 0; i < width; i++)
                WriteCell(Encoding.UTF8.GetBytes(Spell(book.reader.GetValue(i))), i == width - 1);
            return true;
        });

        private static string Spell(object? cell) => cell switch
        {
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
    }
}
