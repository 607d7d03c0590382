using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

public class LayoutTests
{
    [Theory]
    [InlineData("dir,speed\n", "{0},{1}")]
    [InlineData("speed,dir\n", "{1},{0}")]
    [InlineData("", "{0},{1}")]
    [InlineData("", "{1},{0}")]
    [InlineData("", "{0} {1}")]
    [InlineData("a,b\n", "{0},{1}")]
    [InlineData("ozone,theta\n", "{1},{0}")]
    [InlineData("dir, speed\n", "{0}, {1}")]
    [InlineData("dir ,speed\n", "{0} ,{1}")]
    [InlineData("dir,speed,\n", "{0},{1},")]
    [InlineData("dir,speed\n", "{0},{1},")]
    [InlineData("dir,speed,note\n", "{0},{1}")]
    [InlineData(",,a,b\n", ",,{0},{1}")]
    [InlineData("dir\tspeed\n", "{0}\t\t{1}")]
    [InlineData("dir\tspeed\n", "{0} {1}")]
    [InlineData("| dir | speed |\n|---|---|\n", "| {0} | {1} |")]
    [InlineData("\"dir\" , \"speed\"\n", "\"{0}\" , \" {1}\"")]
    [InlineData("\"Wind\ndirection\",\"Wind\nspeed\"\n", "{0},{1}")]
    [InlineData("dir,speed,note\n", "{0},{1},\"gusty, \"\"very\"\"\nand cold\"")]
    [InlineData("dir,speed,note\n", "{0},{1},5\" of snow")]
    [InlineData("Winds of 2024, by hour\n\nSee \"the manual\nStation,1234\ndir,speed\n\n", "{0},{1}\n")]
    [InlineData("Winds,\n,\ndir,speed\n,\n", "{0},{1}\n,")]
    [InlineData("Wind survey\ndir speed\n--- -----\n", "{0,3} {1,5}")]
    [InlineData("Wind survey of 2024\n", "{0} {1}")]
    [InlineData("# by hand, mostly\n# dir,speed\n# checked twice, by eye\n", "{0},{1}")]
    [InlineData("% dir speed\n", "{0} {1}")]
    [InlineData("dir,speed\ndeg,m/s\n", "{0},{1}")]
    [InlineData("Latitude,52.1,N\nLongitude,5.2,E\nElevation,3,m\n\nid,dir,speed\n", "a,{0},{1}")]
    [InlineData("name,lat,lon\nA,52.1,5.2\nB,52.3,5.1\nC,53,6\n\nname,dir,speed\n", "A,{0},{1}")]
    [InlineData("a,b\n(m/s),(deg)\n", "{1},{0}")]
    [InlineData("speed (m s-1) dir (deg)\n", "{1} {0}")]
    [InlineData("Wind speed   Wind direction\n", "{1,10} {0,16}")]
    [InlineData("time speed dir\n", "2024-01-01 0{2}:00 {1} {0}")]
    [InlineData("\"speed\" \"dir\"\n", "\"{2}\" {1} {0}")]
    [InlineData("speed dir\n", "{2} {1} {0}")]
    [InlineData("\"speed\",\"dir\"\n", "\"{2}\",{1},{0}")]
    [InlineData("\"\",\"a\",\"b\"\n", "\"{2}\",{0},{1}")]
    [InlineData("\"when\" \"ws\" \"wd\"\n", "\"{2}\" \"2024-01-01 00:00:00\" {1} {0}")]
    [InlineData(",0,1\n", "{2},{0},{1}")]
    [InlineData("id,dir,speed\n", "#{2},{0},{1}")]
    [InlineData("dir,speed\n", "{0}°,{1} mph")]
    [InlineData("dir,speed\n", "{0:E3},+{1:0.000E+00}")]
    [InlineData("dir,speed\n", "{0:000},{1:0.000}")]
    [InlineData("dir   gust  speed\n", "{0,3}         {1,5}")]
    [InlineData("lat,lon,elevation\n52.5,13.4,38\n\ntime,wind_speed_10m (km/h),wind_direction_10m (°)\n",
        "2024-01-01T0{2}:00,{1},{0}")]
    [InlineData("\"TOA5\",\"Mast\",\"CR1000\",\"1234\",\"Std.32\"\n"
        + "\"TIMESTAMP\",\"RECORD\",\"WS_ms_S_WVT\",\"WindDir_D1_WVT\",\"WindDir_SD1_WVT\"\n"
        + "\"TS\",\"RN\",\"meters/second\",\"Deg\",\"Deg\"\n\"\",\"\",\"WVc\",\"WVc\",\"WVc\"\n",
        "\"2024-01-01 0{2}:00:00\",{2},{1},{0},8.5")]
    [InlineData(
        "\"Plot Title: Roof\"\n\"#\",\"Date Time, GMT-05:00\",\"Wind Speed, m/s (S/N: 1)\",\"Gust Speed, m/s (S/N: "
            + "1)\",\"Wind Direction, ø (S/N: 2)\",\"Stopped\"\n",
        "{2},01/02/24 0{2}:00:00 PM,{1},20,{0},")]
    [InlineData("#DEBUG: Format -> comma\nstation,valid,tmpf,drct,sknt,gust,metar\n",
        "DSM,2024-01-01 0{2}:54,M,{0:0.00},{1:0.00},M,KDSM 010554Z 10SM")]
    [InlineData(
        "#YY  MM DD hh mm WDIR WSPD GST\n#yr  mo dy hr mn degT m/s  m/s\n", "2024 01 0{2} 00 00 {0,3} {1,5}  MM")]
    [InlineData("agency\tdate\tdirection\tspeed\n5s\t20d\t14n\t14n\n", "USGS\t2024-01-0{2}\t{0}\t{1}")]
    public void FindsTheRowsOfATable(string head, string pattern)
    {
        DataSet data = Read(head + Rows(pattern));
        AssertTheFiveRows(data);
        Assert.Equal(5, data.Summary.Rows);
    }

    [Theory]
    [InlineData("east", "north")]
    [InlineData("E", "N")]
    public void PointsOfTheCompassCanNameColumns(string u, string v)
    {
        DataSet data = Read($"{u},{v}\n3,4\n0,2\n-1,0\n5,12\n", new ReadOptions { U = u, V = v });
        Assert.Equal([5, 2, 1, 13], data.Observations.Values.ToArray());
        Assert.Equal(4, data.Summary.Rows);
    }

    [Theory]
    [InlineData("Richtung;Weg\n", "{0};{1}")]
    [InlineData("", "{0:0.0};{1:0.00}")]
    [InlineData("", "{0:0.0} {1:0.00}")]
    [InlineData("dir speed\n", "{0:0.0} {1:0.00}")]
    [InlineData("dir, deg\tspeed, m/s\n", "{0:0.0}\t{1:0.00}")]
    [InlineData("dir,speed\n", "{0},\"{1}\"")]
    [InlineData("sep=;\nDatum;dir;speed\n", "0{2}.01.2024;{0};{1}")]
    [InlineData("dir;speed\n", "{0};{1:0.000}")]
    public void ReadsDecimalCommas(string head, string pattern) =>
        AssertTheFiveRows(Read(head + Rows(pattern, decimalComma: true)));

    [Theory]
    [InlineData("Total,914,27.25\n")]
    [InlineData("\nMean,182.8,5.45\nMaximum,350,12.25\n\nSource: the weather service, 2024\n")]
    [InlineData("(5 rows)\n")]
    [InlineData("End of data,,\n")]
    public void SkipsAFooterAndSaysSo(string footer)
    {
        DataSet data = Read("day,dir,speed\n" + Rows("{2},{0},{1}") + footer);
        AssertTheFiveRows(data);
        Assert.Contains(data.Notes, note => note.Contains("footer"));
    }

    [Theory]
    [InlineData("Bella", "Max")]
    [InlineData("Total", "Total")]
    public void KeepsLastRowsWhoseNameOnlyLooksLikeASummary(string name, string last) =>
        Assert.Equal(6, Read("animal,dir,speed\n" + Rows(name + ",{0},{1}") + last + ",5,5\n").Summary.Used);

    [Theory]
    [InlineData("dir,speed\n", "\uFEFFdir,speed\n")]
    [InlineData("Station: A\ndir,speed\ndeg,m/s\n", "\nStation: B\ndir,speed\ndeg,m/s\n")]
    [InlineData("# dir,speed\n", "# dir,speed\n")]
    [InlineData("\"dir\",\"speed\"\n", "\uFEFF\"dir\",\"speed\"\n")]
    public void ReadsJoinedFiles(string head, string again) =>
        AssertTheFiveRows(Read(head + Rows("{0},{1}") + again + Rows("{0},{1}")), times: 2);

    [Theory]
    [InlineData("speed,dir\n")]
    [InlineData("# speed,dir\n")]
    [InlineData("dir,speed_knots\n")]
    public void RefusesASecondHeaderWithOtherColumnsEvenWhenSkipping(string second) =>
        Assert.Contains("line 7: a second header",
            Refusal("dir,speed\n" + Rows("{0},{1}") + second + Rows("{1},{0}"), new() { SkipBadRows = true }));

    [Theory]
    [InlineData("dir,speed\n", "{0},{1}", "20,1,5\n", 7)]
    [InlineData("dir,speed,note\n", "{0},{1},", "20,1,5,\n", 7)]
    [InlineData("dir,speed,temp\n", "{0},{1},9", "20,1", 7)]
    [InlineData("dir speed temp\n", "{0} {1} 9", "20 9\n", 7)]
    [InlineData("dir,speed\n20,1,5\n", "{0},{1}", "", 2)]
    [InlineData("dir,speed\n", "{0},1,5", "", 2)]
    [InlineData("20\n", "{0},{1}", "", 1)]
    [InlineData("20 5 Boston\n", "{0} {1} New York", "", 1)]
    public void RefusesARowWhoseCellsMayHaveShifted(string head, string pattern, string tail, int line) =>
        Assert.Matches($"line {line}: .* has . fields?, but the table has",
            Refusal(head + Rows(pattern) + tail, new() { Angle = "1", Value = "2" }));

    [Theory]
    [InlineData("dir,speed\n20,3B\n", 2)]
    [InlineData("20,3B\n", 1)]
    [InlineData("NW,3B\n", 1)]
    [InlineData("dir,speed\n2O,3B\n", 2)]
    public void DoesNotMistakeAFlawedFirstRowForAHeading(string head, int line) =>
        Assert.Contains($"line {line}:", Refusal(head + Rows("{0},{1}")));

    [Fact]
    public void PlacesTheCellsOfAlignedTextAroundBlanks()
    {
        DataSet data = Read("temp  dir  speed\n" + Rows("  12  {0,3}  {1,5}") + "       40    2.5\n  11         3.5\n");
        AssertDegrees([.. Degrees, 40], data);
        Assert.Equal(1, data.Summary.SetAside["missing angle"]);
    }

    [Theory]
    [InlineData("20,5,\"open\n30,6,x\n40,7,x\n")]
    [InlineData("20,5,\"\n30,6,x\n40,7,\"\n50,8,x\n")]
    public void RefusesAQuoteThatSwallowsRows(string tail) => Assert.Contains(
        "line 7: a quote", Refusal("dir,speed,note\n" + Rows("{0},{1},x") + tail, new() { SkipBadRows = true }));

    [Fact]
    public void FindsATableUnderLongProseAndAfterManyMissingRows()
    {
        string prose =
            string.Concat(Enumerable.Range(0, 900).Select(i => $"Remark {i}: the mast, like the hut, was moved\n"));
        DataSet data = Read(prose + "dir,speed\n" + string.Concat(Enumerable.Repeat("NA,NA\n", 700)) + Rows("{0},{1}"));
        AssertTheFiveRows(data);
        Assert.Equal(705, data.Summary.Rows);
    }

    [Theory]
    [InlineData("dir,speed\n", "\nhour,temp\n")]
    [InlineData("dir,speed\ndeg,m/s\n", "dir,speed\ndeg,knots\n")]
    [InlineData("#dir,speed\n#deg,m/s\n", "#dir,speed\n#deg,kt\n")]
    public void NeverReadsOnIntoAnotherTable(string head, string second) => Assert.Contains(
        "a second header", Refusal(head + Rows("{0},{1}") + second + "1,12\n2,13\n", new() { SkipBadRows = true }));

    [Fact]
    public void WarnsOfSubtotalsAmongTheRows() => Assert.Contains("mean",
        Assert.Single(Read("site,dir,speed\n" + Rows("a,{0},{1}") + "Mean,159,4.9\n" + Rows("b,{0},{1}")).Notes));

    [Fact]
    public void IgnoresWhatLoggersAndDosPutAtTheEnd()
    {
        AssertTheFiveRows(Read("dir,speed\n" + Rows("{0},{1}") + new string('\0', 3000)));
        AssertTheFiveRows(Read("dir,speed\n" + Rows("{0},{1}").TrimEnd() + "\u001A"));
    }

    [Fact]
    public void CellsPaddedBeforeTheirCommaAreNoDecimals() =>
        Assert.Equal([107, 46], Read("dir ,step\n67 ,107\n66 ,46\n").Observations.Values.ToArray());

    [Fact]
    public void ARowThatStopsBeforeItsReadingsIsMissing()
    {
        DataSet data = Read("date,time,dir,speed\n2024-01-01,00:00\n" + Rows("2024-01-01,0{2}:00,{0},{1}"));
        AssertTheFiveRows(data);
        Assert.Equal(1, data.Summary.SetAside["missing angle"]);
    }

    [Fact]
    public void ReadsByPositionUnderAPreambleThatNamesNothing()
    {
        const string Preamble =
            "LOCATION,Oslo,NOR,59.9\nPERIODS,Summer,Winter,Typical\nCOMMENTS,none\nDATA,1,1,Sunday\n";
        AssertTheFiveRows(Read(Preamble + Rows("1989,1,1,{2},A7A7,{0},{1}"), new() { Angle = "6", Value = "7" }));
    }

    [Theory]
    [InlineData("40,1", true)]
    [InlineData("40,1.25", false)]
    [InlineData("40,1\n", false)]
    public void WarnsOfALastNumberThatMayBeCutShort(string last, bool warns)
    {
        string rows = Rows("{0},{1:0.00}");
        Assert.Equal(warns, Read("dir,speed\n" + rows + rows + last).Notes.Any(note => note.Contains("cut short")));
    }

    [Fact]
    public void CountsEveryLineInItsMessages() => Assert.Contains("line 15: 'x1'",
        Refusal("Title\r\n\r\ndir,speed,note\r\n" + Rows("{0},{1},\"a\r\nb\"") + "# odd\n5,x1,\n5,5,\n"));
}
