namespace Cyl.Host.Samples;

/// <summary>Rows that follow each other without a gap.</summary>
/// <param name="FirstRow">The first of them in the sample.</param>
/// <param name="Track">
/// The track or station, counted from 0. Rows of different tracks have nothing to do with each other.
/// </param>
/// <param name="FirstStep">
/// The place of the first in its track, with the steps at which nothing was seen counted too.
/// </param>
internal readonly record struct Segment(int FirstRow, int Track, long FirstStep);

/// <summary>
/// Where each row stands in time: its track, and the gaps before it. Only the breaks are stored. Immutable.
/// </summary>
/// <remarks>In a data set, the rows of a track lie together and in the order of time.</remarks>
internal sealed class RowOrder
{
    // Rows have a regular sampling interval if this share of at least so many distances are its multiples. Rows missing
    // at random give at most a half.
    private const double RegularShare = 0.9;
    private const int MinIntervals = 20;

    private readonly Segment[] segments;

    private RowOrder(Segment[] segments, int count) => (this.segments, Count) = (segments, count);

    public int Count { get; }

    /// <summary>In the order of the rows. Each ends where the next begins.</summary>
    public ReadOnlySpan<Segment> Segments => segments;

    /// <summary>One track without gaps.</summary>
    public static RowOrder Unbroken(int count) => new(count == 0 ? [] : [new Segment(0, 0, 0)], count);

    /// <summary>The row after the last of a segment.</summary>
    public int EndOf(int segment) => segment + 1 < segments.Length ? segments[segment + 1].FirstRow : Count;

    /// <summary>The step after the last row of a segment.</summary>
    public long StepAfter(int segment) => segments[segment].FirstStep + EndOf(segment) - segments[segment].FirstRow;

    /// <summary>
    /// The steps to a segment's first row from the row before; the largest number there is, if it opens a track.
    /// </summary>
    public long DistanceBefore(int segment) => segment == 0 || segments[segment].Track != segments[segment - 1].Track
        ? long.MaxValue
        : segments[segment].FirstStep - StepAfter(segment - 1) + 1;

    /// <summary>
    /// The median number of steps from a row to the next of its track: 6, if only every sixth step was seen.
    /// </summary>
    public long UsualSpacing()
    {
        int adjacent = Count - segments.Length, gaps = 0;
        if (adjacent >= segments.Length)
            return 1;
        var distances = new long[segments.Length];
        for (int segment = 0; segment < distances.Length; segment++)
        {
            distances[segment] = DistanceBefore(segment);
            gaps += distances[segment] < long.MaxValue ? 1 : 0;
        }
        Array.Sort(distances);
        return gaps <= adjacent ? 1 : Math.Max(1, distances[(gaps - adjacent - 1) / 2]);
    }

    /// <summary>
    /// The usual spacing if nearly all rows keep to it, as hourly waves do in a file of ten-minute winds; otherwise 1.
    /// </summary>
    public long SamplingInterval()
    {
        long spacing = UsualSpacing();
        int distances = Count, regular = 0;
        for (int segment = 0; spacing > 1 && segment < segments.Length; segment++)
        {
            long distance = DistanceBefore(segment);
            if (distance == long.MaxValue)
                distances--;
            else if (distance % spacing == 0)
                regular++;
        }
        return distances >= MinIntervals && regular >= RegularShare * distances ? spacing : 1;
    }

    public (int Track, long Step) PlaceOf(int row) => PlaceIn(SegmentOf(row), row);

    /// <summary>The order of some of the rows. Those that are left out become gaps.</summary>
    public RowOrder Take(ReadOnlySpan<int> rows)
    {
        var taken = new Builder();
        int segment = 0;
        foreach (int row in rows)
        {
            if (row < segments[segment].FirstRow || row >= EndOf(segment))
                segment = SegmentOf(row);
            (int track, long step) = PlaceIn(segment, row);
            taken.Add(track, step);
        }
        return taken.Finish();
    }

    private (int Track, long Step) PlaceIn(int segment, int row) =>
        (segments[segment].Track, segments[segment].FirstStep + row - segments[segment].FirstRow);

    /// <summary>The segment that holds a row.</summary>
    public int SegmentOf(int row)
    {
        int low = 0, high = segments.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (segments[middle].FirstRow <= row)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }

    /// <summary>Takes the rows' places one by one.</summary>
    public sealed class Builder
    {
        private readonly List<Segment> segments = [];
        private int count, lastTrack = -1;
        private long lastStep;

        public void Add(int track, long step)
        {
            if (track != lastTrack || step != lastStep + 1)
                segments.Add(new Segment(count, track, step));
            (lastTrack, lastStep) = (track, step);
            count++;
        }

        public RowOrder Finish() => new([.. segments], count);
    }
}
