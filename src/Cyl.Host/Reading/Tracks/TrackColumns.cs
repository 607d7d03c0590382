using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tracks;

/// <summary>The columns that may be the parts of a track: its positions, its times and its id.</summary>
internal sealed class TrackColumns(TableLayout layout)
{
    private const string AxisWords = " x y xpos ypos posx posy xcoord ycoord utmx utmy easting northing "
        + "lon long lng longitude lat latitude ";

    /// <summary>Each longitude with its latitude. Movebank's own pair excludes any other.</summary>
    public List<TableColumn[]> OnGlobe => MovebankMarks.Positions(layout) is { } own
        ? [own]
        : Pairs(ColumnNames.IsLongitude, ColumnNames.IsLatitude);

    /// <summary>Each x with its y.</summary>
    public List<TableColumn[]> Planar => Pairs(
        name => ColumnNames.IsPosition(name, "x", "easting"), name => ColumnNames.IsPosition(name, "y", "northing"));

    /// <summary>The pairs to offer: those on the globe if there are any, since they need no projection.</summary>
    public List<TableColumn[]> Positions => OnGlobe is [_, ..] onGlobe ? onGlobe : Planar;

    public bool IsMovebank => MovebankMarks.Positions(layout) is not null;

    /// <summary>The options that read these positions as tracks.</summary>
    public ReadOptions Reading(TableColumn[] positions, ReadOptions options)
    {
        string[] names = Array.ConvertAll(positions, layout.NameOf);
        return OnGlobe.Count > 0 ? options with { TrackLonLat = names } : options with { Track = names };
    }

    /// <summary>Flags that read the file as tracks, to be pasted; null if no two columns look like positions.</summary>
    public string? Flags()
    {
        if (Positions is not [var first, .. var others])
            return null;
        string flag = OnGlobe.Count > 0 ? "--track-lonlat" : "--track";
        var advice = new ColumnAdvice(layout);
        PlaceColumns places = PlaceColumns.Guess(layout, taken: first);
        string flags = $"{flag} {advice.Arguments(first)}";
        if (places.Id is { } id)
            flags += $" --id {advice.Argument(id)}";
        if (places.Time is { } time)
            flags += $" --time {advice.Arguments(time.Columns)}";
        return others.Count == 0
            ? flags
            : $"{flags}; the other positions are {Messages.Some(others.Select(advice.Arguments), 40)}";
    }

    // What a coordinate belongs to: "nose" for both nose_x and nose_y.
    private static string Owner(TableColumn column) => string.Join(
        ' ', ColumnNames.Words(column.Header).Where(word => !ColumnNames.IsAmong(word, AxisWords))).ToUpperInvariant();

    private List<TableColumn[]> Pairs(Func<string, bool> isFirst, Func<string, bool> isSecond)
    {
        TableColumn[] usable = [.. layout.Columns.Where(column => column.IsNumeric || column.IsEmpty)];
        List<TableColumn> seconds = [.. usable.Where(column => isSecond(column.Header))];
        List<TableColumn[]> pairs = [];
        foreach (TableColumn first in usable.Where(column => isFirst(column.Header) && !isSecond(column.Header)))
        {
            if (seconds.MinBy(second => Owner(second) != Owner(first)) is { } partner && seconds.Remove(partner))
                pairs.Add([first, partner]);
        }
        return pairs.FindAll(pair => !pair[0].IsEmpty) is [_, ..] filled ? filled : pairs;
    }
}
