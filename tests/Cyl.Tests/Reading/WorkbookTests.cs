using System.IO.Compression;
using System.Text;
using static Cyl.Tests.Data.Tables;

namespace Cyl.Tests.Data;

/// <summary>The odd corners of workbooks, and the files that only resemble what Cyl reads.</summary>
public class WorkbookTests
{
    [Fact]
    public void AMergedCellBelongsToEachOfItsRows()
    {
        string rows = Rows(",{0},{1}");
        using var scratch = new Scratch();
        string path = scratch.Write("book.xlsx", "");
        File.WriteAllBytes(path, Merged($"animal,dir,speed\nA{rows}7{rows}", "A2:A6", "A7:A11"));
        IReadOnlyList<DataGroup> groups = DataReader.ReadGroups(path, "animal");
        Assert.Equal(["A", "7"], groups.Select(group => group.Name));
        Assert.All(groups, group => AssertTheFiveRows(group.Data!));
        Assert.Contains("A2:A6 and A7:A11", Assert.Single(groups[0].Data!.Notes));
    }

    [Fact]
    public void ARowMergedToBeTallerIsOneRow() =>
        AssertTheFiveRows(Read(Merged("dir,speed\n" + Rows("{0},{1}\n"), "A2:A3", "B2:B3")));

    [Fact]
    public void ErrorValuesAreCountedAlikeInTextAndWorkbooks()
    {
        string table = "dir,speed\n#REF!,#REF!\n" + Rows("{0},{1}") + "5,#DIV/0!\n#NAME?,5\n6,#WERT!\n#N/A,#N/A\n";
        byte[] book = Reworded(Workbook(("S", table)), xml => System.Text.RegularExpressions.Regex.Replace(
            xml, "t='inlineStr'><is><t>(#[^<]*)</t></is>", "t='e'><v>$1</v>"));
        Assert.All([Read(table), Read(book)], data =>
        {
            AssertTheFiveRows(data);
            Assert.Equal(
                new Dictionary<string, long> { ["missing angle"] = 3, ["missing value"] = 2 }, data.Summary.SetAside);
        });
    }

    [Fact]
    public void ReadsStrictOpenXml() =>
        AssertTheFiveRows(Read(Reworded(Workbook(("S", "dir,speed\n" + Rows("{0},{1}"))), xml => xml
        .Replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
        .Replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"))));

    [Theory]
    [InlineData("xl/workbook.bin", "(.xlsb)")]
    [InlineData("content.xml", "(.ods)")]
    public void SaysHowToSaveOtherWorkbooks(string part, string kind)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
            archive.CreateEntry(part);
        Assert.Contains(kind, Refusal(bytes.ToArray()));
        Assert.EndsWith("it as .xlsx or CSV.", Refusal(bytes.ToArray()));
    }

    [Theory]
    [InlineData("RDX3\nX\n\0\0\0\u0003", "write.csv")]
    [InlineData("RDA2\nA\n2\n", "write.csv")]
    [InlineData("X\n\0\0\0\u0003\0\u0004", "write.csv")]
    [InlineData("\u00FD7zXZ\0\0\u0001", "write.csv")]
    [InlineData("BZh91AY&SY", "write.csv")]
    [InlineData("MATLAB 5.0 MAT-file\0\u0001IM", "writetable")]
    [InlineData("<stata_dta><header>", "export delimited")]
    [InlineData("\u0093NUMPY\u0001\0", "savetxt")]
    public void TellsTheOwnerOfAnotherProgramsFileHowToExportIt(string start, string advice)
    {
        Assert.Contains(advice, Refusal(Encoding.Latin1.GetBytes(start)));
        Assert.Contains(advice, Refusal(Gzip(Encoding.Latin1.GetBytes(start))));
    }

    [Fact]
    public void AHeaderMayStartAsABinaryFormatDoes() =>
        AssertTheFiveRows(Read("PAR1,dir,speed\n" + Rows("{2},{0},{1}")));

    [Fact]
    public void NoGzipMemberIsDroppedWhicheverByteIsDamaged()
    {
        byte[] member = Gzip(Encoding.UTF8.GetBytes(Rows("{0},{1}")));
        for (int at = 0; at < member.Length; at++)
        {
            byte[] joined = [.. member, .. member, .. member];
            joined[member.Length + at] ^= 0x55;
            // Bytes 4 to 9 hold the time and the system, which nothing checks.
            if (at is >= 4 and <= 9)
                AssertTheFiveRows(Read(joined), times: 3);
            else
                Assert.Contains("damaged", Refusal(joined));
        }
        Assert.Contains("damaged", Refusal([.. member, .. new byte[200_000], .. member]));
        AssertTheFiveRows(Read([.. member, .. "\r\n"u8]));
    }

    private static byte[] Merged(string cells, params string[] ranges)
    {
        string merges = string.Concat(ranges.Select(range => $"<mergeCell ref='{range}'/>"));
        return Reworded(Workbook(("S", cells)), xml =>
            xml.Replace("</sheetData>", $"</sheetData><mergeCells>{merges}</mergeCells>"));
    }

    private static byte[] Reworded(byte[] book, Func<string, string> reword)
    {
        var bytes = new MemoryStream();
        using (var old = new ZipArchive(new MemoryStream(book)))
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in old.Entries)
            {
                using var reader = new StreamReader(entry.Open());
                using var writer = new StreamWriter(archive.CreateEntry(entry.FullName).Open());
                writer.Write(reword(reader.ReadToEnd()));
            }
        }
        return bytes.ToArray();
    }
}
