using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

public class ColumnTests
{
    [Theory]
    [InlineData("MM,mm,x", "mm", "x")]
    [InlineData("x,Wind Dir,Wind Speed", "winddir", " WIND  SPEED")]
    [InlineData("x,wd (deg),wv [m/s]", "wd", "wv")]
    [InlineData("x,x,x", "2", "3")]
    [InlineData("x,dir,2", "dir", "2")]
    public void FindsColumnsByNameOrPosition(string header, string angle, string value) =>
        AssertTheFiveRows(Read(header + "\n" + Rows("1,{0},{1}"), new() { Angle = angle, Value = value }));

    [Fact]
    public void KnowsTheLettersOfTheDwdOnlyInItsFiles()
    {
        string rows = Rows("7;201911270{2};10;{1};{0};eor");
        AssertTheFiveRows(Read("STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor\n" + rows));
        Assert.Contains("not clear", Refusal("A;B;C;F;D;E\n" + rows));
    }

    [Fact]
    public void ReadsThePartsOfAPackedCell()
    {
        string text = "DATE,WND,TMP\n" + Rows("2024-01-01T0{2}:00,\"{0:000},1,N,{1:0000.##},1\",\"+0044,1\"")
            + "2024-01-01T06:00,\"999,9,9,9999,9\",\"+0044,1\"\n";
        AssertTheFiveRows(Read(text, new() { Angle = "WND:1", Value = "WND:4" }));
        Assert.Contains("'WND:1'", Refusal(text, new() { Angle = "WND", Value = "TMP" }));
    }

    [Theory]
    [InlineData("x,y,x", "x", "fits columns 1 and 3")]
    [InlineData("x,y,z", "bearing",
        "no column 'bearing' for --angle. The columns are x [1], y [350, 10, 99] and z [4.5, 3, 12.25]")]
    [InlineData("x,y,z", "4", "from 1 to 3")]
    [InlineData("x,y,z", "y", "two purposes")]
    public void ExplainsAColumnThatCannotBeUsed(string header, string angle, string expected) =>
        Assert.Contains(expected, Refusal(header + "\n" + Rows("1,{0},{1}"), new() { Angle = angle, Value = "2" }));

    [Theory]
    [InlineData("dir_am,dir_pm,speed", "{0},{0},{1}", "--angle dir_am --value speed")]
    [InlineData("heading,ground speed,height", "{0},{1},{1}", "--angle heading --value \"ground speed\"")]
    [InlineData("u10,v10", "{1},{1}", "--u u10 --v v10")]
    [InlineData("lon,lat", "{0},{1}", "--longitude lon --latitude lat")]
    [InlineData("declination,inclination,field", "{0},{1},{1}", "--longitude declination --latitude inclination")]
    [InlineData("a,b,c", "{0},{1},{1}", "Columns: a [350, 10, 99], b [4.5, 3, 12.25] and c [4.5, 3, 12.25]")]
    [InlineData("year,speed", "200{2},{1}", "--angle")]
    [InlineData("time,speed", "{2}0,{1}", "--angle")]
    [InlineData(",theta", "{2},{0}", "--angle theta")]
    [InlineData("a,b", "0.{2},{0}", "--angle a --value b")]
    public void AsksWhenNoPairIsClear(string header, string pattern, string expected) =>
        Assert.Contains(expected, Refusal(header + "\n" + Rows(pattern)));

    [Fact]
    public void OneWildAngleDoesNotSwapTheColumns() =>
        Assert.Contains("line 6: 725", Refusal(Rows("{0},{1}") + "725,3\n"));

    [Fact]
    public void ComponentsGiveTheBearingOfTheFlow()
    {
        DataSet data = Read("u,v\n0,2\n3,0\n-3,-4\n-0,-1\n-9999,-9999\n", new() { U = "u", V = "v" });
        AssertDegrees([0, 90, -143.13010235415598, 180], data);
        Assert.Equal([2, 3, 5, 1], data.Observations.Values.ToArray());
        Assert.True(data.Summary.IsBearing);
    }

    [Fact]
    public void AWeightCountsAsRepeatedRows()
    {
        const string Table = "dir,speed,count\nN,2,3\nE,4,0\nS,0,5\nNA,1,7\nW,6,2\nW,7,\n";
        DataSet data = Read(Table, new() { Weight = "count" }).ForPositiveModels();
        AssertDegrees([0, 270], data);
        Assert.Equal([3, 2], data.Observations.Weights.ToArray());
        Assert.Equal((18, 5), (data.Summary.Rows, data.Summary.Used));
        Assert.Equal(new Dictionary<string, long> { ["missing angle"] = 7, ["missing weight"] = 1, ["zero value"] = 5 },
            data.Summary.SetAside);

        DataSet unweighted = Read(Table);
        Assert.True(unweighted.Observations.Weights.IsEmpty);
        Assert.Contains(unweighted.Notes, note => note.Contains("--weight"));
    }

    [Theory]
    [InlineData("0.5")]
    [InlineData("-2")]
    public void AWeightMustBeACount(string weight) =>
        Assert.Contains($"line 7: {weight} in 'n' is not a count",
            Refusal("dir,speed,n\n" + Rows("{0},{1},2") + $"5,5,{weight}\n", new() { Weight = "n" }));

    [Fact]
    public void LongitudeAndLatitudeGiveUnitVectors()
    {
        var options = new ReadOptions { Longitude = "lon", Latitude = "lat" };
        DataSet data = Read("lon,lat,size\n0,0,1\n90,0,2\n-99,90,3\n180,-30,4\n10,-99.9,5\n", options);
        double[][] expected = [[1, 0, 0, -Math.Sqrt(0.75)], [0, 1, 0, 0], [0, 0, 1, -0.5]];
        for (int axis = 0; axis < 3; axis++)
            Assert.Equal(
                expected[axis], data.Observations.Component(axis).ToArray(), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal(3, data.Summary.SphereDimension);
        Assert.Contains("line 3: 120 in 'lat' is beyond a pole", Refusal("lon,lat,size\n0,0,1\n45,120,2\n", options));
    }

    [Fact]
    public void VectorsAreNormalisedAtAnyScale()
    {
        DataSet data =
            Read("x,y,size\n3,4,1\n0,0,2\n3e200,-4e200,3\n-3e-200,4e-200,4\n", new() { Vector = ["x", "y"] });
        Assert.Equal([0.6, 0.6, -0.6], data.Observations.Component(0).ToArray(), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal(1, data.Summary.SetAside["zero vector"]);
        Assert.Contains(data.Notes, note => note.Contains("length 1"));
    }

    [Fact]
    public void ASampleOnTheSphereNeedsNoFlags()
    {
        DataSet data = Read("x1,x2,x3,value\n0.6,0.8,0,1.5\n0,0,-1,2.5\n");
        Assert.Equal([0, -1], data.Observations.Component(2).ToArray());
        Assert.Empty(data.Notes);
    }

    [Fact]
    public void ContradictoryOptionsAreRefused()
    {
        ReadOptions[] wrong =
        [
            new() { U = "1" }, new() { Latitude = "1" }, new() { Angle = "1", U = "1", V = "2" },
            new() { U = "1", V = "2", Value = "3" },
            new() { Vector = ["1"] }, new() { Vector = ["1", "2"], Unit = AngleUnit.Degrees }, new() { Calm = -1 },
            new() { Sheet = "1" },
        ];
        Assert.All(wrong, options =>
            Assert.Contains("--", Assert.Throws<InputException>(() => Read(Rows("{0},{1},1"), options)).Message));
    }

    [Fact]
    public void GroupsShareTheirDecisionsButNotTheirErrors()
    {
        string text = "site,dir,speed\n" + Rows("B,{0},{1}") + "A,1,99\nA,2,3\nC,5,oops\n,7,1\n"
            + "B,NA,1\nD,725,1\nA,3,4\n";
        IReadOnlyList<DataGroup> groups = WithFile(text, path => DataReader.ReadGroups(path, "site"));
        Assert.Equal(["B", "A", "C", "(blank)", "D"], groups.Select(group => group.Name));
        AssertTheFiveRows(groups[0].Data!);
        AssertDegrees([2, 3], groups[1].Data!);
        Assert.Equal(1, groups[1].Data!.Summary.SetAside["value coded 99"]);
        Assert.Contains("line 9: 'oops'", groups[2].Error);
        Assert.Equal(1, groups[3].Data!.Summary.Used);
        Assert.Contains("line 12: 725", groups[4].Error);
    }

    [Fact]
    public void PointsAreNeverDroppedInSilence()
    {
        Assert.Equal([1.0], WithFile("1,0", path => DataReader.ReadPoints(path)).Observations.Angles.ToArray());
        DataSet points = WithFile("angle_rad,value\n1,0\n1,-999\n1,9999\n", path => DataReader.ReadPoints(path));
        Assert.Equal([0, -999, 9999], points.Observations.Values.ToArray());
        Assert.Contains("line 3", Assert.Throws<InputException>(
            () => WithFile("a,b\n1,2\n1,NA\n", path => DataReader.ReadPoints(path))).Message);
    }
}
