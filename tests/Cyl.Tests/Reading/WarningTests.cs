using Cyl.Host.Reading.Meaning;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

/// <summary>Wild values, lone negative ones, and calms.</summary>
public class WarningTests
{
    private static readonly double[] Winds = [.. Enumerable.Range(0, 40).Select(i => 1 + i * 7 % 40 / 4.0)];

    [Fact]
    public void NamesWildValuesWithTheirLines()
    {
        DataSet data = Read("# mast\n" + Column("dir,speed", [.. Winds[..5], double.NaN, 318.6, .. Winds[5..], 342.1]));
        Assert.Equal(42, data.Summary.Used);
        Assert.Contains("from 1 to 10.75: 318.6 on line 9 and 342.1 on line 45.", Only(data, "wildValue"));
    }

    [Fact]
    public void AWildValueMayBeLow() => Assert.Contains("101.3 on line 2.",
        Only(Read(Column("dir,pressure", [101.3, .. Winds.Select(wind => 1000 + wind)])), "wildValue"));

    [Fact]
    public void AGroupIsToldOfItsOwnWildValues()
    {
        string text = "site,dir,speed\n"
            + string.Concat(Winds.Select(wind => FormattableString.Invariant($"A,50,{wind}\nB,70,{40 * wind}\n")));
        IReadOnlyList<DataGroup> groups = WithFile(text + "A,5,200\n", path => DataReader.ReadGroups(path, "site"));
        Assert.Contains("200 on line 82.", Only(groups[0].Data!, "wildValue"));
        Assert.Empty(groups[1].Data!.Notes);
    }

    [Theory]
    [InlineData(2.0, 50)]
    [InlineData(1.0, 50)]
    [InlineData(0.6, 50)]
    [InlineData(0.6, 2000)]
    public void TheTailOfAWeibullSampleIsSeldomCalledWild(double shape, int rows)
    {
        var random = new Random(3);
        int alarms = 0;
        for (int sample = 0; sample < 400; sample++)
        {
            List<Note> notes = [];
            double[] values =
                [.. Enumerable.Range(0, rows).Select(_ => Math.Pow(-Math.Log(random.NextDouble()), 1 / shape))];
            new WildValues("x", row => row, notes).Inspect(values);
            alarms += notes.Count;
        }
        Assert.InRange(alarms, 0, 4);
    }

    [Fact]
    public void NamesALoneNegativeValueButNotTheSignsOfASignedOne()
    {
        Assert.Contains("negative: -0.1 on line 5.",
            Only(Read(Column("dir,speed", [.. Winds[..3], -0.1, .. Winds])), "loneNegative"));
        Assert.Empty(Read(Column("dir,warmth", Winds.Select(wind => wind - 4.1))).Notes);
    }

    [Theory]
    [InlineData("dir,speed", ",0")]
    [InlineData("dir,speed", "0,0")]
    [InlineData("dir,speed", "999,0.0")]
    [InlineData("dir,speed", "VRB,0")]
    [InlineData("dir,speed", ",calm")]
    [InlineData("D,F", "0,0")]
    public void ACalmIsCalledACalmHoweverItIsWritten(string header, string calm)
    {
        DataSet data = Read($"{header}\n{calm}\n{calm}\n{calm}\n" + Rows("{0},{1}"));
        AssertTheFiveRows(data);
        Assert.Equal(new Dictionary<string, long> { ["calm"] = 3 }, data.Summary.SetAside);
        Assert.StartsWith("3 calms (37.5%", Only(data, "lowValuesSetAside"));
    }

    [Fact]
    public void TheThresholdAppliesToRowsWithoutADirection() => Assert.Equal(
        new Dictionary<string, long> { ["missing angle"] = 1, ["calm"] = 1 },
        Read("dir,speed\n,0.3\n,2\n" + Rows("{0},{1}"), new() { Calm = 0.4 }).Summary.SetAside);

    [Fact]
    public void AStepOfZeroIsNoCalm() =>
        Assert.Equal(["missing angle"], Read("angle,step\nNA,0\n" + Rows("{0},{1}")).Summary.SetAside.Keys);

    [Fact]
    public void LightWindsAtZeroAreDoubtedWhereNorthIs360() => Assert.EndsWith(
        "--calm 0.2.", Only(Read("dir,speed\n0,0.1\n0,0.2\n0,0.1\n360,6\n" + Rows("{0},{1}")), "doubtfulValue"));

    private static string Only(DataSet data, string code) =>
        Assert.Single(data.NoteDetails, note => note.Code == code).Text;
}
