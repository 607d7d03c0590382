using Cyl.Host.Samples;

namespace Cyl.Host.Models.Regression;

/// <summary>How a column enters a formula.</summary>
internal enum BasisKind
{
    /// <summary>As it is. A column of text is then a factor.</summary>
    Plain,
    Factor,
    Polynomial,
    Spline,
    Cycle,
    Toward,
}

/// <summary>One column under one function, such as <c>spline(x,4)</c>.</summary>
/// <param name="Text">As it was written, without blanks.</param>
/// <param name="Kind">The function.</param>
/// <param name="Column">The name of the covariate.</param>
internal sealed record FormulaPart(string Text, BasisKind Kind, string Column)
{
    /// <summary>Whether the function is of the column's logarithm.</summary>
    public bool IsLogged { get; init; }

    /// <summary>A polynomial's degree, a spline's degrees of freedom, or a cycle's harmonics.</summary>
    public int Order { get; init; } = 1;

    /// <summary>A cycle's.</summary>
    public double Period { get; init; }

    public bool IsOfTime => Column is CovariateColumn.TimeOfDay or CovariateColumn.TimeOfYear;
}

/// <summary>A product of parts, such as <c>site:log(x)</c>.</summary>
internal sealed class FormulaTerm(IEnumerable<FormulaPart> parts)
{
    public FormulaPart[] Parts { get; } = [.. parts.Distinct()];

    public string Text => string.Join(':', Parts.Select(part => part.Text));

    public bool IsToward => Parts[0].Kind == BasisKind.Toward;

    /// <summary>
    /// Without repeats, and in R's order: by their number of parts. Those of <c>toward</c> come last.
    /// </summary>
    public static FormulaTerm[] InOrder(IEnumerable<FormulaTerm> terms)
    {
        List<FormulaTerm> distinct = [];
        foreach (FormulaTerm term in terms.Where(term => !distinct.Exists(term.IsSame)))
            distinct.Add(term);
        return [.. distinct.OrderBy(term => term.IsToward ? int.MaxValue : term.Parts.Length)];
    }

    public bool IsSame(FormulaTerm other) => Parts.Length == other.Parts.Length && Parts.All(other.Parts.Contains);
}

/// <summary>One target with its terms, such as <c>beta~x+site</c>.</summary>
internal sealed record FormulaClause(string Target, FormulaTerm[] Terms, string Text);
