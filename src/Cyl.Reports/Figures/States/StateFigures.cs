using Cyl.Host;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;

namespace Cyl.Reports.Figures.States;

/// <summary>The figures of one mixture or chain, in which each state has one colour throughout.</summary>
/// <param name="data">The rows that were compared.</param>
/// <param name="isSeries">Whether neighbouring rows were found to be alike.</param>
/// <param name="components">Null where the rows cannot be drawn as points.</param>
/// <param name="value">The axis of all values.</param>
/// <param name="angle">Null on the sphere.</param>
internal sealed class StateFigures(
    DataSet data, bool isSeries, ComponentFigure? components, ValueAxis value, AngleAxis? angle)
{
    private readonly TrackFigure tracks = new(data);

    // The order of counted rows means nothing.
    private readonly SeriesFigure? series = data.Sample.HasOrder && data.Sample.Points.Weights.IsEmpty
        ? new(data, value, angle)
        : null;

    public static string Noun(DrawnModel model) => model.IsChain ? "state" : "component";

    /// <summary>Which state a row is coloured by, to end a sentence.</summary>
    public static string Colouring(DrawnModel model) =>
        model.IsChain ? "its state on the most likely path of the chain" : "its most likely component";

    /// <summary>The legend: each state's colour, and its share under the model.</summary>
    public static IEnumerable<Key> Keys(DrawnModel model) =>
    [
        new(model.IsChain ? "State:" : "Component:"),
        .. (model.Row.Regimes?.States ?? []).Select((state, k) =>
            new Key(Text.Invariant($"{k + 1} ({Percent(state.Share.Estimate)})"), Patch: Palette.OfState(k))),
    ];

    public List<Figure> Draw(DrawnModel model)
    {
        RowStates states = model.FindStates();

        // The maps of several tracks are a column wide, and the contours then stand beside them.
        List<Figure> figures = components is null ? [] : [components.Draw(model, states, isWide: tracks.Count < 2)];
        figures.AddRange(tracks.Draw(model, states));
        if (series is not null && (isSeries || model.IsChain || tracks.Count > 0))
            figures.AddRange(series.Draw(model, states));
        return figures;
    }

    private static string Percent(double share) => share < 0.005 ? "<1%" : DataLayer.Percent(share);
}
