using System.Text;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Layout;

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

/// <summary>
/// The columns to read: those of the direction, then the value unless the direction gives it, then any weight.
/// </summary>
internal sealed record ColumnChoice(
    DirectionForm Form, UsedColumn[] Used, int DirectionCount, bool HasWeight)
{
    /// <summary>The columns of <c>--by</c>.</summary>
    public TableColumn[] Groups { get; init; } = [];

    public bool IsGrouped => Groups.Length > 0;

    /// <summary>Those of <c>--where</c>.</summary>
    public (TableColumn Column, Condition Condition)[] Conditions { get; init; } = [];

    /// <summary>The columns of both.</summary>
    public IEnumerable<TableColumn> Choosing => Groups.Concat(Conditions.Select(pair => pair.Column));

    /// <summary>The columns of tracks and times; null if neither is read.</summary>
    public PlaceColumns? Places { get; init; }

    /// <summary>Beside positions that were given no ids, a column that may name their tracks.</summary>
    public TableColumn? LikelyId { get; init; }

    /// <summary>The same beside angles and values, as <c>--id</c> would name it. Its fields are not read.</summary>
    public string? UnusedId { get; init; }

    /// <summary>Null if none were asked for. Those of numbers come last in <see cref="Used"/>.</summary>
    public CovariateChoice[]? Covariates { get; private init; }

    /// <summary>The number of the columns in <see cref="Used"/> that are no covariates.</summary>
    public int OwnCount { get; } = Used.Length;

    /// <summary>The further columns whose fields are read as text.</summary>
    public TableColumn[] Labelled { get; init; } = [];

    /// <summary>Whether the two columns are positions, from which turns and steps are derived.</summary>
    public bool IsTrack => Form is DirectionForm.Track or DirectionForm.TrackOnGlobe;

    /// <summary>
    /// The value's place in <see cref="Used"/>; -1 when it is the length of the components or of a step.
    /// </summary>
    public int Value => Form == DirectionForm.Components || IsTrack ? -1 : DirectionCount;

    /// <summary>The weight's place in <see cref="Used"/>; -1 when there is none.</summary>
    public int Weight => HasWeight ? OwnCount - 1 : -1;

    public ColumnChoice With(CovariateChoice[]? covariates) => covariates is null ? this : this with
    {
        Covariates = covariates,
        Used = [.. Used, .. covariates.Select(covariate => covariate.Numbers).OfType<UsedColumn>()],
        Labelled = [.. Labelled.Union(covariates.Where(one => one.Numbers is null).Select(one => one.Column))],
    };
}

/// <summary>
/// A column that is read, with the rules for its fields. Parts of a packed field count from 1; 0 is all of it.
/// </summary>
internal sealed class UsedColumn(TableColumn column, int part, bool isAngle, IReadOnlyList<string>? missing)
{
    // The fields are the file's own bytes, and a unit such as °C has two spellings in them.
    private readonly byte[][] suffixes = column.Suffix is { } unit
        ? [Encoding.UTF8.GetBytes(unit), Encoding.Latin1.GetBytes(unit)]
        : [];

    /// <summary>The language of the compass points, where it is not English.</summary>
    public ForeignCompass? Compass { get; } = isAngle ? ForeignCompass.Of(column.Sample) : null;

    public TableColumn Column => column;

    public int Index { get; } = column.Index;

    public int Part => part;

    public bool IsAngle => isAngle;

    public string Name => part == 0 ? column.Name : Text.Invariant($"{column.Name}:{part}");

    /// <summary>The codes that the user gave for this column; null leaves them to be guessed.</summary>
    public IReadOnlyList<string>? Missing => missing;

    /// <summary>Reads a field that is not a plain number. One without a number gives NaN.</summary>
    public FieldKind Parse(ReadOnlySpan<byte> field, out double number)
    {
        field = part > 0 ? PartOf(field) : field;
        field = WithoutSuffix(field);
        FieldKind kind = field.IsEmpty ? FieldKind.Missing : FieldKind.Text;
        number = double.NaN;
        if (!field.IsEmpty)
            kind = FieldParser.Parse(field, out number);
        if (kind == FieldKind.Text && Compass is not null)
            kind = Compass.Parse(field, out number);
        if (kind > FieldKind.Degrees && missing is not null
            && IsListed(CodePages.Decode(field, CodePages.Western).Trim()))
            kind = FieldKind.Missing;
        number = kind <= FieldKind.Clock ? number : double.NaN;
        return !isAngle && kind is FieldKind.Compass or FieldKind.Clock ? FieldKind.Text : kind;
    }

    /// <summary>Says why a field is unreadable.</summary>
    public string Complaint(string field)
    {
        string hint = part == 0 && field.AsSpan().Count(',') > 1
            ? $" For one part of such a field, name the column as {Messages.Quote(Name + ":1")}."
            : field.Any(char.IsAsciiDigit) || field.Length > 12 ? ""
            : " If it marks a missing value, list it with --missing.";
        return $"{Messages.Quote(field)} in {Messages.Quote(Name)} is not {(isAngle ? "an angle" : "a number")}.{hint}";
    }

    private bool IsListed(string text) => missing!.Contains(text, StringComparer.OrdinalIgnoreCase);

    private ReadOnlySpan<byte> WithoutSuffix(ReadOnlySpan<byte> field)
    {
        foreach (byte[] suffix in suffixes)
        {
            if (field.Length > suffix.Length && field.EndsWith(suffix))
                return field[..^suffix.Length];
        }
        return field;
    }

    private ReadOnlySpan<byte> PartOf(ReadOnlySpan<byte> field)
    {
        int count = 0;
        foreach (Range range in field.Split((byte)','))
        {
            if (++count == part)
                return field[range];
        }
        return default;
    }
}
