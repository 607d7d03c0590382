using System.Text;
using System.Text.Unicode;

namespace Cyl.Host.Reading.Bytes;

/// <summary>
/// Text that is not UTF-8. Digits and separators are ASCII in every code page, so only names depend on the choice.
/// </summary>
internal static class CodePages
{
    public const int Western = 1252;

    // Windows, DOS and Macintosh pages, the most likely first.
    private static readonly int[] Known =
        [Western, 1250, 1251, 1253, 1254, 1257, 850, 437, 10000, 28592, 866, 20866, 932, 936, 949, 950];

    /// <summary>Decodes as UTF-8 where that is valid, and otherwise by the code page.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, int codePage)
    {
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);
        // Latin-1 needs no tables, and differs from Windows-1252 only in this range.
        return codePage == Western && !bytes.ContainsAnyInRange((byte)0x80, (byte)0x9F)
            ? Encoding.Latin1.GetString(bytes)
            : ByTable(bytes, codePage);
    }

    /// <summary>The first code page in which the text holds the names that the user typed.</summary>
    public static int Choose(ReadOnlySpan<byte> text, IReadOnlyList<string> names)
    {
        string[] telling = [.. names.Where(name => !Ascii.IsValid(name))];
        if (telling.Length == 0 || Utf8.IsValid(text))
            return Western;
        foreach (int page in Known)
        {
            string decoded = ByTable(text, page);
            if (telling.All(name => decoded.Contains(name, StringComparison.OrdinalIgnoreCase)))
                return page;
        }
        return Western;
    }

    private static string ByTable(ReadOnlySpan<byte> bytes, int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(bytes);
}
