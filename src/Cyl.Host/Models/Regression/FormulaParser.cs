using System.Globalization;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regression;

/// <summary>
/// Reads a formula by recursive descent. As in R, a colon binds more tightly than a star, and a star than a plus.
/// </summary>
internal sealed class FormulaParser
{
    private const char Backtick = '`';
    private const string Operators = "~;+*:(),^`";

    // Far more than any data determine. They keep a slip of the keys from filling the memory.
    private const int MaxOrder = 30, MaxTerms = 100, MaxDepth = 20;

    private const string Known = "x, log(x), poly(x,2), factor(x), spline(x,4), cycle(x,24), daily(2), yearly(1) and "
        + "toward(z)";

    private readonly string text;
    private int at, depth;

    /// <summary>Blanks count only between backticks.</summary>
    public FormulaParser(string written) => text = string.Join(Backtick, written.Split(Backtick)
        .Select((piece, i) => i % 2 == 0 ? string.Concat(piece.Split((char[]?)null)) : piece));

    /// <exception cref="InputException">The text is no formula.</exception>
    public ModelFormula Parse()
    {
        List<FormulaClause> clauses = [Clause()];
        while (Take(';') && at < text.Length)
            clauses.Add(Clause());
        return at == text.Length ? new ModelFormula([.. clauses]) : throw Unexpected("+ or ;");
    }

    private FormulaClause Clause()
    {
        int start = at;
        string target = text[at..].Split(';')[0].Contains('~', StringComparison.Ordinal) && text[at] != '~'
            ? Name()
            : throw Fault("each part is written TARGET ~ TERMS, such as beta ~ temp.");
        Expect('~');
        FormulaTerm[] terms = FormulaTerm.InOrder(Sum());
        if (terms.Length == 0)
            throw Fault($"{target} has no terms. For no covariates, leave it out.");
        if (terms.Any(term => term.Parts.Length > 1 && term.Parts.Any(part => part.Kind == BasisKind.Toward)))
            throw Fault("toward(z) cannot be part of a product.");
        return new FormulaClause(target, terms, text[start..at]);
    }

    private List<FormulaTerm> Sum()
    {
        List<FormulaTerm> terms = Crossing();
        while (Take('+'))
            terms.AddRange(Crossing());
        return terms;
    }

    private List<FormulaTerm> Crossing()
    {
        List<FormulaTerm> terms = Product();
        while (Take('*'))
        {
            List<FormulaTerm> others = Product();
            terms = [.. terms, .. others, .. Products(terms, others)];
        }
        return terms;
    }

    private List<FormulaTerm> Product()
    {
        List<FormulaTerm> terms = Operand();
        while (Take(':'))
            terms = Products(terms, Operand());
        return terms;
    }

    private List<FormulaTerm> Products(List<FormulaTerm> first, List<FormulaTerm> second) =>
        first.Count * second.Count > MaxTerms
            ? throw Fault($"it has more than {MaxTerms} products.")
            : [.. first.SelectMany(one => second.Select(other => new FormulaTerm([.. one.Parts, .. other.Parts])))];

    private List<FormulaTerm> Operand()
    {
        if (Take('('))
        {
            List<FormulaTerm> inner = ++depth > MaxDepth ? throw Fault("its parentheses are too deep.") : Sum();
            depth--;
            Expect(')');
            return inner;
        }
        int start = at;
        string name = Name();
        FormulaPart part = Take('(') ? Function(name) : new FormulaPart("", BasisKind.Plain, name);

        // The 1 that R writes for the intercept is the model's own parameter.
        return text[start..at] == "1" ? [] : [new FormulaTerm([part with { Text = text[start..at] }])];
    }

    private FormulaPart Function(string name)
    {
        FormulaPart part = name switch
        {
            "log" => new FormulaPart("", BasisKind.Plain, Name()) { IsLogged = true },
            "factor" => new FormulaPart("", BasisKind.Factor, Name()),
            "toward" => new FormulaPart("", BasisKind.Toward, Name()),
            "poly" => Argument(BasisKind.Polynomial, "poly(x,2)") with { Order = Order() },
            "spline" => Argument(BasisKind.Spline, "spline(x,4)") with { Order = Order() },
            "cycle" => Argument(BasisKind.Cycle, "cycle(x,24)") with
            {
                Period = Number(),
                Order = Take(',') ? Order() : 1,
            },
            "daily" => OfTime(CovariateColumn.TimeOfDay, CovariateColumn.HoursInDay),
            "yearly" => OfTime(CovariateColumn.TimeOfYear, CovariateColumn.DaysInYear),
            _ => throw Fault($"there is no function {Messages.Quote(name)}. The terms are {Known}. "
                + "Put a column's name in backticks if it has parentheses."),
        };
        Expect(')');
        return part;
    }

    private FormulaPart OfTime(string column, double period) =>
        new("", BasisKind.Cycle, column) { Period = period, Order = text.AsSpan(at).StartsWith(')') ? 1 : Order() };

    // A column or its logarithm, and the comma after it.
    private FormulaPart Argument(BasisKind kind, string example)
    {
        string name = Name();
        FormulaPart part = name == "log" && Take('(') ? Function(name) : new FormulaPart("", kind, name);
        return Take(',') ? part with { Kind = kind } : throw Fault($"a number is missing, as in {example}.");
    }

    private double Number()
    {
        string word = Name();
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number > 0 && double.IsFinite(number)
            ? number
            : throw Fault($"{Messages.Quote(word)} is not a number above zero.");
    }

    private int Order() => Number() is var number && double.IsInteger(number) && number <= MaxOrder
        ? (int)number
        : throw Fault($"{Messages.Number(number)} is not a whole number from 1 to {MaxOrder}.");

    private string Name()
    {
        bool isQuoted = Take(Backtick);
        int length = text.AsSpan(at).IndexOfAny(isQuoted ? [Backtick] : Operators);
        string name = length < 0 ? text[at..] : text.Substring(at, length);
        at += name.Length;
        if (isQuoted)
            Expect(Backtick);
        return name.Length > 0 ? name : throw Unexpected("a name");
    }

    private bool Take(char mark)
    {
        bool isNext = at < text.Length && text[at] == mark;
        at += isNext ? 1 : 0;
        return isNext;
    }

    private void Expect(char mark)
    {
        if (!Take(mark))
            throw Unexpected($"{mark}");
    }

    private InputException Unexpected(string wanted) => Fault(text[at..] switch
    {
        "" => $"{wanted} is missing at its end.",
        ['^', ..] => "powers are written poly(x,2).",
        [',', ..] => "a plus joins terms, and a semicolon joins targets.",
        string rest => $"{wanted} is missing before {Messages.Quote(rest)}.",
    });

    private InputException Fault(string cause) => new($"In the formula {Messages.Quote(text)}, {cause}");
}
