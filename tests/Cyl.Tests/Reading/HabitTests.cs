using System.Text;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

/// <summary>Habits of particular sources, each of which once led to a wrong reading or a needless refusal.</summary>
public class HabitTests
{
    private static readonly double[] Twelve = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8];

    [Fact]
    public void AUnitMayFollowANoBreakSpace() =>
        AssertTheFiveRows(Read("dir,speed,gust\n" + Rows("{0},{1}\u00A0mph,2{2} mph")));

    [Fact]
    public void AUnitMayBeInALegacyCodePage() =>
        AssertTheFiveRows(Read(Encoding.Latin1.GetBytes("dir,warmth\n" + Rows("{0},{1} °C"))));

    [Fact]
    public void AGustDoesNotStandInForAnUnreadableSpeed() => Assert.Contains(
        "line 2: '4.5 Bft' in 'speed'", Refusal("n,dir,speed,gust,a,b\n" + Rows("{2},{0},{1} Bft,2{2},1,1")));

    [Theory]
    [InlineData("dir,speed,x", "line 2: '350-5' in 'dir'")]
    [InlineData("sector,speed,count", "it is not clear which columns")]
    public void NoOtherColumnStandsInForUnreadableAngles(string header, string expected) =>
        Assert.Contains(expected, Refusal(header + "\n" + Rows("{0}-5,{1},{0}")));

    [Fact]
    public void ListingOneCodeDoesNotHideAnother()
    {
        string text = "dir,speed\n" + Rows("{0},{1}") + "5,Eqp\n6,9999\n";
        DataSet data = Read(text, new() { Missing = ["Eqp"] });
        Assert.Equal(6, data.Summary.Used);
        Assert.StartsWith("9999 in 'speed' (1 row) lies outside", Assert.Single(data.Notes));
        AssertTheFiveRows(Read(text, new() { Missing = ["Eqp", "9999"] }));
    }

    [Fact]
    public void AUnitMarksASpeedInAnyLanguage() =>
        AssertTheFiveRows(Read("Pv,Suunta (deg),Nopeus (m/s)\n" + Rows("7,{0},{1}")));

    [Fact]
    public void TheNOfANorthBoomIsNoCount() =>
        Assert.Empty(Read("Dir,Spd80mN,Spd80mNStd\n" + Rows("{0},{1},0.4")).Notes);

    [Fact]
    public void AnglesMayHaveMinutesAndSeconds()
    {
        AssertDegrees([69.5, -0.75, 10.51, 200], Read(Angles("dir", "69°30' -0°45′ 10°30′36″ 200°")));
        Assert.Contains("line 3: '10°75''", Refusal(Angles("dir", "69°30' 10°75' 20°10' 200°")));
    }

    [Fact]
    public void ARowOfColumnFormatsIsNeitherDataNorUnits()
    {
        DataSet data = Read("agency\tsite\tspeed\tdir\n5s\t15s\t14n\t14n\n" + Rows("GS\t0123\t{1}\t{0}"));
        AssertTheFiveRows(data);
        Assert.Null(data.Summary.ValueUnit);
    }

    [Theory]
    [InlineData("ONO W SO N O", new[] { 67.5, 270, 135, 0, 90 })]
    [InlineData("ZZW NO Z W OZO", new[] { 202.5, 45, 180, 270, 112.5 })]
    [InlineData("ONO E SO N O", new[] { 292.5, 90, 225, 0, 270 })]
    public void TheOtherLettersSayWhatOMeans(string cells, double[] degrees) =>
        AssertDegrees(degrees, Read(Angles("dir", cells)));

    [Theory]
    [InlineData("N S NO N SO")]
    [InlineData("E W NO N SO")]
    public void AnOThatCouldBeEitherIsRefused(string cells) =>
        Assert.Contains("line 4: 'NO'", Refusal(Angles("dir", cells)));

    [Fact]
    public void HoursMayBeClockTimesWithoutAColon()
    {
        var hours = new ReadOptions { Angle = "time", Unit = AngleUnit.Hours };
        AssertDegrees([7.5, 90, 217.5, 0], Read(Angles("time", "0030 0600 1430 9999 2400"), hours));
        AssertDegrees([15, 90, 270], Read(Angles("Hour (PST)", "100 600 1800")));
        Assert.Contains("line 5: 1200", Refusal(Angles("time", "1 6 14 1200"), hours));
        Assert.Contains("line 2: 100", Refusal(Angles("time", "100 675 1400 1200"), hours));
    }

    [Theory]
    [InlineData("20,52", true)]
    [InlineData("143.5,4.33", true)]
    [InlineData("20,4.33", false)]
    [InlineData("143.5,51", false)]
    public void AnUnlabelledTotalOrMeanIsKeptWithANote(string last, bool noted)
    {
        DataSet data = Read(Column("dir,speed", Twelve) + last + "\n");
        Assert.Equal(13, data.Summary.Used);
        Assert.Equal(
            noted, data.Notes.Any(note => note.StartsWith("Line 14 counted as data", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(88.8, 3, true)]
    [InlineData(-55, 3, true)]
    [InlineData(88.8, 1, false)]
    [InlineData(12, 3, false)]
    public void AFarNumberThatRepeatsIsKeptWithANote(double far, int times, bool noted)
    {
        DataSet data = Read(Column("dir,speed", [.. Enumerable.Repeat(far, times), .. Twelve]));
        Assert.Equal(12 + times, data.Summary.Used);
        Assert.Equal(noted, data.Notes.Any(note => note.Contains("(3 rows) lies outside", StringComparison.Ordinal)));
    }

    [Fact]
    public void TheSampleBesideAFitHasItsRowsOrSaysOtherwise()
    {
        string text = Column("dir,speed", [.. Twelve, 0]);
        DataSet all = Read(text), same = all.Beside(Support.Real, all.ForPositiveModels().Summary);
        Assert.Equal(Twelve, same.Observations.Values.ToArray());
        Assert.DoesNotContain(same.Notes, note => note.Contains("was fitted"));
        Assert.Equal(13, all.Beside(Support.Real, null).Summary.Used);
        Assert.Contains(
            "fitted to 10 rows of 'dir' and 'speed' in degrees, but the sample is 12 rows",
            all.Beside(Support.Positive, Read(text, new() { Calm = 1 }).Summary).Notes[^1]);
    }

    private static string Angles(string name, string cells) =>
        $"{name},speed\n" + string.Concat(cells.Split(' ').Select((cell, i) => $"{cell},{i + 1}\n"));
}
