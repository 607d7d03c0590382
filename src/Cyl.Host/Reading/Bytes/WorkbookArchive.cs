using System.IO.Compression;
using System.Text;

namespace Cyl.Host.Reading.Bytes;

/// <summary>The zip archive of an .xlsx file, checked, and reworded where the library would read it wrongly.</summary>
internal static class WorkbookArchive
{
    private const int PieceLength = 1 << 16;

    // Strict Open XML differs in its namespaces. An error value would be read as a blank, so that a row of them would
    // not count.
    private static readonly Rewording[] Rewordings =
    [
        new("http://purl.oclc.org/ooxml/spreadsheetml/main",
            "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        new("http://purl.oclc.org/ooxml/officeDocument/relationships",
            "http://schemas.openxmlformats.org/officeDocument/2006/relationships"),
        new(" t=\"e\"", " t=\"str\""),
        new(" t='e'", " t='str'"),
    ];

    /// <exception cref="InputException">The archive is no workbook that can be read.</exception>
    public static MemoryStream Readable(MemoryStream bytes, string label)
    {
        using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
        if (OtherKind(archive) is { } cause)
            throw new InputException($"{label}: {cause}");
        ReadLimits.RequireUnpackable(label, bytes.Length, archive.Entries.Sum(entry => entry.Length));
        ZipArchiveEntry[] parts =
            [.. archive.Entries.Where(entry => Path.GetExtension(entry.Name).ToUpperInvariant() is ".XML" or ".RELS")];
        if (!parts.SelectMany(Pieces).Any(piece => Reword(piece) != piece))
            return bytes;

        var copy = new MemoryStream();
        using var reworded = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true);
        foreach (ZipArchiveEntry part in parts)
        {
            using var writer =
                new StreamWriter(reworded.CreateEntry(part.FullName, CompressionLevel.Fastest).Open(), Encoding.Latin1);
            foreach (string piece in Pieces(part))
                writer.Write(Reword(piece));
        }
        return copy;
    }

    /// <summary>Whether the archive is a spreadsheet's own file, of whatever program.</summary>
    public static bool IsDocument(ZipArchive archive) => archive.Entries.Any(entry =>
        entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)
        || entry.FullName.StartsWith(@"xl\", StringComparison.OrdinalIgnoreCase)
        || entry.FullName is "content.xml" or "Index/Document.iwa");

    private static string? OtherKind(ZipArchive archive)
    {
        bool Has(string start) =>
            archive.Entries.Any(entry => entry.FullName.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        if (Has("xl/workbook.bin"))
            return "this is an Excel binary workbook (.xlsb), which Cyl does not read. In Excel, save it as "
                + ".xlsx or CSV.";
        if (Has("xl"))
            return null;
        if (Has("content.xml"))
            return "this is an OpenDocument file (.ods), which Cyl does not read. Save it as .xlsx or CSV.";
        return Has("Index/Document.iwa")
            ? "this is an Apple Numbers file, which Cyl does not read. Export it as .xlsx or CSV."
            : "this is a zip archive, but no Excel workbook. Unpack it, or save the table as CSV or .xlsx.";
    }

    private static string Reword(string piece) => Rewordings.Aggregate(
        piece, (text, rewording) => text.Replace(rewording.Old, rewording.New, StringComparison.Ordinal));

    // Each piece ends with a tag, so that none of the phrases is cut in two. Latin-1 passes any bytes through
    // unchanged.
    private static IEnumerable<string> Pieces(ZipArchiveEntry part)
    {
        using var reader = new StreamReader(part.Open(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        var letters = new char[2 * PieceLength];
        for (int count; (count = reader.ReadBlock(letters, 0, PieceLength)) > 0;)
        {
            while (letters[count - 1] != '>' && count < letters.Length && reader.Read() is >= 0 and int next)
                letters[count++] = (char)next;
            yield return new string(letters, 0, count);
        }
    }

    private sealed record Rewording(string Old, string New);
}
