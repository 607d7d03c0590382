using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tracks;

/// <summary>
/// What the further columns of a Movebank export say of each row. Names are compared by their letters, since their
/// hyphens often become points or underscores.
/// </summary>
internal sealed class MovebankMarks(TableLayout layout, FieldTable fields, RowVerdicts verdicts, List<Note> notes)
{
    /// <summary>The reason of a row that is no attempt at a position, and so does not interrupt a step.</summary>
    public const string OtherSensor = "another sensor";

    private const string Visible = "visible", Individual = "individuallocalidentifier", Sensor = "sensortype";
    private const string ByHand = "manuallymarkedoutlier", Valid = "manuallymarkedvalid";
    private static readonly string[] ByFilter = ["algorithmmarkedoutlier", "importmarkedoutlier"];

    private readonly Dictionary<string, PlaceFields?> labels = [];

    /// <summary>The longitude and the latitude; null if this is no such export.</summary>
    public static TableColumn[]? Positions(TableLayout layout) =>
        (Named(layout, "locationlong"), Named(layout, "locationlat")) is ({ } east, { } north) ? [east, north] : null;

    /// <summary>The columns whose text must be read.</summary>
    public static IEnumerable<TableColumn> Columns(TableLayout layout)
    {
        string[] names = [Visible, Individual, Sensor, ByHand, Valid, .. ByFilter];
        return Positions(layout) is null ? [] : names.Select(name => Named(layout, name)).OfType<TableColumn>();
    }

    /// <summary>Sets aside the rows of other sensors, the records of tags on no animal, and the outliers.</summary>
    public void Apply()
    {
        if (Positions(layout) is null)
            return;
        MarkOtherSensors();
        if (Labels(Individual) is { TrackNames.Count: > 0 } individuals)
        {
            SetAside(row => individuals.Tracks[row] == PlaceFields.NoTrack, "not deployed",
                "without an individual, which Movebank has for a tag that was on no animal");
        }
        if (Named(layout, Visible) is { } visible)
        {
            SetAside(row => Says(Visible, row) == false, "marked as an outlier",
                $"where {Messages.Quote(visible.Name)} is false, as Movebank marks outliers");
            return;
        }

        // As Movebank derives 'visible': a mark of validity overrides a filter's verdict.
        bool IsFiltered(int row) => Array.Exists(ByFilter, name => Says(name, row) == true) && Says(Valid, row) != true;
        SetAside(row => Says(ByHand, row) == true || IsFiltered(row), "marked as an outlier",
            "that Movebank's outlier columns mark");
    }

    private static TableColumn? Named(TableLayout layout, string letters) =>
        layout.Columns.FirstOrDefault(column => ColumnNames.Letters(column.Header) == letters);

    private PlaceFields? Labels(string name)
    {
        if (!labels.TryGetValue(name, out PlaceFields? found))
            labels[name] = found = Named(layout, name) is { } column ? fields.LabelsOf(column) : null;
        return found;
    }

    private bool? Says(string name, int row) => Labels(name)?.NameOf(row)?.ToUpperInvariant() switch
    {
        "TRUE" or "T" or "1" => true,
        "FALSE" or "F" or "0" => false,
        _ => null,
    };

    private void MarkOtherSensors()
    {
        if (Labels(Sensor) is not { } sensors)
            return;
        HashSet<int> locating = [.. verdicts.Kept(_ => true).Select(row => sensors.Tracks[row])];
        int missing = verdicts.IndexOf("missing position");
        for (int row = 0; row < fields.Count; row++)
        {
            if (verdicts.OfRow[row] == missing && !locating.Contains(sensors.Tracks[row]))
                verdicts.OfRow[row] = verdicts.Reason(OtherSensor);
        }
    }

    private void SetAside(Func<int, bool> isMarked, string reason, string description)
    {
        if (verdicts.Kept(isMarked) is not [int first, ..] rows)
            return;
        verdicts.SetAside(rows, reason);
        notes.Add(NoteCode.PositionsSetAside, $"Set aside {Text.Count(rows.Length, "position")} {description}. "
            + Text.Invariant($"The first is line {fields.LineOf(first)}."));
    }
}
