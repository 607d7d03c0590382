using System.IO.Compression;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Bytes;

/// <summary>The one table in a zip archive. Descriptions may lie beside it, as in the archives of the DWD.</summary>
internal sealed class ZipTable : ForwardStream
{
    private const string OtherExtensions = " .html .htm .pdf .xml .json .md .doc .docx .rtf .png .jpg .kml .kmz .prj ";

    private static readonly string[] Descriptions = ["metadat", "readme", "licen", "citation", "beschreibung", "."];

    // The table of the CRC-32 of ISO 3309, which the framework does not check when it reads an archive.
    private static readonly uint[] Remainders = [.. Enumerable.Range(0, 256).Select(Remainder)];

    private readonly ZipArchiveEntry entry;
    private readonly Stream content;
    private readonly string label;
    private uint checksum = uint.MaxValue;

    private ZipTable(ZipArchiveEntry entry, string label) =>
        (this.entry, content, this.label) = (entry, entry.Open(), label);

    /// <summary>Null if the archive is a spreadsheet's file, or so damaged that its kind is not known.</summary>
    /// <exception cref="InputException">It holds no table, or several.</exception>
    public static ZipTable? Open(MemoryStream bytes, string label)
    {
        try
        {
            var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            if (WorkbookArchive.IsDocument(archive))
                return null;
            ZipArchiveEntry[] tables = [.. archive.Entries.Where(MayBeTable)];
            if (tables is not [var only])
            {
                string held = tables.Length == 0
                    ? "no table"
                    : Messages.Some(tables.Select(table => table.FullName), 6);
                throw new InputException($"{label}: this zip archive holds {held}. Unpack it, and name one table.");
            }
            if (only.IsEncrypted)
                throw new InputException($"{label}: this zip archive needs a password. Unpack it first.");
            ReadLimits.RequireUnpackable(label, bytes.Length, only.Length);
            return new ZipTable(only, label);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = content.Read(buffer);
            foreach (byte next in buffer[..count])
                checksum = Remainders[(byte)checksum ^ next] ^ (checksum >> 8);
            return count == 0 && !buffer.IsEmpty && ~checksum != entry.Crc32 ? throw new InvalidDataException() : count;
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{label}: the zip archive is damaged. Fetch it again.", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }

    private static bool MayBeTable(ZipArchiveEntry entry) => entry.Length > 0
        && !ColumnNames.IsAmong(Path.GetExtension(entry.Name), OtherExtensions)
        && !Array.Exists(Descriptions, start => entry.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    private static uint Remainder(int value)
    {
        const uint ReversedPolynomial = 0xEDB88320;
        uint remainder = (uint)value;
        for (int bit = 0; bit < 8; bit++)
            remainder = (remainder >> 1) ^ (remainder % 2 * ReversedPolynomial);
        return remainder;
    }
}
