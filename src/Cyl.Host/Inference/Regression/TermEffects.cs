using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Regression;

/// <summary>Puts the coefficients of a term as effects that a reader can quote.</summary>
/// <param name="row">With its estimates.</param>
/// <param name="summary">What its designs took from the rows.</param>
internal sealed class TermEffects(ModelResult row, DesignSummary summary)
{
    // One unit is a natural step for a covariate with such a standard deviation. Otherwise it is a power of ten.
    private const double MinForOneUnit = 0.3, MaxForOneUnit = 30;

    // A cycle's peak and trough are found to a minute of the day.
    private const int CyclePoints = 1440;

    private readonly string[] names = [.. row.Parameters.Keys];
    private readonly double[] estimates = [.. row.Parameters.Values.Select(parameter => parameter.Estimate)];

    public IEnumerable<EffectResult> Of(ModelTerm term, Dictionary<string, Design> slots)
    {
        var delta = new DeltaMethod(row, names);
        foreach ((string slot, Design design) in slots)
        {
            int[] places = Array.ConvertAll(design.Columns, column =>
                term.Coefficients.Contains($"{slot}~{column.Name}")
                    ? Array.IndexOf(names, $"{slot}~{column.Name}")
                    : -1);
            if (Array.FindIndex(places, place => place >= 0) is not (>= 0 and int first))
                continue;

            // The other terms stay at their means, where they add nothing.
            double Predictor(double[] parameters, double[] columns) =>
                Enumerable.Range(0, places.Length).Sum(c => places[c] < 0 ? 0 : parameters[places[c]] * columns[c]);
            double reach = (row.Parameters.GetValueOrDefault(slot)?.Period ?? Math.Tau) / Math.PI;
            foreach (Contrast contrast in Contrasts(
                design, design.Columns[first].Term, columns => Predictor(estimates, columns)))
            {
                Derived Size(double[] parameters) =>
                    SizeOf(term.Link, Predictor(parameters, contrast.From), Predictor(parameters, contrast.To), reach);
                if (delta.Of(estimates, parameters => [Size(parameters)])[0] is { } size)
                    yield return new EffectResult(slot, contrast.Text, MeasureOf(term.Link), size);
            }
        }
    }

    private static EffectMeasure MeasureOf(string link) => link switch
    {
        Link.Log => EffectMeasure.Ratio,
        Link.Logit => EffectMeasure.OddsRatio,
        Link.Angle => EffectMeasure.Turn,
        _ => EffectMeasure.Difference,
    };

    private static Derived SizeOf(string link, double from, double to, double reach) => link switch
    {
        Link.Log or Link.Logit => new(Math.Exp(to - from), IntervalScale.Log),
        Link.Angle => new(reach * (Math.Atan(to) - Math.Atan(from)), IntervalScale.Linear),
        _ => new(to - from, IntervalScale.Linear),
    };

    private static double StepFor(double deviation) =>
        deviation is >= MinForOneUnit and <= MaxForOneUnit ? 1 : Math.Pow(10, Math.Floor(Math.Log10(deviation)));

    private static string Show(double number) => Text.Invariant($"{number:G4}");

    private static double[][] RowsAt(Design design, CovariateColumn column)
    {
        var rows = new Covariates([column], RowOrder.Unbroken(column.Values.Length));
        return [.. column.Values.Select((_, i) => Design.RowOf(rows, i)(design))];
    }

    private static IEnumerable<Contrast> Against(Design design, CovariateColumn column)
    {
        string Entry(int i) => column.Levels?[i] ?? Show(column.Values[i]);
        double[][] rows = RowsAt(design, column);
        return Enumerable.Range(1, rows.Length - 1)
            .Select(i => new Contrast($"{column.Name}: {Entry(i)} against {Entry(0)}", rows[0], rows[i]));
    }

    private IEnumerable<Contrast> Contrasts(Design design, FormulaTerm term, Func<double[], double> predictor)
    {
        if (term.Parts is not [{ Kind: not BasisKind.Toward } part])
            return ByColumn(design, term);

        CovariateSummary covariate = summary.Covariates.First(known => known.Term == part.Text);
        CovariateColumn At(IEnumerable<double> arguments) =>
            new(part.Column, [.. arguments.Select(argument => part.IsLogged ? Math.Exp(argument) : argument)]);
        double deviation = design.DeviationOf(Array.FindIndex(design.Columns, column => column.Term == term));
        return part.Kind switch
        {
            _ when covariate.Levels is { } levels => Against(design, CovariateColumn.OfTexts(part.Column, levels)),
            BasisKind.Spline => Against(design, At(covariate.Knots!)),
            BasisKind.Polynomial when covariate.Knots is [double centre] && part.Order > 1 =>
                Against(design, At([centre, centre - deviation, centre + deviation])),
            BasisKind.Cycle => [PeakAgainstTrough(design, part, predictor)],
            _ => ByColumn(design, term),
        };
    }

    // By the envelope theorem, the uncertain places of the two add nothing to the first-order error.
    private static Contrast PeakAgainstTrough(Design design, FormulaPart part, Func<double[], double> predictor)
    {
        double[] phases = [.. Enumerable.Range(0, CyclePoints).Select(i => part.Period * i / CyclePoints)];
        double[][] rows = RowsAt(
            design, new CovariateColumn(part.Column, part.IsLogged ? Array.ConvertAll(phases, Math.Exp) : phases));
        double[] heights = Array.ConvertAll(rows, columns => predictor(columns));
        (int peak, int trough) = (Array.IndexOf(heights, heights.Max()), Array.IndexOf(heights, heights.Min()));
        string Place(int i) => part.Column switch
        {
            CovariateColumn.TimeOfDay => Text.Invariant($"{TimeSpan.FromHours(phases[i] + 1e-6):hh\\:mm}"),
            CovariateColumn.TimeOfYear => Text.Invariant($"day {Math.Floor(phases[i]) + 1}"),
            _ => Show(phases[i]),
        };
        string name = part.IsLogged ? $"log({part.Column})" : part.Column;
        return new Contrast($"{name}: {Place(peak)} (peak) against {Place(trough)}", rows[trough], rows[peak]);
    }

    // A step in each column alone, from the means.
    private static IEnumerable<Contrast> ByColumn(Design design, FormulaTerm term)
    {
        foreach ((int c, DesignColumn column) in design.Columns.Index().Where(entry => entry.Item.Term == term))
        {
            bool isIndicator = column.Factors.All(factor => factor.Basis.IsFactor);
            (double step, string text) = term.Parts switch
            {
                [{ Kind: BasisKind.Toward } part] => (1, $"pull toward {part.Column}"),
                [{ IsLogged: true, Order: 1 } part] => (Math.Log(2), $"{part.Column} doubled"),
                _ when isIndicator => (1, column.Name),
                _ => (StepFor(design.DeviationOf(c)), $"{column.Name} up by {Show(StepFor(design.DeviationOf(c)))}"),
            };
            var moved = new double[design.Columns.Length];
            moved[c] = step;
            yield return new Contrast(text, new double[moved.Length], moved);
        }
    }

    /// <summary>Two rows of a design, and their difference in words.</summary>
    private sealed record Contrast(string Text, double[] From, double[] To);
}
