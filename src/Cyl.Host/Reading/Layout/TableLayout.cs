using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

/// <summary>A column, and its fields in the first rows.</summary>
internal sealed class TableColumn(int index, string header, string? unit, SampleField[] sample)
{
    public int Index => index;

    /// <summary>The name in the header; empty if there is none.</summary>
    public string Header => header;

    public string Name => header.Length > 0 ? header : Text.Invariant($"column {index + 1}");

    public SampleField[] Sample => sample;

    /// <summary>The unit that follows the numbers in the fields, as in "5 mph".</summary>
    public string? Suffix { get; } = CommonSuffix(sample);

    /// <summary>From a units row or from the fields.</summary>
    public string? Unit => unit ?? Suffix;

    public bool IsEmpty => Array.TrueForAll(sample, entry => entry.IsBlank);

    /// <summary>Whether most of the fields that hold anything are data, or words for missing data.</summary>
    public bool IsNumeric { get; } = HoldsData(sample);

    /// <summary>Whether most of the fields are ranges, such as 2-4.</summary>
    public bool HoldsRanges =>
        !IsNumeric && 2 * sample.Count(entry => RangeParser.Parse(entry.Text) is not null) > sample.Length;

    /// <summary>Exactly, or else without case and blanks, or else without a unit in brackets or after a comma.</summary>
    public static TableColumn[] Named(string name, IEnumerable<TableColumn> columns)
    {
        TableColumn[] Where(Func<string, bool> fits) => [.. columns.Where(column => column.Header.Length > 0 && fits(column.Header))];
        string loose = Text.Loose(name);
        return Where(text => text == name) is [_, ..] exact ? exact
            : Where(text => Text.Loose(text) == loose) is [_, ..] near ? near
            : Where(text => text.IndexOfAny(['(', '[', ',']) is > 0 and int end && Text.Loose(text[..end]) == loose);
    }

    public static bool HoldsData(IEnumerable<SampleField> fields)
    {
        int data = 0, text = 0;
        foreach (SampleField field in fields)
        {
            text += field.Kind == FieldKind.Text ? 1 : 0;
            data += field.Kind == FieldKind.Text || field.IsBlank ? 0 : 1;
        }
        return data > 0 && data >= text;
    }

    public bool IsMostly(FieldKind kind) => 2
        * sample.Count(field => field.Kind == kind) > sample.Count(
            field => field.Kind is <= FieldKind.Clock or FieldKind.Text);

    // One stray "12s" among plain numbers is a quality flag, not seconds.
    private static string? CommonSuffix(SampleField[] fields)
    {
        string? first = Array.Find(fields, field => field.Suffix is not null)?.Suffix;
        return first is not null
            && 2 * fields.Count(field => field.Suffix == first) > fields.Count(field => field.IsNumber)
            ? first
            : null;
    }
}

/// <summary>Where the rows of a table start, and how they divide into columns.</summary>
internal sealed record TableLayout
{
    public required string Label { get; init; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public required char Separator { get; init; }

    public required int CodePage { get; init; }

    public required CommentRule Comments { get; init; }

    public required IReadOnlyList<TableColumn> Columns { get; init; }

    /// <summary>A row may leave out trailing fields, down to this many.</summary>
    public required int MinCells { get; init; }

    /// <summary>A row may end in blank fields beyond the last column, up to this many in all.</summary>
    public required int MaxCells { get; init; }

    /// <summary>The positions of the columns, if spaces align them.</summary>
    public required Alignment? Alignment { get; init; }

    public required Headings Headings { get; init; }

    public required int FirstLine { get; init; }

    public required int FirstOffset { get; init; }

    public required IReadOnlyList<Note> Notes { get; init; }

    /// <summary>Gives some thousand rows, where the columns' own samples have some hundred.</summary>
    public required Func<GridRow[]> MoreRows { private get; init; }

    public bool IsSheet => Separator == RecordStream.Separator;

    public bool HasHeader => Columns.Any(column => column.Header.Length > 0);

    /// <summary>The same with larger samples, for guesses that must see beyond the first track.</summary>
    public TableLayout WithMoreRows()
    {
        GridRow[] rows = MoreRows();
        TableColumn Widened(TableColumn column) =>
            new(column.Index, column.Header, column.Unit, Array.ConvertAll(rows, row => row[column.Index]));
        return rows.Length > Columns[0].Sample.Length ? this with { Columns = [.. Columns.Select(Widened)] } : this;
    }

    /// <summary>
    /// A column as an option names it: by its header if that is plain and unique, or else by its position.
    /// </summary>
    public string NameOf(TableColumn column)
    {
        string name = column.Header;
        bool isUsable = name.Length is > 0 and <= 40 && name[0] != '-'
            && Columns.Count(other => other.Header == name) == 1
            && name.All(letter => char.IsLetterOrDigit(letter) || " _-./()[]°".Contains(letter));
        return isUsable ? name : Messages.Number(column.Index + 1);
    }

    public string Decode(ReadOnlySpan<byte> bytes) => CodePages.Decode(bytes, CodePage);

    /// <summary>A line as its owner would know it, with the file's separators, or commas for a sheet.</summary>
    public string Show(ReadOnlySpan<byte> line) => Decode(line).Trim().TrimEnd((char)RecordStream.Separator)
        .Replace((char)RecordStream.Separator, IsSheet ? ',' : Separator);
}
