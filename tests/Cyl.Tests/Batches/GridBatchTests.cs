using System.Text.RegularExpressions;
using Cyl.Host.Utilities;
using Cyl.Tests.Data;
using static Cyl.Tests.Fixtures;

namespace Cyl.Tests.Batches;

public class GridBatchTests : JobFixture
{
    private const int Hours = 150;

    private static readonly float[] Latitudes = [-1, -2], Longitudes = [179, -180, -179];

    // The last point is land. The value depends on the angle only east of the date line.
    private static (float Angle, float Value)[][] Points { get; } =
    [
        .. from point in Enumerable.Range(0, 6)
           let rows = Fixtures.At("WeiSSVM", 2, 0.3, 1, point % 3 == 2 ? 2 : 0, 0.5).Simulate(Hours, seed: point + 1)
           select Enumerable.Range(0, Hours).Select(hour => point == 5
               ? (float.NaN, float.NaN)
               : ((float)Math.Round(rows.Angles[hour], 4), (float)Math.Round(rows.Values[hour], 4))).ToArray(),
    ];

    private string Grid
    {
        get
        {
            float[] Of(Func<(float Angle, float Value), float> part) =>
                [.. from hour in Enumerable.Range(0, Hours) from point in Points select part(point[hour])];
            string path = Scratch.PathOf("grid.nc");
            File.WriteAllBytes(path, new ClassicWriter()
                .Axis("time", Enumerable.Range(0, Hours).ToArray(), ("units", "hours since 2024-01-01"))
                .Axis("latitude", Latitudes).Axis("longitude", Longitudes)
                .Variable("dir", "time latitude longitude", Of(row => row.Angle), ("units", "radian"))
                .Variable("speed", "time latitude longitude", Of(row => row.Value)).ToBytes());
            return path;
        }
    }

    private string AsText => Scratch.Write("grid.csv", "time,latitude,longitude,dir,speed\n" + string.Concat(
        from hour in Enumerable.Range(0, Hours)
        from point in Enumerable.Range(0, 5)
        let time = Text.Invariant($"{new DateTime(2024, 1, 1).AddHours(hour):s}")
        let row = Points[point][hour]
        select Text.Invariant($"{time},{Latitudes[point / 3]},{Longitudes[point % 3]},{row.Angle},{row.Value}\n")));

    private string Batch(string file, string folder, params string[] flags)
    {
        var run = RunCyl(
            [
                "batch", file, "--by", "latitude,longitude", "--time", "time", "--models", "WeiSSVM,Independence",
                "--rank-by", "bic", "--out", Scratch.PathOf(folder), .. flags,
            ]);
        Assert.True(run.Exit == 0, run.Error);
        return run.Out;
    }

    private string Ranking(string folder) =>
        Regex.Replace(File.ReadAllText(Scratch.PathOf($"{folder}/ranking.csv")), @"grid\.(nc|csv)", "");

    [Fact]
    public void A_grid_gives_the_tables_of_the_same_rows_as_text_with_their_coordinates()
    {
        Assert.Contains("1 further point had no data", Batch(Grid, "grid").ReplaceLineEndings(" "));
        Batch(AsText, "text");
        Assert.Equal(Ranking("text"), Ranking("grid"));
        Assert.All(
            ((string[])["ranking", "estimates", "tests", "items"])
                .Select(name => File.ReadAllLines(Scratch.PathOf($"grid/{name}.csv"))),
            lines =>
        {
            Assert.EndsWith(",latitude,longitude", lines[0]);
            Assert.EndsWith(",-2,-180", lines[^1]);
        });
    }

    [Fact]
    public void Its_shards_merge_to_the_same_tables()
    {
        string grid = Grid;
        Batch(grid, "whole");
        Batch(grid, "parts", "--shard", "2/2");
        Batch(grid, "parts", "--shard", "1/2");
        Assert.Equal(0, RunCyl("merge", Scratch.PathOf("parts")).Exit);
        Assert.Equal(Ranking("whole"), Ranking("parts"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_maps_run_from_west_to_east_across_the_date_line(bool isNetCdf)
    {
        Batch(isNetCdf ? Grid : AsText, "out", "--report", Scratch.PathOf("maps.html"));
        string page = File.ReadAllText(Scratch.PathOf("maps.html"));
        Assert.All((string[])["winner", "margin", "adequacy", "direction", "value", "parameter-1"], name =>
            Assert.Contains($"map-{name}", page));
        string winners = Regex.Match(page, "<svg(?:(?!</svg>).)*The winner.*?</svg>", RegexOptions.Singleline).Value;
        Assert.Equal(["179", "180", "179"],
            Regex.Matches(winners, @">(1\d\d)(?:\.0)?°[EW]?<").Select(match => match.Groups[1].Value));
        Assert.True(winners.IndexOf("°E", StringComparison.Ordinal) < winners.IndexOf("°W", StringComparison.Ordinal));
    }
}
