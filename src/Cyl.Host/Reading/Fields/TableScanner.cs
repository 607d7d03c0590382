using System.Runtime.ExceptionServices;
using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Fields;

/// <summary>Scans the blocks of a table on several threads, and joins their rows in the file's order.</summary>
internal sealed class TableScanner(TextLayout layout, ColumnChoice choice, ReadOptions options, List<Note> notes)
{
    // Beyond this, the threads only queue for the file.
    private const int MaxThreads = 4;

    private readonly FieldTable table = new(choice.Used.Length, choice.IsGrouped);
    private readonly List<RowFilter> filters = [];
    private readonly bool stopsAtProblem = !options.SkipBadRows && !choice.IsGrouped;
    private readonly object turn = new();
    private int joined;
    private long lastLine;
    private volatile bool failed;

    /// <summary>What became of each line, once they are scanned.</summary>
    public LineAccount Account => table.Skipped.Account(lastLine, table.Count);

    /// <summary>Reads every row. <paramref name="expectedRows"/> is a guess, which only saves copying.</summary>
    public FieldTable Scan(TextHead head, long expectedRows, CancellationToken cancellation)
    {
        table.Reserve((int)Math.Min(expectedRows, ReadLimits.Rows / 4));
        table.Skipped.AddAll(LineKind.Heading, 1, head.Before(layout.FirstOffset), (byte)layout.Separator, layout);
        using var blocks = new TextBlocks(
            head.From(layout.FirstOffset), layout, head.IsWholeText ? head.Length : TextBlocks.BlockBytes);
        int threads = head.IsWholeText ? 1 : Math.Clamp(options.Threads ?? Environment.ProcessorCount, 1, MaxThreads);
        int handedOut = 0;
        Workers.For(threads, threads, _ =>
        {
            var scanner = new BlockScanner(layout, choice, options, stopsAtProblem);
            lock (filters)
                filters.AddRange(scanner.Filter is { } filter ? [filter] : []);
            var block = new TextBlock();
            for (bool more = true; more && !failed;)
            {
                int index = 0;
                Exception? failure = null;
                try
                {
                    lock (blocks)
                    {
                        index = handedOut++;
                        cancellation.ThrowIfCancellationRequested();
                        more = !failed && blocks.Next(block);
                    }
                    if (more)
                        ScanBlock(scanner, block);
                }
                catch (Exception error)
                {
                    failure = error;
                }
                Join(index, scanner.Cells, failure);
            }
        }, cancellation);

        if (table.Count == 0 && table.Skipped[LineKind.Unchosen] > 0)
            throw RowFilter.NoneKept(filters, layout.Label);
        NoteOddLines();
        return table;
    }

    private void NoteOddLines()
    {
        if (table.Skipped[LineKind.RepeatedHeading] is > 0 and long repeated)
            notes.Add(NoteCode.LinesSkipped,
                $"The heading is repeated further down, as in joined files: {Text.Count(repeated, "line")} skipped.");
        if (table.Skipped.First(LineKind.Comment) is { } comment)
            notes.Add(NoteCode.LinesSkipped, $"Skipped {Text.Count(table.Skipped[LineKind.Comment], "comment line")} "
                + Text.Invariant($"among the rows. The first is line {comment.Line}: {Messages.Quote(comment.Text)}."));
        if (table.MarkedRows > 0)
            notes.Add(NoteCode.MarkedRows,
                $"{Text.Count(table.MarkedRows, "line")} starting with #, % or // had the fields of a row, and counted "
                    + "as data. To make a comment of such a line, put a space after the mark.");
        if (table.Summaries > 0 && table.Summaries < table.Count)
            notes.Add(NoteCode.SummaryRow, $"{Text.Count(table.Summaries, "row")} labelled as a mean or a total "
                + "counted as data. Remove any that summarise.");
    }

    private void ScanBlock(BlockScanner scanner, TextBlock block)
    {
        if (block.FirstLine + block.Length > int.MaxValue)
            throw TooLong();
        ReadOnlySpan<byte> text = block.Bytes.AsSpan(0, block.Length);
        ReadOnlySpan<byte> rows = block.IsLast ? Footer.Remove(text, block, layout, notes) : text;
        scanner.Scan(rows, block.Separator, (int)block.FirstLine);
        if (!block.IsLast)
            return;
        long footerLine = block.FirstLine + Lines.CountEnds(rows);
        scanner.Cells.Skipped.AddAll(LineKind.Footer, footerLine, text[rows.Length..], block.Separator, layout);
        lastLine = block.FirstLine + Lines.CountEnds(text) - (text is [] or [.., (byte)'\n' or (byte)'\r'] ? 1 : 0);
    }

    // A failure waits for its turn too, so that the one reported is the first in the file, whatever the threads.
    private void Join(int index, FieldTable fields, Exception? failure)
    {
        lock (turn)
        {
            while (joined != index && !failed)
                Monitor.Wait(turn);
            if (failed)
                return;
            try
            {
                if (failure is not null)
                    ExceptionDispatchInfo.Throw(failure);
                Append(fields);
                joined++;
            }
            finally
            {
                failed = joined == index;
                Monitor.PulseAll(turn);
            }
        }
    }

    private void Append(FieldTable fields)
    {
        if (stopsAtProblem && fields.Problems is [var problem, ..])
            throw Messages.At(layout.Label, fields.LineOf(problem.Row), $"{problem.Cause} {Messages.SkipHint}");
        if (table.Count + fields.Count > ReadLimits.Rows)
            throw TooLong();
        table.TakeFrom(fields);
    }

    private InputException TooLong() =>
        new($"{layout.Label}: the file has more than the limit of {Text.Count(ReadLimits.Rows, "row")}.");
}
