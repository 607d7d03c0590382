using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Tracks;

/// <summary>The columns that their names mark as parts of a track, Movebank's among them.</summary>
internal sealed class TrackColumns(TableLayout layout)
{
    // Each list has the most likely first. Names are compared by their letters, since Movebank's hyphens often become
    // points or underscores.
    private static readonly string[] IdNames =
    [
        "individuallocalidentifier", "individualid", "individual", "animalid", "animal", "trackid", "track", "id",
        "deploymentid",
        "taglocalidentifier", "tagid", "tag", "collarid", "collar", "ptt", "mmsi", "name",
    ];

    private static readonly string[] TimeNames =
        ["timestamp", "datetime", "acquisitiontime", "time", "date", "t", "frame"];

    /// <summary>The longitude and the latitude; null if there are not both.</summary>
    public TableColumn[]? LonLat =>
        Pair(name => Letters(name) == "locationlong", name => Letters(name) == "locationlat")
        ?? Pair(ColumnNames.IsLongitude, ColumnNames.IsLatitude);

    /// <summary>The x and the y; null if there are not both.</summary>
    public TableColumn[]? Planar => Pair(
        name => ColumnNames.IsPosition(name, "x", "easting"), name => ColumnNames.IsPosition(name, "y", "northing"));

    public bool IsMovebank => Named("locationlong") is not null && Named("locationlat") is not null;

    /// <summary>Movebank's column that is false for an outlier.</summary>
    public TableColumn? Visible => IsMovebank ? Named("visible") : null;

    /// <summary>What may name the animals. A column with another name in each row only numbers them.</summary>
    public TableColumn? Id => IdNames.Select(Named).FirstOrDefault(column => column is { IsEmpty: false }
        && column.Sample.DistinctBy(entry => entry.Text).Count() < column.Sample.Length);

    /// <summary>One column of times, or a date and a time of day; empty if no name says so.</summary>
    public TableColumn[] Time
    {
        get
        {
            static bool HoldsClocks(TableColumn column) =>
                column.Sample.Any(entry => entry is { Kind: FieldKind.Clock, Text.Length: <= 12 });

            if (TimeNames.Select(Named).FirstOrDefault(column => column is { IsEmpty: false }) is not { } time)
                return [];
            return !HoldsClocks(time) ? [time] : Named("date") is { } date ? [date, time] : [];
        }
    }

    /// <summary>Flags that read the file as tracks, to be pasted; null if no two columns look like positions.</summary>
    public string? Flags()
    {
        (string flag, TableColumn[]? positions) = LonLat is { } globe ? ("--track-lonlat", globe) : ("--track", Planar);
        if (positions is null)
            return null;
        string flags = $"{flag} {Argument(positions)}" + (Id is { } id ? $" --id {Argument([id])}" : "");
        return Time is [_, ..] time ? $"{flags} --time {Argument(time)}" : flags;
    }

    public string Argument(TableColumn[] columns) =>
        string.Join(',', columns.Select(new ColumnAdvice(layout).Argument));

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private TableColumn? Named(string letters) =>
        layout.Columns.FirstOrDefault(column => Letters(column.Header) == letters);

    private TableColumn[]? Pair(Func<string, bool> isFirst, Func<string, bool> isSecond)
    {
        TableColumn? Find(Func<string, bool> fits) =>
            layout.Columns.FirstOrDefault(column => (column.IsNumeric || column.IsEmpty) && fits(column.Header));

        return Find(isFirst) is { } first && Find(isSecond) is { } second && first != second ? [first, second] : null;
    }
}
