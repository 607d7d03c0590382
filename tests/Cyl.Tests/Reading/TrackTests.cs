using CsCheck;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Tests.Data;

public class TrackTests
{
    private const double None = double.NaN, Quarter = Math.PI / 2;

    private const string Movebank = "event-id,visible,timestamp,location-long,location-lat,sensor-type,"
        + "tag-local-identifier,individual-local-identifier,study-name\n" + """
        1,true,2020-01-01 00:00:09.000,179.0,0.0,"gps","7","Ada, adult","Terns"
        2,true,2020-01-01 00:20:00.000,,,"acceleration","7","Ada, adult","Terns"
        3,true,2020-01-01 01:00:41.000,180.0,0.0,"gps","7","Ada, adult","Terns"
        4,true,2020-01-01 01:00:41.000,180.0,0.0,"gps","7","Ada, adult","Terns"
        5,true,2020-01-01 02:00:12.000,-179.0,0.0,"gps","7","Ada, adult","Terns"
        6,true,2020-01-01 03:00:30.000,-178.0,0.0,"gps","7","Ada, adult","Terns"
        7,false,2020-01-01 04:00:02.000,12.0,55.0,"gps","7","Ada, adult","Terns"
        8,true,2020-01-01 05:00:20.000,-176.0,0.0,"gps","7","Ada, adult","Terns"
        9,true,2020-01-01 06:00:15.000,-175.0,0.0,"gps","7","Ada, adult","Terns"
        """;

    private static readonly ReadOptions planar = new() { Track = ["x", "y"] }, timed = planar with { Time = "t" };

    [Fact]
    public void A_row_holds_the_next_step_and_the_anticlockwise_turn_into_it()
    {
        DataSet data = Tables.Read("x,y\n0,0\n2,0\n2,3\n6,3\n3,-1\n", planar);
        AssertSteps(data, (0, None, 2), (1, Quarter, 3), (2, -Quarter, 4), (3, Math.Atan2(-4, -3), 5));
        Assert.Equal((5, 4, 1), (data.Summary.Rows, data.Summary.Used, data.Summary.SetAside["end of a track"]));
    }

    [Fact]
    public void On_the_globe_a_turn_from_east_to_north_is_anticlockwise() => AssertSteps(
        Tables.Read("x,y\n179.5,0\n-179.5,0\n-179.5,90\n", new() { TrackLonLat = ["x", "y"] }),
        (0, None, 6378.137 * Math.PI / 180), (1, Quarter, 10001.9657293));

    [Fact]
    public void A_step_of_zero_hides_both_its_turns_and_counts_only_as_a_calm()
    {
        const string Text = "x,y\n0,0\n2,0\n2,0\n2,3\n6,3\n";
        AssertSteps(Tables.Read(Text, planar), (0, None, 2), (2, None, 3), (3, -Quarter, 4));
        AssertSteps(
            Tables.Read(Text, planar with { Rounded = new(0.1, 0) }), (0, None, 2), (2, None, 3), (3, -Quarter, 4));
        foreach (ReadOptions options in (ReadOptions[])[planar with { Calm = 0.5 },
            planar with { Rounded = new(0, 1) }])
            Assert.Equal(new RowCell(Interval.Turn, Interval.UpTo(0.5)), Tables.Read(Text, options).Sample.CellOf(1));
    }

    [Theory]
    [InlineData("3,NA,NA\n", false)]
    [InlineData("3,5,\n", false)]
    [InlineData("3,-9999,-9999\n", false)]
    [InlineData("3,NA,NA\n", true)]
    [InlineData("", true)]
    public void A_missed_position_costs_two_steps_and_a_turn(string missed, bool hasTimes) => AssertSteps(
        Tables.Read($"t,x,y\n0,0,0\n1,2,0\n2,2,3\n{missed}4,9,9\n5,9,10\n6,7,10\n", hasTimes ? timed : planar),
        (0, None, 2), (1, Quarter, 3), (4, None, 1), (5, Quarter, 2));

    [Fact]
    public void Irregular_sampling_keeps_its_steps_and_is_warned_of()
    {
        DataSet data = Tables.Read("t,x,y\n0,0,0\n10,2,0\n14,2,3\n39,6,3\n55,6,4\n61,0,4\n", timed);
        Assert.Equal([2.0, 3, 4, 1, 6], data.Sample.Points.Values.ToArray());
        Assert.Contains(
            "from 4 to 25", Assert.Single(data.NoteDetails, note => note.Kind == NoteCode.IrregularTimes).Text);
    }

    [Fact]
    public void Shuffled_rotated_and_moved_tracks_give_the_same_steps() => Gen.Int.ForCases(20, seed =>
    {
        var random = new Random(seed);
        List<string> lines = [];
        var expected = new Dictionary<string, (double Turn, double Step)>();
        for (int track = 0; track < 3; track++)
        {
            (double x, double y, double heading) =
                (random.Next(1000), random.Next(1000), Math.Tau * random.NextDouble());
            for (int t = 0; t < 8; t++)
            {
                lines.Add(Text.Invariant($"a{track},{t},{x:F12},{y:F12}"));
                (double turn, double step) = (6 * random.NextDouble() - 3, 0.1 + random.NextDouble());
                expected[lines[^1]] = (t == 0 ? None : turn, step);
                heading += turn;
                (x, y) = (x + step * Math.Cos(heading), y + step * Math.Sin(heading));
            }
        }
        string[] shuffled = [.. lines.OrderBy(_ => random.Next())];
        DataSet data = Tables.Read("id,t,x,y\n" + string.Join('\n', shuffled), timed with { Id = "id" });
        Assert.Equal((21, 3, 3), (data.Summary.Used, data.Summary.Tracks, data.Sample.Order.Segments.Length));
        foreach (InputRow row in data.Inputs!.Where(row => row.Row >= 0))
            AssertRow(data, row.Row, expected[shuffled[row.Line - 2]].Turn, expected[shuffled[row.Line - 2]].Step);
    });

    [Fact]
    public void A_first_step_counts_through_the_marginal_law()
    {
        DataSet data = Tables.Read("x,y\n0,0\n2,0\n2,3\n6,3\n3,-1\n", planar);
        Distribution law = Fixtures.At("JohnsonWehrly", 0.5, 0.3, 0.8);
        double marginal =
            Enumerable.Range(0, 64).Average(i => Math.Exp(law.LogDensity(Math.Tau * i / 64, 2))) * Math.Tau;
        double expected = Math.Log(marginal) + law.LogDensity(Quarter, 3) + law.LogDensity(-Quarter, 4)
            + law.LogDensity(Math.Atan2(-4, -3), 5);
        Assert.Equal(expected, RowTerms.Of(law.Model, data.Sample).Sum().Evaluate([0.5, 0.3, 0.8], [], []), 1e-7);
    }

    [Theory]
    [InlineData('-')]
    [InlineData('_')]
    [InlineData('.')]
    public void A_Movebank_export_is_told_its_flags_and_read_with_them(char joint)
    {
        string Spelt(string names) => names.Replace('-', joint);
        string text = Spelt(Movebank[..Movebank.IndexOf('\n')]) + Movebank[Movebank.IndexOf('\n')..];
        string positions = Spelt("location-long,location-lat"), id = Spelt("individual-local-identifier");
        Assert.Contains($"--track-lonlat {positions} --id {id} --time timestamp", Tables.Refusal(text));

        DataSet data = Tables.Read(text, new() { TrackLonLat = positions.Split(','), Id = id, Time = "timestamp" });
        const double Degree = 6378.137 * Math.PI / 180;
        AssertSteps(data, (0, None, Degree), (1, 0, Degree), (2, 0, Degree), (5, None, Degree));
        Assert.Equal(
            [null, "another sensor", null, "repeated time", null, "before a missing position",
                "marked as an outlier", null, "end of a track"],
            data.Inputs!.Select(row => row.SetAside));
    }

    [Fact]
    public void A_Movebank_export_with_headings_keeps_them_and_is_told_of_its_track()
    {
        DataSet data =
            Tables.Read("location-long,location-lat,heading,ground-speed\n" + Tables.Rows("8.{2},47.{2},{0},{1}"));
        Tables.AssertTheFiveRows(data);
        Assert.Contains(data.Notes, note => note.Contains("--track-lonlat location-long,location-lat"));
    }

    [Fact]
    public void A_receiver_without_a_fix_makes_no_step_to_the_Gulf_of_Guinea()
    {
        const string Text = "x,y\n30,0\n31,0\n0,0\n33,0\n34,0\n";
        Assert.Equal(2, Tables.Read(Text, new() { TrackLonLat = ["x", "y"] }).Summary.Used);
        Assert.Equal(4, Tables.Read(Text, new() { TrackLonLat = ["x", "y"], Missing = [] }).Summary.Used);
    }

    [Fact]
    public void The_pile_of_turns_in_an_interpolated_track_is_noted()
    {
        string text = "x,y\n"
            + string.Concat(Enumerable.Range(0, 60).Select(t => Text.Invariant($"{t * t},{(t % 10 == 0 ? t : 0)}\n")));
        ComparisonResult result =
            Fixtures.Comparer.Compare(Tables.Read(text, planar), new() { Models = ["JohnsonWehrly"] });
        Assert.Contains(
            "angles are exactly 0", Assert.Single(result.NoteDetails, note => note.Kind == NoteCode.Pile).Text);
    }

    [Fact]
    public void Each_group_has_its_own_track() => Assert.Equal([[1.0, 2], [3.0, 4]], Tables.WithFile(
        "id,x,y\na,0,0\nb,0,9\na,1,0\nb,3,9\na,3,0\nb,7,9\n", path => DataReader.ReadGroups(path, "id", planar))
        .Select(group => group.Data!.Sample.Points.Values.ToArray()));

    [Theory]
    [InlineData("ID,x,y\na,0,0\na,1,0\nb,3,4\nb,7,9\n", "x,y", "--id")]
    [InlineData("lon,lat\n0,5\n1,5\n3,4\n", "lon,lat", "--track-lonlat lon,lat")]
    [InlineData("Date,Time,x,y\n2020-01-01,10:00,0,5\n2020-01-01,11:00,1,5\n", "x,y", "--time Date,Time")]
    public void A_flag_that_seems_forgotten_is_named(string text, string columns, string flag) =>
        Assert.Contains(flag, Assert.Single(Tables.Read(text, new() { Track = columns.Split(',') }).Notes));

    [Theory]
    [InlineData("--track a", "two columns")]
    [InlineData("--track a,a", "two purposes")]
    [InlineData("--track a,b --track-lonlat a,b", "one way only")]
    [InlineData("--track a,b --value t", "no other columns")]
    [InlineData("--track a,b --weight t", "--weight cannot")]
    [InlineData("--track a,b --unit deg", "--unit cannot")]
    [InlineData("--track a,b --time t", "line 3: this position has the time of an earlier one")]
    [InlineData("--track-lonlat a,b", "use --track.")]
    [InlineData("--track-lonlat lat,lon", "--track-lonlat lon,lat")]
    public void A_wrong_call_is_refused(string flags, string cause)
    {
        string text = "t,a,b,lon,lat\n" + Tables.Rows("1,50000{2},470000{2},{0},{1}");
        (int exit, _, string error) =
            Tables.WithFile(text, path => Fixtures.RunCyl(["compare", path, .. flags.Split(' ')]));
        Assert.Equal(2, exit);
        Assert.Contains(cause, error);
    }

    private static void AssertSteps(DataSet data, params (long Place, double Turn, double Step)[] expected)
    {
        Assert.Equal(expected.Select(row => row.Place),
            Enumerable.Range(0, data.Sample.Count).Select(row => data.Sample.Order.PlaceOf(row).Step));
        for (int row = 0; row < expected.Length; row++)
            AssertRow(data, row, expected[row].Turn, expected[row].Step);
    }

    private static void AssertRow(DataSet data, int row, double turn, double step)
    {
        RowCell cell = data.Sample.CellOf(row);
        Assert.Equal(turn, cell.HasAngle ? data.Sample.Points.Angles[row] : None, 1e-9);
        Assert.Equal(step, cell.Value.Middle, 1e-7);
    }
}
