using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Reading.Times;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tracks;

/// <summary>Settles, for a whole file, which rows are positions of a track.</summary>
internal static class Fixes
{
    // A receiver without a fix may write 0, 0. That is believed only of a track that also comes within this many
    // degrees of it.
    private const double NearNullIsland = 1;

    /// <summary>Sets aside the rows that are marked as outliers, and those at 0, 0 on the globe.</summary>
    public static void SetAsideFalse(
        ColumnChoice choice, FieldTable fields, RowVerdicts verdicts, bool guessesCodes, List<Note> notes)
    {
        if (choice.Visible is { } visible)
            SetAsideOutliers(visible, fields, verdicts, notes);
        if (choice.Form == DirectionForm.TrackOnGlobe && guessesCodes)
            SetAsideNullIsland(fields, verdicts, notes);
    }

    private static void SetAsideOutliers(TableColumn visible, FieldTable fields, RowVerdicts verdicts, List<Note> notes)
    {
        PlaceFields marks = fields.Visible;
        List<bool> hides = marks.TrackNames.ConvertAll(mark => mark.ToUpperInvariant() is "FALSE" or "F" or "0");
        int[] rows = Kept(verdicts, row => marks.Tracks[row] != PlaceFields.NoTrack && hides[marks.Tracks[row]]);
        if (rows.Length == 0)
            return;
        SetAside(verdicts, rows, "marked as an outlier");
        notes.Add(NoteCode.PositionsSetAside,
            $"Set aside {Text.Count(rows.Length, "position")} where {Messages.Quote(visible.Name)} is false, as "
                + Text.Invariant($"Movebank marks outliers. The first is line {fields.LineOf(rows[0])}."));
    }

    private static void SetAsideNullIsland(FieldTable fields, RowVerdicts verdicts, List<Note> notes)
    {
        double Distance(int row) =>
            Math.Max(Math.Abs(Math.IEEERemainder(fields.Numbers[0][row], 360)), Math.Abs(fields.Numbers[1][row]));

        int[] near = Kept(verdicts, row => Distance(row) <= NearNullIsland);
        if (near.Length == 0 || Array.Exists(near, row => Distance(row) > 0))
            return;
        SetAside(verdicts, near, "position coded 0, 0");
        notes.Add(NoteCode.MissingCode,
            $"0, 0 was taken as a code for a missing position ({Text.Count(near.Length, "row")}), since no other "
                + "position is near it. --missing none overrides this guess.");
    }

    private static int[] Kept(RowVerdicts verdicts, Func<int, bool> holds) =>
        [.. Enumerable.Range(0, verdicts.OfRow.Length).Where(row => verdicts.OfRow[row] == 0 && holds(row))];

    private static void SetAside(RowVerdicts verdicts, int[] rows, string reason)
    {
        ushort verdict = verdicts.Reason(reason);
        foreach (int row in rows)
            verdicts.SetAside(row, verdict);
    }
}
