using Cyl.Host.Reading.Meaning;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

public class MeaningTests
{
    [Theory]
    [InlineData("angle", "0 90 360 -360 -45", new[] { 0.0, 90, 0, 0, -45 })]
    [InlineData("angle", "0 3.141592653589793 -1.5707963267948966", new[] { 0.0, 180, -90 })]
    [InlineData("angle_deg", "1.5 2 3", new[] { 1.5, 2, 3 })]
    [InlineData("hour", "0 6 18 24", new[] { 0.0, 90, 270, 0 })]
    [InlineData("time", "06:00 18:30:00 24:00 12:00AM 1:00pm", new[] { 90, 277.5, 0, 0, 195 })]
    [InlineData("when", "2024-03-01T06:00:00Z 2024-03-01T18:00-05:00 2024-03-02T03:00", new[] { 90.0, 270, 45 })]
    [InlineData("wind", "N nne WSW North-West south", new[] { 0, 22.5, 247.5, 315, 180 })]
    [InlineData("Wind Dir (10s deg)", "9 27 36 99", new[] { 90.0, 270, 0 })]
    [InlineData("wind_dir_1h", "9 270 300", new[] { 9.0, 270, 300 })]
    [InlineData("dir", "99 990 999 -999 999.9 -9 200", new[] { 99.0, 200 })]
    [InlineData("turn", "-99 -120 −45 170", new[] { -99.0, -120, -45, 170 })]
    public void ReadsAnglesInTheirUnit(string name, string cells, double[] degrees) =>
        AssertDegrees(degrees, Read(Angles(name, cells)));

    [Theory]
    [InlineData("1 7.5 13 22")]
    [InlineData("1 2 3 4 6")]
    [InlineData("1 5 9 12 18 20 27 30 33 36")]
    [InlineData("0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1.1 1.2 1.3 1.4 1.5 1.6 1.7 1.8 1.9 2.1 2.2 2.3 45")]
    public void AsksWhenTheRangeLeavesTheUnitOpen(string cells)
    {
        Assert.Contains("--unit", Refusal(Angles("angle", cells)));
        Assert.Equal(
            "from --unit", Read(Angles("angle", cells), new() { Unit = AngleUnit.Degrees }).Summary.AngleUnitSource);
    }

    [Theory]
    [InlineData("angle", "10 200 361 40", "line 4: 361")]
    [InlineData("angle_rad", "1 2 7 3", "line 4: 7")]
    [InlineData("hour", "1 2 25 3", "line 4: 25")]
    [InlineData("dir", "N S O E", "line 4: 'O'")]
    [InlineData("time", "1:00 2:00 3:75 4:00", "line 4: '3:75'")]
    public void NeverWrapsOrGuessesAnAngle(string name, string cells, string expected)
    {
        Assert.Contains(expected, Refusal(Angles(name, cells)));
        Assert.Equal(3, Read(Angles(name, cells), new() { SkipBadRows = true }).Summary.Used);
    }

    [Fact]
    public void CountsMissingCellsByReason()
    {
        DataSet data = Read("dir,speed\n" + Rows("{0},{1}") + ",1\nM,1\n#N/A,1\nVRB,2\nCalm,0\n990,3\n5,NaN\n5,MM\n"
            + "5,---\n5,-999\n5,99.0\n");
        AssertTheFiveRows(data);
        var expected = new Dictionary<string, long>
        {
            ["missing angle"] = 3,
            ["variable direction"] = 1,
            ["calm"] = 1,
            ["angle coded 990"] = 1,
            ["missing value"] = 3,
            ["value coded -999"] = 1,
            ["value coded 99"] = 1,
        };
        Assert.Equal(expected, data.Summary.SetAside);
    }

    [Theory]
    [InlineData(0, 25, 99, 1, false)]
    [InlineData(0, 25, 9999, 1, false)]
    [InlineData(0, 25, 999.9, 1, false)]
    [InlineData(0, 5000, -99, 1, false)]
    [InlineData(-20, 30, -99.9, 1, false)]
    [InlineData(0, 60, 99, 40, false)]
    [InlineData(980, 1030, 9999, 1, false)]
    [InlineData(0, 25, 9.96921e36, 1, false)]
    [InlineData(-500, 1000, -999, 1, false)]
    [InlineData(0, 85, 99, 1, true)]
    [InlineData(40, 100, 99, 40, true)]
    [InlineData(0, 700, 999, 1, true)]
    [InlineData(980, 1030, 999, 9, true)]
    [InlineData(1005, 1010, 999.9, 1, true)]
    [InlineData(-2000, 2000, -999, 1, true)]
    [InlineData(-8, 30, -9, 5, true)]
    public void KeepsACodeOnlyAmongItsNeighbours(double low, double high, double code, int times, bool kept)
    {
        double[] values =
            [.. Enumerable.Range(0, 51).Select(i => low + (high - low) * i / 50), .. Enumerable.Repeat(code, times)];
        DataSet data = Read(Column("dir,x", values));
        Assert.Equal(kept ? values : values[..51], data.Observations.Values.ToArray());
        Assert.True(kept || data.Notes.Any(note => note.Contains("--missing")));
    }

    [Fact]
    public void EveryUsualCodeIsFound() => Assert.All(MissingCodes.Usual, code => Assert.Equal(
        1, new ColumnProfile([code], [], findsCodes: true).CodeCounts[Array.IndexOf(MissingCodes.Usual, code)]));

    [Fact]
    public void ListedCodesReplaceTheGuesses()
    {
        string text = "dir,speed\n" + Rows("{0},{1}") + "5,99\n6,-1\n7,NA\n";
        Assert.Equal(7, Read(text, new() { Missing = [] }).Summary.Used);
        AssertTheFiveRows(Read(text + "8,err\n", new() { Missing = ["speed=99.0", "-1", "ERR"] }));
        DataSet both = Read(text, new() { Missing = ["99"] });
        Assert.Equal(1, both.Summary.SetAside["angle coded 99"]);
        Assert.Contains(both.Notes, note => note.Contains("COLUMN=99"));
    }

    [Theory]
    [InlineData("3B")]
    [InlineData("12s")]
    [InlineData("<0.5")]
    [InlineData("Inf")]
    [InlineData("1e999")]
    [InlineData("1.2.3")]
    [InlineData("12 34")]
    [InlineData("NW")]
    [InlineData("\"12\"3")]
    public void AnyOtherCellIsAnErrorUnlessSkipped(string cell)
    {
        string text = "dir,speed\n" + Rows("{0},{1}") + $"5,{cell}\n";
        Assert.Contains($"line 7: '{cell}' in 'speed'", Refusal(text));
        DataSet data = Read(text, new() { SkipBadRows = true });
        AssertTheFiveRows(data);
        Assert.Equal(1, data.Summary.SetAside["unreadable row"]);
    }

    [Theory]
    [InlineData("1,234|987.5|2,000,000", new[] { 1234, 987.5, 2e6 })]
    [InlineData("1.234|987,5|1.234,5", new[] { 1234, 987.5, 1234.5 })]
    [InlineData("1,234|0,5|2", new[] { 1.234, 0.5, 2 })]
    [InlineData("1.234|2.345|2", new[] { 1.234, 2.345, 2 })]
    [InlineData("1 234,5|1\u202F234|1'234", new[] { 1234.5, 1234, 1234 })]
    [InlineData("−1.5|1.5D+02|５", new[] { -1.5, 150, 5 })]
    public void ReadsNumbersAsTheFileWritesThem(string cells, double[] expected) =>
        Assert.Equal(expected, Read(Values(cells)).Observations.Values.ToArray());

    [Theory]
    [InlineData("987|1,234|2,500", DecimalMark.Point, DecimalMark.Comma)]
    [InlineData("987|1.234|2.500", DecimalMark.Comma, DecimalMark.Point)]
    public void AsksWhenAMarkCouldBeEither(string cells, DecimalMark thousands, DecimalMark decimals)
    {
        Assert.Matches("line 3: .* could be 1.234 or 1234", Refusal(Values(cells)));
        Assert.Equal(
            [987, 1234, 2500], Read(Values(cells), new() { DecimalMark = thousands }).Observations.Values.ToArray());
        Assert.Equal(
            [987, 1.234, 2.5], Read(Values(cells), new() { DecimalMark = decimals }).Observations.Values.ToArray());
    }

    [Fact]
    public void ZerosAndCalmsGoUnlessAValueIsNegative()
    {
        string text = Column("dir,x", [0, 0.5, 0, 2, 3, 4, 5, 6]);
        Assert.Equal(8, Read(text).Summary.Used);
        DataSet positive = Read(text).ForPositiveModels();
        Assert.Equal([0.5, 2, 3, 4, 5, 6], positive.Observations.Values.ToArray());
        Assert.Contains("25.0%", Assert.Single(positive.Notes));
        Assert.Equal(3, Read(text, new() { Calm = 0.5 }).ForPositiveModels().Summary.SetAside["calm"]);
        Assert.Equal(9, Read(text + "5,-0.5\n", new() { Calm = 0.5 }).ForPositiveModels().Summary.Used);
    }

    [Theory]
    [InlineData("0,1\n360,2\n0,3\n360,4\n", "the direction in 'dir_deg' is constant")]
    [InlineData("180,1\n-180,2\n180,3\n180,4\n", "the direction in 'dir_deg' is constant")]
    [InlineData("10,5\n20,5\n30,5\n40,5\n50,0\n", "'x' is constant")]
    [InlineData("10,1\n20,2\n30,0\n40,0\n", "2 usable rows, and 4 are needed. Set aside: zero value (2)")]
    [InlineData("10,99\n20,99\n30,99\n40,99\n", "value coded 99 (4)")]
    public void RefusesRowsThatCannotBeFitted(string rows, string expected) =>
        Assert.Contains(expected, Refusal("dir_deg,x\n" + rows));

    private static string Angles(string name, string cells) =>
        $"{name},speed\n" + string.Concat(cells.Split(' ').Select((cell, i) => $"{cell},{i + 1}\n"));

    private static string Values(string cells) =>
        "dir;x\n" + string.Concat(cells.Split('|').Select((cell, i) => $"{100 * i};{cell}\n"));
}
