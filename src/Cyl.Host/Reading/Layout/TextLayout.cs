using Cyl.Host.Reading.Bytes;

namespace Cyl.Host.Reading.Layout;

/// <summary>Where the rows of a table of text start, and how they divide into columns.</summary>
internal sealed record TextLayout : TableLayout
{
    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public required char Separator { get; init; }

    public required int CodePage { get; init; }

    public required CommentRule Comments { get; init; }

    /// <summary>A row may leave out trailing fields, down to this many.</summary>
    public required int MinCells { get; init; }

    /// <summary>A row may end in blank fields beyond the last column, up to this many in all.</summary>
    public required int MaxCells { get; init; }

    /// <summary>The positions of the columns, if spaces align them.</summary>
    public required Alignment? Alignment { get; init; }

    public required Headings Headings { get; init; }

    public required int FirstLine { get; init; }

    public required int FirstOffset { get; init; }

    public bool IsSheet => Separator == RecordStream.Separator;

    public string Decode(ReadOnlySpan<byte> bytes) => CodePages.Decode(bytes, CodePage);

    /// <summary>A line as its owner would know it, with the file's separators, or commas for a sheet.</summary>
    public string Show(ReadOnlySpan<byte> line) => Decode(line).Trim().TrimEnd((char)RecordStream.Separator)
        .Replace((char)RecordStream.Separator, IsSheet ? ',' : Separator);
}
