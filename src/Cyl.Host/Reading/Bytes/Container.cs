using System.Text;

namespace Cyl.Host.Reading.Bytes;

/// <summary>Recognises what a stream holds by its first bytes, never by its name, and opens it.</summary>
internal sealed class Container(string label) : IDisposable
{
    private const int ProbeBytes = 1024;

    private readonly List<Stream> opened = [];

    /// <summary>Whether <see cref="Open"/> gave the bytes of a workbook rather than text.</summary>
    public bool IsWorkbook { get; private set; }

    /// <summary>The same for a NetCDF file, or any other file of HDF5.</summary>
    public bool IsNetCdf { get; private set; }

    /// <summary>Whether <see cref="Open"/> gave the source's own bytes, neither unpacked nor transcoded.</summary>
    public bool IsPlain => opened.Count == 0;

    /// <summary>
    /// Gives text in UTF-8 or a legacy code page, without its byte order mark, or else a workbook or NetCDF.
    /// </summary>
    public Stream Open(Stream source)
    {
        byte[] start = Probe(source);
        if (start is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            MemoryStream bytes = Workbook.Load(new ResumedStream(start, source), label);
            if (ZipTable.Open(bytes, label) is not { } table)
            {
                IsWorkbook = true;
                return bytes;
            }
            source = Own(table);
            start = Probe(source);
        }
        if (start is [0x1F, 0x8B, ..])
        {
            source = Unpack(new ResumedStream(start, source));
            start = Probe(source);
        }
        IsWorkbook = start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];
        IsNetCdf =
            start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] or [0x89, (byte)'H', (byte)'D', (byte)'F', ..];
        if (IsWorkbook || IsNetCdf)
            return new ResumedStream(start, source);
        if (OtherFormats.Describe(start, label) is { } other)
            throw new InputException($"{label}: {other}");
        if (WideEncoding(start) is { } wide)
        {
            source = Own(Encoding.CreateTranscodingStream(new ResumedStream(start, source), wide, Encoding.UTF8));
            start = Probe(source);
        }
        if (LooksBinary(start))
            throw new InputException(
                $"{label}: this is a binary file, not a table. Give a text table such as CSV, or a workbook.");
        return new ResumedStream(start.AsMemory(start is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0), source);
    }

    public void Dispose()
    {
        foreach (Stream stream in opened)
            stream.Dispose();
    }

    private static byte[] Probe(Stream source)
    {
        var start = new byte[ProbeBytes];
        return start.AsSpan(0, source.ReadAtLeast(start, ProbeBytes, throwOnEndOfStream: false)).ToArray();
    }

    private static Encoding? WideEncoding(byte[] start)
    {
        // Without a mark, UTF-16 shows as a zero beside each digit and Latin letter.
        int even = 0, odd = 0;
        for (int i = 0; i + 1 < start.Length; i += 2)
        {
            even += start[i] == 0 && start[i + 1] != 0 ? 1 : 0;
            odd += start[i] != 0 && start[i + 1] == 0 ? 1 : 0;
        }
        return start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => odd > start.Length / 3 ? Encoding.Unicode : even > start.Length / 3 ? Encoding.BigEndianUnicode : null,
        };
    }

    private static bool LooksBinary(byte[] start)
    {
        // Loggers pad the end of a file with zeros.
        int length = start.Length, controls = 0;
        while (length > 0 && start[length - 1] == 0)
            length--;
        for (int i = 0; i < length; i++)
            controls += start[i] is < 9 or (> 13 and < 26) ? 1 : 0;
        return controls * 50 > length || (length == 0 && start.Length > 0);
    }

    private Stream Unpack(Stream packed) => Own(new UnpackingStream(packed, label));

    private Stream Own(Stream stream)
    {
        opened.Add(stream);
        return stream;
    }
}
