using System.Globalization;
using System.IO.Compression;
using System.Text;
using Cyl.Host.Samples;

namespace Cyl.Tests.Data;

/// <summary>Small tables for the reader's tests. Most hold the same five rows, dressed in some file's habits.</summary>
internal static class Tables
{
    public static readonly double[] Degrees = [350, 10, 99, 180, 275], Speeds = [4.5, 3, 12.25, 0.5, 7];

    /// <summary>
    /// Writes the five rows by a pattern in which {0} is the angle, {1} the speed and {2} the row's number.
    /// </summary>
    public static string Rows(string pattern, bool decimalComma = false)
    {
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = decimalComma ? "," : "." };
        return string.Concat(
            Degrees.Select((angle, i) => string.Format(numbers, pattern, angle, Speeds[i], i + 1) + "\n"));
    }

    public static string Column(string header, IEnumerable<double> values) => header + "\n"
        + string.Concat(values.Select((value, i) => FormattableString.Invariant($"{i * 37 % 360},{value}\n")));

    public static DataSet Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static DataSet Read(byte[] bytes, ReadOptions? options = null) =>
        DataReader.ReadStream(new MemoryStream(bytes), "wind.csv", options);

    public static string Refusal(string text, ReadOptions? options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions? options = null)
    {
        string message =
            Assert.Throws<InputException>(() => Fittable.Require(Read(bytes, options).ForPositiveModels())).Message;
        Assert.StartsWith("wind.csv", message);
        return message;
    }

    public static void AssertDegrees(double[] expected, DataSet data) => Assert.Equal(expected,
        data.Observations.Angles.ToArray().Select(double.RadiansToDegrees), (a, b) => Math.Abs(a - b) < 1e-10);

    public static void AssertTheFiveRows(DataSet data, int times = 1)
    {
        AssertDegrees([.. Enumerable.Repeat(Degrees, times).SelectMany(rows => rows)], data);
        Assert.Equal(Enumerable.Repeat(Speeds, times).SelectMany(rows => rows), data.Observations.Values.ToArray());
        Assert.Equal(data.Summary.Rows, data.Summary.Used + data.Summary.SetAside.Values.Sum());
    }

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>
    /// An .xlsx file. Each sheet is given as lines of cells with commas between them; @0.25 is a time of day.
    /// </summary>
    public static byte[] Workbook(params (string Name, string Cells)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, int column, int row) => text.Length == 0 ? ""
            : text[0] == '@' ? $"<c r='{(char)('A' + column)}{row}' s='1'><v>{text[1..]}</v></c>"
            : double.TryParse(text, CultureInfo.InvariantCulture, out _)
                ? $"<c r='{(char)('A' + column)}{row}'><v>{text}</v></c>"
            : $"<c r='{(char)('A' + column)}{row}' t='inlineStr'><is><t>{text}</t></is></c>";
        static string Row(string line, int i) => line.Length == 0
            ? ""
            : $"<row r='{i + 1}'>{string.Concat(line.Split(',').Select((text, j) => Cell(text, j, i + 1)))}</row>";

        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(path).Open());
                writer.Write(xml);
            }

            string names = string.Concat(
                sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>"));
            string links = string.Concat(sheets.Select(
                (_, i) => $"<Relationship Id='s{i}' Type='{Links}/worksheet' Target='worksheets/{i}.xml'/>"));
            links += $"<Relationship Id='styles' Type='{Links}/styles' Target='styles.xml'/>";
            Add("xl/styles.xml",
                $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='20'/></cellXfs></styleSheet>");
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{names}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships "
                + $"xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
            foreach ((int i, (_, string cells)) in sheets.Index())
            {
                string rows = string.Concat(cells.Split('\n').Select(Row));
                Add($"xl/worksheets/{i}.xml", $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>");
            }
        }
        return bytes.ToArray();
    }

    public static T WithFile<T>(string text, Func<string, T> read)
    {
        using var scratch = new Scratch();
        return read(scratch.Write("wind.csv", text));
    }
}
