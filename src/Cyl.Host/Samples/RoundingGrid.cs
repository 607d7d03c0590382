using Cyl.Numerics;

namespace Cyl.Host.Samples;

/// <summary>
/// The levels that a column was rounded to. They need not be evenly spaced: whole knots given in miles an hour skip 4,
/// 19 and 27.
/// </summary>
internal sealed partial class RoundingGrid
{
    // With this many rows on either side, an empty level between them is no accident.
    private const int WellFilled = 6;

    // Fewer well-filled levels show no pattern.
    private const int MinInCore = 5;

    // A gap between well-filled levels is a single step, however uneven, if it is shorter than this many usual ones.
    private const double LongestStep = 2.5;

    // Gaps that differ by less than this share are the same, but for the digits that were written.
    private const double SameGap = 0.06;

    // The step is the shortest gap that one in so many neighbours reach down to, and a grid needs one in so many to
    // keep it.
    private const double ReachingOneIn = 5, KeepingOneIn = 6;

    // So many of the gaps, evenly ranked, are tried as the step.
    private const int TriedGaps = 64;

    // Angles this close below the seam of the circle count as on it, so that one level is not split in two.
    private const double NearSeam = 1e-6;

    private readonly double[] levels, counts;

    // spacings[i] is that of the levels between levels[i − 1] and levels[i], seen or not; the two at the ends continue
    // outward.
    private readonly double[] spacings;
    private readonly bool isCircular;
    private readonly double spread;

    // The even grid behind uneven levels, if there is one.
    private (double Origin, double Step)? hidden;

    private RoundingGrid(double[] levels, double[] counts, double step, double spread, bool isCircular)
    {
        (this.levels, this.counts, this.isCircular, this.spread, Step) = (levels, counts, isCircular, spread, step);
        spacings = new double[levels.Length + 1];
        spacings[0] = spacings[^1] = step;
        for (int i = 1; i < levels.Length; i++)
        {
            double gap = levels[i] - levels[i - 1];
            bool isOneStep = gap < LongestStep * step && Math.Min(counts[i - 1], counts[i]) >= WellFilled;
            spacings[i] = isOneStep ? gap : gap / Math.Max(1, Math.Round(gap / step));
        }
        hidden = isCircular ? null : HiddenGrid(levels, counts, step);
    }

    /// <summary>The usual distance between neighbouring levels.</summary>
    public double Step { get; }

    /// <summary>The usual width of a cell: the step, or that of the even grid behind uneven levels.</summary>
    public double Width => hidden is (_, double step) ? step : Step;

    /// <summary>The usual step over the column's spread.</summary>
    public double Coarseness => Step / spread;

    /// <summary>The lowest level that was seen.</summary>
    public double Lowest => levels[0];

    /// <summary>The grid of a stated step, through the middle entry of a column.</summary>
    public static RoundingGrid Even(ReadOnlySpan<double> column, double step, bool isCircular)
    {
        double[] sorted = Sorted(column, isCircular);
        return new RoundingGrid(
            [sorted[sorted.Length / 2]], [1], step, Math.Max(Spread(sorted, isCircular), step / 2), isCircular);
    }

    /// <summary>The grid of a column; null if it has none.</summary>
    /// <param name="column">One entry for each row, or for a large sample of them.</param>
    /// <param name="isCircular">Whether the entries are angles.</param>
    public static RoundingGrid? Find(ReadOnlySpan<double> column, bool isCircular)
    {
        double[] sorted = Sorted(column, isCircular);
        double spread = Spread(sorted, isCircular);
        (double[] levels, double[] counts) = Tally(sorted, isCircular);
        int distinct = levels.Length - (isCircular ? 1 : 0);
        if (distinct < 2 || distinct == sorted.Length)
            return null;

        // Where the rows are dense, neighbouring levels are one step apart.
        double[] gaps = new double[levels.Length - 1], weights = new double[gaps.Length];
        double total = 0, passed = 0, regular = 0;
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = levels[i + 1] - levels[i];
            weights[i] = Math.Min(counts[i], counts[i + 1]);
            total += weights[i];
        }
        double[] ascending = [.. gaps];
        Array.Sort(ascending);
        double step = ascending[0];
        for (int rank = 0; rank < ascending.Length && passed < total / ReachingOneIn;
            rank += 1 + gaps.Length / TriedGaps)
        {
            (step, passed, regular) = (ascending[rank], 0, 0);
            for (int i = 0; i < gaps.Length; i++)
            {
                passed += gaps[i] < (1 + SameGap) * step ? weights[i] : 0;
                regular += Math.Abs(gaps[i] / step - 1) < SameGap ? weights[i] : 0;
            }
        }

        bool isGrid = regular >= total / KeepingOneIn;
        return isGrid ? new RoundingGrid(levels, counts, step, Math.Max(spread, step / 2), isCircular) : null;
    }

    /// <summary>
    /// Whether so many rows can show the grid. It moves their distribution function by up to step / 5·spread, against a
    /// noise of 1 / 2√n.
    /// </summary>
    public bool ShowsIn(double rows) => Step > spread / (2 * Math.Sqrt(rows));

    /// <summary>The nearest level.</summary>
    public double Round(double number)
    {
        (int above, double anchor, double offset) = Locate(OnHidden(number));
        double level = anchor + Math.Round(offset / spacings[above]) * spacings[above];

        // The very number that the rows hold, so that equal levels stay tied.
        level = above < levels.Length && Math.Abs(level - levels[above]) < spacings[above] / 4 ? levels[above] : level;
        return isCircular && level == levels[^1] ? levels[0] : level;
    }

    /// <summary>The numbers that round to a level.</summary>
    public Interval Cell(double level)
    {
        if (levels.Length == 1)
            return new Interval(level - Step / 2, level + Step / 2);
        if (hidden is (_, double step))
            return new Interval(OnHidden(level) - step / 2, OnHidden(level) + step / 2);
        int above = Locate(level).Above;
        double nudge = Math.Min(spacings[above], spacings[Math.Min(above + 1, levels.Length)]) / 1000;
        return new Interval(
            level - spacings[Locate(level - nudge).Above] / 2, level + spacings[Locate(level + nudge).Above] / 2);
    }

    // The run of well-filled neighbours around the fullest level.
    private static (int First, int Last) Core(double[] levels, double[] counts, double usualStep)
    {
        int first = 0;
        for (int i = 1; i < counts.Length; i++)
            first = counts[i] > counts[first] ? i : first;
        int last = first;
        while (first > 0 && counts[first - 1] >= WellFilled
            && levels[first] - levels[first - 1] < LongestStep * usualStep)
            first--;
        while (last < counts.Length - 1 && counts[last + 1] >= WellFilled
            && levels[last + 1] - levels[last] < LongestStep * usualStep)
            last++;
        return (first, last);
    }

    // Whole knots that were converted and rounded again still stand for equal cells. A line through the well-filled
    // levels finds them.
    private static (double Origin, double Step)? HiddenGrid(double[] levels, double[] counts, double usualStep)
    {
        (int first, int last) = Core(levels, counts, usualStep);
        double size = last - first + 1, middle = (first + last) / 2.0, mean = 0, step = 0, worst = 0;
        for (int i = first; i <= last; i++)
        {
            mean += levels[i] / size;
            step += (levels[i] - levels[first]) * (i - middle) * 12 / (size * (size * size - 1));
        }
        for (int i = first; i <= last; i++)
            worst = Math.Max(worst, Math.Abs(levels[i] - mean - step * (i - middle)));
        return size >= MinInCore && worst > step / 1000 && worst < step / 2
            ? (mean + step * (first - middle), step)
            : null;
    }

    private static double[] Sorted(ReadOnlySpan<double> column, bool isCircular)
    {
        double[] sorted = column.ToArray();
        for (int i = 0; isCircular && i < sorted.Length; i++)
            sorted[i] = Circle.Wrap(sorted[i] + NearSeam) - NearSeam;
        Array.Sort(sorted);
        return sorted;
    }

    private static double Spread(double[] sorted, bool isCircular) =>
        isCircular
            ? CircularSpread(sorted)
            : (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4]) / SampleScale.QuartilesInDeviations;

    private static double CircularSpread(double[] angles)
    {
        double cos = 0, sin = 0;
        foreach (double angle in angles)
            (cos, sin) = (cos + Math.Cos(angle), sin + Math.Sin(angle));
        return SampleScale.AngleSpread(double.Hypot(cos, sin) / angles.Length);
    }

    // On a circle the first level comes again at the end, one turn on.
    private static (double[] Levels, double[] Counts) Tally(double[] sorted, bool isCircular)
    {
        double[] levels = new double[sorted.Length + 1], counts = new double[levels.Length];
        int count = 0;
        foreach (double entry in sorted)
        {
            if (count == 0 || entry - levels[count - 1] > (isCircular ? 1e-9 : 1e-13 * Math.Abs(entry)))
                levels[count++] = entry;
            counts[count - 1]++;
        }
        if (isCircular)
            (levels[count], counts[count++]) = (levels[0] + Math.Tau, counts[0]);
        return (levels[..count], counts[..count]);
    }

    private double OnHidden(double number) =>
        hidden is (double origin, double step) ? origin + step * Math.Round((number - origin) / step) : number;

    private (int Above, double Anchor, double Offset) Locate(double number)
    {
        if (isCircular)
            number -= Math.Tau * Math.Floor((number - levels[0]) / Math.Tau);
        int found = levels.AsSpan().BinarySearch(number), above = found < 0 ? ~found : found;
        double anchor = levels[Math.Max(above - 1, 0)];
        return (above, anchor, number - anchor);
    }
}
