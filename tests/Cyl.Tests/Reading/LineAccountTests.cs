using System.Text;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

/// <summary>No row is lost or invented.</summary>
public class LineAccountTests
{
    [Fact]
    public void EveryLineIsUsedCountedOrShown()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            // A few files are long enough to be scanned in blocks, on several threads.
            var file = new MadeUpFile(new Random(seed), rows: seed % 100 == 0 ? 50_000 : 15 + seed % 40);
            DataSet data = Read(seed % 7 == 0 ? Gzip(file.Bytes) : file.Bytes, new() { SkipBadRows = true });
            LineAccount account = data.Summary.Lines!;

            Assert.True(
                data.Observations.Values.SequenceEqual([.. file.Speeds]), $"Seed {seed} lost or invented a row.");
            Assert.Equal(file.Lines.Count, account.Total);
            Assert.Equal(file.Lines.Count(line => line.Kind == "row"), account.Rows);
            Assert.Equal(account.Rows, data.Summary.Used + data.Summary.SetAside.Values.Sum());
            Assert.Equal(file.Lines.Where(line => line.Kind != "row").CountBy(line => line.Kind).ToDictionary(),
                account.Skipped.ToDictionary(pair => pair.Key, pair => (int)pair.Value));
            foreach (string kind in (string[])["heading", "repeated heading", "comment", "footer"])
            {
                Assert.Equal(
                    file.Lines.Index().Where(line => line.Item.Kind == kind).Take(50)
                        .Select(line => (line.Index + 1L, line.Item.Text)),
                    account.Shown.Where(line => line.Reason == kind).Select(line => (line.Line, line.Text)));
            }
        }
    }

    [Theory]
    [InlineData("name,dir,speed\n", "#7,{0},{1}", "Bob,{0},{1}")]
    [InlineData("name,dir,speed\n", "Bob,{0},{1}", "#7,{0},{1}")]
    [InlineData("# survey\nname dir speed\n", "%a {0} {1}", "b {0} {1}")]
    [InlineData("animal,dir,speed\n", "12,{0},{1}", "#13,{0},{1}")]
    [InlineData("day,dir,speed\n", "{2},{0},{1}", "\"# {2}\",{0},{1}")]
    public void ARowMayStartAsACommentDoes(string head, string first, string second) =>
        AssertTheFiveRows(Read(head + Rows(first) + Rows(second)), times: 2);

    [Theory]
    [InlineData("2024-01-0{2}", "#2024-01-09,5,5")]
    [InlineData("2024-01-0{2}", "%2024-01-09,5,5")]
    [InlineData("Bob", "#Bob,5,5")]
    [InlineData("Bob", "# Ann,5,5")]
    [InlineData("Bob", "\"# moved, at noon\",,")]
    public void ARowThatWasCommentedOutStaysOutAndIsShown(string label, string comment)
    {
        DataSet data = Read("label,dir,speed\n" + Rows(label + ",{0},{1}") + comment + "\n");
        AssertTheFiveRows(data);
        Assert.Contains("1 comment line among the rows. The first is line 7", Assert.Single(data.Notes));
    }

    [Fact]
    public void TheFirstOfJoinedFilesMayBeShort() =>
        Assert.Equal(6, Read("Station: A\ndir,speed\n5,5\nStation: B\ndir,speed\n" + Rows("{0},{1}")).Summary.Used);

    [Fact]
    public void AFlawInAMarkedRowIsAnError() =>
        Assert.Contains("line 7: '3B'", Refusal("name,dir,speed\n" + Rows("a,{0},{1}") + "#7,5,3B\n"));

    [Fact]
    public void ARowOfAWorkbookIsNeverCommentedOut() => AssertTheFiveRows(
        Read(Workbook(("S", "name,dir,speed\n" + Rows("Bob,{0},{1}") + "# note\n" + Rows("#Bob,{0},{1}")))), times: 2);

    [Theory]
    [InlineData("1,Town,XX,Land,2020,10.5,20.5,120\nMast\nDirection,Speed\ndegrees,m/s\n10,10\n", "{0},{1}")]
    [InlineData("temp,dir,speed\nC,deg,m/s\n80,80,80\n", "1{2}.5,{0},{1}")]
    [InlineData("temp,pres,dir,speed\n2,2,60,60\n", "1{2}.5,100{2},{0},{1}")]
    [InlineData("time,dir,speed\n,10,10\n", "2024-01-0{2},{0},{1}")]
    [InlineData("time,dir,speed\n1,2,3\n", "2024-01-0{2},{0},{1}")]
    [InlineData("time,dir,speed\nHeight (m),58.5,60\nChannel,7,1\nSerial,1234,5678\n", "2024-01-0{2},{0},{1}")]
    public void NumbersInTheHeadingAreNoRow(string head, string pattern)
    {
        DataSet data = Read(head + Rows(pattern) + Rows(pattern));
        AssertTheFiveRows(data, times: 2);
        Assert.Equal(head.Split('\n')[..^1], data.Summary.Lines!.Shown.Select(line => line.Text));
    }

    [Theory]
    [InlineData("12,12,12")]
    [InlineData("12,200,80")]
    [InlineData("0,0,0")]
    public void AFirstRowOfWholeNumbersIsStillARow(string first) => Assert.Equal(11,
        Read($"temp,dir,speed\nC,deg,m/s\n{first}\n" + Rows("1{2}.5,{0},{1}") + Rows("1{2}.5,{0},{1}")).Summary.Rows);

    [Theory]
    [InlineData("seen at 10, 20, 30\nand at 11, 21, 31")]
    [InlineData("counts:\n10, 20, 30\n11, 21, 31")]
    [InlineData("one\r\n\r\n# two")]
    public void ALineBreakInsideQuotesIsPartOfItsCell(string remark) =>
        AssertTheFiveRows(Read("dir,speed,note\n" + Rows("{0},{1},x") + Rows($"{{0}},{{1}},\"{remark}\"")), times: 2);

    /// <summary>A table with every kind of line in random places, which knows what each of them is.</summary>
    private sealed class MadeUpFile
    {
        public MadeUpFile(Random random, int rows)
        {
            string Pick(params string[] choices) => choices[random.Next(choices.Length)];
            string separator = Pick(",", ";", "\t"), end = Pick("\n", "\r\n", "\r");
            void Add(string kind, params string[] cells) => Lines.Add((kind, string.Join(separator, cells)));
            void AddRow(string name, string note)
            {
                Speeds.Add(1 + Speeds.Count % 20);
                Add("row", name, $"{random.Next(30, 360)}", $"{Speeds[^1]}", note);
            }

            for (int i = random.Next(4); i > 0; i--)
                Add("heading", Pick("Wind survey", "# by hand", "Mast 12 of 2024"));
            Add("heading", "animal", "dir", "speed", "note");
            AddRow(Pick("Ann", "#7"), "x");
            for (int i = 0; i < rows; i++)
            {
                switch (random.Next(24))
                {
                    case 0: Add("blank", Pick("", " ", separator + separator)); break;
                    case 1: Add("comment", Pick("# moved", "% checked", "// 12 more")); break;
                    case 2: Add("repeated heading", "animal", "dir", "speed", "note"); break;
                    case 3: Add("row", Pick("Bob", "#7"), Pick("NA", "", "#REF!", "VRB"), "5", "x"); break;
                    case 4: Add("row", "Bob", "50", Pick("3B", "#DIV/0!", "-999"), "x"); break;
                    case 5:
                        AddRow("Bob", "\"seen at 10, 20");
                        Add("continued cell", "and later\"");
                        break;
                    default: AddRow(Pick("Ann", "Bob", "#7", "\"#8\""), "x"); break;
                }
            }
            AddRow(Pick("Bob", "#7"), "x");
            if (random.Next(2) == 0)
                Add("footer", "Total", "914", "27", "x");
            if (random.Next(2) == 0)
                Add("footer", "Source: the survey");
            Bytes = Encoding.UTF8.GetBytes(string.Join(end, Lines.Select(line => line.Text)) + Pick("", end));
        }

        public List<(string Kind, string Text)> Lines { get; } = [];

        public List<double> Speeds { get; } = [];

        public byte[] Bytes { get; }
    }
}
