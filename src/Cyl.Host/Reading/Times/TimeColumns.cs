using System.Text;

namespace Cyl.Host;

/// <summary>The columns that give a row's time, and how to read them: a count, a timestamp, a date and an hour, or a column for each part.</summary>
internal sealed class TimeColumns
{
    private static readonly string[][] PartNames =
    [
        ["year", "yr", "yy", "yyyy", "jahr"], ["month", "mon", "mo", "monat"], ["day", "dy", "dd", "tag"], ["hour", "hr", "hh", "stunde"],
    ];

    private readonly Form form;

    // The place of the first column that counts hours, and whether it writes 14:30 as 1430.
    private readonly int hourAt;
    private readonly bool isHhmm;

    /// <exception cref="InputException">The columns cannot give a time.</exception>
    public TimeColumns(TableColumn[] columns, string label)
    {
        Columns = columns;
        string[] first = [.. columns[0].Sample.Where(cell => !cell.IsBlank).Select(cell => cell.Text.Trim())];
        bool IsMostly(Func<string, bool> holds) => 2 * first.Count(holds) > first.Length;
        if (IsMostly(IsDate))
            form = Form.Dated;
        else if (columns.Length >= 3)
            form = Form.Parts;
        else if (columns.Length == 2 || IsMostly(text => text.Contains(':', StringComparison.Ordinal) && text.Length <= 11))
        {
            throw new InputException($"{label}: {Messages.Quote(columns[0].Name)} holds no dates. Give --time one column of timestamps or "
                + "numbers, a date and an hour as in --time DATE,HOUR, or the parts as in --time YEAR,MONTH,DAY,HOUR.");
        }
        if (form == Form.Parts)
            Columns = InOrderOfParts(columns);
        hourAt = form == Form.Parts ? 3 : 1;
        if (columns.Length > hourAt + 3)
            throw new InputException($"{label}: --time takes a date, and then at most an hour, a minute and a second.");
        isHhmm = columns.Length == hourAt + 1 && Array.Exists(Columns[hourAt].Sample, cell => cell is { Kind: CellKind.Whole, Number: > 24 });
    }

    private enum Form
    {
        Count,
        Dated,
        Parts,
    }

    public TableColumn[] Columns { get; }

    /// <summary>Whether times are seconds of the calendar, rather than numbers in a unit of the file's own.</summary>
    public bool IsCalendar => form != Form.Count;

    public Moment Read(LineSplitter splitter, ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> first = splitter.Cell(line, Columns[0].Index);
        Moment moment = form switch
        {
            Form.Count => Moment.Of(Number(first)),
            Form.Dated => Timestamp.Parse(first),
            _ => Moment.Of(Timestamp.Midnight(
                Number(first), Number(splitter.Cell(line, Columns[1].Index)), Number(splitter.Cell(line, Columns[2].Index)))),
        };
        for (int i = hourAt; i < Columns.Length; i++)
        {
            ReadOnlySpan<byte> cell = splitter.Cell(line, Columns[i].Index);
            double unit = i == hourAt + 1 ? Timestamp.Minute : 1;
            moment = moment.After(i == hourAt ? TimeOfDay(cell) : Within(Number(cell), 60) * unit);
        }
        return moment;
    }

    // Digits alone are a date only in the years of measurement, since they may as well count seconds.
    private static bool IsDate(string text) => !Timestamp.Parse(Encoding.UTF8.GetBytes(text)).IsNone
        && (!text.All(char.IsAsciiDigit) || (text.Length % 2 == 0 && text[..2] is "18" or "19" or "20"));

    // The year, month, day and hour go by their headers where those say, and the others keep their order. MM is a month, mm a minute.
    private static TableColumn[] InOrderOfParts(TableColumn[] columns)
    {
        int PartOf(TableColumn column) => column.Header == "MM"
            ? 1
            : Array.FindIndex(PartNames, names => names.Contains(column.Header.Trim('#', ' '), StringComparer.OrdinalIgnoreCase));
        bool areNamed = Enumerable.Range(0, 3).All(part => columns.Count(column => PartOf(column) == part) == 1);
        return areNamed ? [.. columns.OrderBy(column => PartOf(column) is >= 0 and int part ? part : PartNames.Length)] : columns;
    }

    private static double Number(ReadOnlySpan<byte> cell)
    {
        CellKind kind = NumberParser.Parse(cell, out double number);
        if (kind == CellKind.Text && !cell.IsEmpty)
            kind = CellParser.Parse(cell, out number);
        return kind < CellKind.Degrees ? number : double.NaN;
    }

    private static double Within(double number, double most) => number >= 0 && number <= most ? number : double.NaN;

    private double TimeOfDay(ReadOnlySpan<byte> cell)
    {
        double number = Number(cell);
        if (!double.IsNaN(number))
            return isHhmm ? Within(Math.Floor(number / 100), 24) * Timestamp.Hour + Within(number % 100, 59) * Timestamp.Minute : Within(number, 24) * Timestamp.Hour;

        // A workbook gives a time of day a date of its own.
        double clock = Timestamp.ParseClock(cell);
        return double.IsNaN(clock) ? Timestamp.Parse(cell).DayFirst % Timestamp.Day : clock;
    }
}
