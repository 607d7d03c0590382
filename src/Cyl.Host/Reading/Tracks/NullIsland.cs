using Cyl.Host.Notes;
using Cyl.Host.Reading.Fields;
using Cyl.Host.Reading.Meaning;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tracks;

/// <summary>A receiver without a fix may write 0, 0 for its longitude and latitude.</summary>
internal static class NullIsland
{
    // That position is believed only of a track that also comes within this many degrees of it.
    private const double Near = 1;

    public static void SetAside(FieldTable fields, RowVerdicts verdicts, List<Note> notes)
    {
        double Distance(int row) =>
            Math.Max(Math.Abs(Math.IEEERemainder(fields.Numbers[0][row], 360)), Math.Abs(fields.Numbers[1][row]));
        int[] near = verdicts.Kept(row => Distance(row) <= Near);
        if (near.Length == 0 || Array.Exists(near, row => Distance(row) > 0))
            return;
        verdicts.SetAside(near, "position coded 0, 0");
        notes.Add(NoteCode.MissingCode,
            $"0, 0 was taken as a code for a missing position ({Text.Count(near.Length, "row")}), since no other "
                + "position is near it. --missing none overrides this guess.");
    }
}
