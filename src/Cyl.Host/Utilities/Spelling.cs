namespace Cyl.Host.Utilities;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    // A name is near if at most one letter in this many is wrong. So many letters may also stand for a name that starts
    // with them.
    private const int LettersPerSlip = 3;

    /// <summary>The nearest candidate, ignoring case and leading dashes; null if none is near.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        string typed = Bare(name);
        return candidates.Where(candidate => IsNear(typed, Bare(candidate)))
            .MinBy(candidate => Distance(typed, Bare(candidate)));
    }

    /// <summary>" Did you mean NAME?", to follow a sentence; empty if no candidate is near.</summary>
    public static string Suggestion(string name, IEnumerable<string> candidates) =>
        Nearest(name, candidates) is { } nearest ? $" Did you mean {nearest}?" : "";

    private static string Bare(string name) => name.TrimStart('-').ToUpperInvariant();

    private static bool IsNear(string typed, string known)
    {
        int shorter = Math.Min(typed.Length, known.Length), longer = Math.Max(typed.Length, known.Length);
        bool isMostOfIt = shorter > LettersPerSlip && 2 * shorter >= longer
            && (known.Contains(typed, StringComparison.Ordinal) || typed.Contains(known, StringComparison.Ordinal));
        return isMostOfIt || Distance(typed, known) <= longer / LettersPerSlip;
    }

    // The fewest letters to add, drop, change, or swap with a neighbour.
    private static int Distance(string typed, string known)
    {
        var edits = new int[typed.Length + 1, known.Length + 1];
        for (int i = 0; i <= typed.Length; i++)
        {
            for (int j = 0; j <= known.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }
                int changed = edits[i - 1, j - 1] + (typed[i - 1] == known[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(changed, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && typed[i - 1] == known[j - 2] && typed[i - 2] == known[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        // The start of a name is a better guess than its distance suggests.
        int distance = edits[typed.Length, known.Length];
        return typed.Length >= LettersPerSlip && known.StartsWith(typed, StringComparison.Ordinal)
            ? Math.Min(distance, 1)
            : distance;
    }
}
