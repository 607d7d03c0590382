using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Goodness;
using Cyl.Host.Goodness.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// The table of <c>--states</c>: for each row of the input, set-aside ones included, its most likely state and the
/// probability of each. States are counted from 1, as in the tables of estimates.
/// </summary>
public sealed class StateTable
{
    private const string Flag = "--states";

    private readonly DataSet data;
    private readonly RowStates states;

    /// <summary>Finds the states of the rows.</summary>
    /// <param name="fitted">A mixture or a hidden Markov model.</param>
    /// <param name="data">The rows. For a model of positive values, zeros are set aside as in a comparison.</param>
    /// <exception cref="InputException">
    /// The model has no states or cannot have given the rows, or they are a table.
    /// </exception>
    public StateTable(Distribution fitted, DataSet data)
    {
        InputLines.Require(data, Flag);
        this.data = fitted.Model.RowsOf(data);
        states = new RowStates(fitted, this.data.Sample);
        Model = fitted.Model.Name;
    }

    /// <summary>The name of the model whose states these are.</summary>
    public string Model { get; }

    /// <summary>
    /// Of the mixture or chain that ranks highest, on the rows that were compared; null if none is ranked.
    /// </summary>
    /// <exception cref="InputException">
    /// The result was read from JSON and holds no rows, or they are a table of classes.
    /// </exception>
    public static StateTable? Of(ComparisonResult result, ModelCatalog catalog)
    {
        DataSet data = InputLines.RowsOf(result);
        return BestIn(result) is { } best ? new StateTable(result.Fitted(catalog, best.Name), data) : null;
    }

    /// <summary>Writes CSV with a header, in the order of the input's lines.</summary>
    public void WriteCsv(TextWriter writer)
    {
        writer.Write(Columns(states.StateCount) + "\n");
        foreach ((_, string cells) in Rows(states.StateCount))
            writer.Write(cells + "\n");
    }

    internal static ModelResult? BestIn(ComparisonResult result) =>
        result.Models.FirstOrDefault(model => model is { Rank: not null, Regimes: not null });

    /// <summary>Refuses, before any fitting, a comparison that could give no such table.</summary>
    /// <exception cref="InputException">The data are a table of classes, or no model has states.</exception>
    internal static void Require(ModelCatalog catalog, ComparisonOptions options, DataSet data)
    {
        InputLines.Require(data, Flag);
        RequireStates(catalog, options with { ZeroMass = options.ZeroMass || data.Sample.CountsZeros },
            data.Summary.SphereDimension);
    }

    /// <exception cref="InputException">None of the models to compare has states.</exception>
    internal static void RequireStates(ModelCatalog catalog, ComparisonOptions options, int? sphereDimension)
    {
        var candidates = new CandidateModels(catalog, sphereDimension, options);
        if (candidates.IsOpen || candidates.Declared.Any(model => model.Component is not null))
            return;
        string name = candidates.Declared[0].Name;
        throw new InputException("--states needs a mixture or a hidden Markov model among --models, such as "
            + $"{RegimeName.Of(name, isChain: false, 2)} or {RegimeName.Of(name, isChain: true, 2)}.");
    }

    internal static string Columns(int stateCount) =>
        InputLines.Heading(["state", .. Enumerable.Range(1, stateCount).Select(k => Text.Invariant($"chance{k}"))]);

    /// <summary>The rows of data for which no model has states.</summary>
    internal static IEnumerable<(int Line, string Cells)> Stateless(DataSet data, int stateCount) => InputLines.Write(
        data, (data.Inputs ?? []).Select(row => (row, Entries(new LineState(row, null, []), stateCount))));

    /// <summary>In the order of the lines, with columns for so many states.</summary>
    internal IEnumerable<(int Line, string Cells)> Rows(int stateCount) => InputLines.Write(
        data, new LineStates(data, states).All().Select(line => (line.Input, Entries(line, stateCount))));

    private static IEnumerable<object?> Entries(LineState line, int stateCount) =>
    [
        line.State + 1,
        .. Enumerable.Range(0, stateCount)
            .Select(k => k < line.Probabilities.Length ? Math.Min(1, line.Probabilities[k]) : (object?)null),
    ];
}
