namespace Cyl.Host;

/// <summary>Settles, for a whole file, which rows are positions of a track.</summary>
internal static class Fixes
{
    // A receiver without a fix may write 0, 0. That is believed only of a track that also comes within this many degrees of it.
    private const double NearNullIsland = 1;

    /// <summary>Sets aside the rows that are marked as outliers, and those at 0, 0 on the globe.</summary>
    public static void SetAsideFalse(ColumnChoice choice, CellTable cells, RowVerdicts verdicts, bool guessesCodes, List<Note> notes)
    {
        if (choice.Visible is { } visible)
            SetAsideOutliers(visible, cells, verdicts, notes);
        if (choice.Form == DirectionForm.TrackOnGlobe && guessesCodes)
            SetAsideNullIsland(cells, verdicts, notes);
    }

    private static void SetAsideOutliers(TableColumn visible, CellTable cells, RowVerdicts verdicts, List<Note> notes)
    {
        PlaceCells marks = cells.Visible;
        List<bool> hides = marks.TrackNames.ConvertAll(mark => mark.ToUpperInvariant() is "FALSE" or "F" or "0");
        int[] rows = Kept(verdicts, row => marks.Tracks[row] != PlaceCells.NoTrack && hides[marks.Tracks[row]]);
        if (rows.Length == 0)
            return;
        SetAside(verdicts, rows, "marked as an outlier");
        notes.Add(NoteCode.PositionsSetAside, $"Set aside {Text.Count(rows.Length, "position")} where {Messages.Quote(visible.Name)} is "
            + Text.Invariant($"false, as Movebank marks outliers. The first is line {cells.LineOf(rows[0])}."));
    }

    private static void SetAsideNullIsland(CellTable cells, RowVerdicts verdicts, List<Note> notes)
    {
        double Distance(int row) => Math.Max(Math.Abs(Math.IEEERemainder(cells.Numbers[0][row], 360)), Math.Abs(cells.Numbers[1][row]));

        int[] near = Kept(verdicts, row => Distance(row) <= NearNullIsland);
        if (near.Length == 0 || Array.Exists(near, row => Distance(row) > 0))
            return;
        SetAside(verdicts, near, "position coded 0, 0");
        notes.Add(NoteCode.MissingCode, $"0, 0 was taken as a code for a missing position ({Text.Count(near.Length, "row")}), since no "
            + "other position is near it. --missing none overrides this guess.");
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
