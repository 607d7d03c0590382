using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>What the covariates of a model do: their effects, their tests and their coefficients.</summary>
internal static class EffectTables
{
    private const double Level = 0.05;

    /// <summary>None for a model without covariates.</summary>
    public static IEnumerable<Table> Of(ComparisonResult result, ModelResult model) => model.Terms.Count == 0
        ? []
        : new[]
        {
            Effects(result, model),
            result.Options.IsScoring ? null : Tests(result, model),
            Coefficients(result, model),
        }.OfType<Table>();

    /// <summary>The best ranked model with covariates, an answer if possible; null if there is none.</summary>
    public static ModelResult? Leader(ComparisonResult result) =>
        Array.Find(Leaders.Ranked(result), model => model.Terms.Count > 0);

    /// <summary>Which terms the Wald tests support.</summary>
    public static string Finding(ComparisonResult result, ModelResult model)
    {
        string[] Where(Func<double?, bool> holds) =>
            [.. model.Terms.Where(term => holds(PValue(result, term))).Select(term => $"{term.Term} on {term.Target}")];
        (string[] clear, string[] unclear) = (Where(p => p <= Level), Where(p => p > Level));
        return (clear.Length, unclear.Length) switch
        {
            (0, 0) => "Its terms have no tests.",
            (0, _) => $"Its Wald tests show no clear effect of {Messages.Some(unclear, 3)}.",
            (_, 0) => $"Its Wald tests show an effect of {Messages.Some(clear, 4)}.",
            _ =>
                $"Its Wald tests show an effect of {Messages.Some(clear, 3)}, but none of {Messages.Some(unclear, 3)}.",
        };
    }

    public static Table Effects(ComparisonResult result, ModelResult model)
    {
        var angles = AngleDisplay.Of(result);
        string robust = result.IsSeries ? "Robust " : "";
        var table = new Table($"Effects in {model.Name}", Column.Left("On"), Column.Left("Change"), new("Effect"),
            new($"{robust}{result.Options.LevelInWords} interval"), new($"{robust}p"))
        { KeyColumns = 2 };
        foreach (TermResult term in model.Terms)
        {
            foreach ((int place, EffectResult effect) in term.Effects.Index())
            {
                (Cell size, Cell interval) =
                    Cells(effect, result.IsSeries ? effect.Size.AsRobust() : effect.Size, angles);
                table.Add(effect.On, effect.Change, size, interval,
                    TestTable.Approximate(place == 0 ? PValue(result, term) : null));
            }
        }

        table.Footnotes.Add("Each effect holds the other terms fixed. p is from the Wald test of the whole term, and "
            + "stands in its first row.");
        if (model.Terms.Any(term => term.Effects.Any(effect => effect.Measure == EffectMeasure.OddsRatio)))
        {
            table.Footnotes.Add("The odds are those of a transition against staying, of a component against the first, "
                + "or of a parameter's place between its bounds.");
        }

        if (model.Terms.Any(term => term.Term.Contains(':', StringComparison.Ordinal)))
            table.Footnotes.Add(
                "A term that is also in a product has this effect where its partner is 0, or at its first level.");
        return table.WithoutEmptyColumns();
    }

    private static double? PValue(ComparisonResult result, TermResult term) =>
        result.IsSeries ? term.RobustPValue : term.PValue;

    private static (Cell Size, Cell Interval) Cells(EffectResult effect, ParameterResult size, AngleDisplay angles)
    {
        bool isFactor = effect.Measure == EffectMeasure.OddsRatio
            || (effect.Measure == EffectMeasure.Ratio && !(size.Upper < 10));
        (Func<double, double> Scaled, string Unit) form = effect.Measure switch
        {
            _ when isFactor => (factor => factor, ""),
            EffectMeasure.Ratio => (ratio => 100 * (ratio - 1), "%"),
            EffectMeasure.Turn =>
                (angles.Scale, angles.Unit switch { AngleUnit.Degrees => "°", AngleUnit.Hours => " h", _ => " rad" }),
            _ => (difference => difference, ""),
        };

        // To the second digit of a quarter of the interval, which is about the standard error.
        double? error = size is { Lower: double from, Upper: double to }
            ? (form.Scaled(to) - form.Scaled(from)) / 4
            : null;
        int decimals = error > 0 ? Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error.Value))) : 0;
        string Show(double number)
        {
            double scaled = form.Scaled(number);
            bool isPlain = error > 0 && decimals < 7 && Math.Abs(scaled) < 1e4 && !(isFactor && decimals < 2);
            return (scaled > 0 && !isFactor ? "+" : "")
                + (isPlain ? Numbers.Fixed(scaled, decimals) : Numbers.Significant(scaled, 3));
        }

        string lead = effect.Measure == EffectMeasure.OddsRatio ? "odds ×" : isFactor ? "×" : "";
        return (
            Cell.Figure(lead + Show(size.Estimate) + form.Unit), size is { Lower: double lower, Upper: double upper }
                ? Cell.Figure($"{Show(lower)} to {Show(upper)}")
                : Cell.Empty);
    }

    private static Table Tests(ComparisonResult result, ModelResult model)
    {
        var table = new Table($"Wald tests in {model.Name}", Column.Left("Target"), Column.Left("Term"),
            new("Statistic"), new("df"), new(result.IsSeries ? "Robust p" : "p"))
        { KeyColumns = 2 };
        foreach (TermResult term in model.Terms)
        {
            Cell p = PValue(result, term) is double known ? TestTable.Approximate(known) : "none";
            table.Add(term.Target, term.Term, Cell.Fixed(term.Statistic, 2), Cell.Fixed(term.Df, 0), p);
        }

        table.Footnotes.Add("Each tests that all the term's coefficients are zero, given the other terms.");
        return table;
    }

    private static Table? Coefficients(ComparisonResult result, ModelResult model)
    {
        EstimateGroup Group(IGrouping<string, TermResult> terms) => new(terms.Key, model,
            terms.SelectMany(term => term.Coefficients).Distinct().Select(name => (name, model.Parameters[name])));
        Table? table = EstimateTable.Of(
            result, $"Coefficients of {model.Name}", "Link", model.Terms.GroupBy(term => term.Link).Select(Group));
        table?.Footnotes.Add("A coefficient is per unit of its column, on the scale of its link.");
        return table;
    }
}
