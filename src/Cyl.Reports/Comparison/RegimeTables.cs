using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>The estimates of mixtures and chains, state by state, and the chains' transition matrices.</summary>
internal static class RegimeTables
{
    /// <param name="result">The comparison.</param>
    /// <param name="models">Those to show.</param>
    /// <param name="standAlone">Whether each table carries all its footnotes, as a float must.</param>
    public static List<Table> Of(ComparisonResult result, IEnumerable<ModelResult> models, bool standAlone = false)
    {
        List<Table> tables = [];
        HashSet<string> said = [];
        foreach (ModelResult model in models)
        {
            if (model.Regimes is not { } regimes || Estimates(result, model, regimes) is not { } estimates)
                continue;

            // A mark is explained wherever it stands.
            estimates.Footnotes.RemoveAll(footnote => !standAlone && char.IsLetter(footnote[0]) && !said.Add(footnote));
            tables.Add(estimates);
            if (regimes.Kind == RegimeKind.HiddenMarkov)
                tables.Add(Transitions(result, model, regimes));
        }
        return tables;
    }

    private static Table? Estimates(ComparisonResult result, ModelResult model, RegimeResult regimes)
    {
        bool isChain = regimes.Kind == RegimeKind.HiddenMarkov;
        string noun = isChain ? "state" : "component", mark = RankingTable.Name(model).Mark;
        (double Factor, string Name) unit = DwellUnit(regimes, result.Data.Times);
        Table? table = EstimateTable.Of(
            result, $"Estimates of {model.Name}, by {noun}", isChain ? "State" : "Component",
            regimes.States.Select(
                (state, k) => new EstimateGroup(new Cell(Number(k), Mark: mark), model, Rows(state, unit))));
        table?.Footnotes.Add(isChain
            ? "A state's share is of the time in the long run, and its dwell the mean length of a stay."
            : "A component's share is its weight.");
        if (model.Parameters.Keys.FirstOrDefault() is { } first)
            table?.Footnotes.Add($"In --fix and the JSON, a parameter carries its number, as in {first}.");
        return table;
    }

    private static IEnumerable<(string, ParameterResult)> Rows(StateResult state, (double Factor, string Name) unit)
    {
        foreach ((string name, ParameterResult estimate) in state.Parameters)
            yield return (name, estimate);
        yield return ("share", state.Share);
        if (state.Mean is double mean)
            yield return ("mean value", new ParameterResult { Estimate = mean });
        if (state.MeanDirection is double direction)
            yield return ("mean direction", new ParameterResult { Estimate = direction, Period = Math.Tau });
        if (state.MeanDwell is { } dwell)
            yield return ($"dwell ({unit.Name})", Scaled(dwell, unit.Factor));
    }

    /// <summary>The unit of time that suits the shortest stay, and a step in that unit.</summary>
    public static (double Factor, string Name) DwellUnit(RegimeResult regimes, TimeSummary? times)
    {
        if (times is not { IsCalendar: true, Step: double step })
            return (1, "steps");
        (double seconds, string name) =
            TimeSummary.UnitOf(step * (regimes.States.Min(state => state.MeanDwell?.Estimate) ?? 1));
        return (step / seconds, name);
    }

    private static ParameterResult Scaled(ParameterResult estimate, double factor) => estimate with
    {
        Estimate = factor * estimate.Estimate,
        StandardError = factor * estimate.StandardError,
        Lower = factor * estimate.Lower,
        Upper = factor * estimate.Upper,
        Robust = estimate.Robust is { } robust
            ? new(factor * robust.StandardError, factor * robust.Lower, factor * robust.Upper)
            : null,
    };

    private static Table Transitions(ComparisonResult result, ModelResult model, RegimeResult regimes)
    {
        string step = result.Data.Times?.StepInWords is { } usual ? $" of {usual}" : "";
        var table = new Table($"Transitions of {model.Name}",
            [Column.Left("From state"), .. regimes.States.Select((_, k) => Column.Left($"To {Number(k)}"))]);
        ParameterResult Shown(ParameterResult transition) => result.IsSeries ? transition.AsRobust() : transition;
        ParameterResult[][] matrix =
            [.. regimes.States.Select(state => (state.Transitions ?? []).Select(Shown).ToArray())];
        ParameterResult[] all = [.. matrix.SelectMany(row => row)];

        // One number of decimals for all, enough to show the rarest transition and the smallest error.
        double min = all.SelectMany(transition => (double[])[transition.Estimate, transition.StandardError ?? 0])
            .Where(number => number > 0).Min();
        int decimals = (int)Math.Clamp(-Math.Floor(Math.Log10(min)), 3, 6);
        for (int from = 0; from < matrix.Length; from++)
            table.Add([Number(from), .. matrix[from].Select(transition => Probability(transition, decimals))]);
        table.Footnotes.Add($"The probability of each state after one step{step}"
            + (result.Options.IsScoring ? "" : $", with its {(result.IsSeries ? "robust" : "standard")} error")
            + (model.Design is null ? "." : ", at the covariates' means."));
        if (Array.Exists(all, transition => transition.AtBound))
            table.Footnotes.Add($"{EstimateTable.EdgeMark} On an edge of its range, so it has no standard error.");
        if (Array.Exists(all, transition => transition.Fixed))
            table.Footnotes.Add(EstimateTable.HeldFootnote);
        return table;
    }

    private static Cell Probability(ParameterResult transition, int decimals) => new(
        Numbers.Fixed(transition.Estimate, decimals)
            + (transition.StandardError is double error ? $" ({Numbers.Fixed(error, decimals)})" : ""),
        CellKind.Figure, EstimateTable.MarkOf(transition));

    private static string Number(int state) => Text.Invariant($"{state + 1}");
}
