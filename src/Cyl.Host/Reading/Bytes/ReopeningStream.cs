namespace Cyl.Host.Reading.Bytes;

/// <summary>
/// A file that is read now and then. Disposing of it closes the handle, and the next use opens one again.
/// </summary>
internal sealed class ReopeningStream(Func<Stream> open) : ForwardStream
{
    private Stream? handle;
    private long resumeAt;

    public override bool CanSeek => true;

    public override long Length => Opened.Length;

    public override long Position
    {
        get => Opened.Position;
        set => Opened.Position = value;
    }

    private Stream Opened
    {
        get
        {
            if (handle is null)
                (handle = open()).Position = resumeAt;
            return handle;
        }
    }

    public override int Read(Span<byte> buffer) => Opened.Read(buffer);

    public override long Seek(long offset, SeekOrigin origin) => Opened.Seek(offset, origin);

    protected override void Dispose(bool disposing)
    {
        resumeAt = handle?.Position ?? resumeAt;
        handle?.Dispose();
        handle = null;
        base.Dispose(disposing);
    }
}
