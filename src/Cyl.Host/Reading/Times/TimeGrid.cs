namespace Cyl.Host.Reading.Times;

/// <summary>The sampling interval of some rows, and how the intervals between them fit a grid of such steps.</summary>
/// <param name="places">With times.</param>
/// <param name="step">The sampling interval; null if no two rows of a track differ in time.</param>
/// <param name="isThinned">Whether the rows were thinned to that interval, so that any other is a gap.</param>
internal sealed class TimeGrid(RowPlaces places, double? step, bool isThinned = false)
{
    /// <summary>
    /// A time within this share of a step of the grid is on it, as months and slightly late loggers are.
    /// </summary>
    public const double Slack = 0.25;

    // An interval that this share of the rows keep exactly is the logger's own, even if most are longer or shorter.
    private const double CommonShare = 0.25;

    // Intervals within this ratio are the same: fractions of a day differ in their last digits.
    private const double SameInterval = 1.001;

    // Bursts of up to a hundred rows have a gap in this share of their intervals.
    private const double ManyGaps = 0.01;

    // Keeps the sum of all steps inside a long.
    private const double MaxGap = 1e9;

    public double? Step => step;

    public bool IsThinned => isThinned;

    /// <summary>Whether so many intervals are gaps that the rows may follow two schedules, or come in bursts.</summary>
    public bool HasManyGaps => !isThinned && AfterGaps.Count > ManyGaps * Intervals;

    /// <summary>The number of intervals that were added.</summary>
    public int Intervals { get; private set; }

    /// <summary>The rows that follow an interval of several steps.</summary>
    public List<int> AfterGaps { get; } = [];

    /// <summary>The rows that have the time of the row before.</summary>
    public List<int> Repeats { get; } = [];

    /// <summary>The rows that follow an interval that is far from a whole number of steps.</summary>
    public List<int> OffGrid { get; } = [];

    /// <summary>The commonest interval within the tracks, or the median if none is common.</summary>
    /// <param name="places">With times.</param>
    /// <param name="rows">By track and time; null for the file's first rows.</param>
    /// <param name="count">Their number.</param>
    public static double? SamplingInterval(RowPlaces places, int[]? rows, int count)
    {
        var lengths = new double[count];
        int found = 0;
        for (int i = 1; i < count; i++)
        {
            if (places.Between(rows?[i - 1] ?? i - 1, rows?[i] ?? i) is > 0 and double length)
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

    /// <summary>The whole steps from one row of a track to a later one, and at least 1.</summary>
    public long StepsBetween(int earlier, int later) =>
        (long)Math.Clamp(Math.Round(InSteps(earlier, later)), isThinned && !IsOneStep(earlier, later) ? 2 : 1, MaxGap);

    public bool IsOneStep(int earlier, int later) => Math.Abs(InSteps(earlier, later) - 1) <= Slack;

    /// <summary>Records how an interval fits the grid, and returns its whole steps.</summary>
    public long Add(int earlier, int later)
    {
        double steps = InSteps(earlier, later);
        long whole = StepsBetween(earlier, later);
        Intervals++;
        if (whole > 1)
            AfterGaps.Add(later);
        if (steps == 0)
            Repeats.Add(later);
        else if (Math.Abs(steps - whole) > Slack && !isThinned)
            OffGrid.Add(later);
        return whole;
    }

    public TimeSummary Summary() => new()
    {
        Columns = Array.ConvertAll(places.Columns.Time!.Columns, column => column.Name),
        IsCalendar = places.Columns.Time.IsCalendar,
        Step = step,
        Gaps = AfterGaps.Count,
        Repeated = Repeats.Count,
        Irregular = OffGrid.Count,
        IsThinned = isThinned,
    };

    /// <summary>An interval in words; by default the step.</summary>
    public string Show(double? interval = null) =>
        TimeSummary.Show(interval ?? step ?? 0, places.Columns.Time!.IsCalendar);

    private double InSteps(int earlier, int later) => places.Between(earlier, later) / (step ?? 1);
}
