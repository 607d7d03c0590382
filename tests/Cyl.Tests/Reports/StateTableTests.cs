using System.Globalization;
using CsCheck;
using Cyl.Host.Utilities;
using Cyl.Tests.Data;

namespace Cyl.Tests.Reports;

public class StateTableTests
{
    private static readonly double[][] matrix = [[0.8, 0.2], [0.4, 0.6]];
    private static readonly double[] stationary = [2 / 3.0, 1 / 3.0];
    private static readonly Distribution chain = Fixtures.At("JohnsonWehrly:hmm2", 2, 0, 0.5, 0.4, 2, 1, 0.2, 0.4);

    // Every path of each track is weighed, with the steps at which nothing was seen among its steps.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_line_has_the_chances_of_brute_force_whether_it_counts_or_not(bool hasTimes) =>
        Gen.Int.ForCases(15, seed =>
    {
        const int Steps = 7;
        var random = new Random(seed);
        Observations drawn = chain.Simulate(2 * Steps, seed);
        bool[] isSeen = [.. Enumerable.Range(0, 2 * Steps).Select(row => row % Steps == 3 || random.Next(3) > 0)];
        int[] rows = [.. Enumerable.Range(0, 2 * Steps).OrderBy(row => hasTimes ? random.Next() : row % Steps)];
        object Value(int row) => isSeen[row] ? drawn.Values[row] : "NA";
        string text = "id,t,angle,value\n" + string.Concat(rows.Select(row =>
            Text.Invariant($"a{row / Steps},{5 * (row % Steps)},{drawn.Angles[row]},{Value(row)}\n")));
        var options = new ReadOptions
        {
            Id = "id",
            Time = hasTimes ? "t" : null,
            Unit = AngleUnit.Radians,
            DecimalMark = DecimalMark.Point,
        };
        Dictionary<string, string>[] table = Parse(new StateTable(chain, Tables.Read(text, options)));

        Assert.Equal(Enumerable.Range(2, rows.Length), table.Select(line => (int)Number(line["line"])));
        foreach ((int row, Dictionary<string, string> line) in rows.Zip(table))
        {
            int first = row - row % Steps;
            double Weight(int path) => Enumerable.Range(0, Steps).Aggregate(1.0, (weight, t) => weight
                * (t == 0 ? stationary[path & 1] : matrix[(path >> (t - 1)) & 1][(path >> t) & 1])
                * (isSeen[first + t] ? Density((path >> t) & 1, drawn, first + t) : 1));
            IEnumerable<int> paths = Enumerable.Range(0, 1 << Steps);
            double second = paths.Where(path => ((path >> (row % Steps)) & 1) == 1).Sum(Weight) / paths.Sum(Weight);
            Assert.Equal(second, Number(line["chance2"]), 1e-12);
            Assert.Equal(1 - second, Number(line["chance1"]), 1e-12);
            Assert.Equal(isSeen[row] ? "" : "missing value", line["setAside"]);
        }
    });

    [Fact]
    public void The_states_of_unseen_lines_keep_to_moves_that_the_chain_can_make()
    {
        // It can only go round: from 1 to 2 to 3 to 1. The states' values lie far apart.
        Distribution cycle =
            Fixtures.At("JohnsonWehrly:hmm3", 1e3, 0, 0.1, 1, 0, 0.1, 1e-3, 0, 0.1, 0.3, 0, 0, 0.3, 0.3, 0);
        string text = "angle_rad,value\n0,0.001\n1,0.001\n1,NA\n2,1000\n1,NA\n3,1\n2,1\n";
        Assert.Equal(
            "1123122", string.Concat(Parse(new StateTable(cycle, Tables.Read(text))).Select(line => line["state"])));
    }

    [Fact]
    public void A_mixture_says_nothing_of_a_line_that_is_set_aside()
    {
        Distribution mixture = Fixtures.At("JohnsonWehrly:mix2", 2, 0, 0.5, 0.4, 2, 1, 0.7);
        Dictionary<string, string>[] table =
            Parse(new StateTable(mixture, Tables.Read("# Heading\nangle,x\n1,0\n\n2,NA\n0.5,9\n")));
        Assert.Equal([("3", "", "zero value"), ("5", "", "missing value"), ("6", "2", "")],
            table.Select(line => (line["line"], line["state"], line["setAside"])));
        double first =
            0.7 * Math.Exp(Fixtures.At("JohnsonWehrly", 2, 0, 0.5).LogDensity(0.5, 9) - mixture.LogDensity(0.5, 9));
        Assert.Equal(first, Number(table[2]["chance1"]), 1e-12);
    }

    [Fact]
    public void A_batch_writes_for_each_group_what_a_comparison_of_it_would()
    {
        using var scratch = new Scratch();
        Observations drawn = chain.Simulate(160);
        string Rows(Func<int, bool> isKept) => "site,angle,value\n"
            + string.Concat(Enumerable.Range(0, drawn.Count).Where(isKept).Select(
                row => Text.Invariant($"=s{row % 2},{drawn.Angles[row]},{(row == 8 ? "NA" : drawn.Values[row])}\n")));
        string[] flags = ["--models", "JohnsonWehrly,JohnsonWehrly:hmm2", "--states"];
        Assert.Equal(0, Fixtures.RunCyl(["batch", scratch.Write("all.csv", Rows(_ => true)), "--by", "site", "--out",
            scratch.PathOf("out"), .. flags, scratch.PathOf("out/states.csv")]).Exit);
        Assert.Equal(0, Fixtures.RunCyl(
            ["compare", scratch.Write("one.csv", Rows(row => row % 2 == 0)), .. flags, scratch.PathOf("s.csv")]).Exit);

        Dictionary<string, string>[] all = Parse(File.ReadAllText(scratch.PathOf("out/states.csv")));
        Assert.Equal(2,
            Parse(File.ReadAllText(scratch.PathOf("out/regimes.csv")))
                .Where(line => line["parameter"].EndsWith(".share", StringComparison.Ordinal))
                .Sum(line => Number(line["estimate"])),
            1e-9);
        Assert.Equal(Enumerable.Range(2, 160), all.Select(line => (int)Number(line["line"])));
        Assert.Equal(Parse(File.ReadAllText(scratch.PathOf("s.csv"))).Select(line => Number(line["chance1"])),
            all.Where(line => line["group"] == "'=s0").Select(line => Number(line["chance1"])),
            (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData("compare --models WeiSSVM --states @s.csv", "such as WeiSSVM:mix2")]
    [InlineData("compare --models WeiSSVM:mix2 --states @data.csv", "input file")]
    [InlineData("compare --models WeiSSVM:mix2 --states @s.txt", "ends in .csv")]
    [InlineData("batch --models WeiSSVM:mix2 --out @out --states @out/ranking.csv", "must end in states.csv")]
    [InlineData("batch --models WeiSSVM:mix2 --out @out --states @s.csv --shard 1/2", "fits nothing anew")]
    public void A_wrong_call_is_refused_before_any_work(string call, string cause)
    {
        using var scratch = new Scratch();
        string data = scratch.Write("data.csv", File.ReadAllText(Fixtures.Periwinkles));
        (int exit, _, string error) = Fixtures.RunCyl(
            [.. call.Split(' ').Select(word => word[0] == '@' ? scratch.PathOf(word[1..]) : word), data]);
        Assert.Equal(2, exit);
        Assert.Contains(cause, error);
        Assert.Equal([data], Directory.GetFileSystemEntries(scratch.Folder));
    }

    private static double Density(int state, Observations rows, int row) =>
        Math.Exp(chain.Components[state].LogDensity(rows.Angles[row], rows.Values[row]));

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static Dictionary<string, string>[] Parse(StateTable table)
    {
        using var text = new StringWriter();
        table.WriteCsv(text);
        return Parse(text.ToString());
    }

    private static Dictionary<string, string>[] Parse(string csv)
    {
        string[][] lines = [.. csv.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }
}
