namespace Cyl.Host.Reading.Fields;

/// <summary>The line of each row, kept as runs of rows on consecutive lines.</summary>
internal sealed class LineRuns
{
    private readonly List<int> firstRows = [], firstLines = [];

    /// <summary>Says that the rows from this one on lie on consecutive lines.</summary>
    public void Start(int row, int line)
    {
        firstRows.Add(row);
        firstLines.Add(line);
    }

    public int LineOf(int row)
    {
        int found = firstRows.BinarySearch(row), run = found >= 0 ? found : ~found - 1;
        return firstLines[run] + row - firstRows[run];
    }

    /// <summary>Moves the runs of a block, whose first row has this number here, to the end of these.</summary>
    public void TakeFrom(LineRuns block, int firstRow)
    {
        for (int run = 0; run < block.firstRows.Count; run++)
            Start(firstRow + block.firstRows[run], block.firstLines[run]);
        block.firstRows.Clear();
        block.firstLines.Clear();
    }
}
