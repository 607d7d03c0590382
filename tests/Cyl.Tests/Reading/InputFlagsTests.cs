using System.Text.Json.Nodes;

namespace Cyl.Tests.Data;

public class InputFlagsTests
{
    [Fact]
    public void AFrequencyTableFitsAsItsRepeatedRows()
    {
        using var scratch = new Scratch();
        string[] rows = File.ReadAllLines(Fixtures.Periwinkles)[1..];
        string table = "dir,step,n\n" + string.Concat(rows.Select((row, i) => $"{row},{i % 4}\n"));
        string repeated = "dir,step\n"
            + string.Concat(rows.SelectMany((row, i) => Enumerable.Repeat(row + "\n", i % 4)));
        JsonNode weighted = Compare(scratch.Write("table.csv", table), "--weight", "n"),
            plain = Compare(scratch.Write("rows.csv", repeated));
        Assert.Equal((int)plain["data"]!["used"]!, (int)weighted["data"]!["used"]!);
        Assert.Equal((double)plain["models"]![0]!["bic"]!, (double)weighted["models"]![0]!["bic"]!, 1e-6);
    }

    [Theory]
    [InlineData(31)]
    [InlineData(32, "--missing", "none")]
    [InlineData(30, "--missing", "-999,distance_cm=107")]
    [InlineData(30, "--missing", "-999", "--missing", "2=107")]
    [InlineData(30, "--calm", "1", "--unit", "Degrees", "--decimal", "point")]
    public void FlagsReachTheReader(int used, params string[] flags)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("coded.csv", File.ReadAllText(Fixtures.Periwinkles) + "10,-999\n");
        Assert.Equal(used, (int)Compare([path, .. flags])["data"]!["used"]!);
    }

    [Theory]
    [InlineData("--unit", "grads")]
    [InlineData("--calm", "0,5")]
    [InlineData("--decimal", "dot")]
    [InlineData("--u", "1")]
    public void AWrongFlagIsNamed(string flag, string value)
    {
        (int exit, _, string error) = Fixtures.RunCyl("compare", Fixtures.Periwinkles, flag, value);
        Assert.Equal(2, exit);
        Assert.Contains(flag, error);
    }

    private static JsonNode Compare(params string[] arguments) =>
        JsonNode.Parse(Fixtures.RunCyl(["compare", .. arguments, "--models", "MardiaSutton", "--format", "json"]).Out)!;
}
