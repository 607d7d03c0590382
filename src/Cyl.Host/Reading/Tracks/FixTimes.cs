using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tracks;

/// <summary>
/// The timing of one data set's positions: which of them a step may join, and what to say of the others.
/// </summary>
internal sealed class FixTimes
{
    // With a larger share of intervals off the grid, a missed fix cannot be told from a long step.
    private const double MaxOffGrid = 0.2;

    /// <summary>
    /// More repeats than this share are no duplicates: they are of several animals, or lack their hours.
    /// </summary>
    public const double MaxRepeated = 0.3;

    // So many are taken as duplicates even in a very short track.
    private const int FewRepeats = 3;

    private readonly RowPlaces places;
    private readonly FieldTable fields;
    private readonly List<int> repeats;

    /// <summary>Sets aside each position that has the time of the one before it.</summary>
    /// <param name="places">With times.</param>
    /// <param name="fields">For the lines.</param>
    /// <param name="verdicts">Zero for each position.</param>
    /// <param name="rows">By track and time.</param>
    /// <param name="source">Names the rows in an error.</param>
    /// <param name="every">The interval to thin the positions to; null keeps them all.</param>
    /// <exception cref="InputException">Too many times are repeated.</exception>
    public FixTimes(RowPlaces places, FieldTable fields, RowVerdicts verdicts, int[] rows, string source, double? every)
    {
        (this.places, this.fields) = (places, fields);
        int[] fixes = Array.FindAll(rows, row => verdicts.OfRow[row] == 0);
        Grid = GridOf(fixes, new TimeGrid(places, TimeGrid.SamplingInterval(places, fixes, fixes.Length)));
        repeats = Grid.Repeats;
        if (Grid.Repeats.Count > Math.Max(FewRepeats, MaxRepeated * fixes.Length))
        {
            throw Messages.At(source, fields.LineOf(Grid.Repeats.Min()),
                $"this position has the time of an earlier one, as do {Text.Count(Grid.Repeats.Count - 1, "other")}. "
                + "If they are of several animals, give --id. If the times lack their hours, add that column, as in "
                + "--time DATE,HOUR. If they are duplicates, remove them.");
        }
        foreach (int row in Grid.Repeats)
            verdicts.SetAside(row, verdicts.Reason("repeated time"));
        Rows = Array.FindAll(fixes, row => verdicts.OfRow[row] == 0);
        if (every is double interval)
        {
            Rows = new Thinning(places, Rows).Apply(interval, verdicts);
            Grid = GridOf(Rows, new TimeGrid(places, interval, isThinned: true));
        }
    }

    /// <summary>The rows that have a position and a time of their own.</summary>
    public int[] Rows { get; }

    public TimeGrid Grid { get; }

    private bool IsRegular => Grid.OffGrid.Count <= MaxOffGrid * (Grid.Intervals - Grid.Repeats.Count);

    /// <summary>Whether successive positions of a track are one step apart.</summary>
    /// <param name="from">The earlier.</param>
    /// <param name="to">The later.</param>
    /// <param name="skipsFix">
    /// Whether a fix failed between them. The step then counts only if it is on schedule, as after a second attempt.
    /// </param>
    public bool Joins(int from, int to, bool skipsFix) =>
        skipsFix ? IsRegular && Grid.IsOneStep(from, to) : !IsRegular || Grid.StepsBetween(from, to) == 1;

    public void AddNotes(List<Note> notes)
    {
        const string Why = "Steps of different durations are not comparable";
        if (repeats.Count > 0)
        {
            notes.Add(NoteCode.RepeatedTimes,
                $"Set aside {Text.Count(repeats.Count, "position")} with a repeated time, the first at "
                + $"{fields.FirstLine(repeats)}. Of each time, the position that comes first in the file counts.");
        }
        if (!IsRegular)
        {
            double[] intervals = [.. Rows.Zip(Rows.Skip(1), places.Between).Where(length => length > 0)];
            notes.Add(NoteCode.IrregularTimes,
                $"The sampling is irregular: the intervals run from {Grid.Show(intervals.Min())} to "
                + $"{Grid.Show(intervals.Max())}, around {Grid.Show()}. {Why}, yet all count alike here, so the fits "
                + "reflect the sampling as well as the movement." + new Thinning(places, Rows).Advice(usual: null));
            return;
        }
        if (Grid.AfterGaps is [_, ..] gaps)
        {
            notes.Add(NoteCode.TimeGaps,
                $"The sampling is irregular in places: the usual interval is {Grid.Show()}, with "
                + $"{Text.Count(gaps.Count, "gap")}, the first before {fields.FirstLine(gaps)}. "
                + $"{Why}, so a step across a gap is set aside.");
            if (Grid.HasManyGaps && new Thinning(places, Rows).Advice(Grid.Step) is [_, ..] advice)
            {
                notes.Add(NoteCode.IrregularTimes,
                    $"The positions come in bursts, or on several schedules, so much of the time is left out.{advice}");
            }
        }
        if (Grid.OffGrid.Except(Grid.AfterGaps).ToList() is [_, ..] uneven)
        {
            notes.Add(NoteCode.IrregularTimes,
                $"Irregular intervals, more than a quarter off the usual {Grid.Show()}, count like the others in "
                + $"{Text.Count(uneven.Count, "step")}, the first before {fields.FirstLine(uneven)}. {Why}.");
        }
    }

    private TimeGrid GridOf(int[] fixes, TimeGrid grid)
    {
        for (int i = 1; i < fixes.Length; i++)
        {
            if (places.TrackOf(fixes[i]) == places.TrackOf(fixes[i - 1]))
                grid.Add(fixes[i - 1], fixes[i]);
        }

        return grid;
    }
}
