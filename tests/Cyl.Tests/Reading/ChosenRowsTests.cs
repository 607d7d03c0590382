using Cyl.Host.Utilities;

namespace Cyl.Tests.Data;

public class ChosenRowsTests
{
    // Three masts with two heights each, whose rows are interleaved.
    private static readonly string Masts = "time,mast,height,dir,speed\n" + string.Concat(
        from hour in Enumerable.Range(0, 24)
        from mast in (string[])["north", "south", "west"]
        from height in (int[])[10, 80]
        let speed = mast == "west" ? "broken" : Text.Invariant($"{height + hour + 0.5}")
        select Text.Invariant($"2024-03-01 {hour:00}:00,{mast},{height}.0,{15 * hour},{speed}\n"));

    [Fact]
    public void Only_the_rows_that_meet_every_condition_are_read()
    {
        DataSet data = Tables.Read(Masts, new() { Auto = true, Where = ["mast=south", "height=80"] });
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => 80.5 + hour), data.Sample.Points.Values.ToArray());
        Assert.Equal((3600, 120), (data.Summary.Times.Step, data.Summary.Lines.Skipped["not chosen by --where"]));
    }

    [Fact]
    public void Conditions_on_one_column_are_alternatives() =>
        Assert.Equal(48, Tables.Read(Masts, new() { Where = ["mast=south", "mast=north", "height=10"] }).Summary.Used);

    [Theory]
    [InlineData("mast=nort", "Did you mean 'north'? It holds north, south and west.")]
    [InlineData("height=75", "Did you mean '80.0'?")]
    [InlineData("heigth=80", "no column 'heigth' for --where")]
    [InlineData("height", "NAME=VALUE")]
    public void A_condition_that_no_row_meets_is_explained(string condition, string cause) => Assert.Contains(cause,
        Assert.Throws<InputException>(
            () => Tables.Read(Masts, new() { Angle = "dir", Value = "speed", Where = [condition] })).Message);
}
