using System.Text;

namespace Cyl.Host.Reading.Bytes;

/// <summary>Files that Cyl does not read: what each is, and how its owner gets a table out of it.</summary>
internal static class OtherFormats
{
    private const string FromR =
        "In R, get the data frame d with load() or readRDS(), then run write.csv(d, \"data.csv\").";
    private const string RData = "this is a binary R data file, not a table. " + FromR;

    /// <summary>The cause and the remedy, for the first bytes of such a file; null for any other.</summary>
    public static string? Describe(byte[] start, string name)
    {
        string text = Encoding.Latin1.GetString(start);
        bool Starts(string signature) => text.StartsWith(signature, StringComparison.Ordinal);
        // A table's first name may start with the same letters, but no control character follows it.
        bool Binary(string signature) => Starts(signature) && start.AsSpan().ContainsAnyInRange((byte)0, (byte)8);

        if (text is ['R', 'D', 'X' or 'A' or 'B', '2' or '3', '\n' or '\r', ..] || Starts("X\n\0") || Starts("A\n2\n")
            || Starts("A\n3\n"))
            return RData;
        // R packs its files in three ways, and only gzip can be looked into.
        if (Starts("\u00FD7zXZ") || (Starts("BZh") && text.AsSpan(3) is [_, '1', 'A', 'Y', ..]))
        {
            string kind = text[0] == 'B' ? "bzip2" : "xz";
            return Path.GetExtension(name).ToUpperInvariant() is ".RDA" or ".RDATA" or ".RDS"
                ? RData
                : $"this is a binary archive ({kind}). Unpack it first, unless R saved it. {FromR}";
        }
        if (Starts("7z\u00BC\u00AF") || Starts("(\u00B5/\u00FD") || Starts("Rar!\u001A") || Binary("\u001F\u009D"))
            return "this is a binary archive. Unpack it first.";
        if (text.Length > 262 && text.AsSpan(257).StartsWith("ustar") && Binary(""))
            return "this is a tar archive. Unpack it first.";
        if (Starts("%PDF"))
            return "this is a PDF document, not a table. Give a text table such as CSV, or a workbook.";
        if (Starts("\u000E\u0003\u0013\u0001"))
            return Export("HDF4", "hdp dumpsds");
        if (Binary("GRIB"))
            return Export("GRIB", "grib_get_data");
        if (Binary("PAR1") || Binary("ARROW1") || Binary("FEA1"))
            return Export("Parquet or Feather", "pandas' to_csv()");
        if (Binary("MATLAB "))
            return Export("MATLAB", "writetable");
        if (Starts("$FL2") || Starts("$FL3"))
            return Export("SPSS", "File > Export");
        if (Starts("<stata_dta>"))
            return Export("Stata", "export delimited");
        if (Starts("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081") || Starts("HEADER RECORD*******"))
            return Export("SAS", "PROC EXPORT");
        if (Starts("\u0093NUMPY") || (text is ['\u0080', >= '\u0002' and <= '\u0005', ..]))
            return Export("NumPy or pickle", "numpy.savetxt or pandas' to_csv()");
        return Starts("SQLite format 3") ? Export("SQLite", "sqlite3 -csv -header") : null;
    }

    private static string Export(string format, string tool) =>
        $"this is a binary {format} file, not a table. Save the columns as CSV, such as with {tool}.";
}
