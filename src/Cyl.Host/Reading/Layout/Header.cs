using Cyl.Host.Reading.Fields;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>
/// The row that names the columns: its index in the grid, and a name for each field of a row of data.
/// </summary>
internal sealed record Header(int Row, string[] Names, bool Fits)
{
    private const int MaxLinesAboveData = 200, MaxQualified = 2000;

    /// <summary>
    /// The most likely of the lines above the data, and of equals the nearest; null if none can be a header.
    /// </summary>
    public static Header? Find(Grid grid, IReadOnlyList<string> asked)
    {
        Header? best = null;
        int bestScore = -1;
        for (int i = grid.Anchor - 1; i >= Math.Max(0, grid.Anchor - MaxLinesAboveData); i--)
        {
            if (NamesIn(grid, grid.Rows[i]) is not { } names)
                continue;
            int filled = Array.FindLastIndex(names, name => name.Length > 0) + 1;
            bool fits = names.Length == grid.Width
                || (filled <= grid.Width && grid.Typical.All(data => data.Filled <= names.Length));
            var header = new Header(i, names, fits);
            if (header.Score(grid, asked) is var score && score > bestScore)
                (best, bestScore) = (header, score);
        }
        return best?.FirstCopy(grid) ?? NumberedHeader(grid);
    }

    /// <summary>
    /// A line above the data as one text for each column; null if its words cannot be matched to the columns.
    /// </summary>
    public static string[]? NamesIn(Grid grid, GridRow row)
    {
        string[] names = Array.ConvertAll(row.Cells, field => Tidy(field.Text));
        if (grid.Separator != ' ')
            return names.Length == grid.Width - 1 && HasRowNames(grid) ? ["", .. names] : names;

        string[] Apart(params string[] separators) => Array.ConvertAll(
            row.Line.Text.Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            Tidy);
        string[][] readings = [Apart("\t"), WithUnitsJoined(names), Apart("\t", "  "), names];
        if (Array.Find(readings, reading => reading.Length == grid.Width) is { } exact)
            return exact;
        if (Array.Find(readings, reading => reading.Length == grid.Width - 1) is { } shorter)
        {
            // One name may stand over a date and its time.
            int time = Array.FindIndex(grid.Typical[0].Cells, field => field.Kind == FieldKind.Clock);
            if (time > 0 && grid.Typical[0][time - 1] is { Kind: FieldKind.Text, Text: [>= '0' and <= '9', ..] })
                return [.. shorter[..time], "", .. shorter[time..]];
            if (HasRowNames(grid))
                return ["", .. shorter];
        }
        bool hasBlankColumns = names.Length > grid.Width && Alignment.Of([row.Line], names.Length) is { } alignment
            && !row.Line.IsComment && grid.Typical.All(data => alignment.Place(data.Line) is not null);
        return hasBlankColumns ? names : null;
    }

    /// <summary>Negative if the line cannot be the header. The names that the user asked for count most.</summary>
    public int Score(Grid grid, IReadOnlyList<string> asked)
    {
        var row = new GridRow(grid.Rows[Row].Line, Array.ConvertAll(Names, name => new SampleField(name)));
        string[] loose = Array.ConvertAll(Names, Text.Loose);
        int matches =
            asked.Count(wanted => !new SampleField(wanted).IsNumber && loose.Contains(Text.Loose(wanted)));
        int words = grid.CountInData(row, field => field.IsWord);
        int numbers = grid.CountInData(row, field => field.IsNumber);
        bool angle = Names.Any(ColumnNames.IsAngle);
        bool value = Names.Any(ColumnNames.IsValue);
        bool known = angle || value || matches > 0;
        // One field is a title, unless it stands beside a nameless index.
        bool isTitle = Names.Count(name => name.Length > 0) < 2 && !(known && Names is ["", _]);
        if (words == 0 || isTitle || numbers > (known ? words : (words - 1) / 2))
            return -1;
        // A header of the wrong width is still taken where it plainly is one, so that the rows are refused and not
        // misread.
        bool plainly = !row.Line.IsComment
            && ((angle && value) || (Row >= grid.Anchor - 2 && 2 * Names.Length >= grid.Width));
        if (!Fits && matches == 0 && !plainly)
            return -1;
        return 10 * matches + (angle && value ? 4 : 0) + (Fits ? 3 : 0) + (UnitNames.IsUnitsRow(Names) ? 0 : 4)
            + (row.Line.IsComment && !known ? 0 : 1);
    }

    /// <summary>
    /// The names, with the words of the lines above them before those that repeat. Under a row of body parts, x and y
    /// become nose_x and nose_y.
    /// </summary>
    public string[] DistinctNames(Grid grid)
    {
        string[] names = Names;
        bool Repeats(string name) => name.Length > 0 && Array.IndexOf(names, name) != Array.LastIndexOf(names, name);
        for (int above = Row - 1; above >= 0 && names.Length <= MaxQualified && Array.Exists(names, Repeats); above--)
        {
            if (NamesIn(grid, grid.Rows[above]) is not { } groups || groups.Length != names.Length)
                break;

            // A heading that spans several columns stands over the first of them.
            for (int i = 1; i < groups.Length; i++)
                groups[i] = groups[i].Length > 0 ? groups[i] : groups[i - 1];
            string[] qualified =
                [.. names.Zip(groups, (name, group) => Repeats(name) && group != "" ? $"{group}_{name}" : name)];
            if (qualified.Distinct().Count() > names.Distinct().Count())
                names = qualified;
        }
        return names;
    }

    // The first of several joined files may have too few rows to pass for the start of the table.
    private Header FirstCopy(Grid grid)
    {
        SampleLine line = grid.Rows[Row].Line;
        int first =
            Array.FindIndex(grid.Rows, row => row.Line.Text == line.Text && row.Line.IsComment == line.IsComment);
        return this with { Row = first };
    }

    private static string Tidy(string name)
    {
        string tidy = string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return tidy is ['\'', .., '\''] or ['"', .., '"'] ? tidy[1..^1].Trim() : tidy;
    }

    private static string[] WithUnitsJoined(string[] words)
    {
        List<string> names = [];
        foreach (string word in words)
        {
            bool open = names.Count > 0
                && names[^1].AsSpan().LastIndexOfAny('(', '[') > names[^1].AsSpan().LastIndexOfAny(')', ']');
            if (open || (word is ['(' or '[', ..] && names is [.., [not ('(' or '['), ..]]))
                names[^1] += " " + word;
            else
                names.Add(word);
        }
        return [.. names];
    }

    // R leaves its row names out of the header. Rows such as 67,1,07, with a comma inside a number, must not pass for
    // that.
    private static bool HasRowNames(Grid grid)
    {
        GridRow[] rows = grid.Typical;
        if (rows.All(row => row.Line.Text.StartsWith('"') || row[0].IsWord))
            return rows.Select(row => row[0].Text).Distinct().Count() == rows.Length;
        for (int i = 0; i < rows.Length; i++)
        {
            double step = i == 0 ? 1 : rows[i][0].Number - rows[i - 1][0].Number;
            if (rows[i][0].Kind != FieldKind.Whole || step < 1 || (step > 1 && grid.Separator == ','))
                return false;
        }
        return rows.Length > 2;
    }

    // Pandas numbers columns that have no names.
    private static Header? NumberedHeader(Grid grid)
    {
        string[] names = Array.ConvertAll(grid.Rows[grid.Anchor].Cells, field => field.Text),
            numbers = names is ["", ..] ? names[1..] : names;
        for (int i = 0; i < numbers.Length; i++)
        {
            if (numbers[i] != Messages.Number(i))
                return null;
        }
        bool standsOut = numbers.Length < names.Length
            || grid.Typical.Skip(1).All(row => row[names.Length - 1].Kind != FieldKind.Whole);
        return numbers.Length > 1 && grid.Typical.Length > 3 && standsOut
            ? new Header(grid.Anchor, Array.ConvertAll(names, _ => ""), true)
            : null;
    }
}
