using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tracks;

/// <summary>
/// Turns positions into steps and turns: a row holds the step to the next position, and the turn into it.
/// </summary>
internal sealed class TrackSteps(
    ColumnChoice choice, FieldTable fields, RowVerdicts verdicts, RowPlaces? places, ReadOptions options)
{
    /// <summary>Each row's first coordinate. Once derived, it is NaN where the position does not count.</summary>
    public double[] X { get; } = fields.Numbers[0][..fields.Count];

    public double[] Y { get; } = fields.Numbers[1][..fields.Count];

    // Without a mass there, a zero needs a calm's threshold above zero, which the rounding may give.
    private bool CountsZeros =>
        options.ZeroMass || options.Auto || options.Calm > 0 || options.Rounded is { ValueStep: not 0 };

    /// <summary>
    /// Overwrites the positions of one data set with turns and steps, and sets aside the rows that have no step.
    /// </summary>
    /// <param name="rows">By track and time; null for all, in the file's order.</param>
    /// <param name="source">Names them in an error.</param>
    /// <param name="notes">Receives what the user should know.</param>
    /// <returns>Their timing; null without times.</returns>
    public FixTimes? Derive(int[]? rows, string source, List<Note> notes)
    {
        rows ??= [.. Enumerable.Range(0, fields.Count)];
        FixTimes? times = places?.Columns.Time is null
            ? null
            : new FixTimes(places, fields, verdicts, rows, source,
                options.Every is { } every ? Thinning.IntervalOf(every, places) : null);
        int[] fixes = [.. Enumerable.Range(0, rows.Length).Where(i => verdicts.OfRow[rows[i]] == 0)];
        foreach (int row in rows.Where(row => verdicts.OfRow[row] != 0))
            X[row] = Y[row] = double.NaN;
        NoteSeveralAnimals(rows, fixes, notes);
        Leg last = default;
        int zeros = 0;
        for (int i = 0; i < fixes.Length; i++)
        {
            int row = rows[fixes[i]];
            bool isLast = i + 1 == fixes.Length || places?.TrackOf(row) != places?.TrackOf(rows[fixes[i + 1]]);
            string? obstacle = isLast ? "end of a track" : Obstacle(rows.AsSpan(fixes[i]..(fixes[i + 1] + 1)), times);
            Leg leg = obstacle is null ? LegBetween(row, rows[fixes[i + 1]]) : default;
            fields.Numbers[0][row] = last.Length > 0 && leg.Length > 0 ? last.TurnInto(leg) : double.NaN;
            fields.Numbers[1][row] = leg.Length;
            last = leg;
            if (obstacle is null && leg.Length == 0 && !CountsZeros)
                (obstacle, zeros) = ("step of zero", zeros + 1);
            if (double.IsNaN(leg.Length))
                obstacle = "step to the antipode";
            if (obstacle is not null)
                verdicts.SetAside(row, verdicts.Reason(obstacle));
        }
        if (zeros > 0)
        {
            notes.Add(NoteCode.LowValuesSetAside, $"{Text.Count(zeros, "step")} of zero "
                + $"{(zeros == 1 ? "was" : "were")} set aside for every model alike. They are evidence of rest: "
                + "--zero-mass counts them, by a probability of their own in each state.");
        }
        NoteLostTracks(rows, times, notes);
        return times;
    }

    // Why no step leads from the first of these rows to the last. Those between have no position that counts.
    private string? Obstacle(ReadOnlySpan<int> rows, FixTimes? times)
    {
        (int from, int to) = (rows[0], rows[^1]);
        bool skipsFix = false;
        foreach (int row in rows[1..^1])
        {
            bool repeatsTime = times is not null && (places!.Between(from, row) == 0 || places.Between(row, to) == 0);
            skipsFix |= !repeatsTime
                && verdicts.Reasons[verdicts.OfRow[row]] is not (MovebankMarks.OtherSensor or Thinning.Reason);
        }
        if (times?.Joins(from, to, skipsFix) ?? !skipsFix)
            return null;
        return skipsFix ? "before a missing position" : "before a gap in time";
    }

    private void NoteLostTracks(int[] rows, FixTimes? times, List<Note> notes)
    {
        if (places?.Columns.Id is null)
            return;
        IEnumerable<string?> kept = rows.Where(row => verdicts.OfRow[row] == 0).Select(places.NameOf);
        if (rows.Select(places.NameOf).Except(kept).OfType<string>().ToList() is not [_, ..] lost)
            return;
        string remedy = times is null ? "" : " If the tracks differ in their sampling interval, fit them apart, as "
            + $"'cyl batch --by' does.{new Thinning(places, times.Rows).AdviceForTracks(times.Grid.Step)}";
        notes.Add(NoteCode.TracksLost, $"No step counts in {Text.Count(lost.Count, "track")}, so the fits say nothing "
            + $"of {Messages.Some(lost)}.{remedy}");
    }

    private Leg LegBetween(int from, int to) => choice.Form == DirectionForm.TrackOnGlobe
        ? Leg.OnGlobe(X[from], Y[from], X[to], Y[to])
        : Leg.InPlane(X[from], Y[from], X[to], Y[to]);

    private void NoteSeveralAnimals(int[] rows, int[] fixes, List<Note> notes)
    {
        if (choice.LikelyId is not { } id)
            return;
        List<int> tracks = fields.LabelsOf(id).Tracks;
        int names = fixes.Select(i => tracks[rows[i]]).Distinct().Count();
        if (names > 1)
        {
            notes.Add(NoteCode.TracksJoined, "All positions were taken as one track, although "
                + $"{Messages.Quote(id.Name)} has {Text.Count(names, "name")}. If those are several tracks, false "
                + "steps lead from one to the next: name it with --id.");
        }
    }
}
