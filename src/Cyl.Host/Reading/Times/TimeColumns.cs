using System.Text;
using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Times;

/// <summary>The part of a time that a column's name announces.</summary>
internal enum TimePart
{
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Other,
}

/// <summary>The columns that give a row's time, and how to read them.</summary>
internal sealed class TimeColumns
{
    // The date that a workbook gives to a mere time of day starts so.
    private const string DayOfClocks = "1899-12-3";

    // Dates without a year are put in one that has every day.
    private const int LeapYear = 2000;

    private static readonly string[][] PartNames =
    [
        ["year", "yr", "yy", "yyyy", "jahr"], ["month", "mon", "mo", "monat"], ["day", "dy", "dd", "tag"],
        ["doy", "yday", "jday", "julian", "julianday", "dayofyear"], ["hour", "hr", "hh", "stunde"],
        ["minute", "min", "mm", "mn", "mi"],
    ];

    private readonly Form form;
    private readonly bool isYearFirst;
    private readonly CompactDates? compact;

    // The place of the first column that counts hours, and what it writes for one o'clock: 1, or 100 in hhmm, or 10000
    // in hhmmss.
    private readonly int hourAt, oneOClock;

    /// <exception cref="InputException">The columns cannot give a time.</exception>
    public TimeColumns(TableColumn[] columns, DateOrder? order, string label)
    {
        isYearFirst = order == DateOrder.YearFirst;
        Columns = Array.Find(columns, HoldsDates) is { } dates
            ? [dates, .. columns.Where(column => column != dates)]
            : InOrderOfParts(columns);
        compact = CompactDates.In(Columns[0]);
        HasShortYear = IsMostly(Columns[0], IsThreeShortNumbers);
        form = FormOf(Columns) ?? throw new InputException(
            $"{label}: {Messages.Quote(columns[0].Name)} holds no dates. Give --time one column of timestamps or "
                + "numbers, a date and an hour as in --time DATE,HOUR, or the parts as in --time YEAR,MONTH,DAY,HOUR.");
        hourAt = form switch { Form.Parts => 3, Form.YearAndDay or Form.YearAndMonth or Form.MonthAndDay => 2, _ => 1 };
        if (columns.Length > hourAt + 3)
            throw new InputException($"{label}: --time takes a date, and then at most an hour, a minute and a second.");
        static double Whole(SampleField field) => field.Kind == FieldKind.Whole ? field.Number : 0;
        double latest = columns.Length == hourAt + 1 ? Columns[hourAt].Sample.Select(Whole).DefaultIfEmpty().Max() : 0;
        bool hasSixDigits = latest > 0 && IsMostly(Columns[hourAt], text => text.Length == 6);
        oneOClock = latest > 2400 || hasSixDigits ? 10_000 : latest > 24 ? 100 : 1;
    }

    private enum Form
    {
        Count,
        Clock,
        Dated,
        Parts,
        YearAndMonth,
        YearAndDay,
        MonthAndDay,
        DayAndHour,
    }

    public TableColumn[] Columns { get; }

    /// <summary>Whether times are seconds, rather than numbers in a unit of the file's own.</summary>
    public bool IsCalendar => form != Form.Count;

    /// <summary>
    /// Whether the times may start again, with a new day, month or year, because they lack a full date.
    /// </summary>
    public bool LacksDate => form is Form.Clock or Form.DayAndHour or Form.MonthAndDay;

    /// <summary>Whether dates look like 20-04-03, whose year may come first.</summary>
    public bool HasShortYear { get; }

    /// <summary>Whether most of a column's fields are dates, be it in a zone that is not known.</summary>
    public static bool HoldsDates(TableColumn column) =>
        IsMostly(column, IsDate) || CompactDates.In(column) is not null;

    /// <summary>The times of the sampled rows, with the day or the month first as more of them allow.</summary>
    public double[] Sampled()
    {
        Moment[] moments = [.. Read(Columns[0].Sample.Length, (column, row) => column.Sample[row].Text)];
        double[] dayFirst = Array.ConvertAll(moments, moment => moment.DayFirst);
        double[] monthFirst = Array.ConvertAll(moments, moment => moment.MonthFirst);
        return monthFirst.Count(double.IsNaN) < dayFirst.Count(double.IsNaN) ? monthFirst : dayFirst;
    }

    /// <summary>The times of some rows, from the text of each of their fields.</summary>
    public IEnumerable<Moment> Read(int count, Func<TableColumn, int, string> textOf)
    {
        var texts = new string[Columns.Max(column => column.Index) + 1];
        var splitter = new LineSplitter(texts.Length, 0, texts.Length - 1, layout: null);
        for (int row = 0; row < count; row++)
        {
            foreach (TableColumn column in Columns)
                texts[column.Index] = textOf(column, row);
            byte[] line = Encoding.UTF8.GetBytes(string.Join((char)RecordStream.Separator, texts));
            splitter.Split(line, RecordStream.Separator);
            yield return Read(splitter, line);
        }
    }

    /// <summary>Says how a zone was taken whose name has several meanings.</summary>
    public void NoteZone(List<Note> notes)
    {
        IEnumerable<string?> zones = Columns.SelectMany(column => column.Sample)
            .Select(field => Timestamp.ZoneIn(field.Text));
        foreach (string zone in zones.OfType<string>().Distinct())
        {
            if (CalendarWords.Meanings(zone) is var (taken, others))
            {
                notes.Add(NoteCode.ZoneAssumed, $"{zone} was taken as {taken}, though the name is also used in "
                    + $"{others}. That changes the times in UTC, but no interval within that zone.");
            }
        }
    }

    public Moment Read(LineSplitter splitter, ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> first = splitter.Cell(line, Columns[0].Index);
        ReadOnlySpan<byte> second = hourAt > 1 ? splitter.Cell(line, Columns[1].Index) : [];
        Moment moment = form == Form.Dated
            ? compact?.Parse(first) ?? Timestamp.Parse(first, isYearFirst)
            : Moment.Of(form switch
            {
                Form.Count => Number(first),
                Form.Clock => OrWorkbooksClock(Timestamp.ParseElapsed(first), first),
                Form.MonthAndDay => Timestamp.Midnight(LeapYear, Month(first), Number(second)),
                Form.DayAndHour => Number(first) * Timestamp.Day,
                Form.YearAndDay =>
                    Timestamp.Midnight(Number(first), 1, 1) + (Within(Number(second), 367) - 1) * Timestamp.Day,
                Form.YearAndMonth => Timestamp.Midnight(Number(first), Month(second), 1),
                _ => Timestamp.Midnight(Number(first), Month(second), Number(splitter.Cell(line, Columns[2].Index))),
            });
        for (int i = hourAt; i < Columns.Length; i++)
        {
            ReadOnlySpan<byte> field = splitter.Cell(line, Columns[i].Index);
            double unit = i == hourAt + 1 ? Timestamp.Minute : 1;
            moment = moment.After(i == hourAt ? TimeOfDay(field) : Within(Number(field), 60) * unit);
        }
        return moment;
    }

    private static Form? FormOf(TableColumn[] columns) => Array.ConvertAll(columns, PartOf) switch
    {
        _ when HoldsDates(columns[0]) => Form.Dated,
        [_] => IsMostly(columns[0], text => text.Contains(':', StringComparison.Ordinal)) ? Form.Clock : Form.Count,
        [TimePart.Year, TimePart.DayOfYear, ..] or [TimePart.Year, TimePart.Day]
            or [TimePart.Year, TimePart.Day, TimePart.Hour, ..] => Form.YearAndDay,
        [TimePart.Month, TimePart.Day] or [TimePart.Month, TimePart.Day, TimePart.Hour, ..] => Form.MonthAndDay,
        [TimePart.Year, TimePart.Month] => Form.YearAndMonth,
        [TimePart.Day or TimePart.DayOfYear, TimePart.Hour, ..]
            or [TimePart.Day or TimePart.DayOfYear, TimePart.Other] => Form.DayAndHour,
        [not TimePart.Month, not TimePart.Hour, not TimePart.Hour, ..] => Form.Parts,
        _ => null,
    };

    private static bool IsMostly(TableColumn column, Func<string, bool> holds) => 2
        * column.Sample.Count(field => !field.IsBlank && holds(field.Text.Trim())) > column.Sample.Count(
            field => !field.IsBlank);

    private static bool IsDate(string text) => !text.StartsWith(DayOfClocks, StringComparison.Ordinal)
        && (IsThreeShortNumbers(text) || Timestamp.IsDate(text) || Timestamp.UnknownZone(text) is not null);

    private static bool IsThreeShortNumbers(string text) =>
        text.Split(' ', 'T')[0].Split('-', '/', '.') is [{ Length: 2 }, _, _] parts
            && Array.TrueForAll(parts, part => part.Length is 1 or 2 && part.All(char.IsAsciiDigit));

    /// <summary>MM is a month, and mm a minute.</summary>
    public static TimePart PartOf(TableColumn column)
    {
        string letters = string.Concat(column.Header.Where(char.IsLetter));
        int index = Array.FindIndex(PartNames, names => names.Contains(letters, StringComparer.OrdinalIgnoreCase));
        return letters == "MM" ? TimePart.Month : index < 0 ? TimePart.Other : (TimePart)index;
    }

    // The parts go by their headers where those name a whole date, and otherwise keep their order.
    private static TableColumn[] InOrderOfParts(TableColumn[] columns)
    {
        TableColumn[] sorted = [.. columns.OrderBy(PartOf)];
        bool areNamed = Array.ConvertAll(sorted, PartOf) is [TimePart.Year, TimePart.Month, TimePart.Day, ..]
            or [TimePart.Year, TimePart.Month] or [TimePart.Year, TimePart.DayOfYear, ..];
        return areNamed ? sorted : columns;
    }

    private static double Number(ReadOnlySpan<byte> field)
    {
        FieldKind kind = NumberParser.Parse(field, out double number);
        if (kind == FieldKind.Text && !field.IsEmpty)
            kind = FieldParser.Parse(field, out number);
        return kind < FieldKind.Degrees ? number : double.NaN;
    }

    private static double Month(ReadOnlySpan<byte> field) =>
        Number(field) is > 0 and double number ? number : CalendarWords.Month(field);

    private static double Within(double number, double max) => number >= 0 && number <= max ? number : double.NaN;

    private static double OrWorkbooksClock(double clock, ReadOnlySpan<byte> field) =>
        double.IsNaN(clock) ? Timestamp.Parse(field).DayFirst % Timestamp.Day : clock;

    private double TimeOfDay(ReadOnlySpan<byte> field)
    {
        double number = Number(field);
        if (double.IsNaN(number))
            return OrWorkbooksClock(Timestamp.ParseClock(field), field);
        if (oneOClock == 1)
            return Within(number, 24) * Timestamp.Hour;
        double hhmmss = number * (10_000 / oneOClock);
        return Within(Math.Floor(hhmmss / 10_000), 24) * Timestamp.Hour
            + Within(Math.Floor(hhmmss / 100) % 100, 59) * Timestamp.Minute + Within(hhmmss % 100, 60);
    }
}
