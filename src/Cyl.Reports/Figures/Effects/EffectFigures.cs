using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Comparison;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures.Effects;

/// <summary>A model's fitted means and probabilities against each of its covariates.</summary>
/// <param name="result">The comparison.</param>
/// <param name="value">Names the value.</param>
/// <param name="angle">Null on the sphere, which has no means here.</param>
internal sealed class EffectFigures(ComparisonResult result, ValueAxis value, AngleAxis? angle)
{
    // Each covariate takes up to six figures.
    private const int MaxCovariates = 6;

    // More curves than this would hide one another's bands.
    private const int MaxLevels = 6;

    private readonly AngleDisplay angles = AngleDisplay.Of(result);

    public string Explanation =>
        $"Each curve is the fit in its {(result.IsSeries ? "robust " : "")}{result.Options.LevelInWords} confidence "
            + "band, with the other covariates at their means. Circles are the rows' own figures in bins, whatever "
            + "their other covariates, so they stray from the curve where the covariates go together.";

    public List<Figure> Draw(DrawnModel model)
    {
        CovariateSummary[][] covariates =
            [.. model.Row.Design!.Covariates.GroupBy(use => use.Column, (_, uses) => uses.ToArray())];
        RowStates? states = model.Row.Regimes is null ? null : model.FindStates();
        List<Figure> figures = [];
        foreach ((int place, CovariateSummary[] uses) in covariates.Take(MaxCovariates).Index())
        {
            var axis = new CovariateAxis(uses, model.Sample, angles);
            TermResult[] terms = [.. model.Row.Terms.Where(term => uses.Any(use => Has(term, use)))];
            CovariateSummary[]? factor = Array.Find(covariates, other =>
                other != uses && other[0].Levels?.Count <= MaxLevels && terms.Any(term => Has(term, other[0])));
            IEnumerable<(string Name, Chart Chart, string What)> charts = states is null
                ? OfLaw(model, axis, factor is null ? null : new CovariateAxis(factor, model.Sample, angles))
                : [.. OfLaw(model, axis, by: null), .. OfStates(model, axis, states, terms)];
            foreach ((string name, Chart chart, string what) in charts)
            {
                string caption = $"{what} against {axis.Name}.";
                figures.Add(chart
                    .Draw(Text.Invariant($"effect-{model.Id}-{place + 1}-{name}"),
                        $"{model.Name}. {caption} {Explanation}")
                    .WithRemark(caption));
            }
        }

        return figures;
    }

    private static bool Has(TermResult term, CovariateSummary use) =>
        Text.SplitOutsideBrackets(term.Term, ':').Contains(use.Term);

    private static FittedMeans[] Along(DrawnModel model, params CovariateColumn[] columns) => FittedMeans.Along(
        model.Fitted, model.Row, new Covariates(columns, RowOrder.Unbroken(columns[0].Values.Length)));

    private static Scale Probabilities(double low, double high) =>
        Scale.Linear(Math.Max(low, 0), Math.Min(high, 1), "Probability");

    private IEnumerable<(string, Chart, string)> OfLaw(DrawnModel model, CovariateAxis axis, CovariateAxis? by)
    {
        if (angle is null)
            return [];

        (string Label, FittedMeans[] Means, BinnedRows Rows)[] levels = by is null
            ? [("Fit", Along(model, axis.Column(axis.Values)), new BinnedRows(model.Sample, axis, null, _ => true))]
            : [.. by.Values.Select((level, k) => (
                by.Levels![k],
                Along(model, axis.Column(axis.Values), by.Column(Array.ConvertAll(axis.Values, _ => level))),
                new BinnedRows(model.Sample, axis, null, row => by.Places[row] == k)))];
        EffectCurve[] Curves(Func<FittedMeans, ParameterResult?> of, Func<BinnedRows, OxyPlot.DataPoint[]> observed) =>
            [.. levels.Select((level, k) =>
                new EffectCurve(level.Label, Palette.OfState(k), [.. level.Means.Select(of)], observed(level.Rows)))];
        return MeanCharts(axis, "", Curves(means => means.Mean, rows => rows.Values(null)), Curves(
            means => means.MeanDirection, rows => rows.Directions(null)));
    }

    private List<(string, Chart, string)> OfStates(
        DrawnModel model, CovariateAxis axis, RowStates states, TermResult[] terms)
    {
        FittedMeans[] means = Along(model, axis.Column(axis.Values));
        var rows = new BinnedRows(model.Sample, axis, states, _ => true);
        int[] all = [.. Enumerable.Range(0, states.StateCount)];
        string noun = model.IsChain ? "state" : "component";
        EffectCurve[] Curves(Func<FittedState, ParameterResult?> of, Func<int, OxyPlot.DataPoint[]> observed) =>
            Array.ConvertAll(all, k => new EffectCurve(Text.Invariant($"{noun} {k + 1}"), Palette.OfState(k),
                [.. means.Select(at => of(at.States[k]))], observed(k)));

        // The slopes of the weights and transitions belong to no parameter of a state.
        bool IsOfMixing(TermResult term) => term.Effects.All(effect => effect.Measure == EffectMeasure.OddsRatio)
            && !model.Row.Regimes!.States[0].Parameters.Keys.Any(
                name => term.Target.TrimEnd("_0123456789".ToCharArray()) == name || term.Target == name);
        List<(string, Chart, string)> charts = [];
        if (terms.Any(IsOfMixing))
        {
            string shares = model.IsChain ? "Stationary probabilities" : "Weights";
            charts.Add(("shares",
                EffectChart.Of(shares, axis, Curves(state => state.Share, rows.Shares), Probabilities),
                $"The {shares.ToLowerInvariant()} of the {noun}s"));
        }

        if (terms.Any(IsOfMixing) && model.IsChain)
        {
            EffectCurve[] moves =
            [
                .. from start in all
                   from end in all
                   where start != end
                   select new EffectCurve(
                       Text.Invariant($"{start + 1} to {end + 1}"),
                       Palette.OfState(start),
                       [.. means.Select(at => at.States[start].Transitions![end])],
                       rows.Transitions(start, end)),
            ];
            charts.Add(("transitions",
                EffectChart.Of("Transition probabilities", axis, moves, Probabilities),
                "The probability of each change of state in one step"));
        }

        if (angle is not null && !terms.All(IsOfMixing))
            charts.AddRange(MeanCharts(axis, noun, Curves(state => state.Mean, k => rows.Values(k)), Curves(
                state => state.MeanDirection, k => rows.Directions(k))));
        return charts;
    }

    private IEnumerable<(string, Chart, string)> MeanCharts(
        CovariateAxis axis, string noun, EffectCurve[] values, EffectCurve[] directions)
    {
        (string prefix, string each) = noun == "" ? ("", "") : ($"{noun}-", $" of each {noun}");
        static bool Exists(EffectCurve[] curves) => curves.Any(curve => curve.Fitted.Any(found => found is not null));
        Scale OfValues(double low, double high) =>
            Scale.Linear(value.Tally.Lowest >= 0 ? Math.Max(low, 0) : low, high, value.Scale.Title);
        if (Exists(values))
            yield return ($"{prefix}value",
                EffectChart.Of($"Mean value{each}", axis, values, OfValues),
                $"The mean of {value.Name}{(noun == "" ? "" : $" in each {noun}")}");
        if (Exists(directions))
            yield return ($"{prefix}direction",
                EffectChart.Of($"Mean direction{each}", axis, directions, angle!.Between), $"The mean direction{each}");
    }
}
