using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Times;

/// <summary>The columns that place a row: its track, its time, or both.</summary>
internal sealed record PlaceColumns(TableColumn? Id, TimeColumns? Time)
{
    public TableColumn[] All => [.. Id is null ? [] : (TableColumn[])[Id], .. Time?.Columns ?? []];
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

    /// <summary>Adds the row that has just been split.</summary>
    public void Read(PlaceColumns columns, TableLayout layout, LineSplitter splitter, ReadOnlySpan<byte> line)
    {
        if (columns.Time is { } time)
            Times.Add(time.Read(splitter, line));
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

    /// <summary>Moves the rows of a block to the end of these.</summary>
    public void TakeFrom(PlaceFields block, int expectedRows)
    {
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
