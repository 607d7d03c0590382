using System.Buffers;

namespace Cyl.Host.Reading.Bytes;

/// <summary>A stream that can only be read, once, from start to end. It does not own what it reads from.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public sealed override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public abstract override int Read(Span<byte> buffer);

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>Bytes that were already taken from a stream, followed by the rest of it.</summary>
internal sealed class ResumedStream(ReadOnlyMemory<byte> taken, Stream rest) : ForwardStream
{
    public override int Read(Span<byte> buffer)
    {
        if (taken.IsEmpty)
            return rest.Read(buffer);
        int count = Math.Min(buffer.Length, taken.Length);
        taken.Span[..count].CopyTo(buffer);
        taken = taken[count..];
        return count;
    }
}

/// <summary>Records rewritten as plain lines, without quotes, so that one scanner serves every container.</summary>
internal abstract class RecordStream : ForwardStream
{
    /// <summary>The ASCII unit separator, which stands between the fields.</summary>
    public const byte Separator = 0x1F;

    private readonly ArrayBufferWriter<byte> pending = new();
    private int served;

    public sealed override int Read(Span<byte> buffer)
    {
        if (served == pending.WrittenCount)
        {
            pending.ResetWrittenCount();
            served = 0;
            for (bool more = true; more && pending.WrittenCount < 1 << 14;)
                more = WriteRecord();
        }
        int count = Math.Min(buffer.Length, pending.WrittenCount - served);
        pending.WrittenSpan.Slice(served, count).CopyTo(buffer);
        served += count;
        return count;
    }

    /// <summary>Writes the next record's fields and line end; false when there is none.</summary>
    protected abstract bool WriteRecord();

    protected void WriteCell(ReadOnlySpan<byte> field, bool isLast)
    {
        Span<byte> target = pending.GetSpan(field.Length + 1);
        for (int i = 0; i < field.Length; i++)
            target[i] = field[i] is (byte)'\n' or (byte)'\r' or Separator ? (byte)' ' : field[i];
        target[field.Length] = isLast ? (byte)'\n' : Separator;
        pending.Advance(field.Length + 1);
    }
}
