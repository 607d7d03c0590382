using System.Text;
using Cyl.Host.Reading.Times;

namespace Cyl.Tests.Data;

public class TimeTests
{
    [Theory]
    [InlineData("2024-06-19 13:40")]
    [InlineData("2024-06-19T13:40:00.000Z")]
    [InlineData("2024-06-19T15:40:00+02:00")]
    [InlineData("2024-06-19 08:40:00 -0500")]
    [InlineData("2024/6/19 13:40:00 UTC")]
    [InlineData("19.06.2024 15:40 CEST")]
    [InlineData("19/06/24 13:40")]
    [InlineData("6/19/2024 1:40:00 PM")]
    [InlineData("19-Jun-2024 13h40")]
    [InlineData("Wed, 19 June 2024 13:40:00 GMT")]
    [InlineData("June 19, 2024, 1:40pm")]
    [InlineData("19th June 2024 1:40 p.m.")]
    [InlineData("Wed Jun 19 13:40:00 UTC 2024")]
    [InlineData("19. Juni 2024 13.40")]
    [InlineData("19 juin 2024 13:40")]
    [InlineData("19JUN2024:13:40:00")]
    [InlineData("2024-06-20 01:40:00 NZST")]
    [InlineData("2024-06-19T13:40:00Z")]
    [InlineData("2024-06-19_13-40-00")]
    [InlineData("1:40 PM 19/06/2024")]
    [InlineData("June 19, 2024 at 1:40 PM")]
    [InlineData("19.06.2024 13:40 Uhr")]
    [InlineData("202406191340")]
    [InlineData("20240619T134000")]
    public void A_timestamp_is_read_as_people_write_it(string text)
    {
        Moment found = Timestamp.Parse(Encoding.UTF8.GetBytes(text));
        long seconds = new DateTime(2024, 6, 19, 13, 40, 0).Ticks / TimeSpan.TicksPerSecond;
        Assert.Equal(seconds, double.MaxNumber(found.DayFirst, found.MonthFirst));
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("2023-02-29")]
    [InlineData("2024-06-19 25:00")]
    [InlineData("2024-06-19 13:40 Mars")]
    [InlineData("12.5")]
    [InlineData("2024-06-19 13.5")]
    [InlineData("2024-13-01 10:00:00")]
    public void Anything_else_is_no_timestamp(string text) =>
        Assert.True(Timestamp.Parse(Encoding.UTF8.GetBytes(text)).IsNone);

    // Each is 22:00, 23:00, midnight and 03:00.
    [Theory]
    [InlineData("t", "2019123122", "2019123123", "2020010100", "2020010103")]
    [InlineData("date,hour", "20191231,22", "20191231,23", "20191231,24", "20200101,3")]
    [InlineData("date,hour", "31/12/2019,2200", "31/12/2019,2300", "01/01/2020,0", "01/01/2020,300")]
    [InlineData("date,hour", "12/31/2019,10:00 PM", "12/31/2019,11:00 PM", "1/1/2020,12:00 AM", "1/1/2020,3:00 AM")]
    [InlineData("Day,Month,Year,Hour", "31,12,2019,22", "31,12,2019,23", "1,1,2020,0", "1,1,2020,3")]
    [InlineData("YY,MM,DD,hh,mm", "2019,12,31,22,00", "2019,12,31,23,00", "2020,01,01,00,00", "2020,01,01,03,00")]
    [InlineData("hour,date", "22:00,2019-12-31", "23:00,2019-12-31", "0:00,2020-01-01", "3:00,2020-01-01")]
    [InlineData("Year,DOY,Time", "2019,365,2200", "2019,365,2300", "2019,365,2400", "2020,1,300")]
    [InlineData("year,month,day,hour", "2019,Dec,31,22", "2019,Dez,31,23", "2020,Jan,1,0", "2020,Jan,1,3")]
    [InlineData("date,time", "20191231,220000", "20191231,230000", "20200101,000000", "20200101,030000")]
    [InlineData("month,day,hour", "1,31,22", "1,31,23", "2,1,0", "2,1,3")]
    [InlineData("day,hour", "1,22", "1,23", "2,0", "2,3")]
    [InlineData("elapsed", "22:00:00", "23:00:00", "24:00:00", "27:00:00")]
    [InlineData("unix", "1577829600", "1577833200", "1577836800", "1577847600")]
    public void Columns_of_times_give_the_step_and_the_gap(string columns, params string[] times)
    {
        DataSet data = Read(columns, times);
        Assert.True(data.Summary.Times is { Step: 3600, Gaps: 1, Repeated: 0, Irregular: 0 });
        Assert.Equal([0L, 1, 2, 5], Enumerable.Range(0, 4).Select(row => data.Sample.Order.PlaceOf(row).Step));
    }

    [Fact]
    public void Reversed_rows_are_put_in_order_and_repeats_are_named()
    {
        DataSet data = Read("t", ["4", "3", "3", "2", "1"]);
        Assert.Equal([5.0, 4, 2, 3, 1], data.Observations.Values.ToArray());
        Assert.Contains(data.NoteDetails, note => note.Code == "rowsReordered");
        Assert.Contains(data.NoteDetails, note =>
            note.Code == "repeatedTimes" && note.Text.Contains("line 4", StringComparison.Ordinal));
    }

    [Fact]
    public void Ambiguous_dates_are_asked_about()
    {
        string[] dates = ["01/02/2020", "01/03/2020", "01/04/2020", "01/05/2020"];
        Assert.Contains(
            "--date-order", Assert.Throws<InputException>(() => Read("t", dates)).Message, StringComparison.Ordinal);
        Assert.Equal(86_400, Read("t", dates, DateOrder.MonthFirst).Summary.Times!.Step);
        Assert.True(Read("t", dates, DateOrder.DayFirst).Summary.Times is { Step: 30 * 86_400, Gaps: 0 });
    }

    [Theory]
    [InlineData("24-06-19", "24-06-20", "24-06-21", "24-06-22")]
    [InlineData("99/12/30", "99/12/31", "00/01/01", "00/01/02")]
    public void A_short_year_that_may_come_first_is_asked_about(params string[] dates)
    {
        Assert.Contains("--date-order ymd", Assert.Throws<InputException>(() => Read("t", dates)).Message,
            StringComparison.Ordinal);
        Assert.True(Read("t", dates, DateOrder.YearFirst).Summary.Times is { Step: 86_400, Gaps: 0 });
    }

    [Theory]
    [InlineData("year,month", "2019,11", "2019,12", "2020,1", "2020,4")]
    [InlineData("t", "Nov 2019", "Dec 2019", "Jan 2020", "Apr 2020")]
    [InlineData("t", "2019-11", "2019-12", "2020-01", "2020-04")]
    public void Months_are_steps_too(string columns, params string[] times) =>
        Assert.Equal((0, 5), Read(columns, times).Sample.Order.PlaceOf(3));

    [Fact]
    public void A_clock_that_passes_midnight_needs_its_date()
    {
        InputException error = Assert.Throws<InputException>(() => Read("t", ["22:00", "23:00", "00:00", "01:00"]));
        Assert.Contains("line 4", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_step_is_the_loggers_even_if_most_intervals_are_gaps() =>
        Assert.True(Read("t", ["0", "1", "2", "4", "7", "11"]).Summary.Times is { Step: 1, Gaps: 3, Irregular: 0 });

    [Fact]
    public void A_row_without_a_time_is_an_error_with_its_line()
    {
        InputException error =
            Assert.Throws<InputException>(() => Read("t", ["2020-01-01", "2020-01-02", "soon", "2020-01-04"]));
        Assert.Contains("line 4", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Interleaved_tracks_are_gathered_and_a_missing_row_is_a_gap()
    {
        DataSet data =
            Tables.Read("who,direction,speed\na,10,1\nb,20,2\na,30,NA\nb,40,4\na,50,5\n", new() { Id = "who" });
        Assert.Equal([1.0, 5, 2, 4], data.Observations.Values.ToArray());
        Assert.Equal([(0, 0L), (0, 2L), (1, 0L), (1, 1L)], Enumerable.Range(0, 4).Select(data.Sample.Order.PlaceOf));
    }

    private static DataSet Read(string columns, string[] times, DateOrder? order = null) => Tables.Read(
        $"{columns},direction,speed\n"
            + string.Concat(times.Select((time, row) => $"{time},{50 * row + 20},{row + 1}\n")),
        new() { Time = columns, DateOrder = order });
}
