namespace Cyl.Host;

/// <summary>The row that names the columns: its index in the grid, and a name for each cell of a row of data.</summary>
internal sealed record Header(int Row, string[] Names, bool Fits)
{
    private const int MostLinesAboveData = 200;

    /// <summary>The likeliest of the lines above the data; null if none can be a header.</summary>
    public static Header? Find(Grid grid, IReadOnlyList<string> asked)
    {
        Header? best = null;
        int bestScore = int.MinValue;
        for (int i = grid.Anchor - 1; i >= Math.Max(0, grid.Anchor - MostLinesAboveData); i--)
        {
            GridRow row = grid.Rows[i];
            if (NamesIn(grid, row) is not { } names)
                continue;
            var named = new GridRow(row.Line, Array.ConvertAll(names, name => new SampleCell(name)));
            bool angle = names.Any(ColumnNames.IsAngle), value = names.Any(ColumnNames.IsValue);
            int matches = asked.Count(wanted => !wanted.All(char.IsAsciiDigit) && names.Any(name => ColumnNames.Loose(name) == ColumnNames.Loose(wanted)));
            bool fits = names.Length == grid.Width || (named.Filled <= grid.Width && grid.Typical.All(data => data.Filled <= names.Length));
            if (!CouldName(grid, named, angle || value || matches > 0) || (row.Line.IsComment && !fits && matches == 0))
                continue;
            int score = 10 * matches + (angle && value ? 4 : 0) + (fits ? 3 : 0) + (UnitNames.IsUnitsRow(names) ? 0 : 4)
                - (row.Line.IsComment && !angle && !value ? 1 : 0);
            if (score > bestScore)
                (best, bestScore) = (new Header(i, names, fits), score);
        }
        return best ?? NumberedHeader(grid);
    }

    /// <summary>A line above the data as one text for each column; null if spaces separate the cells and its words cannot be matched to them.</summary>
    public static string[]? NamesIn(Grid grid, GridRow row)
    {
        string[] names = Array.ConvertAll(row.Cells, cell => Tidy(cell.Text));
        if (grid.Separator != ' ')
            return names.Length == grid.Width - 1 && HasRowNames(grid) ? ["", .. names] : names;

        string[] Apart(params string[] separators) =>
            Array.ConvertAll(row.Line.Text.Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries), Tidy);
        string[][] readings = [Apart("\t"), WithUnitsJoined(names), Apart("\t", "  "), names];
        if (Array.Find(readings, reading => reading.Length == grid.Width) is { } exact)
            return exact;
        if (Array.Find(readings, reading => reading.Length == grid.Width - 1) is { } shorter)
        {
            // One name may stand over a date and its time.
            int time = Array.FindIndex(grid.Typical[0].Cells, cell => cell.Kind == CellKind.Clock);
            if (time > 0 && grid.Typical[0][time - 1] is { Kind: CellKind.Text, Text: [>= '0' and <= '9', ..] })
                return [.. shorter[..time], "", .. shorter[time..]];
            if (HasRowNames(grid))
                return ["", .. shorter];
        }
        bool hasBlankColumns = names.Length > grid.Width && Alignment.Of([row.Line], names.Length) is { } alignment
            && !row.Line.IsComment && grid.Typical.All(data => alignment.Place(data.Line) is not null);
        return hasBlankColumns ? names : null;
    }

    /// <summary>Whether the row has words, not numbers, over the columns of data.</summary>
    public static bool CouldName(Grid grid, GridRow row, bool hasKnownName)
    {
        int words = grid.CountInData(row, cell => cell.IsWord), numbers = grid.CountInData(row, cell => cell.IsNumber);
        int filled = row.Cells.Count(cell => !cell.IsBlank);
        return words > 0 && filled >= 2 && (hasKnownName ? numbers <= words : words > 2 * numbers);
    }

    private static string Tidy(string name) =>
        string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)) is var tidy && tidy is ['\'', .., '\''] or ['"', .., '"']
            ? tidy[1..^1].Trim()
            : tidy;

    private static string[] WithUnitsJoined(string[] words)
    {
        List<string> names = [];
        foreach (string word in words)
        {
            bool open = names.Count > 0 && names[^1].AsSpan().LastIndexOfAny('(', '[') > names[^1].AsSpan().LastIndexOfAny(')', ']');
            if (open || (word is ['(' or '[', ..] && names is [.., [not ('(' or '['), ..]]))
                names[^1] += " " + word;
            else
                names.Add(word);
        }
        return [.. names];
    }

    // R leaves its row names out of the header. Rows such as 67,1,07, with a comma inside a number, must not pass for that.
    private static bool HasRowNames(Grid grid)
    {
        GridRow[] rows = grid.Typical;
        if (rows.All(row => row.Line.Text.StartsWith('"') || row[0].IsWord))
            return rows.Select(row => row[0].Text).Distinct().Count() == rows.Length;
        for (int i = 0; i < rows.Length; i++)
        {
            double step = i == 0 ? 1 : rows[i][0].Number - rows[i - 1][0].Number;
            if (rows[i][0].Kind != CellKind.Whole || step < 1 || (step > 1 && grid.Separator == ','))
                return false;
        }
        return rows.Length > 2;
    }

    // Pandas numbers columns that have no names.
    private static Header? NumberedHeader(Grid grid)
    {
        string[] names = Array.ConvertAll(grid.Rows[grid.Anchor].Cells, cell => cell.Text), numbers = names is ["", ..] ? names[1..] : names;
        for (int i = 0; i < numbers.Length; i++)
        {
            if (numbers[i] != Messages.Number(i))
                return null;
        }
        bool standsOut = numbers.Length < names.Length || grid.Typical.Skip(1).All(row => row[names.Length - 1].Kind != CellKind.Whole);
        return numbers.Length > 1 && grid.Typical.Length > 3 && standsOut ? new Header(grid.Anchor, Array.ConvertAll(names, _ => ""), true) : null;
    }
}
