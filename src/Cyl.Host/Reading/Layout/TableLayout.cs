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

    /// <summary>
    /// Exactly, or else without case and blanks, or else without a unit in brackets or after a comma.
    /// </summary>
    public static TableColumn[] Named(string name, IEnumerable<TableColumn> columns)
    {
        TableColumn[] Where(Func<string, bool> fits) =>
            [.. columns.Where(column => column.Header.Length > 0 && fits(column.Header))];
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

/// <summary>The columns of a table, with the samples from which their purposes are inferred.</summary>
internal record TableLayout
{
    public required string Label { get; init; }

    public required IReadOnlyList<TableColumn> Columns { get; init; }

    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>Gives some thousand rows, where the columns' own samples have some hundred.</summary>
    public Func<GridRow[]> MoreRows { private get; init; } = () => [];

    public bool HasHeader => Columns.Any(column => column.Header.Length > 0);

    /// <summary>The same with larger samples, for guesses that must see beyond the first track.</summary>
    public TableLayout WithMoreRows()
    {
        GridRow[] rows = MoreRows();
        TableColumn Widened(TableColumn column) =>
            new(column.Index, column.Header, column.Unit, Array.ConvertAll(rows, row => row[column.Index]));
        return rows.Length > 0 ? this with { Columns = [.. Columns.Select(Widened)] } : this;
    }

    /// <summary>The same with only some rows in its larger samples, unless few of those are among them.</summary>
    public TableLayout Only(Func<GridRow, GridRow, bool> goesWithFirst)
    {
        const int Few = 20;
        Func<GridRow[]> all = MoreRows;
        return this with
        {
            MoreRows = () =>
                all() is var rows && Array.FindAll(rows, row => goesWithFirst(row, rows[0])) is { Length: >= Few } some
                    ? some
                    : rows,
        };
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
}
