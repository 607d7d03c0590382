using System.Text;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Times;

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
    ];

    private readonly Form form;
    private readonly bool isYearFirst;

    // The place of the first column that counts hours, and what it writes for one o'clock: 1, or 100 in hhmm, or 10000
    // in hhmmss.
    private readonly int hourAt, oneOClock;

    /// <exception cref="InputException">The columns cannot give a time.</exception>
    public TimeColumns(TableColumn[] columns, DateOrder? order, string label)
    {
        isYearFirst = order == DateOrder.YearFirst;
        Columns = Array.Find(columns, column => IsMostly(column, IsDate)) is { } dates
            ? [dates, .. columns.Where(column => column != dates)]
            : InOrderOfParts(columns);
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

    private enum Part
    {
        Year,
        Month,
        Day,
        DayOfYear,
        Hour,
        Other,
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

    public Moment Read(LineSplitter splitter, ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> first = splitter.Cell(line, Columns[0].Index);
        ReadOnlySpan<byte> second = hourAt > 1 ? splitter.Cell(line, Columns[1].Index) : [];
        Moment moment = form == Form.Dated ? Timestamp.Parse(first, isYearFirst) : Moment.Of(form switch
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
        _ when IsMostly(columns[0], IsDate) => Form.Dated,
        [_] => IsMostly(columns[0], text => text.Contains(':', StringComparison.Ordinal)) ? Form.Clock : Form.Count,
        [Part.Year, Part.DayOfYear, ..] or [Part.Year, Part.Day] or [Part.Year, Part.Day, Part.Hour, ..] =>
            Form.YearAndDay,
        [Part.Month, Part.Day] or [Part.Month, Part.Day, Part.Hour, ..] => Form.MonthAndDay,
        [Part.Year, Part.Month] => Form.YearAndMonth,
        [Part.Day or Part.DayOfYear, Part.Hour, ..] or [Part.Day or Part.DayOfYear, Part.Other] => Form.DayAndHour,
        [not Part.Month, not Part.Hour, not Part.Hour, ..] => Form.Parts,
        _ => null,
    };

    private static bool IsMostly(TableColumn column, Func<string, bool> holds) => 2
        * column.Sample.Count(field => !field.IsBlank && holds(field.Text.Trim())) > column.Sample.Count(
            field => !field.IsBlank);

    // Digits alone are a date only in the years of measurement, since they may as well count seconds.
    private static bool IsDate(string text) => IsThreeShortNumbers(text)
        || (!Timestamp.Parse(Encoding.UTF8.GetBytes(text)).IsNone
            && !text.StartsWith(DayOfClocks, StringComparison.Ordinal)
            && (!text.All(char.IsAsciiDigit) || (text.Length % 2 == 0 && text[..2] is "18" or "19" or "20")));

    private static bool IsThreeShortNumbers(string text) =>
        text.Split(' ', 'T')[0].Split('-', '/', '.') is [{ Length: 2 }, _, _] parts
            && Array.TrueForAll(parts, part => part.Length is 1 or 2 && part.All(char.IsAsciiDigit));

    // MM is a month, and mm a minute.
    private static Part PartOf(TableColumn column)
    {
        string letters = string.Concat(column.Header.Where(char.IsLetter));
        int index = Array.FindIndex(PartNames, names => names.Contains(letters, StringComparer.OrdinalIgnoreCase));
        return letters == "MM" ? Part.Month : index < 0 ? Part.Other : (Part)index;
    }

    // The parts go by their headers where those name a whole date, and otherwise keep their order.
    private static TableColumn[] InOrderOfParts(TableColumn[] columns)
    {
        TableColumn[] sorted = [.. columns.OrderBy(PartOf)];
        bool areNamed = Array.ConvertAll(sorted, PartOf)
            is [Part.Year, Part.Month, Part.Day, ..] or [Part.Year, Part.Month] or [Part.Year, Part.DayOfYear, ..];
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
