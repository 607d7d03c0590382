using System.IO.Compression;
using System.Text;
using Cyl.Host.Reading.NetCdf;
using Cyl.Host.Utilities;
using PureHDF;

namespace Cyl.Tests.Data;

public class NetCdfTests
{
    private const int Rows = 12;

    private static readonly (string, object) Hours = ("units", "hours since 2024-02-28 00:00");

    private static float[] Series(Func<int, double> of, int count = Rows) => [.. Enumerable.Range(0, count)
        .Select(i => (float)of(i))];

    private static ClassicWriter Timed() => new ClassicWriter().Axis("time", Series(i => i), Hours);

    private static ClassicWriter Station(params (string, object)[] ofSpeed) => Timed()
        .Variable("a", "time", Series(i => 30 * i), ("standard_name", "wind_from_direction"), ("units", "degree"))
        .Variable("b", "time", Series(i => 1.11 + i), [("standard_name", "wind_speed"), .. ofSpeed]);

    // The value tells the row, the latitude and the longitude. The last point is land.
    private static ClassicWriter Grid() => Timed()
        .Axis("lat", (float[])[50.1f, 50.2f]).Axis("lon", (float[])[358, 359, 0])
        .Variable("u10", "time lat lon", Series(_ => 0, 6 * Rows))
        .Variable("v10", "time lat lon", Series(i => i % 6 == 5 ? double.NaN : 100 * (i % 6) + i / 6 + 1, 6 * Rows));

    private static DataSet Read(ClassicWriter file, ReadOptions options = null) => Read(file.ToBytes(), options);

    private static DataSet Read(byte[] bytes, ReadOptions options = null) =>
        DataReader.ReadStream(new MemoryStream(bytes), "made.nc", options);

    private static string Refusal(ClassicWriter file, ReadOptions options = null) =>
        Assert.Throws<InputException>(() => Read(file, options)).Message;

    private static double[] Values(DataSet data) => data.Sample.Points.Values.ToArray();

    [Fact]
    public void Standard_names_give_the_columns_and_the_sense_and_floats_are_their_decimals()
    {
        DataSet data = Read(Station(("units", "m s-1")));
        Assert.Equal(
            ("a", "b", "m/s"), (data.Summary.DirectionColumns[0], data.Summary.ValueColumn, data.Summary.ValueUnit));
        Assert.Equal((DirectionSense.From, 3600), (data.Summary.Sense, data.Summary.Times.Step));
        Assert.Equal([1.11, 2.11], Values(data)[..2]);
        Assert.Equal(Math.PI / 6, data.Observations.Angles[1], 1e-15);
    }

    [Fact]
    public void Several_pairs_are_listed_unless_only_one_has_data()
    {
        ClassicWriter WithWaves(double height) => Station()
            .Variable("c", "time", Series(i => i), ("standard_name", "sea_surface_wave_from_direction"))
            .Variable("d", "time", Series(_ => height), ("standard_name", "sea_surface_wave_significant_height"));
        Assert.Contains("--angle a --value b (wind speed); --angle c --value d", Refusal(WithWaves(2)));
        Assert.Equal("b", Read(WithWaves(double.NaN)).Summary.ValueColumn);
        Assert.Equal("b", Read(WithWaves(2), new() { Angle = "a" }).Summary.ValueColumn);
    }

    [Fact]
    public void Packing_fills_and_valid_ranges_are_applied()
    {
        ClassicWriter file = Timed().Variable("dir", "time", Series(i => 30 * i)).Variable("speed", "time",
            (short[])[10, -1, 20, 999, 30, -32767, 40, 5, -2, 50, 60, 70], ("scale_factor", (float[])[0.1f]),
            ("add_offset", (float[])[1]), ("missing_value", (short[])[5]), ("valid_range", (short[])[0, 500]));
        Assert.Equal([2, 3, 4, 5, 6, 7, 8], Values(Read(file)), (a, b) => Math.Abs(a - b) < 1e-14);

        file = Timed().Variable("dir", "time", Series(i => 30 * i))
            .Variable("speed", "time", Enumerable.Repeat<sbyte>(-56, Rows).ToArray(), ("_Unsigned", "true"));
        Assert.Equal(200, Values(Read(file))[0]);
    }

    [Theory]
    [InlineData("b_QC", null, null, null, 9)]
    [InlineData("mark", "flag_values", "1 2 4", "good bad not_bad", 11)]
    [InlineData("mark", "flag_masks", "1 4", "interpolated failed_range_test", 10)]
    public void Flagged_rows_are_set_aside_and_counted(
        string name, string? attribute, string? codes, string? meanings, int used)
    {
        ClassicWriter file = Station(("ancillary_variables", "mark"))
            .Variable(name, "time", (sbyte[])[1, 2, 3, 4, 5, 9, 1, 1, 1, 1, 1, 1],
                attribute is null ? [] : [(attribute, codes), ("flag_meanings", meanings)]);
        Assert.All(new[] { null, Rounding.Auto }, rounded =>
        {
            DataSummary summary = Read(file, new() { Rounded = rounded }).Summary;
            Assert.Equal((used, Rows - used), (summary.Used, summary.SetAside["bad by its quality flag"]));
        });
    }

    [Theory]
    [InlineData("hours since 1-1-1 00:00:0.0", "standard", 17067072, "1948-01-01T00:00:00")]
    [InlineData("days since 1950-01-01T00:00:00Z", "gregorian", 24045.04166667, "2015-11-01T01:00:00")]
    [InlineData("seconds since 1992-10-8 15:15:42.5 -6:00", "", 0, "1992-10-08T21:15:42.5")]
    [InlineData("days since 1900-01-01", "julian", 0, "1900-01-13T00:00:00")]
    [InlineData("days since 2000-01-01", "noleap", 4 * 365 + 59.5, "2004-03-01T12:00:00")]
    [InlineData("days since 2000-01-01", "360_day", 360 + 180, "2001-07-02T00:00:00")]
    [InlineData("nanoseconds since 1970-01-01", "proleptic_gregorian", 86_400e9, "1970-01-02T00:00:00")]
    public void Times_follow_their_units_and_calendars(string units, string calendar, double number, string expected)
    {
        var attributes = new Dictionary<string, AttributeValue>
        {
            ["units"] = AttributeValue.Of(units),
            ["calendar"] = AttributeValue.Of(calendar),
        };
        Assert.Equal(expected, CfTime.Show(
            new CfTime(new Variable("t", StoredType.Double, [], attributes, null), "made.nc").Seconds(number)));
    }

    [Theory]
    [InlineData("months since 2000-01-01", "standard", "the unit 'months since 2000-01-01'")]
    [InlineData("days since 2000-01-01", "all_leap", "the calendar 'all_leap'")]
    public void Other_units_and_calendars_are_refused(string units, string calendar, string cause) =>
        Assert.Contains(cause, Refusal(new ClassicWriter()
            .Axis("time", Series(i => i), ("units", units), ("calendar", calendar))
            .Variable("dir", "time", Series(i => 30 * i))
            .Variable("speed", "time", Series(i => 1 + i))));

    [Fact]
    public void Times_may_be_text()
    {
        byte[] letters = Encoding.ASCII.GetBytes(
            string.Concat(Enumerable.Range(10, Rows).Select(minute => $"2024-03-01_00:{minute}:00")));
        ClassicWriter file = new ClassicWriter()
            .Dimension("Time", Rows)
            .Dimension("letters", 19)
            .Variable("Times", "Time letters", letters)
            .Variable("dir", "Time", Series(i => 30 * i))
            .Variable("speed", "Time", Series(i => 1 + i));
        Assert.Equal(("Times", 60), (Read(file).Summary.Times.Columns[0], Read(file).Summary.Times.Step));
    }

    [Fact]
    public void A_coordinate_takes_its_nearest_round_the_globe_and_says_so()
    {
        DataSet data = Read(Grid(), new() { Where = ["lat=50.2", "lon=-1.2"] });
        Assert.Equal(Enumerable.Range(401, Rows).Select(value => (double)value), Values(data));
        Assert.Equal(["lat = 50.2", "lon = 359"], data.Summary.Where);
        Assert.Contains(
            "lon = 359 was taken as the nearest to -1.2", Assert.Single(data.Notes, note => note.Contains("nearest")));
        Assert.Equal((50.2, 359), (data.Summary.Site.Latitude, data.Summary.Site.Longitude));
    }

    [Fact]
    public void Several_series_must_be_chosen_from_unless_the_others_are_missing()
    {
        Assert.Contains("--where lon=359, or rank each with 'cyl batch' and --by lon",
            Refusal(Grid(), new() { Where = ["lat=50.1"] }));
        Assert.Equal(201, Values(Read(Grid(), new() { Where = ["lon=0"] }))[0]);
        Assert.Contains("is missing", Refusal(Grid(), new() { Where = ["lon=0", "lat=50.2"] }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2 * 8 * Rows)]
    [InlineData(4 * 8 * Rows)]
    [InlineData(1 << 20)]
    public void Slabs_of_any_size_give_the_same_series(long slabBytes)
    {
        var file = NetCdfFile.Open(new MemoryStream(Grid().ToBytes()), "made.nc");
        var groups = new NetCdfReader(file, new() { Source = "made.nc" }, new(), "lat,lon", false, default, slabBytes)
            .BuildGroups();
        Assert.Equal(1, groups.Empty);
        Assert.Equal(
            ["50.1, 358", "50.1, 359", "50.1, 0", "50.2, 358", "50.2, 359"], groups.Groups.Select(group => group.Name));
        Assert.All(groups.Groups.Index().Reverse(), point => Assert.Equal(
            Enumerable.Range(100 * point.Index + 1, Rows).Select(value => (double)value), Values(point.Item.Read())));
    }

    [Fact]
    public void The_versions_of_ERA5_are_merged()
    {
        ClassicWriter file = Timed()
            .Axis("expver", (int[])[1, 5])
            .Variable("u10", "time expver", Series(_ => 0, 2 * Rows))
            .Variable("v10", "time expver", Series(i => i / 2 < 8 == (i % 2 == 0) ? 1 + i / 2 : double.NaN, 2 * Rows));
        Assert.Equal(Enumerable.Range(1, Rows).Select(value => (double)value), Values(Read(file)));
    }

    [Fact]
    public void Other_variables_serve_as_covariates()
    {
        ClassicWriter file = Grid().Variable("temp", "time", Series(i => i == 3 ? double.NaN : 2 * i));
        DataSet data = Read(file, new() { Where = ["lat=50.1", "lon=358"], Covariates = ["temp"] });
        Assert.Equal([0, 2, 4], data.Sample.Covariates.Find("temp").Values[..3]);
        Assert.Equal(1, data.Summary.SetAside["missing temp"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Tracks_are_read_from_ragged_and_from_padded_arrays(bool isRagged)
    {
        // The second track has eight positions, and the first four.
        int[] rows = isRagged
            ? [0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7]
            : [0, 1, 2, 3, -1, -1, -1, -1, 0, 1, 2, 3, 4, 5, 6, 7];
        float[] Of(Func<int, double> of) => Array.ConvertAll(rows, row => row < 0 ? float.NaN : (float)of(row));
        string along = isRagged ? "obs" : "traj obs";
        ClassicWriter file = new ClassicWriter().Dimension("traj", 2).Dimension("obs", isRagged ? Rows : 8)
            .Variable("drifter", "traj", (int[])[71, 72], ("cf_role", "trajectory_id"))
            .Variable("size", "traj", (int[])[4, 8], isRagged ? [("sample_dimension", "obs")] : [])
            .Variable("time", along, Of(row => row), Hours)
            .Variable("lon", along, Of(row => 10 + 0.1 * row)).Variable("lat", along, Of(row => 0.01 * (1 + row % 2)));
        DataSummary summary = Read(file, new() { Auto = true }).Summary;
        Assert.Equal((2, 10, 12), (summary.Tracks, summary.Used, summary.Rows));
        Assert.Equal(["--track-lonlat", "lon,lat", "--id", "drifter", "--time", "time"], summary.AutoFlags);
        Assert.Equal(7, Read(file, new() { Auto = true, Where = ["drifter=72"] }).Summary.Used);
    }

    [Fact]
    public void A_file_is_known_by_its_first_bytes_also_in_an_archive()
    {
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true))
        using (Stream entry = archive.CreateEntry("data_0.nc").Open())
            entry.Write(Station().ToBytes());
        Assert.Equal(Values(Read(Station())), Values(Read(zip.ToArray())));
    }

    [Fact]
    public void HDF5_without_dimension_scales_is_read_too()
    {
        var bytes = new MemoryStream();
        new H5File
        {
            ["dir"] = Series(i => 30 * i),
            ["speed"] = Enumerable.Range(1, Rows).Select(value => (long)value).ToArray(),
        }
            .Write(bytes);
        Assert.Equal(Enumerable.Range(1, Rows).Select(value => (double)value), Values(Read(bytes.ToArray())));
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Read(bytes.ToArray()[..^20])).Message);
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_refused()
    {
        byte[] whole = Station().ToBytes();
        for (int length = 4; length < whole.Length; length++)
            Assert.Contains("cut short", Assert.Throws<InputException>(() => Read(whole[..length])).Message);
    }

    [Fact]
    public void A_damaged_header_is_read_or_refused_in_little_memory()
    {
        byte[] whole = Grid()
            .Variable("v10_qc", "time", new sbyte[Rows], ("flag_values", (sbyte[])[1]), ("flag_meanings", "bad"))
            .ToBytes();
        var random = new SeededRandom(1);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] damaged = [.. whole];
            for (int change = random.Next(1, 4); change > 0; change--)
                damaged[random.Next(3, whole.Length / 2)] = (byte)(random.Next(2) == 0
                    ? random.Next(256)
                    : ((int[])[0, 1, 2, 5, 127, 255])[random.Next(6)]);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => Read(damaged, new() { Where = ["lat=50.1", "lon=358"] }));
            Assert.True(error is null or InputException { InnerException: null }, $"Trial {trial}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 << 20);
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 1000, 2900);
    }
}
