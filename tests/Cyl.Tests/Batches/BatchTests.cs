using CsCheck;
using Cyl.Host.Batches.Files;
using Cyl.Host.Batches.Running;
using Cyl.Host.Utilities;
using Cyl.Reports;

namespace Cyl.Tests.Batches;

public sealed class BatchTests : JobFixture
{
    [Fact]
    public void The_tables_and_the_summary_agree_with_separate_comparisons()
    {
        Files(5);
        ComparisonOptions options =
            Quick.Comparison with { Models = ["WeiSSVM", "JohnsonWehrly", "MardiaSutton"], RankBy = Criterion.Bic };
        BatchSummary summary = Batch(options: new() { Comparison = options }).Run();

        ComparisonResult[] alone = [.. Enumerable.Range(1, 5)
            .Select(i => Fixtures.Comparer.Compare(DataReader.Read(At($"data/f{i}.csv")), options))];
        Assert.Equal(
            alone.SelectMany(
                (result, i) => result.Models.Select(model => ($"f{i + 1}.csv", model.Name, model.Bic!.Value))),
            Table("out/ranking.csv").Select(row => (row["item"], row["model"], Number(row["bic"]))));
        Assert.Equal(
            alone.SelectMany(result => result.Models).SelectMany(model => model.Parameters.Values)
                .Select(parameter => parameter.Estimate),
            Table("out/estimates.csv").Select(row => Number(row["estimate"])));
        Assert.Equal(alone.Select(result => result.Tests.Single().PValue!.Value),
            Table("out/tests.csv").Select(row => Number(row["pValue"])));
        Assert.All(summary.Models, model =>
        {
            Assert.Equal(alone.Count(result => result.Best!.Name == model.Name), model.Wins);
            Assert.Equal(alone.Average(result => result.Row(model.Name).Rank)!.Value, model.MeanRank!.Value, 12);
            Assert.Equal(
                alone.Average(result => result.Row(model.Name).AkaikeWeight)!.Value, model.MeanAkaikeWeight!.Value, 12);
            Assert.Equal(alone.Select(result => result.Row(model.Name).DeltaBic),
                summary.Bands.Select(band => band.Cells[model.Name].MeanDifference));
        });
        Assert.Equal(
            0, Fixtures.RunCyl("simulate", "--from", At("out/" + Table("out/items.csv")[0]["result"]), "-n", "2").Exit);
        Assert.DoesNotContain(Contents("out").Values, text => text.Contains(Scratch.Folder, StringComparison.Ordinal));
    }

    [Fact]
    public void Bad_files_are_listed_and_the_rest_go_on()
    {
        Files(2);
        Scratch.Write("data/bad.csv", "angle_rad,value\n" + Rows(1) + "1,oops\n");
        (int exit, string output, string error) =
            Fixtures.RunCyl("batch", At("data"), At("data/gone.csv"), "--out", At("out"), "--models", "JohnsonWehrly");

        Assert.Equal(1, exit);
        Assert.Contains("bad.csv, line 26", output, StringComparison.Ordinal);
        Assert.Contains("gone.csv: there is no such file", output, StringComparison.Ordinal);
        Assert.Contains("2 of 4 items failed", error, StringComparison.Ordinal);
        Assert.Equal(["f1.csv", "f2.csv"], Table("out/ranking.csv").Select(row => row["item"]));
        Assert.Equal(1, Fixtures.RunCyl("merge", At("out")).Exit);
    }

    [Fact]
    public void A_model_that_is_never_ranked_is_named_with_its_cause()
    {
        Files(2);
        var broken = new Toy("Broken", (_, _, _) => throw new FormatException("no table"), Parameter.Real("a"));
        var huge = new Toy("Huge", (_, _, _) => 0, [.. Enumerable.Range(0, 30).Select(i => Parameter.Real($"a{i}"))]);
        BatchSummary summary = new Batch(new ModelComparer(Fixtures.Catalog.With(broken).With(huge)), [At("data")],
            At("out"), new() { Comparison = new() { Models = ["JohnsonWehrly", "Broken", "Huge"] } })
            .Run();

        Assert.Contains(
            "Broken failed in 2 items. The first is f1.csv: it threw FormatException: no table.", summary.Notes);
        Assert.Contains(summary.Notes, note => note.StartsWith("Huge was applicable to no item. The first is f1.csv: ",
            StringComparison.Ordinal));
        Assert.Contains("A cell is empty where", summary.ToTables(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("out", "data.html", "the input file")]
    [InlineData("a.html", "a.html", "--out needs a folder")]
    [InlineData("a.html/out", "a.html", "--out needs a folder")]
    public void The_report_takes_the_place_of_no_input_and_no_folder(string folder, string report, string cause)
    {
        (int exit, _, string error) =
            Fixtures.RunCyl("batch", Data("data.html", 1), "--out", At(folder), "--report", At(report));
        Assert.Equal((2, false), (exit, Directory.Exists(At(folder))));
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }

    [Fact]
    public void Group_names_stay_text_and_steer_no_file()
    {
        string[] names =
        [
            "../../x", "CON", "con", "/etc/passwd", "=1+1", "<script>alert(1)</script>", "a\u001b[2Jb", "a,\"b\"",
            "007", new('é', 1000),
        ];
        string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\",";
        Scratch.Write("data/all.csv",
            "site,angle_rad,value\n" + string.Concat(names.Select((name, i) => Rows(i, Quoted(name)))) + "few,1,2\n");
        BatchSummary summary = Batch(options: Quick with { By = "site" }).Run();

        List<Dictionary<string, string>> items = Table("out/items.csv");
        Assert.Equal(
            names.Select(name => name == "=1+1" ? "'=1+1" : name.Replace("\u001b", "\\u001B", StringComparison.Ordinal))
                .Append("few"),
            items.Select(row => row["group"]));
        Assert.All(items[..^1], row => Assert.Matches("^items/[A-Za-z0-9_]{1,40}-[0-9a-f]{16}[.]json$", row["result"]));
        Assert.Equal(11, Directory.GetFiles(At("out/items")).Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.Equal(["data", "out"], Directory.GetFileSystemEntries(Scratch.Folder).Select(Path.GetFileName).Order());
        Assert.All(Directory.GetFiles(At("out")), file => Assert.DoesNotContain('\u001b', File.ReadAllText(file)));
        Assert.Equal("few", summary.Failures.Single().Item);
        Assert.DoesNotContain("<script", summary.ToHtml(), StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', summary.ToTables());
        Assert.All(summary.ToTables().Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact]
    public void Groups_of_several_files_are_told_apart_and_a_file_without_the_column_fails_alone()
    {
        Scratch.Write("data/a.csv", "site,angle_rad,value\n" + Rows(1, "x,") + Rows(2, "y,"));
        Scratch.Write("data/b.csv", "site,angle_rad,value\n" + Rows(3, "x,"));
        Data("data/c.csv", 2);
        BatchSummary summary = Batch(options: Quick with { By = "site" }).Run();

        Assert.Equal(["a.csv: x", "a.csv: y", "b.csv: x", "c.csv"], Table("out/items.csv").Select(row => row["item"]));
        Assert.Contains("site", summary.Failures.Single().Cause, StringComparison.Ordinal);
        Assert.Equal(
            Fixtures.Comparer.Compare(DataReader.Read(At("data/c.csv")), Quick.Comparison).Best!.Aic,
            Number(Table("out/ranking.csv").First(row => row["item"] == "a.csv: y")["aic"]));
    }

    [Fact]
    public void Files_are_found_once_each_in_natural_order_and_results_are_never_inputs()
    {
        foreach (string name in (string[])["a/day10.csv", "a/day2.csv", "b/day2.csv", "b/.hidden.csv", "b/notes.md",
            "c/deep/x.log"])
            Data("data/" + name, 1);
        string[] inputs = [At("data/c/**/*.l?g"), At("data"), At("data/b/../a/day2.csv")];
        Batch Make() => new(Fixtures.Comparer, inputs, At("data/results"), Quick);
        Make().Run();

        Assert.Equal(["a/day2.csv", "a/day10.csv", "b/day2.csv", "c/deep/x.log"],
            Table("data/results/items.csv").Select(row => row["item"]));
        Assert.Contains(Make().Warnings, warning => warning.Contains("named twice", StringComparison.Ordinal));
        Assert.Equal(4, Make().RunShard(new Shard(1, 1)).Reused);
        Assert.Contains("no file matches",
            Assert.Throws<InputException>(() => new Batch(Fixtures.Comparer, [At("*.none")], At("o"))).Message,
            StringComparison.Ordinal);
        Assert.Contains("inside", Assert.Throws<InputException>(() => Batch("data")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_items_seed_follows_its_name_and_not_its_place()
    {
        Files(3);
        Batch("all").Run();
        File.Delete(At("data/f1.csv"));
        Batch("fewer").Run();
        Batch("other", Quick with { Comparison = Quick.Comparison with { Seed = 2 } }).Run();

        string[] Seeds(string folder) => [.. Table($"{folder}/items.csv").Select(row => row["seed"])];
        Assert.Equal(Seeds("all")[1..], Seeds("fewer"));
        Assert.Equal(5, Seeds("all").Concat(Seeds("other")).Distinct().Count());
    }

    [Fact]
    public void Ten_thousand_items_make_a_summary_of_the_same_small_size()
    {
        var options = new ComparisonOptions();
        var tally = new BatchTally(RunHeader.Of(RunKind.Batch, Fixtures.Comparer.Plan(options, null), options), 10_001);
        for (int i = 0; i < 10_001; i++)
            tally.Add($"f{i}", i % 1000 == 0 ? null : Fixtures.PeriwinkleResult);
        BatchSummary summary = tally.Finish(empty: 0) with { Items = 10_001, Failed = 11 };

        Assert.Equal((60, 10_001L, "f10000"),
            (summary.Bands.Count, summary.Bands.Sum(band => band.Items), summary.Bands[^1].Last));
        Assert.Equal(9_990, summary.Bands.Sum(band => band.Cells["WeiSSVM"].Counts[0]));

        // In the paper's table JohnsonWehrly is 25 above the best AIC.
        Assert.Equal(9_990, summary.Bands.Sum(band => band.Cells["JohnsonWehrly"].Counts[4]));
        Assert.InRange(summary.ToTables().Split('\n').Length, 15, 40);
        Assert.InRange(summary.ToHtml().Length, 5_000, 200_000);
    }

    [Fact]
    public void The_natural_order_is_a_total_order()
    {
        Gen<string> name = Gen.String[Gen.Char["a0129./"], 0, 5];
        name.Array[3].ForCases(5000, names =>
        {
            (string a, string b, string c) = (names[0], names[1], names[2]);
            Assert.Equal(-Math.Sign(NaturalOrder.Compare(b, a)), Math.Sign(NaturalOrder.Compare(a, b)));
            Assert.Equal(a == b, NaturalOrder.Compare(a, b) == 0);
            Assert.False(
                NaturalOrder.Compare(a, b) < 0 && NaturalOrder.Compare(b, c) < 0 && NaturalOrder.Compare(a, c) >= 0);
        });
    }

    [Theory]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData(" @x", "' @x")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-3.5", "-3.5")]
    [InlineData("a;=1", "\"a;=1\"")]
    public void A_cell_is_never_a_formula(string text, string cell) => Assert.Equal(cell, Csv.Cell(text));

    [Theory]
    [InlineData("--shard 0/2", "counts from 1")]
    [InlineData("--shard 2", "I/N")]
    [InlineData("--shard 1/2 --slurm 2", "cannot go with")]
    [InlineData("--print-script", "go with --slurm")]
    [InlineData("--report ranking.csv", ".html")]
    [InlineData("--models Nope", "no model 'Nope'")]
    public void A_wrong_call_is_refused_before_anything_is_written(string flags, string cause)
    {
        (int exit, _, string error) =
            Fixtures.RunCyl(["batch", Fixtures.Periwinkles, "--out", At("out"), .. flags.Split(' ')]);
        Assert.Equal((2, false), (exit, Directory.Exists(At("out"))));
        Assert.Contains(cause, error, StringComparison.Ordinal);
    }
}
