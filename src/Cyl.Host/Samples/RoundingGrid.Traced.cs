namespace Cyl.Host.Samples;

// What a likelihood of cells needs beyond the levels: the grid on which the rows were first taken.
internal sealed partial class RoundingGrid
{
    // Where this share of the rows lies on a grid that is this many times as coarse as that of all, the others are
    // strays.
    private const double CommonShare = 0.9, Coarser = 3;

    // Converted levels have two gaps that alternate. Those of a scale such as Beaufort's grow by this factor from one
    // half to the other.
    private const double Widening = 1.2;

    // The points of a compass, and the usual steps in degrees, which other units or fewer digits leave uneven.
    private static readonly int[] Divisions = [8, 12, 16, 24, 32, 36, 72];

    /// <summary>
    /// Whether well-filled levels lie unequally far apart with no even grid behind them, so that their limits are a
    /// guess.
    /// </summary>
    public bool IsUneven
    {
        get
        {
            (int first, int last) = Core(levels, counts, Step);
            double[] gaps = spacings[(first + 1)..(last + 1)];
            return hidden is null && gaps.Length + 1 >= MinInCore && gaps.Max() > Widening * gaps.Min();
        }
    }

    /// <summary>
    /// As <see cref="Find"/>, but it sees through conversions of unit, scales that widen, and a few rows with more
    /// digits.
    /// </summary>
    public static RoundingGrid? Trace(ReadOnlySpan<double> column, bool isCircular)
    {
        // A column without ties has no grid, and one sort shows that.
        double[] sorted = Sorted(column, isCircular);
        if (Tally(sorted, isCircular: false).Levels.Length == sorted.Length)
            return null;
        RoundingGrid? all = Find(column, isCircular)?.Traced();
        if (!isCircular && all is not null
            && UnitConversions.BehindStrays(all.levels, all.counts, all.Step) is double step)
            return new RoundingGrid(all.levels, all.counts, step, all.spread, isCircular) { hidden = (0, step) };
        if (Common(sorted) is not { } rows || Find(rows, isCircular)?.Traced() is not { } common
            || common.levels.Length < MinInCore || common.Width < Coarser * all?.Width)
        {
            return all;
        }
        return new RoundingGrid([common.OnHidden(rows[rows.Length / 2])], [1], common.Width, common.spread, isCircular);
    }

    /// <summary>
    /// Where the lowest cell above zero starts, given the lowest value above zero. It is above zero itself.
    /// </summary>
    public double EdgeAboveZero(double lowest)
    {
        // On a grid that has strays, the lowest value may be one of them.
        double level = levels.Length == 1 ? Round(lowest) : lowest;
        double edge = Cell(levels.Length == 1 && level < Step / 4 ? level + Step : level).Lower;
        return edge > lowest / 1000 ? edge : lowest / 2;
    }

    // The rows of the fullest levels, in order; null unless those are well filled and leave some rows out.
    private static double[]? Common(double[] sorted)
    {
        (double[] levels, double[] counts) = Tally(sorted, isCircular: false);
        double[] rising = [.. counts];
        Array.Sort(rising);
        int rank = rising.Length;
        for (double held = 0; held < CommonShare * sorted.Length;)
            held += rising[--rank];
        if (rising[rank] < WellFilled || rising[0] == rising[rank])
            return null;
        List<double> rows = [];
        for (int i = 0; i < levels.Length; i++)
        {
            for (int row = 0; counts[i] >= rising[rank] && row < counts[i]; row++)
                rows.Add(levels[i]);
        }
        return [.. rows];
    }

    private RoundingGrid Traced()
    {
        var traced = new RoundingGrid(levels, counts, Step, spread, isCircular);
        if (isCircular)
            traced.hidden = Division() is int count ? (0, Math.Tau / count) : null;
        else if (UnitConversions.Behind(levels, counts, Width) is double converted)
            traced.hidden = (0, converted);
        else if (Widens())
            traced.FollowGaps();
        return traced;
    }

    // 0, 23, 45, 68 and 0, 20, 50, 70 are both the sixteen points.
    private int? Division()
    {
        // As shares of a sector: how far the usual gap may be from it, and how far a level from its centre.
        const double Near = 0.15, Slack = 0.25;
        if (levels.Length <= MinInCore || UnitConversions.AreMultiples(levels, counts, Step, Step * 1e-9, levels[0]))
            return null;
        foreach (int count in Divisions)
        {
            double step = Math.Tau / count;
            if (Math.Abs(Step / step - 1) < Near && UnitConversions.AreMultiples(levels, counts, step, Slack * step))
                return count;
        }
        return null;
    }

    private bool Widens()
    {
        (int first, int last) = Core(levels, counts, Step);
        int half = (last - first) / 2;
        HashSet<double> gaps = [];
        for (int i = first; i < last; i++)
            gaps.Add(Math.Round((levels[i + 1] - levels[i]) / Step, 6));
        return last - first + 1 >= MinInCore && gaps.Count > 2
            && levels[last] - levels[last - half] > Widening * (levels[first + half] - levels[first]);
    }

    // Each gap is judged by the one below it, and no longer by the usual step.
    private void FollowGaps()
    {
        hidden = null;
        spacings[0] = Math.Min(levels[1] - levels[0], Step);
        for (int i = 1; i < levels.Length; i++)
        {
            double gap = levels[i] - levels[i - 1];
            bool isOneStep = Math.Min(counts[i - 1], counts[i]) >= WellFilled;
            spacings[i] = isOneStep ? gap : gap / Math.Max(1, Math.Round(gap / spacings[i - 1]));
        }
        spacings[^1] = spacings[^2];
    }
}
