using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Bytes;

/// <summary>
/// Whole lines of a table, without quoted fields unless spaces separate them. Its buffer is used again.
/// </summary>
internal sealed class TextBlock
{
    public byte[] Bytes { get; set; } = [];

    public int Length { get; set; }

    public long FirstLine { get; set; }

    public byte Separator { get; set; }

    public bool IsLast { get; set; }
}

/// <summary>
/// Cuts the rows of a table into blocks that can be scanned on any thread. The cuts do not depend on the threads.
/// </summary>
internal sealed class TextBlocks(Stream source, TextLayout layout, int firstBlockBytes) : IDisposable
{
    public const int BlockBytes = 1 << 19;

    // This much is always held back for the next block, so that the last block has the whole of any footer.
    private const int TailBytes = 1 << 14;

    private byte[] carried = [];
    private int carriedLength;
    private long line = layout.FirstLine;
    private QuotedText? quoted;
    private bool ended;

    /// <summary>Fills the block with the next lines; false when there are none.</summary>
    public bool Next(TextBlock block)
    {
        if (ended)
            return false;
        int filled = Fill(block);
        if (quoted is null && layout.Separator is not (' ' or (char)RecordStream.Separator)
            && block.Bytes.AsSpan(0, filled).Contains((byte)'"'))
        {
            Unquote(block.Bytes.AsSpan(0, filled).ToArray());
            filled = Fill(block);
        }
        carriedLength = filled - block.Length;
        if (carried.Length < carriedLength)
            carried = new byte[2 * carriedLength];
        Array.Copy(block.Bytes, block.Length, carried, 0, carriedLength);
        block.FirstLine = line;
        block.Separator = quoted is null ? (byte)layout.Separator : RecordStream.Separator;
        ended = block.IsLast;
        if (!ended)
            line += Lines.CountEnds(block.Bytes.AsSpan(0, block.Length));
        return true;
    }

    public void Dispose() => quoted?.Dispose();

    // From the first quote on, a line end may lie inside a field. Plain text has no such grammar, and is spared the
    // tokeniser's start-up.
    private void Unquote(byte[] taken)
    {
        source = quoted = new QuotedText(new ResumedStream(taken, source), layout, line);
        carriedLength = 0;
    }

    private int Fill(TextBlock block)
    {
        int size = Math.Max(line == layout.FirstLine ? firstBlockBytes : BlockBytes, carriedLength) + 2 * TailBytes;
        int filled = carriedLength;
        if (block.Bytes.Length < size)
            block.Bytes = GC.AllocateUninitializedArray<byte>(size);
        Array.Copy(carried, block.Bytes, filled);
        while (true)
        {
            filled +=
                source.ReadAtLeast(block.Bytes.AsSpan(filled, size - filled), size - filled, throwOnEndOfStream: false);
            block.IsLast = filled < size;
            block.Length = block.IsLast ? filled : Lines.WholeLength(block.Bytes.AsSpan(0, filled), filled - TailBytes);
            if (block.IsLast || block.Length > 0)
                return filled;
            if (size > ReadLimits.LineBytes + TailBytes)
                throw ReadLimits.LongLine(layout.Label, line);
            size = Math.Min(2 * size, ReadLimits.LineBytes + 2 * TailBytes);
            byte[] larger = block.Bytes;
            Array.Resize(ref larger, size);
            block.Bytes = larger;
        }
    }
}
