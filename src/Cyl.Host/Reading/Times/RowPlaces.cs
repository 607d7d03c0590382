using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Times;

/// <summary>Each row's track and time, settled once for the whole file. A row that has none is refused.</summary>
internal sealed class RowPlaces
{
    private readonly PlaceFields places;
    private readonly bool isMonthFirst;
    private readonly RoundedTimes? rounded;

    /// <exception cref="InputException">The dates can be read in several ways, or the times start again.</exception>
    public RowPlaces(PlaceColumns columns, FieldTable fields, RowVerdicts verdicts, DateOrder? order, string label)
    {
        Columns = columns;
        places = fields.Places;
        isMonthFirst = (order ?? OrderOfDates(label, fields)) == DateOrder.MonthFirst;
        string times = Text.List((columns.Time?.Columns ?? []).Select(column => Messages.Quote(column.Name)));
        for (int row = 0; row < fields.Count; row++)
        {
            if (verdicts.OfRow[row] == 0 && TrackOf(row) == PlaceFields.NoTrack)
                verdicts.Refuse(row, "missing id", _ =>
                    $"{Messages.Quote(columns.Id!.Name)} is blank, so the row belongs to no track.");
            else if (verdicts.OfRow[row] == 0 && double.IsNaN(TimeOf(row)))
                verdicts.Refuse(row, "unreadable time", at => $"no time can be read from {times}: {Fault(at)}");
        }
        if (columns.Time is { IsCalendar: false })
            rounded = RoundedTimes.In(this, fields.Count);
        if (columns.Time is { LacksDate: true } && FirstRestart(fields.Count) is int restart)
        {
            throw Messages.At(label, fields.LineOf(restart), $"the time in {times} goes back, and only a full date can "
                + "place such rows. Give --time DATE,HOUR, or --id if these are several tracks, or leave --time out to "
                + "keep the order of the file.");
        }
    }

    public PlaceColumns Columns { get; }

    public int TrackOf(int row) => Columns.Id is null ? 0 : places.Tracks[row];

    /// <summary>Without times, the row's place in the file.</summary>
    public double TimeOf(int row)
    {
        if (Columns.Time is null)
            return row;
        return isMonthFirst ? places.Times[row].MonthFirst : places.Times[row].DayFirst;
    }

    /// <summary>The time from one row to another; NaN if they belong to different tracks.</summary>
    public double Between(int from, int to)
    {
        double interval = TrackOf(from) == TrackOf(to) ? TimeOf(to) - TimeOf(from) : double.NaN;
        return rounded?.Restore(interval) ?? interval;
    }

    /// <summary>The name of a row's track; null without ids.</summary>
    public string? NameOf(int row) => Columns.Id is null ? null : places.NameOf(row);

    /// <summary>
    /// The rows track by track and in the order of time; the same array if they already are. Null stands for all.
    /// </summary>
    public int[]? Arrange(int[]? rows, int count)
    {
        int sorted = 1;
        while (sorted < count && Compare(rows?[sorted - 1] ?? sorted - 1, rows?[sorted] ?? sorted) < 0)
            sorted++;
        if (sorted >= count)
            return rows;
        int[] arranged = rows is null ? [.. Enumerable.Range(0, count)] : [.. rows];
        Array.Sort(arranged, Compare);
        return arranged;
    }

    private int Compare(int first, int second)
    {
        if (TrackOf(first) != TrackOf(second))
            return TrackOf(first).CompareTo(TrackOf(second));
        return TimeOf(first).CompareTo(TimeOf(second)) is not 0 and int order ? order : first.CompareTo(second);
    }

    private int? FirstRestart(int count)
    {
        double[] latest = [.. Enumerable.Repeat(double.NaN, Math.Max(1, places.TrackNames.Count))];
        for (int row = 0; row < count; row++)
        {
            if (TrackOf(row) == PlaceFields.NoTrack || double.IsNaN(TimeOf(row)))
                continue;
            if (TimeOf(row) < latest[TrackOf(row)])
                return row;
            latest[TrackOf(row)] = TimeOf(row);
        }
        return null;
    }

    // Read with the year last, the days of 20-04-03, 20-04-04, 20-04-05 look like years.
    private bool MovesByYears()
    {
        double DayOf(int row) => Math.Floor(places.Times[row].DayFirst / Timestamp.Day);
        int byYears = 0, otherwise = 0;
        for (int row = 1; row < places.Times.Count; row++)
        {
            double days = Math.Abs(DayOf(row) - DayOf(row - 1));
            byYears += days is 365 or 366 ? 1 : 0;
            otherwise += days > 0 && days < 365 ? 1 : 0;
        }
        return byYears > otherwise;
    }

    private string Fault(int row)
    {
        if (!places.Times[row].IsNone)
            return $"it is no date with the {(isMonthFirst ? "month" : "day")} first, as the other rows are read.";
        if (places.FirstUnreadable is var (first, text) && first == row && Timestamp.UnknownZone(text) is { } zone)
            return $"the time zone {Messages.Quote(zone)} is not known. Write its offset, such as +07:00, "
                + "or remove it.";
        return "it is blank, or not written like 2024-06-09 11:40 or like the rows before it."
            + (Columns.Time is { HasShortYear: true } ? " If the year comes first, give --date-order ymd." : "");
    }

    // A date such as 25/03 settles it for the whole file.
    private DateOrder OrderOfDates(string label, FieldTable fields)
    {
        int onlyDayFirst = 0, onlyMonthFirst = 0, firstDoubt = -1;
        for (int row = 0; row < Math.Min(fields.Count, places.Times.Count); row++)
        {
            (double dayFirst, double monthFirst) = places.Times[row];
            onlyDayFirst += double.IsNaN(monthFirst) && !double.IsNaN(dayFirst) ? 1 : 0;
            onlyMonthFirst += double.IsNaN(dayFirst) && !double.IsNaN(monthFirst) ? 1 : 0;
            if (firstDoubt < 0 && Math.Abs(dayFirst - monthFirst) > 0)
                firstDoubt = row;
        }
        InputException Ask(int row, string question) => Messages.At(label, fields.LineOf(row),
            $"the dates in {Messages.Quote(Columns.Time!.Columns[0].Name)} are ambiguous: {question}");
        if (Columns.Time is { HasShortYear: true } && MovesByYears())
            throw Ask(0, "is the year first or last? Give --date-order ymd, dmy or mdy.");
        if (firstDoubt >= 0 && onlyDayFirst + onlyMonthFirst == 0)
            throw Ask(firstDoubt, "is the day or the month first? Give --date-order dmy or --date-order mdy.");
        return onlyMonthFirst > onlyDayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;
    }
}
