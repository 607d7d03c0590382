using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Times;

/// <summary>Finds the columns that give the times of the rows, by what they hold. Names only settle ties.</summary>
internal static class TimeGuess
{
    // The most likely first.
    private static readonly string[] Names = ["timestamp", "datetime", "acquisitiontime", "time", "date", "t", "frame"];

    // Seconds and milliseconds since 1970, from 1985 to 2065.
    private const double FirstEpoch = 5e8, LastEpoch = 3e9;

    /// <summary>
    /// Of the readings that most rows have, the one that tells the most rows apart; null if there is none.
    /// </summary>
    /// <param name="layout">The table.</param>
    /// <param name="free">The columns to choose from.</param>
    public static TimeColumns? In(TableLayout layout, IReadOnlyList<TableColumn> free) =>
    (
        from columns in Candidates([.. free.Where(column => !column.IsEmpty)])
        let reading = new TimeColumns(columns, order: null, layout.Label)
        let times = Array.FindAll(reading.Sampled(), double.IsFinite)
        let distinct = times.Distinct().Count()
        where 2 * times.Length > columns[0].Sample.Length && distinct > 1
        orderby distinct descending, Rank(columns[0]), columns.Length
        select reading
    ).FirstOrDefault();

    private static int Rank(TableColumn column) =>
        Array.IndexOf(Names, ColumnNames.Letters(column.Header)) is >= 0 and int rank ? rank
        : ColumnNames.IsTime(column.Header) ? Names.Length
        : Names.Length + 1;

    private static IEnumerable<TableColumn[]> Candidates(TableColumn[] free)
    {
        TableColumn? Named(TimePart part) => Array.Find(free, column => TimeColumns.PartOf(column) == part);
        TableColumn[] clocks = Array.FindAll(free, HoldsTimesOfDay);
        TableColumn[] hourAndMinute = Named(TimePart.Hour) is not { } hour ? []
            : Named(TimePart.Minute) is { } minute && !clocks.Contains(hour) ? [hour, minute]
            : [hour];
        List<TableColumn[]> dates = [.. free.Where(TimeColumns.HoldsDates).Select(date => (TableColumn[])[date])];
        if (Named(TimePart.Year) is { } year)
        {
            if (Named(TimePart.Month) is { } month)
                dates.Add(Named(TimePart.Day) is { } day ? [year, month, day] : [year, month]);
            else if ((Named(TimePart.DayOfYear) ?? Named(TimePart.Day)) is { } dayOfYear)
                dates.Add([year, dayOfYear]);
        }
        foreach (TableColumn[] date in dates)
        {
            yield return date;
            if (date is [_, var last] && TimeColumns.PartOf(last) == TimePart.Month)
                continue;
            if (clocks.MinBy(clock => Math.Abs(clock.Index - date[^1].Index - 1)) is { } nearest)
                yield return [.. date, nearest];
            if (hourAndMinute.Length > 0)
                yield return [.. date, .. hourAndMinute];
        }
        foreach (TableColumn column in free.Where(CountsTime))
            yield return [column];
    }

    // 13:40, or 1340 under a name that says so.
    private static bool HoldsTimesOfDay(TableColumn column) => !TimeColumns.HoldsDates(column)
        && (column.IsMostly(FieldKind.Clock)
            || (ColumnNames.IsTime(column.Header) && column.IsMostly(FieldKind.Whole)
                && column.Sample.All(field => !(field.Number > 240_000))));

    // A time of day may pass for a count until midnight, so most steps must rise and few may go back.
    private static bool CountsTime(TableColumn column)
    {
        double[] numbers = [.. column.Sample.Where(field => field.IsNumber).Select(field => field.Number)];
        static bool IsEpoch(double number) => number is > FirstEpoch and < LastEpoch;
        bool mayBeTime = Rank(column) <= Names.Length
            || (!ColumnNames.IsIdentity(column.Header) && numbers.All(x => IsEpoch(x) || IsEpoch(x / 1000)));
        int backward = numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second < pair.First);
        return mayBeTime && numbers.Length > 1 && 4 * backward < numbers.Length;
    }
}
