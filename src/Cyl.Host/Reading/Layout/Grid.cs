using Cyl.Host.Reading.Fields;

namespace Cyl.Host.Reading.Layout;

/// <summary>A line and its fields under one separator.</summary>
internal sealed class GridRow(SampleLine line, SampleField[] fields)
{
    public SampleLine Line => line;

    public SampleField[] Cells { get; } = AreNames(fields) ? Array.ConvertAll(fields, field => field.AsText()) : fields;

    public SampleField this[int column] => column < Cells.Length ? Cells[column] : SampleField.Blank;

    /// <summary>The number of fields up to the last that holds anything.</summary>
    public int Filled { get; } = Array.FindLastIndex(fields, field => !field.IsBlank) + 1;

    // A row of data has a number. Without one, "east,north" names two columns, although each is a point of the compass
    // too.
    private static bool AreNames(SampleField[] fields) => fields.Count(field => field.Kind == FieldKind.Compass) >= 2
        && Array.TrueForAll(fields, field => field.Kind == FieldKind.Compass || field.IsWord);
}

/// <summary>
/// The first lines of a text, split by one candidate separator, with a measure of how much they look like a table.
/// </summary>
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

    /// <summary>The usual number of fields in a row of data.</summary>
    public int Width { get; }

    /// <summary>
    /// The index of the first row that surely is data. Flawed rows may lie between it and the header.
    /// </summary>
    public int Anchor { get; }

    /// <summary>The rows of data that have the usual width.</summary>
    public GridRow[] Typical { get; }

    /// <summary>About the number of rows of data.</summary>
    public double Score { get; }

    /// <summary>Counts a row's fields that meet a condition, in the columns that hold data.</summary>
    public int CountInData(GridRow row, Func<SampleField, bool> condition)
    {
        int count = 0;
        for (int column = 0; column < Width; column++)
            count += numeric[column] && condition(row[column]) ? 1 : 0;
        return count;
    }

    public bool IsData(GridRow row)
    {
        int data = CountInData(row, field => field.Kind != FieldKind.Text && !field.IsBlank);
        return !row.Line.IsComment && data > 3 * CountInData(row, field => field.Kind == FieldKind.Text);
    }

    // "67 ,107" is two padded fields, although ,107 could be a number.
    private static bool HasOtherSeparator(SampleField field) =>
        field.IsNumber ? field.Text[0] == ',' : field.Text.AsSpan().ContainsAny(',', ';', '|');

    private double Vote(GridRow row)
    {
        if (row.Line.IsComment || row.Cells.Length < 2)
            return 0;
        int data = 0, gaps = 0, words = 0;
        foreach (SampleField field in row.Cells)
        {
            data += field.IsDatum ? 1 : 0;
            gaps += field.IsDatum || field.Kind == FieldKind.Text || (field.IsBlank && row.Filled < 2) ? 0 : 1;
            words += field.Kind == FieldKind.Text ? 1 : 0;
            if (Separator == ' ' && HasOtherSeparator(field)
                && !row.Line.Text.Contains($"\"{field.Text}\"", StringComparison.Ordinal))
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
