using Cyl.Host.Reading.Bytes;

namespace Cyl.Host.Reading.Layout;

/// <summary>The start of a text, from which its layout is worked out.</summary>
internal sealed class TextHead
{
    private const int UsualBytes = 1 << 19, MinLines = 20, MaxLinesInCell = 100;

    private readonly Stream rest;
    private readonly string label;
    private readonly byte[] bytes;
    private readonly int length, wholeLines;

    public TextHead(Stream text, string label, IReadOnlyList<string> askedNames)
    {
        (rest, this.label, bytes) = (text, label, []);
        do
        {
            Array.Resize(ref bytes, Math.Max(1 << 13, 8 * bytes.Length));
            length += text.ReadAtLeast(bytes.AsSpan(length), bytes.Length - length, throwOnEndOfStream: false);
            IsWholeText = length < bytes.Length;
        }
        while (!IsWholeText
            && (length < UsualBytes || (length <= ReadLimits.LineBytes && Lines.CountEnds(bytes) < MinLines)));
        wholeLines = IsWholeText ? length : Lines.WholeLength(bytes, length - 1);
        if (length - wholeLines > ReadLimits.LineBytes)
            throw ReadLimits.LongLine(label, Lines.CountEnds(bytes.AsSpan(0, wholeLines)) + 1);
        CodePage = CodePages.Choose(bytes.AsSpan(0, wholeLines), askedNames);
    }

    public bool IsWholeText { get; }

    public int Length => length;

    public int CodePage { get; }

    /// <summary>The text from a line's offset to the very end.</summary>
    public Stream From(int offset) => new ResumedStream(bytes.AsMemory(offset, length - offset), rest);

    /// <summary>The text above a line's offset.</summary>
    public ReadOnlySpan<byte> Before(int offset) => bytes.AsSpan(0, offset);

    /// <summary>The first lines that hold anything, up to <paramref name="max"/> of them besides comments.</summary>
    public List<SampleLine> Sample(int max, CommentRule comments, bool hasQuoting)
    {
        List<SampleLine> lines = [];
        ReadOnlySpan<byte> text = bytes.AsSpan(0, wholeLines);
        for (int number = 1; max > 0 && !text.IsEmpty; number++)
        {
            int offset = wholeLines - text.Length;
            ReadOnlySpan<byte> record = Lines.Take(ref text);
            if (record.IsEmpty)
                continue;
            if (record.Length > ReadLimits.LineBytes)
                throw ReadLimits.LongLine(label, number);
            int joined = hasQuoting && record.Contains((byte)'"') ? JoinQuotedLines(offset, ref record, ref text) : 0;
            var line = new SampleLine(CodePages.Decode(record, CodePage).TrimStart('\uFEFF'), number, offset, comments);
            number += joined;
            if (line.IsBlankOrRule)
                continue;
            lines.Add(line);
            max -= line.IsComment ? 0 : 1;
        }
        return lines;
    }

    // A field in quotes may run over a few lines, as a wrapped name in a spreadsheet's header does.
    private int JoinQuotedLines(int offset, ref ReadOnlySpan<byte> record, ref ReadOnlySpan<byte> text)
    {
        int open = record[..Math.Max(0, record.LastIndexOf((byte)'"'))].TrimEnd((byte)' ').Length;
        if (record.Count((byte)'"') % 2 == 0 || (open > 0 && !",;\t|\""u8.Contains(record[open - 1])))
            return 0;
        ReadOnlySpan<byte> ahead = text;
        for (int joined = 1; joined <= MaxLinesInCell && !ahead.IsEmpty; joined++)
        {
            int start = wholeLines - ahead.Length;
            ReadOnlySpan<byte> next = Lines.Take(ref ahead);
            if (next.Count((byte)'"') % 2 == 0)
                continue;
            record = bytes.AsSpan(offset, start + next.Length - offset);
            text = ahead;
            return joined;
        }
        return 0;
    }
}
