using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regression;

/// <summary>What stands between the brackets of a model's name: clauses with semicolons between them.</summary>
internal sealed record ModelFormula(FormulaClause[] Clauses)
{
    public string Text => string.Join(';', Clauses.Select(clause => clause.Text));

    public IEnumerable<FormulaPart> Parts =>
        Clauses.SelectMany(clause => clause.Terms).SelectMany(term => term.Parts).Distinct();

    /// <exception cref="InputException">The text is no formula.</exception>
    public static ModelFormula Parse(string text) => new FormulaParser(text).Parse();

    /// <summary>A model's name before its brackets.</summary>
    public static string PlainName(string name) => name.Split('[', 2)[0].Trim();

    /// <summary>The formula in a model's name; null if it has none.</summary>
    /// <exception cref="InputException">The brackets hold no formula.</exception>
    public static ModelFormula? InName(string name) => name.TrimEnd().Split('[', 2) switch
    {
        [_, [.. string inside, ']']] => Parse(inside),
        [_, _] => throw new InputException($"{Messages.Quote(name)} must end with the ] that closes its formula."),
        _ => null,
    };

    /// <summary>The columns that some formulas use, as <see cref="ReadOptions.Covariates"/> lists them.</summary>
    public static string[] ColumnsOf(IEnumerable<ModelFormula> formulas) =>
    [
        .. formulas.SelectMany(formula => formula.Parts).Where(part => !part.IsOfTime).Select(part => part.Kind switch
        {
            BasisKind.Toward => $"toward({part.Column})",
            BasisKind.Factor => $"factor({part.Column})",
            _ => part.Column,
        }).Distinct(),
    ];

    /// <summary>The name of a model with this formula.</summary>
    public string NameOn(Model plain) => $"{plain.Name}[{Text}]";
}
