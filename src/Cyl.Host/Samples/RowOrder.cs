namespace Cyl.Host;

/// <summary>Rows that follow each other without a gap.</summary>
/// <param name="FirstRow">The first of them in the sample.</param>
/// <param name="Track">The track or station, counted from 0. Rows of different tracks have nothing to do with each other.</param>
/// <param name="FirstStep">The place of the first in its track, with the steps at which nothing was seen counted too.</param>
internal readonly record struct Stretch(int FirstRow, int Track, long FirstStep);

/// <summary>Where each row stands in time: its track, and the gaps before it. Only the breaks are stored. Immutable.</summary>
/// <remarks>In a data set, the rows of a track lie together and in the order of time.</remarks>
internal sealed class RowOrder
{
    // Rows keep a beat if this share of at least so many distances are its multiples. Rows missing at random give at most a half.
    private const double BeatShare = 0.9;
    private const int FewestForBeat = 20;

    private readonly Stretch[] stretches;

    private RowOrder(Stretch[] stretches, int count) => (this.stretches, Count) = (stretches, count);

    public int Count { get; }

    /// <summary>In the order of the rows. Each ends where the next begins.</summary>
    public ReadOnlySpan<Stretch> Stretches => stretches;

    /// <summary>One track without gaps.</summary>
    public static RowOrder Unbroken(int count) => new(count == 0 ? [] : [new Stretch(0, 0, 0)], count);

    /// <summary>The row after the last of a stretch.</summary>
    public int EndOf(int stretch) => stretch + 1 < stretches.Length ? stretches[stretch + 1].FirstRow : Count;

    /// <summary>The step after the last row of a stretch.</summary>
    public long StepAfter(int stretch) => stretches[stretch].FirstStep + EndOf(stretch) - stretches[stretch].FirstRow;

    /// <summary>The steps to a stretch's first row from the row before; the largest number there is, if it opens a track.</summary>
    public long DistanceBefore(int stretch) => stretch == 0 || stretches[stretch].Track != stretches[stretch - 1].Track
        ? long.MaxValue
        : stretches[stretch].FirstStep - StepAfter(stretch - 1) + 1;

    /// <summary>The median number of steps from a row to the next of its track: 6, if only every sixth step was seen.</summary>
    public long UsualSpacing()
    {
        int adjacent = Count - stretches.Length, gaps = 0;
        if (adjacent >= stretches.Length)
            return 1;
        var distances = new long[stretches.Length];
        for (int stretch = 0; stretch < distances.Length; stretch++)
        {
            distances[stretch] = DistanceBefore(stretch);
            gaps += distances[stretch] < long.MaxValue ? 1 : 0;
        }
        Array.Sort(distances);
        return gaps <= adjacent ? 1 : Math.Max(1, distances[(gaps - adjacent - 1) / 2]);
    }

    /// <summary>The usual spacing if nearly all rows keep to it, as hourly waves do in a file of ten-minute winds; otherwise 1.</summary>
    public long Beat()
    {
        long spacing = UsualSpacing();
        int distances = Count, onBeat = 0;
        for (int stretch = 0; spacing > 1 && stretch < stretches.Length; stretch++)
        {
            long distance = DistanceBefore(stretch);
            if (distance == long.MaxValue)
                distances--;
            else if (distance % spacing == 0)
                onBeat++;
        }
        return distances >= FewestForBeat && onBeat >= BeatShare * distances ? spacing : 1;
    }

    public (int Track, long Step) PlaceOf(int row) => PlaceIn(StretchOf(row), row);

    /// <summary>The order of some of the rows. Those that are left out become gaps.</summary>
    public RowOrder Take(ReadOnlySpan<int> rows)
    {
        var taken = new Builder();
        int stretch = 0;
        foreach (int row in rows)
        {
            if (row < stretches[stretch].FirstRow || row >= EndOf(stretch))
                stretch = StretchOf(row);
            (int track, long step) = PlaceIn(stretch, row);
            taken.Add(track, step);
        }
        return taken.Finish();
    }

    private (int Track, long Step) PlaceIn(int stretch, int row) =>
        (stretches[stretch].Track, stretches[stretch].FirstStep + row - stretches[stretch].FirstRow);

    private int StretchOf(int row)
    {
        int low = 0, high = stretches.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (stretches[middle].FirstRow <= row)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }

    /// <summary>Takes the rows' places one by one.</summary>
    public sealed class Builder
    {
        private readonly List<Stretch> stretches = [];
        private int count, lastTrack = -1;
        private long lastStep;

        public void Add(int track, long step)
        {
            if (track != lastTrack || step != lastStep + 1)
                stretches.Add(new Stretch(count, track, step));
            (lastTrack, lastStep) = (track, step);
            count++;
        }

        public RowOrder Finish() => new([.. stretches], count);
    }
}
