using Cyl.Host;
using Cyl.Reports.Tables;
using static Cyl.Cli.Commands.PropertyOutput;

namespace Cyl.Cli.Commands;

/// <summary>What <c>describe</c> says of each state of a mixture or a chain.</summary>
internal static class StateOutput
{
    /// <summary>A column for each state; none for a model without states.</summary>
    public static IEnumerable<Table> Tables(IReadOnlyList<StateSummary> states)
    {
        if (states.Count == 0)
            yield break;
        bool isChain = states[0].Transitions is not null;
        Column[] Columns(string key, string each) =>
            [Column.Left(key), .. states.Select((_, k) => new Column($"{each} {Label(k + 1)}"))];

        var table = new Table(isChain ? "States" : "Components", Columns("Quantity", isChain ? "State" : "Component"));
        void Add(string label, Func<StateSummary, double?> figure) =>
            table.Add([label, .. states.Select(state => Show(figure(state)))]);
        foreach (string name in states[0].Parameters.Keys)
            Add(name, state => state.Parameters[name]);
        Add("Share", state => state.Share);
        if (isChain)
            Add("Mean dwell (steps)", state => state.MeanDwell);
        Add("Mean of X", state => state.Summary.Mean);
        Add("Standard deviation of X", state => state.Summary.Variance is double variance ? Math.Sqrt(variance) : null);
        Add("Mean direction (radians)", state => state.Summary.MeanDirection);
        Add("Mean resultant length", state => state.Summary.MeanResultantLength);
        table.Footnotes.Add(
            $"The other figures are of one row, drawn from the {(isChain ? "states" : "components")} by their shares.");
        table.Footnotes.AddRange(
            states.SelectMany((state, k) => state.Warnings.Select(warning => $"Column {Label(k + 1)}: {warning}")));
        yield return table;
        if (!isChain)
            yield break;

        var matrix = new Table("Transitions", Columns("From state", "To"));
        foreach ((int from, StateSummary state) in states.Index())
            matrix.Add(
                [Label(from + 1), .. (state.Transitions ?? []).Select(probability => Cell.Fixed(probability, 6))]);
        yield return matrix;
    }
}
