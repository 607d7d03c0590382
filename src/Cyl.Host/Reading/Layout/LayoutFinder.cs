using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>Works out a table's separator, header and first row from the start of its text.</summary>
internal sealed class LayoutFinder(TextHead head, string label, IReadOnlyList<string> asked, bool isSheet)
{
    private const int FirstSample = 200, WiderSample = 5000, MaxSampleCells = 400_000, MaxWiderFields = 60_000;

    private readonly List<Note> notes = [];

    public TextLayout Find()
    {
        // Where every row starts with a mark, as #12 does, only a header shows that they are no comments.
        Reading first = Read(CommentRule.AnyMark)
            ?? (Read(CommentRule.SpacedMark) is { Header: not null } marked ? marked : throw NoTable());
        CommentRule comments = CommentRule.For(first.Grid, first.Header);
        bool hasMarks = Array.Exists(first.Grid.Rows, row => row.Line.IsComment || CommentRule.IsMarked(row.Line.Text));
        bool hasMarkedRows = hasMarks
            && head.Sample(FirstSample, comments, !isSheet).Exists(line => CommentRule.IsMarked(line.Text));
        Reading best = hasMarkedRows ? Read(comments) ?? first : first;
        return Describe(LaterTable(best) ?? best, comments);
    }

    private Reading? Read(CommentRule comments)
    {
        List<SampleLine> lines = head.Sample(FirstSample, comments, !isSheet);
        if (lines.Count == 0)
            throw new InputException($"{label}: the {(isSheet ? "sheet" : "file")} is empty.");
        Reading? best = Choose(lines);
        bool needsMore = lines.Count >= FirstSample && !(best?.Grid.Score > FirstSample / 2);
        return needsMore ? Choose(head.Sample(WiderSample, comments, !isSheet)) : best;
    }

    private Reading? Choose(List<SampleLine> lines)
    {
        // Excel declares its separator in a first line such as sep=;
        string top = lines[0].Text.Trim('"').ToUpperInvariant();
        char? declared = top is ['S', 'E', 'P', '=', ('\t' or (>= ' ' and <= '~' and not '"')) and var mark, ..]
            ? mark
            : null;
        if (declared is not null && lines.Count > 1)
            lines = lines[1..];
        // A tie goes to the earlier: commas come last, since they also occur inside numbers.
        string separators = isSheet ? $"{(char)RecordStream.Separator}" : declared is null ? "\t;| ," : $"{declared}";
        Reading? best = null;
        foreach (char separator in separators)
        {
            if (!lines.Exists(line => line.Text.Contains(separator) || (separator == ' ' && line.Text.Contains('\t'))))
                continue;
            if (lines.Find(line => separator != ' ' && line.Text.AsSpan().Count(separator) >= ReadLimits.Columns)
                is { } wide)
                throw TooWide(wide);
            var grid = new Grid(lines, separator);
            if (grid.Width > ReadLimits.Columns)
                throw TooWide(grid.Rows[Math.Min(grid.Anchor, lines.Count - 1)].Line);
            // Where tabs give the same columns, spaces can only add the words of titles to the score.
            bool repeatsTabs = separator == ' ' && best is { Grid.Separator: '\t', Header.Fits: true }
                && best.Grid.Width == grid.Width && best.Grid.Typical.Length >= grid.Typical.Length;
            if (grid.Score == 0 || repeatsTabs)
                continue;
            var reading = new Reading(grid, KnownLayouts.EnergyPlusHeader(grid) ?? Header.Find(grid, asked));
            if (reading.Score > 1.1 * (best?.Score ?? 0))
                best = reading;
        }
        return best;
    }

    // A table of stations or settings may stand above the real one, and have the same width. The real one has a better
    // header, and more data.
    private Reading? LaterTable(Reading early)
    {
        Grid grid = early.Grid;
        bool IsAllWords(GridRow row) => row.Cells.Length == grid.Width && row.Cells.All(field => field.IsWord);
        int start = Array.FindIndex(grid.Rows, grid.Anchor, IsAllWords);
        if (start < 0 || (early.Header is null && !grid.Rows[grid.Anchor][0].IsWord))
            return null;
        var later = new Grid([.. grid.Rows.Skip(start).Select(row => row.Line)], grid.Separator);
        static int Data(IEnumerable<GridRow> rows) => rows.Sum(row => row.Cells.Count(field => field.IsDatum));
        if (Data(later.Typical) < Data(grid.Rows[grid.Anchor..start]) || Header.Find(later, asked) is not { } header)
            return null;
        bool namesMore = header.Names.Length > 2 * (early.Header?.Names.Count(name => name.Length > 0) ?? 0);
        if (!namesMore && header.Score(later, asked) <= (early.Header?.Score(grid, asked) ?? 0) + 1)
            return null;
        notes.Add(NoteCode.LinesSkipped, "Another table above the header on line "
            + Text.Invariant($"{later.Rows[header.Row].Line.Number} was skipped."));
        return new Reading(later, header);
    }

    private TextLayout Describe(Reading reading, CommentRule comments)
    {
        (Grid grid, Header? header) = reading;
        int first = header is null ? FirstRow.WithoutHeader(grid, notes) : FirstRow.Below(grid, header, notes);
        string[] names = header?.DistinctNames(grid) ?? [], units = header is null ? [] : UnitsRow(grid, header, first);
        int width = header is null ? grid.Width : names.Length;
        int named = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        bool HasData(GridRow row) =>
            !row.Line.IsComment && grid.CountInData(row, field => field.Kind != FieldKind.Text) > 0;
        GridRow[] rows = [.. grid.Rows.Skip(first).Where(HasData).Take(1 + MaxSampleCells / width)];
        Alignment? alignment = null;
        if (grid.Separator == ' ')
        {
            SampleLine[] lines = [.. rows.Where(grid.IsData).Select(row => row.Line)];
            alignment = Alignment.Of(width > grid.Width ? [grid.Rows[header!.Row].Line, .. lines] : lines, width);
            rows = [.. rows.Select(
                row => row.Cells.Length < width ? new GridRow(row.Line, alignment?.Place(row.Line) ?? []) : row)];
        }
        else if (!isSheet)
        {
            // A separator at the end of each line makes no column.
            while (width > Math.Max(2, named) && grid.Typical.All(row => row[width - 1].IsBlank))
                width--;
            if (named > grid.Width && rows.All(row => row.Cells.Length <= grid.Width))
                notes.Add(NoteCode.HeaderGuessed, $"The header has {width} names but the rows have {grid.Width} "
                    + "fields, which were matched from the left.");
        }

        var columns = new TableColumn[width];
        for (int i = 0; i < width; i++)
        {
            string? unit = units.ElementAtOrDefault(i)?.Trim('(', ')', '[', ']') is { Length: > 0 } text and not "-"
                ? text
                : null;
            columns[i] =
                new TableColumn(i, names.ElementAtOrDefault(i) ?? "", unit, Array.ConvertAll(rows, row => row[i]));
        }
        // If the last column can be blank, a spare separator may mean that a field was split and the others pushed
        // along.
        bool lastAlwaysFilled = grid.Typical.All(row => !row[width - 1].IsBlank);
        return new TextLayout
        {
            Label = label,
            Separator = grid.Separator,
            CodePage = head.CodePage,
            Comments = comments,
            Columns = columns,
            MinCells = Math.Min(grid.Width, Math.Max(2, Array.FindLastIndex(columns, column => column.IsNumeric) + 1)),
            MaxCells = lastAlwaysFilled ? int.MaxValue : Math.Max(grid.Width, names.Length),
            Alignment = alignment,
            Headings = new Headings(label, grid, header, first),
            FirstLine = grid.Rows[first].Line.Number,
            FirstOffset = grid.Rows[first].Line.Offset,
            Notes = notes,
            MoreRows = () =>
            [
                .. head.Sample(Math.Min(WiderSample, MaxWiderFields / width), comments, !isSheet)
                    .Where(line => line.Number >= grid.Rows[first].Line.Number)
                    .Select(line => new GridRow(line, line.Split(grid.Separator)))
                    .Where(row => HasData(row) && row.Cells.Length == grid.Width),
            ],
        };
    }

    private static string[] UnitsRow(Grid grid, Header header, int first)
    {
        for (int i = header.Row + 1; i < first; i++)
        {
            if (Header.NamesIn(grid, grid.Rows[i]) is { } fields && UnitNames.IsUnitsRow(fields)
                && !UnitNames.IsFormatRow(fields))
                return fields;
        }
        return [];
    }

    private InputException TooWide(SampleLine line) => Messages.At(
        label, line.Number, $"the line has more than the limit of {Text.Count(ReadLimits.Columns, "column")}.");

    private InputException NoTable()
    {
        List<SampleLine> lines = head.Sample(FirstSample, CommentRule.AnyMark, !isSheet);
        string start = lines[0].Text.TrimStart();
        string cause = start is ['<', ..] ? "this is HTML or XML, not a table of text. Export the table as CSV."
            : start is ['{' or '[', ..] ? "this looks like JSON, not a table of text. Export the table as CSV."
            : lines.Exists(line => new SampleField(line.Text.Trim('"', (char)RecordStream.Separator)).IsDatum)
                ? "there is only one column, and both an angle and a value are needed."
            : lines.Count(line => !line.IsComment) < 2 ? "there are no rows of data."
            : "no rows of numbers were found. Cells must be separated by commas, semicolons, tabs, bars or spaces.";
        return new InputException($"{label}: {cause}");
    }

    private sealed record Reading(Grid Grid, Header? Header)
    {
        public double Score => Grid.Score * (Header is { Fits: true } ? 1.25 : 1);
    }
}
