using System.Text;

namespace Cyl.Host;

/// <summary>The ways in which a file can give directions.</summary>
internal enum DirectionForm
{
    Angle,
    Components,
    Globe,
    Vector,
    Track,
    TrackOnGlobe,
}

/// <summary>The columns to read: those of the direction, then the value unless the direction gives it, then any weight.</summary>
internal sealed record ColumnChoice(DirectionForm Form, UsedColumn[] Used, int DirectionCount, bool HasWeight, TableColumn? Group)
{
    /// <summary>The columns of tracks and times; null if neither is read.</summary>
    public PlaceColumns? Places { get; init; }

    /// <summary>Beside positions that were given no ids, a column that may name their tracks.</summary>
    public TableColumn? LikelyId { get; init; }

    /// <summary>The same beside angles and values, as <c>--id</c> would name it. Its cells are not read.</summary>
    public string? UnusedId { get; init; }

    /// <summary>Beside positions, a column that is false for an outlier.</summary>
    public TableColumn? Visible { get; init; }

    /// <summary>Whether the two columns are positions, from which turns and steps are derived.</summary>
    public bool IsTrack => Form is DirectionForm.Track or DirectionForm.TrackOnGlobe;

    /// <summary>The value's place in <see cref="Used"/>; -1 when it is the length of the components or of a step.</summary>
    public int Value => Form == DirectionForm.Components || IsTrack ? -1 : DirectionCount;

    /// <summary>The weight's place in <see cref="Used"/>; -1 when there is none.</summary>
    public int Weight => HasWeight ? Used.Length - 1 : -1;
}

/// <summary>A column that is read, with the rules for its cells. Parts of a packed cell count from 1; 0 is all of it.</summary>
internal sealed class UsedColumn(TableColumn column, int part, bool isAngle, IReadOnlyList<string>? missing)
{
    // The cells are the file's own bytes, and a unit such as °C has two spellings in them.
    private readonly byte[][] suffixes = column.Suffix is { } unit ? [Encoding.UTF8.GetBytes(unit), Encoding.Latin1.GetBytes(unit)] : [];

    /// <summary>The language of the compass points, where it is not English.</summary>
    public ForeignCompass? Compass { get; } = isAngle ? ForeignCompass.Of(column.Sample) : null;

    public TableColumn Column => column;

    public int Index { get; } = column.Index;

    public int Part => part;

    public bool IsAngle => isAngle;

    public string Name => part == 0 ? column.Name : Text.Invariant($"{column.Name}:{part}");

    /// <summary>The codes that the user gave for this column; null leaves them to be guessed.</summary>
    public IReadOnlyList<string>? Missing => missing;

    /// <summary>Reads a cell that is not a plain number. One without a number gives NaN.</summary>
    public CellKind Parse(ReadOnlySpan<byte> cell, out double number)
    {
        cell = part > 0 ? PartOf(cell) : cell;
        cell = WithoutSuffix(cell);
        CellKind kind = cell.IsEmpty ? CellKind.Missing : CellKind.Text;
        number = double.NaN;
        if (!cell.IsEmpty)
            kind = CellParser.Parse(cell, out number);
        if (kind == CellKind.Text && Compass is not null)
            kind = Compass.Parse(cell, out number);
        if (kind > CellKind.Degrees && missing is not null && IsListed(CodePages.Decode(cell, CodePages.Western).Trim()))
            kind = CellKind.Missing;
        number = kind <= CellKind.Clock ? number : double.NaN;
        return !isAngle && kind is CellKind.Compass or CellKind.Clock ? CellKind.Text : kind;
    }

    /// <summary>Says why a cell is unreadable.</summary>
    public string Complaint(string cell)
    {
        string hint = part == 0 && cell.AsSpan().Count(',') > 1
            ? $" For one part of such a cell, name the column as {Messages.Quote(Name + ":1")}."
            : cell.Any(char.IsAsciiDigit) || cell.Length > 12 ? ""
            : " If it marks a missing cell, list it with --missing.";
        return $"{Messages.Quote(cell)} in {Messages.Quote(Name)} is not {(isAngle ? "an angle" : "a number")}.{hint}";
    }

    private bool IsListed(string text) => missing!.Contains(text, StringComparer.OrdinalIgnoreCase);

    private ReadOnlySpan<byte> WithoutSuffix(ReadOnlySpan<byte> cell)
    {
        foreach (byte[] suffix in suffixes)
        {
            if (cell.Length > suffix.Length && cell.EndsWith(suffix))
                return cell[..^suffix.Length];
        }
        return cell;
    }

    private ReadOnlySpan<byte> PartOf(ReadOnlySpan<byte> cell)
    {
        int count = 0;
        foreach (Range range in cell.Split((byte)','))
        {
            if (++count == part)
                return cell[range];
        }
        return default;
    }
}
