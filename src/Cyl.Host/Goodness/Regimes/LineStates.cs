using Cyl.Host.Samples;

namespace Cyl.Host.Goodness.Regimes;

/// <summary>A row of the input with its state.</summary>
/// <param name="Input">The row.</param>
/// <param name="State">The most likely, from 0; null for a row that was set aside and is no step of a chain.</param>
/// <param name="Probabilities">Of each state, given all rows; empty without a state.</param>
internal readonly record struct LineState(InputRow Input, int? State, double[] Probabilities);

/// <summary>Carries the states of a sample's rows over to every row of the input.</summary>
internal sealed class LineStates(DataSet data, RowStates states)
{
    private readonly UnseenSteps? unseen = states.BetweenRows();

    /// <summary>In the order of the sample, with the rows that were set aside between.</summary>
    public IEnumerable<LineState> All()
    {
        List<InputRow> waiting = [];
        InputRow? last = null;
        foreach (InputRow row in InputLines.Of(data))
        {
            if (row.Row < 0)
            {
                waiting.Add(row);
                continue;
            }
            foreach (LineState line in waiting.Count == 0 ? [] : Between(last, waiting, row))
                yield return line;
            waiting.Clear();
            last = row;
            var probabilities = new double[states.StateCount];
            for (int k = 0; k < probabilities.Length; k++)
                probabilities[k] = states.Chances(k)[row.Row];
            yield return new LineState(row, states.MostLikely[row.Row], probabilities);
        }
        foreach (LineState line in Between(last, waiting, null))
            yield return line;
    }

    // Each state is chosen in view of the one before it, so that the path stays one that the chain can take.
    private IEnumerable<LineState> Between(InputRow? first, List<InputRow> rows, InputRow? next)
    {
        (string? Track, int State, long Step)? chosen = null;
        for (int i = 0; i < rows.Count; i++)
        {
            InputRow row = rows[i];
            InputRow? before = first?.Track == row.Track ? first : null, after = next?.Track == row.Track ? next : null;
            UnseenStep Around(long at) => new(
                before is { } from ? new(from.Row, at - Place(from)) : null,
                after is { } to ? new(to.Row, Place(to) - at) : null);
            if (unseen is null || StepOf(row, before, i + 1, after, rows.Count - i) is not long step
                || !unseen.Has(Around(step)))
            {
                yield return new LineState(row, null, []);
                continue;
            }
            if (before is { } known && chosen is null)
                chosen = (row.Track, states.MostLikely[known.Row], Place(known));
            int state = unseen.MostLikely(
                Around(step),
                chosen is { } last && last.Track == row.Track ? (last.State, Math.Max(0, step - last.Step)) : null,
                Around(step).After is { } end ? (states.MostLikely[end.Row], end.Steps) : null);
            chosen = (row.Track, state, step);
            yield return new LineState(row, state, unseen.Probabilities(Around(step)));
        }
    }

    // Null for a row that falls on no free step of the chain: one with a repeated time, or in a track of which nothing
    // counts.
    private long? StepOf(InputRow row, InputRow? before, int rowsSince, InputRow? after, int rowsUntil)
    {
        if ((before ?? after) is not { } anchor)
            return null;
        double offset = data.Summary.Times is { } times ? Math.Round((row.Time - anchor.Time) / (times.Step ?? 1))
            : before is null ? -rowsUntil : rowsSince;
        if (!(Math.Abs(offset) < int.MaxValue))
            return null;
        long step = Place(anchor) + (long)offset;
        return (before is { } from && step <= Place(from)) || (after is { } to && step >= Place(to)) ? null : step;
    }

    private long Place(InputRow row) => data.Sample.Order.PlaceOf(row.Row).Step;
}
