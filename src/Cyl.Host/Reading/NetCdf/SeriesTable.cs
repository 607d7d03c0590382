using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Times;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>
/// Some series, one below the other, in the form in which the reader takes any table. A row's line is its place in the
/// series, from 1, and runs on from one series to the next.
/// </summary>
internal sealed class SeriesTable(SeriesGrid grid, CfColumn[] columns, IReadOnlyList<(int Series, int[] Rows)> parts)
{
    // Enough to tell text from numbers, and how times are written.
    private const int SampledRows = 8;

    private readonly int count = parts.Sum(part => part.Rows.Length);

    public TableLayout Layout(string label, List<Note> notes) => new()
    {
        Label = label,
        Notes = notes,
        Columns =
        [
            .. columns.Select((column, i) => new TableColumn(i, column.Name, column.Unit,
                [.. Texts(column).Where(text => text != "").Take(SampledRows).Concat(Enumerable.Repeat("", SampledRows))
                    .Take(SampledRows).Select(text => new SampleField(text))])),
        ],
    };

    /// <param name="choice">Among the columns of <see cref="Layout"/>.</param>
    /// <param name="flags">Those of each column.</param>
    public FieldTable Fields(ColumnChoice choice, Func<CfColumn, QualityFlag[]> flags)
    {
        var fields = new FieldTable(choice.Used.Length, choice.IsGrouped);
        fields.Reserve(count);
        fields.Count = count;
        NumberLines(fields.Runs);
        var isFlagged = new bool[count];
        foreach ((int place, UsedColumn used) in choice.Used.Index())
        {
            double[] numbers = fields.Numbers[place];
            Copy(columns[used.Index], numbers);
            foreach (QualityFlag flag in flags(columns[used.Index]))
            {
                double[] marks = Numbers(flag.Column);
                for (int row = 0; row < count; row++)
                {
                    if (flag.MarksBad(marks[row]) && !double.IsNaN(numbers[row]))
                        (numbers[row], isFlagged[row]) = (double.NaN, isFlagged[row] || place < choice.OwnCount);
                }
            }
        }
        fields.Flagged.AddRange(Enumerable.Range(0, count).Where(row => isFlagged[row]));
        for (int place = 0; place < choice.Used.Length; place++)
            MarkKinds(fields, place, place < choice.OwnCount ? isFlagged : null);
        ReadLabels(choice, fields);
        return fields;
    }

    /// <summary>Gives the one place of some rows, or of all for null.</summary>
    public Func<int[]?, (double, double)?> PlaceOf(CfColumn latitude, CfColumn longitude)
    {
        if (parts is [(int only, _)] && grid.IsConstant(latitude) && grid.IsConstant(longitude))
            return _ => Sites.Of([(grid.Strip(latitude, only).Number(0), grid.Strip(longitude, only).Number(0))]);
        (double[] north, double[] east) = (Numbers(latitude), Numbers(longitude));
        return rows => Sites.Of((rows ?? Enumerable.Range(0, count)).Select(row => (north[row], east[row])));
    }

    private void MarkKinds(FieldTable fields, int place, bool[]? isFlagged)
    {
        (double[] numbers, FieldKind[] kinds) = (fields.Numbers[place], fields.Kinds[place]);
        for (int row = 0; row < count; row++)
        {
            numbers[row] = isFlagged?[row] == true ? double.NaN : numbers[row];
            kinds[row] = double.IsNaN(numbers[row]) ? FieldKind.Missing
                : double.IsInteger(numbers[row]) ? FieldKind.Whole
                : FieldKind.Point;
            fields.KindsSeen[place] |= 1 << (int)kinds[row];
        }
    }

    private void ReadLabels(ColumnChoice choice, FieldTable fields)
    {
        void Label(TableColumn column, PlaceFields labels)
        {
            foreach (string text in Texts(columns[column.Index]))
                labels.AddTrack(text);
        }
        foreach (TableColumn column in choice.Labelled)
            Label(column, fields.LabelsOf(column));
        if (choice.Places?.Id is { } id)
            Label(id, fields.Places);
        if (choice.Places?.Time is { } time)
            fields.Places.Times.AddRange(Moments(time));
        string[][] keys = Array.ConvertAll(choice.Groups, column => Texts(columns[column.Index]).ToArray());
        for (int row = 0; row < count && choice.IsGrouped; row++)
            fields.Groups[row] = fields.GroupNamed(GroupKeys.Join(keys.Select(column => column[row])));
    }

    private Moment[] Moments(TimeColumns time)
    {
        if (time.Columns is [var only] && columns[only.Index] is { Time: { } since } column)
            return Array.ConvertAll(Numbers(column), number => Moment.Of(since.Seconds(number)));
        Dictionary<TableColumn, string[]> texts =
            time.Columns.ToDictionary(part => part, part => Texts(columns[part.Index]).ToArray());
        return [.. time.Read(count, (part, row) => texts[part][row])];
    }

    private void NumberLines(LineRuns runs)
    {
        int next = 0, expected = 0;
        foreach ((int place, (_, int[] rows)) in parts.Index())
        {
            foreach (int row in rows)
            {
                int line = place * grid.Rows.Length + row + 1;
                if (line != expected)
                    runs.Start(next, line);
                (next, expected) = (next + 1, line + 1);
            }
        }
    }

    private double[] Numbers(CfColumn column)
    {
        var numbers = new double[count];
        Copy(column, numbers);
        return numbers;
    }

    private void Copy(CfColumn column, double[] target)
    {
        int next = 0;
        foreach ((int series, int[] rows) in parts)
        {
            Strip strip = grid.Strip(column, series);
            foreach (int row in rows)
                target[next++] = strip.Number(row);
        }
    }

    private IEnumerable<string> Texts(CfColumn column) =>
        from part in parts let strip = grid.Strip(column, part.Series) from row in part.Rows select strip.Text(row);
}
