namespace Cyl.Host.Notes;

/// <summary>Collects notes.</summary>
internal static class NoteList
{
    public static void Add(this List<Note> notes, NoteCode code, string text) => notes.Add(new Note(code, text));

    public static void Add(this List<Note> notes, NoteCode code, string? model, string text) =>
        notes.Add(new Note(code, text, model));

    public static string[] Texts(this IReadOnlyList<Note> notes)
    {
        var texts = new string[notes.Count];
        for (int i = 0; i < texts.Length; i++)
            texts[i] = notes[i].Text;
        return texts;
    }
}
