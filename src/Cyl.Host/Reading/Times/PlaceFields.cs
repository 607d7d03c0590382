using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Tracks;

namespace Cyl.Host.Reading.Times;

/// <summary>The columns that place a row: its track, its time, or both.</summary>
internal sealed record PlaceColumns(TableColumn? Id, TimeColumns? Time)
{
    public TableColumn[] All => [.. Id is null ? [] : (TableColumn[])[Id], .. Time?.Columns ?? []];

    /// <summary>The times and the ids that the first few thousand rows suggest.</summary>
    /// <param name="layout">The table.</param>
    /// <param name="taken">The columns that have another purpose.</param>
    /// <param name="given">What the user named, which stays.</param>
    public static PlaceColumns Guess(TableLayout layout, IEnumerable<TableColumn> taken, PlaceColumns? given = null)
    {
        TableLayout wide = layout.WithMoreRows();
        TableColumn[] Wide(IEnumerable<TableColumn> columns) =>
            [.. columns.Select(column => wide.Columns[column.Index])];
        TableColumn[] free = [.. wide.Columns.Except(Wide([.. taken, .. given?.All ?? []]))];
        TimeColumns? time = given?.Time is { } named
            ? new TimeColumns(Wide(named.Columns), order: null, layout.Label)
            : TimeGuess.In(wide, free);
        double[]? times = time?.Sampled();
        TableColumn? id = given?.Id is { } known ? wide.Columns[known.Index]
            : times is null ? IdGuess.ByName(free)
            : IdGuess.ByTimes(free.Except(time!.Columns), times);

        // Dates without their hours, for one, place no rows.
        if (given?.Time is null && times is not null && IdGuess.RepeatedShare(id, times) > FixTimes.MaxRepeated)
            time = null;
        return new PlaceColumns(id is null ? null : layout.Columns[id.Index], given?.Time ?? time);
    }
}

/// <summary>Each row's track and time, as they are scanned.</summary>
internal sealed class PlaceFields
{
    /// <summary>The track of a row whose field is blank.</summary>
    public const int NoTrack = -1;

    private readonly Dictionary<string, int> trackIndex = [];
    private byte[] lastId = [];
    private int lastTrack = NoTrack;

    /// <summary>Each row's index in <see cref="TrackNames"/>; empty without ids.</summary>
    public List<int> Tracks { get; } = [];

    /// <summary>In the order of their first rows.</summary>
    public List<string> TrackNames { get; } = [];

    /// <summary>Each row's time under each reading of its date; empty without times.</summary>
    public List<Moment> Times { get; } = [];

    /// <summary>The first row whose time could not be read, with its first field of time.</summary>
    public (int Row, string Text)? FirstUnreadable { get; private set; }

    /// <summary>The name of a row's track; null if it is blank.</summary>
    public string? NameOf(int row) => Tracks[row] == NoTrack ? null : TrackNames[Tracks[row]];

    /// <summary>Adds the row that has just been split.</summary>
    public void Read(PlaceColumns columns, TextLayout layout, LineSplitter splitter, ReadOnlySpan<byte> line)
    {
        if (columns.Time is { } time)
        {
            Times.Add(time.Read(splitter, line));
            if (FirstUnreadable is null && Times[^1].IsNone)
                FirstUnreadable = (Times.Count - 1, layout.Decode(splitter.Cell(line, time.Columns[0].Index)));
        }
        if (columns.Id is null)
            return;
        ReadOnlySpan<byte> id = splitter.Cell(line, columns.Id.Index);
        if (!id.SequenceEqual(lastId))
        {
            lastId = id.ToArray();
            lastTrack = TrackNamed(layout.Decode(id).Trim());
        }
        Tracks.Add(lastTrack);
    }

    /// <summary>Adds a row's track.</summary>
    public void AddTrack(string name) => Tracks.Add(TrackNamed(name));

    /// <summary>Moves the rows of a block to the end of these.</summary>
    public void TakeFrom(PlaceFields block, int expectedRows)
    {
        if (block.FirstUnreadable is var (row, text))
            FirstUnreadable ??= (Times.Count + row, text);
        block.FirstUnreadable = null;
        Times.EnsureCapacity(block.Times.Count > 0 ? expectedRows : 0);
        Times.AddRange(block.Times);
        List<int> renumbered = block.TrackNames.ConvertAll(TrackNamed);
        foreach (int track in block.Tracks)
            Tracks.Add(track == NoTrack ? NoTrack : renumbered[track]);
        block.Times.Clear();
        block.Tracks.Clear();
        block.TrackNames.Clear();
        block.trackIndex.Clear();
        block.lastId = [];
        block.lastTrack = NoTrack;
    }

    private int TrackNamed(string name)
    {
        if (name.Length == 0)
            return NoTrack;
        if (trackIndex.TryAdd(name, TrackNames.Count))
            TrackNames.Add(name);
        return trackIndex[name];
    }
}
