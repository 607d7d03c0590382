using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Models.Regression;

/// <summary>Holds the covariates at which a model is taken against those that it was fitted to.</summary>
internal static class GivenCovariates
{
    // Rows that span this share of a cycle, as those of every sixth hour do, are taken to cover it.
    private const double WholeCycle = 0.7;

    /// <summary>
    /// A sentence on those that are held at their means, and one for each that leaves the fitted range.
    /// </summary>
    /// <exception cref="InputException">A covariate is unknown, or has a value that the model cannot take.</exception>
    public static List<string> Check(Model model, Covariates rows)
    {
        CovariateSummary[] known = Known(model);
        foreach (CovariateColumn column in rows.Columns.Where(column => !column.IsOfTime))
        {
            if (!Array.Exists(known, covariate => rows.Find(covariate.Column) == column))
                throw Unknown(model, column.Name, known);
        }

        model.Designs?.Require(rows);
        string[] held = [.. known.Where(one => rows.Find(one.Column) is null).Select(one => Held(model, one))];
        string[] notes = held.Length == 0 ? [] : [$"Held at the mean over the fitted rows: {Text.List(held)}."];
        return [.. notes, .. Doubts(model, rows)];
    }

    /// <summary>
    /// A sentence for each of the model's covariates that is missing in some rows, or leaves the fitted range.
    /// </summary>
    public static IEnumerable<string> Doubts(Model model, Covariates rows) => Known(model).SelectMany(
        covariate => rows.Find(covariate.Column) is { } column ? DoubtsOf(covariate, rows.Gather(column.Values)) : []);

    private static CovariateSummary[] Known(Model model) =>
        [.. model.Specification?.Summary.Covariates.DistinctBy(one => one.Column) ?? []];

    private static InputException Unknown(Model model, string name, CovariateSummary[] known)
    {
        string[] names = Array.ConvertAll(known, covariate => covariate.Column);
        return new($"{model.Name} has no covariate {Messages.Quote(name)}.{Spelling.Suggestion(name, names)} "
            + (names.Length == 0 ? "It has no formula." : $"It has {Messages.Some(names)}."));
    }

    // The mean of a curve's or a factor's columns belongs to no one value of the covariate.
    private static string Held(Model model, CovariateSummary covariate)
    {
        DesignSummary design = model.Specification!.Summary;
        bool isLinear = design.Covariates.All(one => one.Column != covariate.Column || one.Term == covariate.Term)
            && covariate is { Levels: null, Knots: null, Period: null };
        ColumnSummary? own = design.Columns.FirstOrDefault(column => column.Name == covariate.Column);
        return covariate switch
        {
            { Lowest: null, Levels: null } => $"{covariate.Column} (0, for want of rows)",
            _ when isLinear && own is not null => Text.Invariant($"{covariate.Column} ({own.Mean:G4})"),
            _ => $"the effect of {covariate.Column}",
        };
    }

    private static IEnumerable<string> DoubtsOf(CovariateSummary covariate, double[] values)
    {
        string name = Messages.Quote(covariate.Column);
        if (values.Count(double.IsNaN) is > 0 and int missing)
            yield return $"{name} is missing in {Text.Count(missing, "row")}, and is held at its mean there.";

        // A cycle comes round again, but may have been seen only in part.
        double InRange(double value) => covariate is { Period: double period, Lowest: double lowest }
            ? value - period * Math.Floor((value - lowest) / period)
            : value;
        bool isWholeCycle = covariate.Highest - covariate.Lowest > WholeCycle * covariate.Period;
        double[] outside =
            Array.FindAll(values, value => InRange(value) < covariate.Lowest || InRange(value) > covariate.Highest);
        if (outside.Length == 0 || isWholeCycle)
            yield break;

        string which = values.Length == 1
            ? Text.Invariant($"at {outside[0]:G6}")
            : $"in {Text.Count(outside.Length, "row")}";
        yield return $"{name} lies outside the fitted range {which}: that runs from "
            + Text.Invariant($"{covariate.Lowest:G6} to {covariate.Highest:G6}. The figures there are extrapolated.");
    }
}
