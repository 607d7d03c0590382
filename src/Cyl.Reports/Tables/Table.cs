namespace Cyl.Reports.Tables;

/// <summary>How a column's cells line up. <c>Point</c> puts the decimal points under one another.</summary>
internal enum Align { Left, Right, Point }

/// <summary>
/// Text is escaped. A figure is a number that Cyl wrote, which typesetting formats give true signs. A symbol holds
/// names of parameters.
/// </summary>
internal enum CellKind { Text, Figure, Symbol }

/// <summary>One cell. A string converts to a text cell. <c>Mark</c> points to a footnote.</summary>
internal sealed record Cell(string Text, CellKind Kind = CellKind.Text, string Mark = "")
{
    public static Cell Empty { get; } = new("");

    public static implicit operator Cell(string? text) => new(text ?? "");

    public static Cell Figure(string text) => new(text, CellKind.Figure);

    /// <summary>A number with so many decimals; empty for null.</summary>
    public static Cell Fixed(double? number, int decimals) => Figure(Numbers.Fixed(number, decimals));

    /// <summary>A number with so many significant digits; empty for null.</summary>
    public static Cell Significant(double? number, int digits = 4) => Figure(Numbers.Significant(number, digits));

    /// <summary>A number that reads back exactly, for CSV; empty for null.</summary>
    public static Cell Exact(double? number) => Figure(Numbers.Exact(number));

    /// <summary>The characters from the decimal point, or from where it would be, to the end.</summary>
    public int Tail =>
        Text.AsSpan().IndexOfAny('.', 'e') is >= 0 and var point && Kind == CellKind.Figure ? Text.Length - point : 0;
}

/// <summary>A column's heading and alignment.</summary>
internal sealed record Column(string Heading, Align Align = Align.Right)
{
    public static Column Left(string heading) => new(heading, Align.Left);
}

/// <summary>A table that every format can show. Short rows are filled with empty cells.</summary>
internal sealed class Table(string title, params Column[] columns) : Block
{
    /// <summary>The heading above it; may be empty.</summary>
    public string Title => title;

    public IReadOnlyList<Column> Columns => columns;

    public List<Cell[]> Rows { get; } = [];

    /// <summary>Sentences under the table.</summary>
    public List<string> Footnotes { get; } = [];

    /// <summary>The leading columns that name a row. They are repeated when a wide table is split.</summary>
    public int KeyColumns { get; init; } = 1;

    /// <summary>Whether a row with an empty first cell continues the group above it.</summary>
    public bool IsGrouped { get; init; }

    /// <summary>
    /// The leading columns that a phone shows as a heading above the row, so that the numbers fit beside each other.
    /// </summary>
    public int FoldedColumns { get; init; }

    public void Add(params Cell[] cells)
    {
        var row = new Cell[columns.Length];
        Array.Fill(row, Cell.Empty);
        cells.CopyTo(row, 0);
        Rows.Add(row);
    }

    /// <summary>The same table without the columns that hold nothing.</summary>
    public Table WithoutEmptyColumns()
    {
        List<int> kept = [];
        for (int column = 0; column < columns.Length; column++)
        {
            if (Rows.Exists(row => row[column].Text != ""))
                kept.Add(column);
        }
        return Select(kept);
    }

    /// <summary>The same with only those footnotes that explain a mark in its rows.</summary>
    public Table WithMarksOnly()
    {
        Table table = WithRows(_ => true);
        table.Footnotes.RemoveAll(footnote => !Rows.Exists(row => row.Any(cell => cell.Mark == footnote[..1])));
        return table;
    }

    /// <summary>The same rows in tables that each fit a width, given each column's.</summary>
    public List<Table> Split(int[] widths, int gap, int limit)
    {
        List<Table> parts = [];
        for (int next = KeyColumns; next < columns.Length || parts.Count == 0;)
        {
            List<int> chosen = [];
            int used = -gap;
            for (int key = 0; key < Math.Min(KeyColumns, columns.Length); used += gap + widths[key++])
                chosen.Add(key);
            for (; next < columns.Length && (chosen.Count == KeyColumns || used + gap + widths[next] <= limit);
                used += gap + widths[next++])
                chosen.Add(next);
            parts.Add(parts.Count == 0
                ? Select(chosen)
                : Select(chosen).WithRows(row => Array.Exists(row[KeyColumns..], cell => cell.Text != "")));
        }
        return parts.FindAll(part => part == parts[0] || part.Rows.Count > 0);
    }

    /// <summary>The same table with only some rows. A group keeps its name when it loses its first row.</summary>
    public Table WithRows(Predicate<Cell[]> isKept)
    {
        Table table = Select([.. Enumerable.Range(0, columns.Length)]);
        table.Rows.Clear();
        Cell? name = null;
        foreach (Cell[] row in Rows)
        {
            name = IsGrouped && row[0].Text == "" ? name : row[0];
            if (!isKept(row))
                continue;
            table.Rows.Add([name ?? row[0], .. row[1..]]);
            name = null;
        }
        return table;
    }

    /// <summary>The longest <see cref="Cell.Tail"/> of a column that lines up on the point; 0 for any other.</summary>
    public int Tail(int column)
    {
        int longest = 0;
        foreach (Cell[] row in Rows)
            longest = Math.Max(longest, row[column].Tail);
        return columns[column].Align == Align.Point ? longest : 0;
    }

    /// <summary>Whether a row begins a group other than the first.</summary>
    public bool StartsGroup(int row) => IsGrouped && row > 0 && Rows[row][0].Text != "";

    private Table Select(List<int> chosen)
    {
        T[] Pick<T>(T[] all) where T : class
        {
            var picked = new T[chosen.Count];
            for (int i = 0; i < picked.Length; i++)
                picked[i] = all[chosen[i]];
            return picked;
        }

        var table = new Table(title, Pick(columns))
        {
            KeyColumns = KeyColumns,
            IsGrouped = IsGrouped,
            FoldedColumns = FoldedColumns,
        };
        table.Rows.AddRange(Rows.ConvertAll(Pick));
        table.Footnotes.AddRange(Footnotes);
        return table;
    }
}
