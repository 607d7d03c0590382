namespace Cyl.Host;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The candidate at the smallest edit distance, ignoring case; null if there are none.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates) =>
        candidates.MinBy(candidate => Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant()));

    private static int Distance(string typed, string known)
    {
        int[] row = [.. Enumerable.Range(0, known.Length + 1)];
        foreach (char letter in typed)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= known.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == known[j - 1] ? 0 : 1)));
        }
        // The start of a name is a better guess than its distance suggests.
        return typed.Length > 2 && known.StartsWith(typed, StringComparison.Ordinal) ? Math.Min(row[^1], 1) : row[^1];
    }
}
