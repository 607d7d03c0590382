namespace Cyl.Host;

/// <summary>A line and its cells under one separator.</summary>
internal sealed class GridRow(SampleLine line, SampleCell[] cells)
{
    public SampleLine Line => line;

    public SampleCell[] Cells { get; } = AreNames(cells) ? Array.ConvertAll(cells, cell => cell.AsText()) : cells;

    public SampleCell this[int column] => column < Cells.Length ? Cells[column] : SampleCell.Blank;

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Filled { get; } = Array.FindLastIndex(cells, cell => !cell.IsBlank) + 1;

    // A row of data has a number. Without one, "east,north" names two columns, although each is a point of the compass too.
    private static bool AreNames(SampleCell[] cells) => cells.Count(cell => cell.Kind == CellKind.Compass) >= 2
        && Array.TrueForAll(cells, cell => cell.Kind == CellKind.Compass || cell.IsWord);
}

/// <summary>The first lines of a text, split by one candidate separator, with a measure of how much they look like a table.</summary>
internal sealed class Grid
{
    private const int RunLength = 3;

    private readonly bool[] numeric;

    public Grid(IReadOnlyList<SampleLine> lines, char separator)
    {
        Separator = separator;
        Rows = [.. lines.Select(line => new GridRow(line, line.Split(separator)))];
        var votes = new double[Rows.Max(row => row.Cells.Length) + 1];
        foreach (GridRow row in Rows)
        {
            votes[row.Cells.Length] += Vote(row);
            Width = votes[row.Cells.Length] > votes[Width] ? row.Cells.Length : Width;
        }
        GridRow[] typical = Array.FindAll(Rows, row => row.Cells.Length == Width && Vote(row) > 0);
        numeric = new bool[Width];
        for (int column = 0; column < Width; column++)
            numeric[column] = TableColumn.HoldsData(typical.Select(row => row[column]));
        Anchor = FindAnchor();
        Typical = [.. Rows.Skip(Anchor).Where(row => row.Cells.Length == Width && IsData(row))];
        // Rows of other widths count for half: they are ragged, or the separator is wrong.
        foreach (double vote in votes)
            Score += Typical.Length == 0 ? 0 : vote / 2;
        Score += Typical.Length == 0 ? 0 : votes[Width] / 2;
    }

    public char Separator { get; }

    public GridRow[] Rows { get; }

    /// <summary>The usual number of cells in a row of data.</summary>
    public int Width { get; }

    /// <summary>The index of the first row that surely is data. Flawed rows may lie between it and the header.</summary>
    public int Anchor { get; }

    /// <summary>The rows of data that have the usual width.</summary>
    public GridRow[] Typical { get; }

    /// <summary>About the number of rows of data.</summary>
    public double Score { get; }

    /// <summary>Counts a row's cells that meet a condition, in the columns that hold data.</summary>
    public int CountInData(GridRow row, Func<SampleCell, bool> condition)
    {
        int count = 0;
        for (int column = 0; column < Width; column++)
            count += numeric[column] && condition(row[column]) ? 1 : 0;
        return count;
    }

    public bool IsData(GridRow row)
    {
        int data = CountInData(row, cell => cell.Kind != CellKind.Text && !cell.IsBlank);
        return !row.Line.IsComment && data > 3 * CountInData(row, cell => cell.Kind == CellKind.Text);
    }

    // "67 ,107" is two padded cells, although ,107 could be a number.
    private static bool HasOtherSeparator(SampleCell cell) =>
        cell.IsNumber ? cell.Text[0] == ',' : cell.Text.AsSpan().ContainsAny(',', ';', '|');

    private double Vote(GridRow row)
    {
        if (row.Line.IsComment || row.Cells.Length < 2)
            return 0;
        int data = 0, gaps = 0, words = 0;
        foreach (SampleCell cell in row.Cells)
        {
            data += cell.IsDatum ? 1 : 0;
            gaps += cell.IsDatum || cell.Kind == CellKind.Text || (cell.IsBlank && row.Filled < 2) ? 0 : 1;
            words += cell.Kind == CellKind.Text ? 1 : 0;
            if (Separator == ' ' && HasOtherSeparator(cell) && !row.Line.Text.Contains($"\"{cell.Text}\"", StringComparison.Ordinal))
                return 0;
        }
        bool prose = Separator == ' ' && words > 2 * (data + gaps);
        return prose ? 0.01 * data : data + gaps >= 2 && (data > 0 || words < gaps) ? 1 : 0.2 * data;
    }

    // A lone line of numbers above the header, such as a station's position, is not the start of the table.
    private int FindAnchor()
    {
        int best = Rows.Length, longest = 0;
        for (int i = 0, start = 0, run = 0; i < Rows.Length && longest < RunLength; i++)
        {
            if (Rows[i].Line.IsComment)
                continue;
            run = Rows[i].Cells.Length == Width && IsData(Rows[i]) ? run + 1 : 0;
            start = run == 1 ? i : start;
            if (run > longest)
                (best, longest) = (start, run);
        }
        return best;
    }
}
