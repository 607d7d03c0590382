using System.IO.Compression;

namespace Cyl.Host;

/// <summary>Unpacks gzip within the limits, and refuses a file that was cut short, which <see cref="GZipStream"/> alone accepts.</summary>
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

    // A whole archive stops at the zeros that follow it. Only one that lacks its end swallows them and asks for more.
    private sealed class PaddedStream(Stream source) : ForwardStream
    {
        private bool padded;

        public long Count { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            if (padded)
                throw new InvalidDataException();
            int count = source.Read(buffer);
            Count += count;
            if (count > 0)
                return count;
            padded = true;
            count = Math.Min(buffer.Length, 16);
            buffer[..count].Clear();
            return count;
        }
    }
}
