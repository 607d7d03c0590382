using Cyl.Host.Utilities;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

/// <summary>Columns that resemble the wanted ones: gusts, spreads, flags, altitudes, headings and positions.</summary>
public class RivalColumnTests
{
    [Theory]
    [InlineData("Ch2_Anem_40m_Avg_m/s,Ch2_Anem_40m_SD_m/s,Ch2_Anem_40m_Gust_m/s,Ch7_Vane_Avg_Deg,Ch7_Vane_SD_Deg",
        "{1},0.{2},2{2},{0},{2}")]
    [InlineData("Suunta (deg),Nopeus (m/s),Puuska (m/s)", "{0},{1},2{2}")]
    [InlineData("dir,Wind (m/s),Gust (m/s)", "{0},{1},2{2}")]
    [InlineData("WD,WSmax,WSmin,WS,WSstd", "{0},2{2},0.{2},{1},1.{2}")]
    [InlineData("wd,ws_10min,ws_max", "{0},{1},2{2}")]
    [InlineData("Wind Speed,Wind Dir,Hi Speed,Hi Dir", "{1},{0},2{2},1{2}")]
    [InlineData("mean_dir,mean_speed,max_gust_dir,max_gust_speed,mean_dir_q,mean_speed_q", "{0},{1},1{2},2{2},6,6")]
    [InlineData("Hs (m),Dp,Spread (deg)", "{1},{0},3{2}")]
    [InlineData("Hm0,Mdir,Directional spreading (deg),Pitch (deg)", "{1},{0},3{2},{2}")]
    [InlineData("heading,ground-speed,height-above-ellipsoid", "{0},{1},90{2}")]
    [InlineData("heading,wind_dir,wind_speed", "1{2},{0},{1}")]
    [InlineData("wd,ws,dp,ta", "{0},{1},{2},1{2}")]
    [InlineData("dir,gust,temperature", "{0},{1},{2}")]
    [InlineData("x,y,step,angle", "50{2},70{2},{1},{0}")]
    [InlineData("x1_,y1_,sl_,ta_", "50{2},70{2},{1},{0}")]
    public void TakesThePairThatTheNamesSettle(string header, string pattern) =>
        AssertTheFiveRows(Read(header + "\n" + Rows(pattern)));

    [Theory]
    [InlineData("dir,W,gust", "{0},{1},2{2}", "--angle dir --value W.")]
    [InlineData("Hs,Th,Foo (deg)", "{1},{0},3{2}", "--angle Th --value Hs.")]
    [InlineData("Hs,Dp,Dm", "{1},{0},{0}", "--angle Dp --value Hs.")]
    [InlineData("sl_,direction_p,ta_", "{1},{0},{0}", "--angle ta_ --value sl_.")]
    [InlineData("heading,turn,step", "{0},{0},{1}", "--angle turn --value step.")]
    [InlineData("heading,sog,wd,ws", "{0},{1},{0},{1}", "--angle wd --value ws.")]
    [InlineData("bearing,height,speed", "{0},{1},{1}", "--angle bearing --value speed.")]
    [InlineData("dir,speed_q,speed_a,speed_b", "{0},{2},{1},{1}", "--angle dir --value speed_a.")]
    [InlineData("id,Hs,Spread (deg)", "{2},{1},3{2}", "--angle COLUMN --value Hs.")]
    [InlineData("id,dir,qc", "{2},{0},{2}", "--angle dir --value COLUMN.")]
    public void AsksWhereARivalIsRealAndSuggestsTheLikelier(string header, string pattern, string flags) =>
        Assert.EndsWith(flags, Refusal(header + "\n" + Rows(pattern)));

    [Fact]
    public void AGustGoesWithTheGustsDirection() =>
        AssertTheFiveRows(Read("dir,speed,gust_dir,gust\n" + Rows("1{2},{2},{0},{1}"), new() { Value = "gust" }));

    [Theory]
    [InlineData("x", "y")]
    [InlineData("X (m)", "Y (m)")]
    [InlineData("utm_x", "utm_y")]
    [InlineData("xPos", "yPos")]
    [InlineData("Easting", "Northing")]
    public void PositionsAreNoAngleAndValueUnlessNamed(string x, string y)
    {
        string text = $"ID,{x},{y}\n" + Rows("A,{0},{1}");
        Assert.Contains($"'{x}' and '{y}' look like positions", Refusal(text));
        AssertTheFiveRows(Read(text, new() { Angle = x, Value = y }));
    }

    [Theory]
    [InlineData("")]
    [InlineData(",0.2,0,1")]
    public void KnowsTheFieldsOfAnEnergyPlusFile(string laterFields)
    {
        const string Heading = "LOCATION,Oslo,-,NOR,IWEC,014880,59.9,10.6,1.0,17\nDESIGN CONDITIONS,0\n"
            + "TYPICAL/EXTREME PERIODS,0\nGROUND TEMPERATURES,0\nHOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\n"
            + "COMMENTS 1,wind speed,wind direction\nCOMMENTS 2,\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n";
        static string Row(string wind, string end) =>
            $"1989,1,1,1,60,?9?9,1.5,0.5,80,99000,0,0,250,0,0,0,0,0,0,0,{wind},5,5,20,77777,9,9,0,0,0,88{end}";
        string text = Heading + Rows(Row("{0},{1}", laterFields)) + Row("999,999", laterFields) + "\n";
        AssertTheFiveRows(Read(text));
        AssertTheFiveRows(Read(text, new() { Angle = "21", Value = "wind speed" }));
        Assert.Equal(8, Read(text).Summary.Lines!.Skipped["heading"]);
    }

    [Fact]
    public void TensOfDegreesCanBeStated()
    {
        var tens = new ReadOptions { Unit = AngleUnit.TensOfDegrees };
        DataSet data = Read("dir,speed\n9,1\n27,2\n36,3\n99,4\n1,5\n", tens);
        AssertDegrees([90, 270, 0, 10], data);
        Assert.Equal(AngleUnit.Degrees, data.Summary.AngleUnit);
        Assert.Contains(
            "line 3: 37 in 'dir' is beyond a full turn, in tens of degrees", Refusal("dir,speed\n9,1\n37,2\n", tens));
    }

    [Theory]
    [InlineData("wd", "10 -20 170 -150", true)]
    [InlineData("wd", "10 20 50 70", true)]
    [InlineData("wd_diff", "10 -20 170 -150", false)]
    [InlineData("Δdir (deg)", "10 -20 170 -150", false)]
    [InlineData("direction_error", "10 -20 170 -150", false)]
    [InlineData("wd_a-wd_b", "10 -20 50 -70", false)]
    public void DifferencesOfDirectionAreNoBearings(string name, string cells, bool isBearing) =>
        Assert.Equal(isBearing, Read($"{name},speed\n" + string.Concat(cells.Split(' ').Select(cell => cell + ",1\n")),
            new() { Angle = "1" }).Summary.IsBearing);

    [Theory]
    [InlineData("WeiSVM", "WeiSSVM")]
    [InlineData("kato", "KatoShimizu")]
    [InlineData("JwCopulaMinus", null)]
    [InlineData("--sede", "--seed")]
    [InlineData("--colour", null)]
    [InlineData("-x", null)]
    [InlineData("comapre", "compare")]
    [InlineData("plot", null)]
    public void ANameIsSuggestedOnlyWhenItIsNear(string typed, string? expected) => Assert.Equal(
        expected, Spelling.Nearest(typed, ["WeiSSVM", "KatoShimizu", "--seed", "--u", "--calm", "compare", "plugin"]));

    [Fact]
    public void AColumnIsSuggestedOnlyWhenItIsNear()
    {
        string text = "direction,speed\n" + Rows("{0},{1}");
        Assert.Contains("Did you mean 'direction'?", Refusal(text, new() { Angle = "directoin" }));
        Assert.DoesNotContain("Did you mean", Refusal(text, new() { Angle = "bearing" }));
    }
}
