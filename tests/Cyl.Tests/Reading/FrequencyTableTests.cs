using Cyl.Host.Notes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Tables;
using Cyl.Host.Samples;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

public class FrequencyTableTests
{
    private const string Plain = "Speed,N,E,S,W\n0-2,1,2,3,4\n2-4,5,0,7,8\n4-6,9,10,11,20\n";
    private const string WithCalms =
        "m/s,N,E,S,W,Total\n0.5-2,1,2,3,4,10\n2-4,5,0,7,8,20\n4+,9,10,11,20,50\nCalm,,,,,20\nTotal,15,12,21,32,100\n";
    private const string Wasp = "Mast\n55.7 12.1 40\n4 1.0 0.0\n18.75 15 26.25 40\n"
        + "2 66.7 166.7 142.9 125\n4 333.3 0 333.3 250\n6 600 833.3 523.8 625\n";

    private static readonly int[][] Cells = [[1, 2, 3, 4], [5, 0, 7, 8], [9, 10, 11, 20]];

    [Theory]
    [InlineData(Plain)]
    [InlineData("Sector,0-2,2-4,4-6\nN,1,5,9\nE,2,0,10\nS,3,7,11\nW,4,8,20")]
    [InlineData("Rose of 2020\n\n;0°;90°;180°;270°;Sum\n0,0 - 2,0;1;2;3;4;10\n"
        + "2,0 - 4,0;5;;7;8;20\n4,0 - 6,0;9;10;11;20;50\nSum;15;12;21;32;80\nSource: us\n")]
    [InlineData("Wind speed   315-45  45-135  135-225  225-315  All sectors\n"
        + "0 - 2 m/s 1 2 3 4 10\n2 - 4 m/s 5 - 7 8 20\n4 - 6 m/s 9 10 11 20 50\n")]
    [InlineData("   0 to 2   2 to 4   4 to 6  Total  Mean\n"
        + "360 1 5 9 15 4.1\n90 2 - 10 12 4.3\n180 3 7 11 21 3.8\n270 4 8 20 32 4\nTotal 80\n")]
    [InlineData("\"\",\"N\",\"E\",\"S\",\"W\"\n\"(0,2]\",1,2,3,4\n\"(2,4]\",5,0,7,8\n\"(4,6]\",9,10,11,20\n")]
    [InlineData("N\tE\tS\tW\n4-6\t9\t10\t11\t20\n# checked\n2-4\t5\t0\t7\t8\n0-2\t1\t2\t3\t4\n\t15\t12\t21\t32\n")]
    [InlineData("from,to,N,E,S,W,%\n0,2,1,2,3,4,12.5\n2,4,5,0,7,8,25\n4,6,9,10,11,20,62.5\n")]
    [InlineData(",N,E,S,W\nspeed,0,90,180,270\n2,1,2,3,4\n4,5,0,7,8\n6,9,10,11,20\n")]
    [InlineData("Direction (deg)|2|4|6\n0|1|5|9\n90|2|0|10\n180|3|7|11\n270|4|8|20\n")]
    [InlineData("Hours in each class\nSpeed class (m/s) N E S W\n0-2 1 2 3 4\n2-4 5 0 7 8\n4-6 9 10 11 20\n")]
    [InlineData("dir,1,3,5\n0,1,5,9\n1.571,2,0,10\n3.142,3,7,11\n4.712,4,8,20\n")]
    [InlineData("speed,0-45,45-135,135-225,225-315,315-360\n0<=U<2,1,2,3,4,0\n2<=U<4,2,0,7,8,3\n4<=U<6,4,10,11,20,5\n")]
    public void Every_layout_gives_the_same_cells(string text)
    {
        DataSet data = Read(text);
        AssertCells(data, [0, 2, 4, 6]);
        LineAccount lines = data.Summary.Lines!;
        Assert.Equal(text.TrimEnd('\n').Split('\n').Length, lines.Total);
        Assert.Equal(lines.Total, lines.Rows + lines.Skipped.Values.Sum());
    }

    [Theory]
    [InlineData("<2|2 - 4|>=4", double.NegativeInfinity, 2, 4, double.PositiveInfinity)]
    [InlineData("<2|<4|4+", double.NegativeInfinity, 2, 4, double.PositiveInfinity)]
    [InlineData("0|2|4", 0, 2, 4, double.PositiveInfinity)]
    [InlineData("0-3 kt|4-6 kt|7 kt and over", 0, 3.5, 6.5, double.PositiveInfinity)]
    [InlineData("0-1.9|2-3.9|4-5.9", 0, 1.95, 3.95, 5.95)]
    [InlineData("Light (0-2)|>2-4|> 4 m/s", 0, 2, 4, double.PositiveInfinity)]
    [InlineData(">= 0 and < 2|>= 2 and < 4|>= 4", 0, 2, 4, double.PositiveInfinity)]
    [InlineData("[0 : 2)|[2 : 4)|[4 : inf)", 0, 2, 4, double.PositiveInfinity)]
    [InlineData("0.0  1.9|2.0  3.9|4.0+", 0, 1.95, 3.95, double.PositiveInfinity)]
    public void Classes_get_their_edges(string headings, double first, double second, double third, double last)
    {
        string rows =
            string.Concat(headings.Split('|').Select((heading, i) => $"{heading},{string.Join(',', Cells[i])}\n"));
        AssertCells(Read("speed,N,E,S,W\n" + rows), [first, second, third, last]);
    }

    [Theory]
    [InlineData(WithCalms, null)]
    [InlineData("dir,Calm,0.5-2,2-4,>4\nN,5,1,5,9\nE,5,2,0,10\nS,5,3,7,11\nW,5,4,8,20\n", null)]
    [InlineData("dir,0.5-2,2-4,>4,Total\nN,1,5,9,15\nE,2,0,10,12\nS,3,7,11,21\nW,4,8,20,32\n"
        + "Sub-Total,10,20,50,80\nCalms,20\nTotal,100\n", null)]
    [InlineData("speed N E S W\nCalm (< 0.5 m/s) 20\n0-2 1 2 3 4\n2-4 5 0 7 8\n>= 4 9 10 11 20\n", null)]
    [InlineData("speed,N,E,S,W,All\n<0.5,,,,,20\n0.5-2,1,2,3,4,10\n2-4,5,0,7,8,20\n4+,9,10,11,20,50\n", null)]
    [InlineData("speed,N,E,S,W\n0.5-2,1,2,3,4\n2-4,5,0,7,8\n4+,9,10,11,20\n\nFrequency of calm winds: 20.0%\n", null)]
    [InlineData("speed,N,E,S,W\nCalm,.2\n0.5-2,.01,.02,.03,.04\n2-4,.05,0,.07,.08\n4+,.09,.1,.11,.2\n", 100)]
    [InlineData("dir,0.5-2,2-4,>4,calm\nN,.01,.05,.09,.2\nE,.02,0,.1,.2\nS,.03,.07,.11,.2\nW,.04,.08,.2,.2\n", 100)]
    [InlineData("dir,0.5-2,2-4,>4,calm\nN,.01,.05,.09,.05\nE,.02,0,.1,.05\nS,.03,.07,.11,.05\nW,.04,.08,.2,.05\n", 100)]
    [InlineData("speed,N,E,S,W\n0.5-2,1,2,3,4\n2-4,5,0,7,8\n4+,9,10,11,20\nNumber of calms (< 0.5 m/s): 20\n", null)]
    public void Calms_count_up_to_their_threshold(string text, int? count) =>
        AssertCells(Read(text, new ReadOptions { Count = count }), [0.5, 2, 4, double.PositiveInfinity], calms: 20);

    [Fact]
    public void Calms_without_a_threshold_are_values_of_the_lowest_class_until_one_is_given()
    {
        DataSet data = Read(Plain + "Calm,20\n");
        Assert.Equal(
            (100, 0, 20), (data.Summary.Used, data.Summary.Rounding!.Calms, data.Summary.Rounding.WithoutAngle));
        Assert.Contains(data.Notes, note => note.Contains("--calm"));
        AssertCells(Read(Plain + "Calm,20\n", new ReadOptions { Calm = 0.5 }), [0.5, 2, 4, 6], calms: 20);
        Assert.Contains("must be a limit", Refusal(Plain, new ReadOptions { Calm = 0.5 }));
    }

    [Fact]
    public void Calms_in_a_cell_that_is_merged_over_the_sectors_count_once()
    {
        DataSet data =
            Read(Workbook(("Rose", "dir,Calm,0.5-2,2-4,4+\nN,20,1,5,9\nE,20,2,0,10\nS,20,3,7,11\nW,20,4,8,20")));
        AssertCells(data, [0.5, 2, 4, double.PositiveInfinity], calms: 20);
        Assert.Contains(data.Notes, note => note.Contains("20 in all"));
    }

    [Fact]
    public void Calms_that_only_a_title_mentions_get_a_note() =>
        Assert.Contains(Read("Mast 7 had 20 calms\n" + Plain).Notes, note =>
            note.StartsWith("Line 1 speaks of calms", StringComparison.Ordinal));

    [Fact]
    public void A_list_of_classes_never_has_its_counts_taken_for_its_values()
    {
        string text = "direction,speed,count\n" + string.Concat(Cells.SelectMany((row, i) =>
            row.Select((count, sector) => $"{90 * sector},{2 * i}-{2 * i + 2},{count}\n")));
        Assert.Contains("--rounded auto", Refusal(text));
        DataSummary read = Read(text, new ReadOptions { Weight = "count", Rounded = Rounding.Auto }).Summary;
        Assert.Equal(("speed", 80, 80), (read.ValueColumn, read.Used, read.Rounding!.Ranges));
    }

    [Fact]
    public void A_table_has_random_folds_and_its_density_is_drawn_over_its_cells()
    {
        using var scratch = new Scratch();
        string figures = scratch.PathOf("figures"), file = scratch.Write("rose.csv", WithCalms);
        string report =
            Fixtures.RunCyl("compare", file, "--models", "JohnsonWehrly", "--cv", "2", "--figures", figures).Out;
        Assert.Contains("over 2 folds", report);
        Assert.DoesNotContain("stretches", report);
        Assert.Contains("The rows are binned", File.ReadAllText(Path.Combine(figures, "density-JohnsonWehrly.svg")));
    }

    [Fact]
    public void Variable_winds_count_by_their_class_and_missing_ones_are_set_aside()
    {
        DataSummary read =
            Read("dir,<2,2-4,4-6\nN,1,5,9\nE,2,0,10\nS,3,7,11\nW,4,8,20\nVRB,6,1,0\nMissing,3\nTotal,90\n").Summary;
        Assert.Equal((90, 87, 7, 0), (read.Rows, read.Used, read.Rounding!.WithoutAngle, read.Rounding.Calms));
        Assert.Equal(3, read.SetAside["missing value"]);
    }

    [Theory]
    [InlineData(Wasp)]
    [InlineData("speed,N,E,S,W,Total\n0-2,1.3,2.5,3.8,5,12.5\n2-4,6.3,0,8.8,10,25\n4-6,11.3,12.5,13.8,25,62.5\n")]
    [InlineData("speed,N,E,S,W\n0-2,1.25%,2.5%,3.75%,5%\n2-4,6.25%,0%,8.75%,10%\n4-6,11.25%,12.5%,13.75%,25%\n")]
    [InlineData("In per mille\nspeed,N,E,S,W\n0-2,13,25,38,50\n2-4,63,0,88,100\n4-6,113,125,138,250\n")]
    public void Shares_need_a_count_and_give_back_their_counts(string text)
    {
        Assert.Contains("--count", Refusal(text));
        AssertCells(Read(text, new ReadOptions { Count = 80 }), [0, 2, 4, 6]);
    }

    [Fact]
    public void Shares_become_whole_counts_with_the_right_sum_each_within_one_of_its_share()
    {
        var random = new Random(5);
        for (int size = 5; size < 3000; size += 97)
        {
            double[] shares = [.. Enumerable.Range(0, 120).Select(i => random.NextDouble() * Math.Exp(-i / 25.0))];
            double[] counts = Shares.ToCounts(shares, areShares: true, size, "t", []);
            Assert.Equal(size, counts.Sum());
            Assert.All(
                counts.Zip(shares), pair => Assert.InRange(pair.First - pair.Second / shares.Sum() * size, -1, 1));
        }
    }

    [Theory]
    [InlineData(1000, false)]
    [InlineData(8760, true)]
    public void Shares_too_coarse_for_their_count_get_a_warning(int count, bool isWarned)
    {
        DataSet data =
            Read("speed,N,E,S,W\n0-2,10.1,19.9,5,15\n2-4,0,25.5,20,4.5\n", new ReadOptions { Count = count });
        Assert.Equal(isWarned, data.NoteDetails.Any(note => note.Kind == NoteCode.SharesScaled));
    }

    [Fact]
    public void Each_fold_of_a_table_is_like_the_whole()
    {
        Sample sample = Read("speed,N,E,S,W\n0-2,100,200,300,400\n2-4,400,300,200,100\n").Sample;
        int[] rows = sample.ExpandedRows();

        // Of 500 drawn from these 2,000, the number in the lower class has a standard deviation of 9.7.
        Assert.All(
            rows.Chunk(500), fold => Assert.InRange(fold.Count(row => sample.CellOf(row).Value.Upper == 2), 210, 290));
        Assert.Equal(rows, sample.ExpandedRows());
    }

    [Fact]
    public void A_WAsP_table_is_scaled_and_turned_as_it_says() => AssertCells(
        Read(Wasp.Replace("4 1.0 0.0", "4 0.5 15"), new ReadOptions { Count = 80 }), [0, 1, 2, 3], offset: 15);

    [Fact]
    public void A_workbook_is_read_past_its_cover_sheet()
    {
        string shifted = string.Concat(WithCalms.Split('\n').Select(line => $",{line}\n"));
        DataSet data = Read(Workbook(("Cover", "Wind report"), ("Rose", ",Mast 3\n\n" + shifted)));
        AssertCells(data, [0.5, 2, 4, double.PositiveInfinity], calms: 20);
        Assert.Equal(4, data.Summary.Lines!.Rows);
    }

    [Theory]
    [InlineData("8,20\n", "8,21\n", "line 3: the total is 21")]
    [InlineData("15,12", "15,13", "line 6: the total is 13")]
    [InlineData(",100", ",99", "line 6: the total is 99")]
    [InlineData("2-4,5", "2-4,x", "line 3: 'x'")]
    [InlineData("2-4,5", "2-4,-5", "line 3: '-5'")]
    [InlineData("4+,", "strong,", "line 4: this is a table of classes by sectors, but 'strong'")]
    [InlineData("2-4,", "1-4,", "overlaps")]
    [InlineData("N,E,S,W", "N,NNE,S,W", "equal parts")]
    public void A_fault_is_named(string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(WithCalms.Replace(right, wrong)));

    [Theory]
    [InlineData("speed,N,E,S,W\n<2,1,2,3,4\n<4,6,2,10,12\n<6,15,12,21,32\n", null, "running totals")]
    [InlineData("speed,N,E,S,W\n0-2,10.5,20,30,40\n2-4,89.5,80,70,60\n", 80, "within each sector")]
    [InlineData("speed N E S W\n0-2 1 2 3 4\n2-4 5 7 8\n4-6 9 10 11 20\n", null, "line 3: the row has fewer cells")]
    [InlineData(Wasp + "8 1 2\n", 80, "line 8")]
    [InlineData("speed,N,E,S,W\n0-2,1,2,3,4\n2-4,5,0,7,8\n", 50, "add up to 30")]
    [InlineData("dir,speed\n10,1\n20,2\n", 50, "--count is for shares")]
    [InlineData("Sector,0-2,2-4\n1,1,2\n2,3,4\n3,5,6\n4,7,8\n", null, "numbers do not say where")]
    public void What_cannot_be_counted_is_refused(string text, int? count, string message) =>
        Assert.Contains(message, Refusal(text, new ReadOptions { Count = count }));

    [Theory]
    [InlineData("direction,speed,count\n0,2,5\n90,4,6\n180,6,7\n270,8,9\n")]
    [InlineData("direction,speed,count\nN,0-2,5\nE,2-4,6\nS,4-6,7\nW,6-8,9\n")]
    [InlineData("0,1,2,3\n90,2,3,4\n180,3,4,5\n270,4,5,6\n360,5,6,7\n")]
    [InlineData("0 1 2 3\n0 1 2 3\n90 2 3 4\n180 3 4 5\n270 4 5 6\n")]
    [InlineData("year,N,E,S,W\n2001,1,2,3,4\n2002,5,6,7,8\n2003,1,2,3,4\n")]
    [InlineData("site,N,E,S,W\n1,1,2,3,4\n2,5,6,7,8\n3,1,2,3,4\n")]
    [InlineData("dir,10,20,40\n0,4.1,4.9,5.6\n90,3.2,3.8,4.4\n180,5.5,6.1,7\n270,6,6.9,7.7\n")]
    [InlineData("angle,0-10,10-20\n12,1,2\n200,3,4\n95,5,6\n310,7,8\n")]
    public void Other_files_are_no_tables(string text)
    {
        var head = new TextHead(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "t", []);
        Assert.Null(TableForm.Find(head, "t", new ReadOptions(), isSheet: false));
    }

    private static void AssertCells(DataSet data, double[] edges, int calms = 0, double offset = 0)
    {
        static string Cell(double degrees, double width, double lower, double upper, double count) =>
            FormattableString.Invariant(
                $"{(Math.Round(degrees, 6) + 360) % 360} {width:F6} {lower:G9} {upper:G9}: {count}");

        List<string> expected = calms == 0 ? [] : [Cell(0, 360, double.NegativeInfinity, edges[0], calms)];
        for (int i = 0; i < Cells.Length; i++)
            expected.AddRange(Cells[i].Index().Where(cell => cell.Item > 0)
                .Select(cell => Cell(90 * cell.Index + offset, 90, edges[i], edges[i + 1], cell.Item)));
        IEnumerable<string> actual = Enumerable.Range(0, data.Sample.Count).Select(row =>
        {
            (Interval angle, Interval value) = data.Sample.CellOf(row);
            double count = data.Sample.Points.Weight(row);
            return Cell(double.RadiansToDegrees(angle.Middle), double.RadiansToDegrees(angle.Width), value.Lower,
                value.Upper, count);
        });
        Assert.Equal(expected.Order(), actual.Order());
        Assert.Equal(80 + calms, data.Summary.Used);
    }
}
