using System.IO.Compression;

namespace Cyl.Host.Reading.Bytes;

/// <summary>
/// Unpacks gzip within the limits, and refuses what <see cref="GZipStream"/> alone accepts: a file that was cut short,
/// or one in which it stopped at a damaged member.
/// </summary>
internal sealed class UnpackingStream : ForwardStream
{
    private readonly PaddedStream packed;
    private readonly GZipStream gzip;
    private readonly string label;
    private long unpacked;

    public UnpackingStream(Stream source, string label)
    {
        packed = new PaddedStream(source);
        gzip = new GZipStream(packed, CompressionMode.Decompress);
        this.label = label;
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = gzip.Read(buffer);
            if (count == 0 && !buffer.IsEmpty && packed.HasMoreThanPadding())
                throw new InputException(
                    $"{label}: the gzip file is damaged: only its first part can be unpacked. Fetch it again.");
            unpacked += count;
            ReadLimits.RequireUnpackable(label, packed.Count, unpacked);
            return count;
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{label}: the gzip file is damaged or was cut short.", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        base.Dispose(disposing);
    }

    // Zeros are appended to detect truncation: the decompressor stops before them if the archive is complete, and reads
    // past them if not.
    private sealed class PaddedStream(Stream source) : ForwardStream
    {
        private readonly byte[] chunk = new byte[1 << 16];
        private int start, end;
        private bool padded;

        public long Count { get; private set; }

        // What tapes, editors and transfers add to the end of a file.
        private static ReadOnlySpan<byte> Padding => "\0\r\n \u001A"u8;

        /// <summary>Whether the unpacker left anything unread that could have been data.</summary>
        public bool HasMoreThanPadding()
        {
            for (; !padded && (start < end || Refill()); start = end)
            {
                if (chunk.AsSpan(start..end).ContainsAnyExcept(Padding))
                    return true;
            }
            return false;
        }

        public override int Read(Span<byte> buffer)
        {
            if (padded)
                throw new InvalidDataException();
            if (start == end && !Refill())
            {
                padded = true;
                end = 16;
                Array.Clear(chunk, 0, end);
            }
            // The unpacker drops what it was handed beyond its last member. So a chunk's last real byte is held until
            // it asks again.
            ReadOnlySpan<byte> waiting = chunk.AsSpan(start..end);
            int last = waiting.LastIndexOfAnyExcept(Padding);
            int count = Math.Min(buffer.Length, last > 0 ? last : waiting.Length);
            waiting[..count].CopyTo(buffer);
            start += count;
            return count;
        }

        private bool Refill()
        {
            start = 0;
            end = source.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
            Count += end;
            return end > 0;
        }
    }
}
