namespace Cyl.Host;

/// <summary>The timing of one data set's positions: which of them a step may join, and what to say of the others.</summary>
internal sealed class FixTimes
{
    // An interval within this share of the usual one of a whole number of them is on schedule, as a slow fix is.
    private const double Slack = 0.25;

    // With more intervals off schedule than this there is no schedule, and so no telling a missed fix from a long step.
    private const double MostOffSchedule = 0.2;

    // More repeats than this are no duplicates: they are of several animals, or the times lack their hours.
    private const double MostRepeated = 0.3;

    // So many are taken as duplicates even in a very short track.
    private const int FewRepeats = 3;

    private readonly RowPlaces places;
    private readonly CellTable cells;
    private readonly List<int> repeats = [], offSchedule = [], gaps = [];
    private readonly double[] intervals;
    private readonly double usual;

    /// <summary>Sets aside each position that has the time of the one before it.</summary>
    /// <param name="places">With times.</param>
    /// <param name="cells">For the lines.</param>
    /// <param name="verdicts">Zero for each position.</param>
    /// <param name="rows">By track and time.</param>
    /// <param name="source">Names the rows in an error.</param>
    /// <exception cref="InputException">Too many times are repeated.</exception>
    public FixTimes(RowPlaces places, CellTable cells, RowVerdicts verdicts, IEnumerable<int> rows, string source)
    {
        (this.places, this.cells) = (places, cells);
        List<int> fixes = [];
        foreach (int row in rows.Where(row => verdicts.OfRow[row] == 0))
            (fixes.Count > 0 && Between(fixes[^1], row) == 0 ? repeats : fixes).Add(row);
        if (repeats.Count > Math.Max(FewRepeats, MostRepeated * (fixes.Count + repeats.Count)))
        {
            throw Messages.At(source, cells.LineOf(repeats.Min()), "this position has the time of an earlier one, as do "
                + $"{Text.Count(repeats.Count - 1, "other")}. If they are of several animals, give --id. If the times lack their hours, "
                + "add that column, as in --time DATE,HOUR. If they are duplicates, remove them.");
        }
        foreach (int row in repeats)
            verdicts.SetAside(row, verdicts.Reason("repeated time"));
        Rows = [.. fixes];
        double[] lengths = [.. Rows.Zip(Rows.Skip(1), Between)];
        intervals = Array.FindAll(lengths, length => length > 0);
        Array.Sort(intervals);
        usual = intervals.Length == 0 ? 1 : intervals[(intervals.Length - 1) / 2];
        for (int i = 0; i < lengths.Length; i++)
        {
            if (Math.Abs(lengths[i] / usual - Steps(lengths[i])) > Slack)
                offSchedule.Add(Rows[i]);
            if (Steps(lengths[i]) > 1)
                gaps.Add(Rows[i]);
        }
    }

    /// <summary>The rows that have a position and a time of their own.</summary>
    public int[] Rows { get; }

    private bool HasSchedule => offSchedule.Count <= MostOffSchedule * intervals.Length;

    /// <summary>Whether successive positions of a track are one step apart.</summary>
    /// <param name="from">The earlier.</param>
    /// <param name="to">The later.</param>
    /// <param name="skipsRows">Whether rows without a position lie between. They may be failed fixes, or another sensor's.</param>
    public bool Joins(int from, int to, bool skipsRows) => Steps(Between(from, to)) == 1 || !(HasSchedule || skipsRows);

    public TimeSummary? AddTo(TimeSummary? times) =>
        times is null ? null : times with { Gaps = gaps.Count, Repeated = repeats.Count, Irregular = offSchedule.Count };

    public void AddNotes(List<Note> notes)
    {
        string First(List<int> rows) => Text.Invariant($"line {cells.LineOf(rows.Min())}");
        const string Why = "Steps of different durations are not comparable";
        if (repeats.Count > 0)
        {
            notes.Add(NoteCode.RepeatedTimes, $"Set aside {Text.Count(repeats.Count, "position")} with a repeated time, the first at "
                + $"{First(repeats)}. Of each time, the position that comes first in the file counts.");
        }
        if (!HasSchedule)
        {
            notes.Add(NoteCode.IrregularTimes, $"The sampling is irregular: the intervals run from {Show(intervals[0])} to "
                + $"{Show(intervals[^1])}, around {Show(usual)}. {Why}, yet all count alike here, so the fits reflect the sampling as well "
                + "as the movement. Resample the tracks to one interval first.");
            return;
        }
        if (gaps.Count > 0)
        {
            notes.Add(NoteCode.TimeGaps, $"The sampling is irregular in places: the usual interval is {Show(usual)}, with "
                + $"{Text.Count(gaps.Count, "gap")}, the first after {First(gaps)}. {Why}, so a step across a gap is set aside.");
        }
        if (offSchedule.Except(gaps).ToList() is [_, ..] uneven)
        {
            notes.Add(NoteCode.IrregularTimes, $"Irregular intervals, more than a quarter off the usual {Show(usual)}, count like the "
                + $"others in {Text.Count(uneven.Count, "step")}, the first at {First(uneven)}. {Why}.");
        }
    }

    // NaN from one track to the next.
    private double Between(int from, int to) =>
        places.TrackOf(from) == places.TrackOf(to) ? places.TimeOf(to) - places.TimeOf(from) : double.NaN;

    private double Steps(double interval) => Math.Max(1, Math.Round(interval / usual));

    private string Show(double interval) => TimeSummary.Show(interval, places.Columns.Time?.IsCalendar == true);
}
