using System.Globalization;
using System.IO.Compression;
using System.Text;
using Cyl.Host.Samples;
using static System.FormattableString;

namespace Cyl.Tests.Reading;

/// <summary>Columns that are recognized by what they hold, whatever their names.</summary>
public class ContentTests
{
    private static readonly DateTime Start = new(1999, 12, 30, 0, 0, 0, DateTimeKind.Utc);

    private static readonly string[] Points = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

    public static TheoryData<string, double> TimeFormats => new()
    {
        { "yyMMddHH", 3600 }, { "yyMMddHHmm", 3600 }, { "yyMMdd", 86_400 }, { "yyyy'年'M'月'd'日' H'時'mm'分'", 3600 },
        { "yyyy'년' M'월' d'일' H:mm", 3600 }, { "yyyy/MM/dd 'HALF' hh:mm", 3600 }, { "yyyy-'DDD'THH:mm", 3600 },
        { "yyyy'DDD'", 86_400 }, { "yyyy'DDD'HH", 3600 }, { "yyyy 'DDD' HH:mm", 3600 },
    };

    [Theory]
    [MemberData(nameof(TimeFormats))]
    public void Dates_of_every_kind_cross_a_century_without_a_gap(string format, double step)
    {
        string Stamp(DateTime time) => time.ToString(format, CultureInfo.InvariantCulture)
            .Replace("DDD", Invariant($"{time.DayOfYear:D3}"))
            .Replace("HALF", time.Hour < 12 ? "上午" : "下午");
        string text = Lines("when,dir,speed", 90, i => $"{Stamp(Start.AddSeconds(i * step))},{Wind(i)}");
        TimeSummary times = Read(text, new() { Time = "when" }).Summary.Times;
        Assert.Equal((step, 0L, 0L), (times.Step, times.Gaps, times.Repeated));
    }

    [Theory]
    [InlineData(8766, 4)]
    [InlineData(365.25, 3)]
    [InlineData(12, 1)]
    [InlineData(14_400, 4)]
    public void Rounded_decimal_years_have_only_their_true_gap(double inYear, int decimals)
    {
        string Year(int i) => Invariant($"{Math.Round(2020 + (i < 300 ? i : i + 9) / inYear, decimals)}");
        TimeSummary times = Read(Lines("year,dir,speed", 600, i => $"{Year(i)},{Wind(i)}"), new() { Time = "year" })
            .Summary.Times;
        Assert.Equal((1L, 0L), (times.Gaps, times.Repeated));
        Assert.Equal(1, times.Step.Value * inYear, 0.01);
    }

    [Fact]
    public void Rows_that_are_missing_at_random_are_not_taken_for_rounding()
    {
        var random = new Random(1);
        int tenths = 0, gaps = 0;
        string Row(int i)
        {
            bool isGap = i > 0 && random.Next(4) == 0;
            (tenths, gaps) = (tenths + (isGap ? 2 : 1), gaps + (isGap ? 1 : 0));
            return Invariant($"{tenths / 10.0},{Wind(i)}");
        }

        string text = Lines("t,dir,speed", 600, Row);
        Assert.Equal(gaps, Read(text, new() { Time = "t" }).Summary.Times.Gaps);
    }

    [Fact]
    public void A_zone_is_explained_or_named_as_the_cause()
    {
        string Text(string zone) => Lines("time,dir,speed", 30, i => $"{Hour(i)} {zone},{Wind(i)}");
        Assert.Contains(Read(Text("CST"), new() { Time = "time" }).Notes, note => note.Contains("UTC-6"));
        Assert.Empty(Read(Text("UTC"), new() { Time = "time" }).Notes);
        Assert.Contains("zone 'WIB' is not known", Refusal(Text("WIB"), new() { Time = "time" }));
    }

    [Theory]
    [InlineData("gmt", "yyyy-MM-dd HH:mm", "--time gmt")]
    [InlineData("Tag,Uhr", "dd.MM.yyyy,HH:mm", "--time Tag,Uhr")]
    [InlineData("YYYYMMDD,HH", "yyyyMMdd,%H", "--time YYYYMMDD,HH")]
    [InlineData("YY,MM,DD,hh,mm", "yy,MM,dd,HH,mm", "--time YY,MM,DD,hh,mm")]
    public void The_hint_names_the_times(string header, string format, string flag)
    {
        string Row(int i) => $"{Start.AddHours(i).ToString(format, CultureInfo.InvariantCulture)},{Position(i)}";
        Assert.Contains($"--track x,y {flag}.", Refusal(Lines($"{header},x,y", 80, Row)));
    }

    [Theory]
    [InlineData("SID,NAME", "--id SID ")]
    [InlineData("storm,NAME", "--id storm ")]
    public void An_id_has_no_leaps_in_time(string header, string flag)
    {
        string Row(int i) => $"S{i / 20},{(i / 20 % 2 == 0 ? "ALDA" : "BORA")},{Hour(i + i / 20 * 9000)},{Position(i)}";
        Assert.Contains(flag, Refusal(Lines($"{header},when,x,y", 80, Row)));
    }

    [Fact]
    public void An_id_is_found_beyond_a_long_first_track() => Assert.Contains(
        "--id cow --time when", Refusal(Lines("cow,when,x,y", 900, i => $"c{i / 300},{Hour(i % 300)},{Position(i)}")));

    [Fact]
    public void Body_parts_are_listed_and_read_by_name()
    {
        const string Header = "scorer,net,net,net,net\nbodyparts,nose,nose,tail,tail\ncoords,x,y,x,y";
        string text = Lines(Header, 30, i => Invariant($"{i},{Position(i)},{3 * i}.5,{4 * i}.5"));
        Assert.Contains("--track nose_x,nose_y; the other positions are tail_x,tail_y", Refusal(text));
        Assert.All(Read(text, new() { Track = ["tail_x", "tail_y"] }).Observations.Values.ToArray(),
            step => Assert.Equal(5, step, 9));
    }

    [Theory]
    [InlineData("direction,strength,value", true, false)]
    [InlineData("wd,ws,weight", false, false)]
    [InlineData("wd,ws,p", false, true)]
    public void A_list_of_classes_is_refused_with_flags_that_read_it(string header, bool hasRanges, bool hasShares)
    {
        int Count(int i) => 5 + i * i % 23;
        int total = Enumerable.Range(0, 32).Sum(Count);
        string Class(int i) => hasRanges ? $"{2 * (i / 8)}-{2 * (i / 8) + 2}" : $"{2 * (i / 8) + 1}";
        string text = Lines(
            header, 32, i => Invariant($"{Points[i % 8]},{Class(i)},{Count(i) / (hasShares ? total : 1.0)}"));
        string[] names = header.Split(',');
        Assert.Contains($"--value {names[1]} --weight {names[2]} --rounded auto", Refusal(text));

        DataSet data =
            Read(text, new() { Weight = names[2], Rounded = Rounding.Auto, Count = hasShares ? total : null });
        Assert.Equal((total, 0L), (data.Summary.Used, data.Summary.Rounding.Calms));
        Assert.Equal(new Interval(0, 2), data.Sample.CellOf(0).Value);
    }

    [Fact]
    public void Sectors_in_a_list_may_be_arcs()
    {
        string Row(int i) =>
            Invariant($"{(i % 8 * 45 + 337.5) % 360}-{i % 8 * 45 + 22.5},{i / 8}-{i / 8 + 1},{i % 5 + 1}");
        DataSet data =
            Read(Lines("direction,speed,count", 24, Row), new() { Weight = "count", Rounded = Rounding.Auto });
        Assert.Equal(0, data.Sample.CellOf(0).Angle.Middle, 9);
        Assert.Equal(Math.PI / 4, data.Summary.Rounding.AngleStep, 9);
    }

    [Fact]
    public void Trials_at_fixed_directions_are_no_list_of_classes() => Assert.Equal("distance", Read(
        Lines("direction,trial,distance", 32, i => $"{i % 8 * 45},{i / 8 + 1},{5 + i * i % 23}")).Summary.ValueColumn);

    [Fact]
    public void A_wasp_table_may_hold_counts()
    {
        const string Table = "Mast\n1 2 3\n4 1 0\n10 20 30 40\n2 5 10 20 30\n4 10 20 30 40\n6 5 10 10 10\n";
        Assert.Equal(200, Read(Table).Summary.Used);
        Assert.Equal(600, Read(Table, new() { Count = 600 }).Summary.Used);
    }

    [Theory]
    [InlineData("4-4")]
    [InlineData("6-4")]
    public void A_faulty_class_is_named(string faulty) => Assert.Contains($"line 1: the class '{faulty}'",
        Refusal(Lines($"r,0-2,2-4,{faulty},6-8,8+", 8, i => $"{Points[i]},3,4,5,2,1")));

    [Fact]
    public void Whole_metres_a_second_in_kilometres_an_hour_keep_their_step_among_strays()
    {
        var random = new Random(2);
        double Speed(int i) => i % 25 == 0
            ? 9 + 7 * random.Next(2)
            : Math.Round(3.6 * Math.Ceiling(4 * Math.Sqrt(-Math.Log(random.NextDouble()))));
        DataSet data =
            Read(Lines("wd,ws", 1000, i => Invariant($"{i * 70 % 360},{Speed(i)}")), new() { Rounded = Rounding.Auto });
        Assert.Equal(3.6, data.Summary.Rounding.ValueStep, 9);
    }

    [Fact]
    public void A_repeated_time_costs_no_step_on_an_irregular_track()
    {
        string Row(int i) => $"{i * i},{Position(i)}" + (i % 5 == 2 ? $"\n{i * i},{Position(i)}" : "");
        Assert.Equal(29, Read(Lines("t,x,y", 30, Row), new() { Track = ["x", "y"], Time = "t" }).Summary.Used);
    }

    [Fact]
    public void No_step_of_an_irregular_track_bridges_a_failed_fix()
    {
        string text = Lines("t,x,y", 30, i => $"{i * i},{(i == 3 ? "," : Position(i))}");
        Assert.Equal(27, Read(text, new() { Track = ["x", "y"], Time = "t" }).Summary.Used);
    }

    [Fact]
    public void A_track_that_loses_every_step_is_named()
    {
        string text = Lines("id,t,x,y", 50, i => $"{(i < 40 ? "A" : "Slow")},{(i < 40 ? i : 4 * i)},{Position(i)}");
        Assert.Contains(Read(text, new() { Track = ["x", "y"], Time = "t", Id = "id" }).Notes,
            note => note.Contains("nothing of Slow"));
    }

    [Fact]
    public void Movebank_marks_count_without_visible()
    {
        const string Header = "timestamp,location-long,location-lat,individual-local-identifier,"
            + "algorithm-marked-outlier,manually-marked-outlier,manually-marked-valid,heading,ground-speed";
        string Marks(int i) => i switch { 10 => "true,,", 15 => "true,,true", 20 => ",true,", _ => ",," };
        string text = Lines(Header, 30, i => $"{Hour(i)},{Position(i)},{(i < 3 ? "" : "A")},{Marks(i)},,");
        Assert.Contains("--track-lonlat location-long,location-lat --id individual-local-identifier", Refusal(text));
        DataSummary read = Read(text, new() { TrackLonLat = ["2", "3"], Id = "4", Time = "1" }).Summary;
        Assert.Equal((3L, 2L, 22L), (read.SetAside["not deployed"], read.SetAside["marked as an outlier"], read.Used));
    }

    [Fact]
    public void The_header_is_found_below_a_long_preamble_in_a_short_file()
    {
        string preamble = Lines("Collar,,,,", 8, i => $"Setting{i},{i + 10},,,") + "Logged,Error,Fixes,x,y";
        DataSet data = Read(Lines(preamble, 5, i => $"{Hour(i)},5.5,7,{Position(i)}"), new() { Track = ["4", "5"] });
        Assert.Equal(["x", "y"], data.Summary.Positions.Columns);
        Assert.Equal(5, data.Summary.Rows);
    }

    [Fact]
    public void A_zip_archive_gives_its_one_table()
    {
        string table = Lines("dir,speed", 40, Wind);
        byte[] zip =
            Zip(("Metadaten_Geographie.txt", "a;b\n1;2"), ("Metadaten.html", "<p>"), ("produkt_ff.txt", table));
        DataSet Open(byte[] bytes) => DataReader.ReadStream(new MemoryStream(bytes), "a.zip");
        Assert.Equal(Read(table).Observations.Values.ToArray(), Open(zip).Observations.Values.ToArray());

        zip[zip.AsSpan().IndexOf("speed"u8) + 6] ^= 1;
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Open(zip)).Message);
        Assert.Contains("a.csv and b.csv",
            Assert.Throws<InputException>(() => Open(Zip(("a.csv", table), ("b.csv", table)))).Message);
    }

    private static byte[] Zip(params (string Name, string Text)[] files)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }
        return bytes.ToArray();
    }

    private static string Hour(int i) => Start.AddHours(i).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static string Wind(int i) => Invariant($"{i * 37 % 360},{1.25 + i * i % 11}");

    private static string Position(int i) => Invariant($"{10.5 + i * i % 17},{20.25 + i * 5 % 13}");

    private static string Lines(string header, int count, Func<int, string> row) =>
        header + "\n" + string.Concat(Enumerable.Range(0, count).Select(i => row(i) + "\n"));

    private static DataSet Read(string text, ReadOptions options = null) =>
        DataReader.ReadStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), "rows.csv", options);

    private static string Refusal(string text, ReadOptions options = null) =>
        Assert.Throws<InputException>(() => Read(text, options)).Message;
}
