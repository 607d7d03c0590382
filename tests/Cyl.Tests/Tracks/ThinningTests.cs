using Cyl.Host.Utilities;
using Cyl.Tests.Data;

namespace Cyl.Tests;

public class ThinningTests
{
    // The animal moves east by one unit a minute, and zigzags a little.
    private static string Track(IEnumerable<(string Id, int Minute)> fixes) => "id,time,x,y\n"
        + string.Concat(fixes.Select((fix, i) => Csv.Row(
            fix.Id, Text.Invariant($"{new DateTime(2024, 1, 1).AddMinutes(fix.Minute):s}"), fix.Minute, i % 3 * 1e-3)
            + "\n"));

    private static DataSet Read(IEnumerable<(string, int)> fixes, string every = null) =>
        Tables.Read(Track(fixes), new() { Track = ["x", "y"], Id = "id", Time = "time", Every = every });

    [Fact]
    public void The_walk_takes_the_nearest_row_and_starts_again_after_a_gap()
    {
        // From 125 the mark is 185, and 165 is too far from it. The walk goes on at 210.
        int[] minutes = [0, 10, 50, 63, 80, 125, 165, 210, 225, 280, 339, 400];
        DataSet data = Read(minutes.Select(minute => ("a", minute)), "1h");
        Assert.Equal([63, 62, 70, 59, 61], data.Sample.Points.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Two_schedules_get_the_interval_that_serves_both()
    {
        (string, int)[] fixes =
        [
            .. Enumerable.Range(0, 201).Select(i => ("a", 60 * i)),
            .. Enumerable.Range(0, 31).Select(i => ("b", 240 * i)),
        ];
        Assert.Contains(
            Read(fixes).Notes, note => note.Contains("--every 4h thins them to one interval, and would keep 80 steps"));
        Assert.Equal(80, Read(fixes, "4h").Summary.Used);
    }

    [Fact]
    public void Bursts_of_a_station_are_thinned_to_one_row_each()
    {
        string text = "time,dir,speed\n" + string.Concat(
            from hour in Enumerable.Range(0, 48)
            from second in Enumerable.Range(0, 5)
            select Csv.Row(Text.Invariant($"{new DateTime(2024, 1, 1).AddHours(hour).AddSeconds(second):s}"),
                7 * hour + second, 1.5 + hour)
                + "\n");
        Assert.Contains(Tables.Read(text, new() { Time = "time" }).Notes, note => note.Contains("--every 1h"));
        Assert.Equal(Enumerable.Range(0, 48).Select(hour => 1.5 + hour),
            Tables.Read(text, new() { Time = "time", Every = "1h" }).Observations.Values.ToArray());
    }
}
