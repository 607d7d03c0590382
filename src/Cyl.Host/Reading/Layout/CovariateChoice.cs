using Cyl.Host.Reading.Fields;

namespace Cyl.Host.Reading.Layout;

/// <summary>A column that is read as a covariate.</summary>
/// <param name="Name">As formulas write it.</param>
/// <param name="Column">The file's.</param>
/// <param name="Numbers">How its fields are read as numbers; null if they are read as text.</param>
/// <param name="Missing">The codes that the user gave for it.</param>
internal sealed record CovariateChoice(
    string Name, TableColumn Column, UsedColumn? Numbers, IReadOnlyList<string>? Missing)
{
    /// <summary>An entry of <see cref="ReadOptions.Covariates"/>, taken apart.</summary>
    public static (string Name, bool IsAngle, bool IsFactor) Parse(string entry) => entry.Split('(', 2) switch
    {
        ["toward", [.. string name, ')']] => (name, true, false),
        ["factor", [.. string name, ')']] => (name, false, true),
        _ => (entry, false, false),
    };

    /// <summary>
    /// Whether a column holds text. Words such as N or calm are data to the rest of the reader, and levels here. A few
    /// words among numbers are faults, unless a factor is wanted.
    /// </summary>
    public static bool HoldsText(TableColumn column, bool isFactor)
    {
        int numbers = column.Sample.Count(field => field.IsNumber);
        int words = column.Sample.Count(field => !field.IsNumber && field.Kind != FieldKind.Missing && !field.IsBlank);
        return words > (isFactor ? 0 : numbers);
    }
}
