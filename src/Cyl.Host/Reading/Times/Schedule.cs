namespace Cyl.Host;

/// <summary>Puts the kept rows of one data set on a grid of equal steps, and says where their times do not fit one.</summary>
internal sealed class Schedule
{
    // A time within this share of a step of the grid is on it. Months and slightly late loggers are.
    private const double Slack = 0.25;

    // A few odd rows move no error.
    private const double NotableShare = 0.05;

    // An interval that this share of the rows keep exactly is the logger's own, even if most are longer or shorter.
    private const double CommonShare = 0.25;

    // Intervals within this ratio are the same: fractions of a day differ in their last digits.
    private const double SameInterval = 1.001;

    // Keeps the sum of all steps inside a long.
    private const double LongestGap = 1e9;

    private readonly RowPlaces places;
    private readonly Finding gaps = new(), repeats = new(), irregular = new(), backward = new();
    private readonly double? step;
    private int tracks, intervals;

    private Schedule(RowPlaces places, int[]? rows, ushort[] verdicts, long beat)
    {
        this.places = places;
        int count = rows?.Length ?? verdicts.Length;
        step = places.Columns.Time is null ? null : beat * UsualStep(rows, count);
        var order = new RowOrder.Builder();
        long position = 0;
        for (int i = 0, last = -1, lastAt = 0; i < count; i++)
        {
            int row = rows?[i] ?? i;
            if (verdicts[row] != 0)
                continue;
            if (last < 0 || places.TrackOf(row) != places.TrackOf(last))
            {
                tracks++;
                position = 0;
            }
            else
            {
                position += places.Columns.Time is null ? i - lastAt : StepsBetween(last, row);
            }
            order.Add(tracks - 1, position);
            last = row;
            lastAt = i;
        }
        Order = order.Finish();
    }

    public RowOrder Order { get; }

    /// <summary>Timed measurements that are only ever on every sixth line have a step of six lines.</summary>
    /// <param name="places">The file's tracks and times.</param>
    /// <param name="rows">As <see cref="RowPlaces.Arrange"/> gave them.</param>
    /// <param name="verdicts">Zero for each row of the file that is kept.</param>
    /// <param name="arePositions">Positions keep their own step, which is the duration of each row's.</param>
    public static Schedule Of(RowPlaces places, int[]? rows, ushort[] verdicts, bool arePositions)
    {
        var byLines = new Schedule(places, rows, verdicts, beat: 1);
        long beat = arePositions || byLines.step is null ? 1 : byLines.Order.Beat();
        return beat == 1 ? byLines : new Schedule(places, rows, verdicts, beat);
    }

    public DataSummary AddTo(DataSummary summary) => summary with
    {
        IdColumn = places.Columns.Id?.Name,
        Tracks = places.Columns.Id is null ? null : tracks,
        Times = places.Columns.Time is not { } time ? null : new TimeSummary
        {
            Columns = Array.ConvertAll(time.Columns, column => column.Name),
            IsCalendar = time.IsCalendar,
            Step = step,
            Gaps = gaps.Count,
            Repeated = repeats.Count,
            Irregular = irregular.Count,
        },
    };

    public void AddNotes(List<Note> notes, CellTable cells)
    {
        string First(Finding finding) => Text.Invariant($"line {cells.LineOf(finding.FirstRow)}");
        string usual = TimeSummary.Show(step ?? 0, places.Columns.Time?.IsCalendar == true);
        if (backward.Count > 0)
        {
            notes.Add(NoteCode.RowsReordered, 2 * backward.Count > intervals
                ? "The times run in reverse order, newest first. The rows were put in the order of time."
                : $"Some rows are out of order, the first at {First(backward)}. They were put in the order of time.");
        }
        if (repeats.Count > 0)
        {
            notes.Add(NoteCode.RepeatedTimes, $"Times are repeated in {Text.Count(repeats.Count, "row")}, the first at {First(repeats)}. "
                + "All count, one after the other. If they are duplicates, remove them; "
                + "if they are of several stations or animals, give --id.");
        }
        if (gaps.Count > 0)
        {
            notes.Add(NoteCode.TimeGaps, $"The usual step is {usual}, and the rows in use have {Text.Count(gaps.Count, "gap")}, the first "
                + $"before {First(gaps)}. Rows at the two sides of a gap are not taken as neighbours.");
        }
        if (irregular.Count > NotableShare * intervals)
        {
            notes.Add(NoteCode.IrregularTimes, $"The times are irregular: {Text.Count(irregular.Count, "interval")}, the first before "
                + $"{First(irregular)}, had to be rounded to whole steps of {usual}. Every row counts alike, however long it stands for.");
        }
    }

    // The commonest interval, or the median if none is common. Rows that were set aside count, since they were due too.
    private double? UsualStep(int[]? rows, int count)
    {
        var lengths = new double[count];
        int found = 0;
        for (int i = 1; i < count; i++)
        {
            int row = rows?[i] ?? i, before = rows?[i - 1] ?? i - 1;
            if (places.TrackOf(row) == places.TrackOf(before) && places.TimeOf(row) - places.TimeOf(before) is > 0 and double length)
                lengths[found++] = length;
        }
        Span<double> all = lengths.AsSpan(0, found);
        if (found == 0)
            return null;
        if (2 * all.Count(all[found / 2]) > found)
            return all[found / 2];
        all.Sort();
        int longest = 0, longestAt = 0;
        for (int start = 0, end = 0; end < found; end++)
        {
            while (all[end] > all[start] * SameInterval)
                start++;
            if (end - start + 1 > longest)
                (longest, longestAt) = (end - start + 1, (start + end) / 2);
        }
        return all[longest > 1 && longest >= CommonShare * found ? longestAt : (found - 1) / 2];
    }

    private long StepsBetween(int earlier, int later)
    {
        double steps = (places.TimeOf(later) - places.TimeOf(earlier)) / (step ?? 1);
        long whole = (long)Math.Clamp(Math.Round(steps), 1, LongestGap);
        intervals++;
        backward.AddIf(later < earlier, earlier);
        repeats.AddIf(steps == 0, later);
        gaps.AddIf(whole > 1, later);
        irregular.AddIf(steps > 0 && Math.Abs(steps - whole) > Slack, later);
        return whole;
    }

    private sealed class Finding
    {
        public int Count { get; private set; }

        public int FirstRow { get; private set; } = int.MaxValue;

        public void AddIf(bool holds, int row)
        {
            if (!holds)
                return;
            Count++;
            FirstRow = Math.Min(FirstRow, row);
        }
    }
}
