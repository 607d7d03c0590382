using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Times;

/// <summary>
/// Gives the kept rows of one data set their tracks and steps, and says where their times are uneven.
/// </summary>
internal sealed class Schedule
{
    // A few irregular intervals change no standard error.
    private const double NotableShare = 0.05;

    private readonly RowPlaces places;
    private readonly List<int> outOfOrder = [];
    private readonly Func<int[]> kept;
    private int tracks;

    // Null without times, where each line is a step.
    private readonly TimeGrid? grid;

    private Schedule(RowPlaces places, int[]? rows, ushort[] verdicts, double? step, bool isThinned = false)
    {
        this.places = places;
        kept = () => [.. (rows ?? Enumerable.Range(0, verdicts.Length)).Where(row => verdicts[row] == 0)];
        grid = places.Columns.Time is null ? null : new TimeGrid(places, step, isThinned);
        var order = new RowOrder.Builder();
        long position = 0;
        for (int i = 0, last = -1, lastAt = 0; i < (rows?.Length ?? verdicts.Length); i++)
        {
            int row = rows?[i] ?? i;
            if (verdicts[row] != 0)
                continue;
            bool opensTrack = last < 0 || places.TrackOf(row) != places.TrackOf(last);
            if (!opensTrack && row < last)
                outOfOrder.Add(last);
            tracks += opensTrack ? 1 : 0;
            position = opensTrack ? 0 : position + (grid?.Add(last, row) ?? i - lastAt);
            order.Add(tracks - 1, position);
            (last, lastAt) = (row, i);
        }
        Order = order.Finish();
    }

    public RowOrder Order { get; }

    /// <summary>Timed measurements that are only ever on every sixth line have a step of six lines.</summary>
    /// <param name="places">The file's tracks and times.</param>
    /// <param name="rows">As <see cref="RowPlaces.Arrange"/> gave them.</param>
    /// <param name="verdicts">Zero for each row of the file that is kept.</param>
    /// <param name="known">
    /// The grid of timed positions, whose step is the duration of each row, or that of thinned rows.
    /// </param>
    public static Schedule Of(RowPlaces places, int[]? rows, ushort[] verdicts, TimeGrid? known)
    {
        if (known is not null || places.Columns.Time is null)
            return new Schedule(places, rows, verdicts, known?.Step, known?.IsThinned == true);

        // Rows that were set aside count for the interval, since they were due too.
        double? step = TimeGrid.SamplingInterval(places, rows, rows?.Length ?? verdicts.Length);
        var byLines = new Schedule(places, rows, verdicts, step);
        long lines = step is null ? 1 : byLines.Order.SamplingInterval();
        return lines == 1 ? byLines : new Schedule(places, rows, verdicts, lines * step);
    }

    /// <summary>Adds the tracks and the times.</summary>
    public DataSummary AddTo(DataSummary summary) => summary with
    {
        IdColumn = places.Columns.Id?.Name,
        Tracks = places.Columns.Id is null ? null : tracks,
        Times = grid?.Summary(),
    };

    public void NoteOrder(List<Note> notes, FieldTable fields)
    {
        if (grid is not null && outOfOrder.Count > 0)
        {
            notes.Add(NoteCode.RowsReordered, 2 * outOfOrder.Count > grid.Intervals
                ? "The times run in reverse order, newest first. The rows were put in the order of time."
                : $"Some rows are out of order, the first at {fields.FirstLine(outOfOrder)}. "
                    + "They were put in the order of time.");
        }
    }

    /// <summary>For measurements. Between positions, uneven times have other consequences.</summary>
    public void NoteIntervals(List<Note> notes, FieldTable fields)
    {
        if (grid?.Repeats is [_, ..] repeats)
        {
            notes.Add(NoteCode.RepeatedTimes,
                $"Times are repeated in {Text.Count(repeats.Count, "row")}, the first at {fields.FirstLine(repeats)}. "
                + "All count, one after the other. If they are duplicates, remove them; "
                + "if they are of several stations or animals, give --id.");
        }
        bool isIrregular = grid?.OffGrid.Count > NotableShare * grid?.Intervals;
        string advice = isIrregular || grid?.HasManyGaps == true
            ? new Thinning(places, kept()).Advice(isIrregular ? null : grid!.Step)
            : "";
        if (!isIrregular && advice != "")
        {
            notes.Add(NoteCode.IrregularTimes, "The rows come in bursts, or on several schedules, so some periods "
                + $"count for more than others.{advice}");
        }

        if (grid?.AfterGaps is [_, ..] gaps)
        {
            notes.Add(NoteCode.TimeGaps,
                $"The usual step is {grid.Show()}, and the rows in use have {Text.Count(gaps.Count, "gap")}, the first "
                    + $"before {fields.FirstLine(gaps)}. Rows at the two sides of a gap are not taken as neighbours.");
        }
        if (grid?.OffGrid is { } irregular && isIrregular)
        {
            notes.Add(NoteCode.IrregularTimes,
                $"The times are irregular: {Text.Count(irregular.Count, "interval")}, the first before "
                + $"{fields.FirstLine(irregular)}, had to be rounded to whole steps of {grid.Show()}. "
                + $"Every row counts alike, however long it stands for.{advice}");
        }
    }
}
