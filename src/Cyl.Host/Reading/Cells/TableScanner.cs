using System.Runtime.ExceptionServices;

namespace Cyl.Host;

/// <summary>Scans the blocks of a table on several threads, and joins their rows in the file's order.</summary>
internal sealed class TableScanner(TableLayout layout, ColumnChoice choice, ReadOptions options, List<Note> notes)
{
    // Beyond this, the threads only queue for the file.
    private const int MostThreads = 4;

    private readonly CellTable table = new(choice.Used.Length, choice.Group is not null);
    private readonly bool stopsAtProblem = !options.SkipBadRows && choice.Group is null;
    private readonly object turn = new();
    private int joined;
    private volatile bool failed;

    /// <summary>Reads every row. <paramref name="expectedRows"/> is a guess, which only saves copying.</summary>
    public CellTable Scan(TextHead head, long expectedRows, CancellationToken cancellation)
    {
        table.Reserve((int)Math.Min(expectedRows, ReadLimits.Rows / 4));
        using var blocks = new TextBlocks(head.From(layout.FirstOffset), layout, head.IsWholeText ? head.Length : TextBlocks.BlockBytes);
        int threads = head.IsWholeText ? 1 : Math.Clamp(options.Threads ?? Environment.ProcessorCount, 1, MostThreads), handedOut = 0;
        Workers.For(threads, threads, _ =>
        {
            var scanner = new BlockScanner(layout, choice, stopsAtProblem);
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

        if (table.RepeatedHeadings > 0)
            notes.Add(NoteCode.LinesSkipped,
                $"The heading is repeated further down, as in joined files: {Text.Count(table.RepeatedHeadings, "line")} skipped.");
        if (table.Comments > 0)
            notes.Add(NoteCode.LinesSkipped, $"Skipped {Text.Count(table.Comments, "comment line")} among the rows.");
        if (table.Summaries > 0 && table.Summaries < table.Count)
            notes.Add(NoteCode.SummaryRow,
                $"{Text.Count(table.Summaries, "row")} labelled as a mean or a total counted as data. Remove any that summarise.");
        return table;
    }

    private void ScanBlock(BlockScanner scanner, TextBlock block)
    {
        if (block.FirstLine + block.Length > int.MaxValue)
            throw TooLong();
        ReadOnlySpan<byte> text = block.Bytes.AsSpan(0, block.Length);
        scanner.Scan(block.IsLast ? Footer.Remove(text, block, layout, notes) : text, block.Separator, (int)block.FirstLine);
    }

    // A failure waits for its turn too, so that the one reported is the first in the file, whatever the threads.
    private void Join(int index, CellTable cells, Exception? failure)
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
                Append(cells);
                joined++;
            }
            finally
            {
                failed = joined == index;
                Monitor.PulseAll(turn);
            }
        }
    }

    private void Append(CellTable cells)
    {
        if (stopsAtProblem && cells.Problems is [var problem, ..])
            throw Messages.At(layout.Label, cells.LineOf(problem.Row), $"{problem.Cause} {Messages.SkipHint}");
        if (table.Count + cells.Count > ReadLimits.Rows)
            throw TooLong();
        table.TakeFrom(cells);
    }

    private InputException TooLong() => new($"{layout.Label}: the file has more than the limit of {Text.Count(ReadLimits.Rows, "row")}.");
}
