using Cyl.Host.Reading.Bytes;

namespace Cyl.Host.Reading.Layout;

/// <summary>Why a line holds no row. The kinds up to <see cref="Footer"/> have text worth showing.</summary>
internal enum LineKind
{
    Heading,
    RepeatedHeading,
    Comment,
    Footer,
    Blank,
    ContinuedCell,
    Unchosen,
}

/// <summary>
/// Counts the lines that hold no row, and keeps the text of the first of each kind. Lines must come in the file's
/// order.
/// </summary>
internal sealed class LineTally
{
    private const int MaxShown = 50, LongestShown = 200;

    // In the order of the kinds.
    private static readonly string[] Reasons =
        ["heading", "repeated heading", "comment", "footer", "blank", "continued cell", "not chosen by --where"];

    private readonly long[] counts = new long[Reasons.Length];
    private readonly List<SkippedLine> shown = [];

    public long this[LineKind kind] => counts[(int)kind];

    /// <summary>
    /// Whether a line has only separators and padding. Loggers pad with zeros, and DOS ends a file with Ctrl-Z.
    /// </summary>
    public static bool IsBlank(ReadOnlySpan<byte> line, byte separator)
    {
        foreach (byte letter in line)
        {
            if (letter > ' ' && letter != separator)
                return false;
        }
        return true;
    }

    public void AddUnchosen() => counts[(int)LineKind.Unchosen]++;

    public void AddBlank(ReadOnlySpan<byte> line) =>
        counts[(int)(line is [QuotedText.Continuation] ? LineKind.ContinuedCell : LineKind.Blank)]++;

    public void Add(LineKind kind, long number, ReadOnlySpan<byte> line, TextLayout layout)
    {
        if (counts[(int)kind] < MaxShown)
            Add(kind, number, layout.Show(line));
        else
            counts[(int)kind]++;
    }

    public void Add(LineKind kind, long number, string text)
    {
        if (++counts[(int)kind] > MaxShown)
            return;
        text = text.Length <= LongestShown ? text : text[..(LongestShown - 3)] + "...";
        shown.Add(new SkippedLine { Line = number, Reason = Reasons[(int)kind], Text = text });
    }

    /// <summary>Adds every line of a heading or a footer.</summary>
    public void AddAll(LineKind kind, long firstNumber, ReadOnlySpan<byte> text, byte separator, TextLayout layout)
    {
        for (long number = firstNumber; !text.IsEmpty; number++)
        {
            ReadOnlySpan<byte> line = Lines.Take(ref text);
            if (IsBlank(line, separator))
                AddBlank(line);
            else
                Add(kind, number, line, layout);
        }
    }

    public SkippedLine? First(LineKind kind) => shown.Find(line => line.Reason == Reasons[(int)kind]);

    /// <summary>Moves the lines of a later part of the file here.</summary>
    public void TakeFrom(LineTally later)
    {
        foreach (SkippedLine line in later.shown)
        {
            if (shown.FindAll(kept => kept.Reason == line.Reason).Count < MaxShown)
                shown.Add(line);
        }
        for (int kind = 0; kind < counts.Length; kind++)
            counts[kind] += later.counts[kind];
        later.shown.Clear();
        Array.Clear(later.counts);
    }

    public LineAccount Account(long total, long rows)
    {
        var skipped = new Dictionary<string, long>();
        for (int kind = 0; kind < counts.Length; kind++)
        {
            if (counts[kind] > 0)
                skipped[Reasons[kind]] = counts[kind];
        }
        return new LineAccount { Total = total, Rows = rows, Skipped = skipped, Shown = shown.ToArray() };
    }
}
