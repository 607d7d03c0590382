using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Cyl.Host.Reading;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

public class ContainerTests
{
    private static readonly string Plain = "Richtung (°);Weg\n" + Rows("{0};{1}", decimalComma: true);

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\r\r\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void ReadsAnyEncodingAndLineEndPackedOrNot(string name, bool marked, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain.Replace("\n", lineEnd))];
        foreach (byte[] file in (byte[][])[bytes, Gzip(bytes)])
        {
            DataSet data = Read(file);
            AssertTheFiveRows(data);
            Assert.Equal(["Richtung (°)"], data.Summary.DirectionColumns);
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(file)), data.Summary.Sha256);
        }
    }

    [Theory]
    [InlineData(1251, "Направление", ",")]
    [InlineData(850, "Dirección", ",")]
    [InlineData(932, "風向", "\",\"")]
    public void ATypedNameSelectsTheCodePage(int page, string name, string separator)
    {
        string quote = separator.Length > 1 ? "\"" : "";
        string text = $"{quote}{name}{separator}x{quote}\n" + Rows($"{quote}{{0}}{separator}{{1}}{quote}");
        AssertTheFiveRows(
            Read(CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text), new() { Angle = name }));
    }

    [Fact]
    public void TheLocaleChangesNothing()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~" };
        string text = "dir,speed\n" + Rows("{0},{1}") + "5,-99.9\n";
        CultureInfo.CurrentCulture = odd;
        try
        {
            AssertTheFiveRows(Read(text));
            Assert.Equal(["value coded -99.9"], Read(text).Summary.SetAside.Keys);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void GzipMayBeJoinedOrPaddedButNotCutShort()
    {
        byte[] packed = Gzip(Encoding.UTF8.GetBytes(Plain));
        AssertTheFiveRows(Read([.. packed, .. packed]), times: 2);
        AssertTheFiveRows(Read([.. packed, .. new byte[512]]));
        for (int length = 2; length < packed.Length - 4; length++)
            Assert.Contains("cut short", Refusal(packed[..length]));
    }

    [Fact]
    public void ReadsTheSheetOfAWorkbook()
    {
        byte[] book = Workbook(
            ("About", "Winds at the mast"), ("North mast", "Title\n\n,dir,speed\n" + Rows(",{0},{1}")),
                ("South", "\ndir,speed\n10,1.234\n20,x1\n30,1\n"));
        DataSet first = Read(book);
        AssertTheFiveRows(first);
        Assert.Contains("'North mast'", Assert.Single(first.Notes));
        Assert.Empty(Read(book, new() { Sheet = "northmast" }).Notes);
        Assert.Contains("sheet 'South', line 4: 'x1'", Refusal(book, new() { Sheet = "3" }));
        Assert.Contains("About, North mast and South", Refusal(book, new() { Sheet = "East" }));
        Assert.Contains("damaged", Refusal(book[..^40]));
    }

    [Fact]
    public void AWorkbooksTimesAreTimesOfDay() => AssertDegrees(
        [90, 270, 0, 45], Read(Workbook(("Visits", "arrival,stay\n@0.25,1\n@0.75,2\n@0,3\n@45000.125,4\n"))));

    [Theory]
    [InlineData("", "empty")]
    [InlineData(" \n\n", "empty")]
    [InlineData("dir,speed\n", "no rows")]
    [InlineData("dir\n10\n20\n", "one column")]
    [InlineData("%PDF-1.7\n1 0 obj\n", "PDF")]
    [InlineData("\0\0\0\0", "binary")]
    [InlineData("<html><body>Not found</body></html>", "HTML")]
    [InlineData("[{\"dir\": 10, \"speed\": 2}, {\"dir\": 20, \"speed\": 3}]", "JSON")]
    public void NamesWhatIsWrongWithAFile(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Fact]
    public void NamesAMissingFileAndAFolder()
    {
        Assert.Equal("absent.csv: there is no such file.",
            Assert.Throws<InputException>(() => DataReader.Read("absent.csv")).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => DataReader.Read(Path.GetTempPath())).Message);
    }

    [Fact]
    public void RefusesWhatIsPastTheLimits()
    {
        string rows = "dir,speed\n" + string.Concat(Enumerable.Repeat(Rows("{0},{1}"), 20_000)),
            endless = new('7', ReadLimits.LineBytes + 1);
        Assert.Contains("line 1: the line is longer", Refusal(endless));
        Assert.Contains("line 100002: the line is longer", Refusal(rows + endless + endless));
        Assert.Contains("line 100002: a quote is never closed", Refusal(rows + '"' + endless + endless));
        Assert.Contains("20,000 columns", Refusal(string.Join(',', Enumerable.Repeat('1', 20_001))));

        byte[] megabyte = Gzip(Encoding.ASCII.GetBytes("#" + new string(' ', 1 << 20) + "\n"));
        Assert.Contains("200 times", Refusal(
            [.. Gzip(Encoding.ASCII.GetBytes(rows)), .. Enumerable.Repeat(megabyte, 400).SelectMany(bytes => bytes)]));
    }

    [Theory]
    [InlineData("\n", "")]
    [InlineData("\r\n", "\"")]
    public void ALargeFileReadsTheSameOnAnyThreads(string lineEnd, string lateQuote)
    {
        var random = new Random(5);
        double[] angles = [.. Enumerable.Range(0, 60_000).Select(_ => 6 * random.NextDouble() - 3)];
        double[] values = Array.ConvertAll(angles, _ => Math.Exp(200 * random.NextDouble() - 100));
        string[] lines =
            ["angle_rad,value", .. angles.Select((angle, i) => FormattableString.Invariant($"{angle},{values[i]}"))];
        lines[40_000] = lateQuote + lines[40_000].Replace(",", lateQuote + ",");
        byte[] bytes = Encoding.UTF8.GetBytes(string.Join(lineEnd, lines));
        lines[30_000] = lines[50_000] = "1,x1";
        foreach (int threads in (int[])[1, 4])
        {
            DataSet data = Read(bytes, new() { Threads = threads });
            Assert.True(
                data.Observations.Angles.SequenceEqual(angles) && data.Observations.Values.SequenceEqual(values));
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(bytes)), data.Summary.Sha256);
            Assert.Contains("line 30001:", Refusal(string.Join(lineEnd, lines), new() { Threads = threads }));
        }
        Assert.Throws<OperationCanceledException>(() =>
            DataReader.ReadStream(new MemoryStream(bytes), "large", null, new CancellationToken(true)));
    }
}
