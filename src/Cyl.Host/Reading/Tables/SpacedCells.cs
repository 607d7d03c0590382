using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Tables;

/// <summary>
/// Divides a table's line at its spaces, but keeps a heading whole, such as "2 - 4 m/s" or "All sectors".
/// </summary>
internal static class SpacedCells
{
    private const string Links = " - – — to .. ", Signs = " < <= ≤ > >= ≥ (< (<= (≤ under below over above than ";
    private const string FirstWords = " less more up row grand sub ";
    private const string LaterWords = " + and or sectors directions speed speeds classes ";

    public static string[] OfHeader(SampleLine line) => [.. Joined(WordsOf(line), int.MaxValue)];

    /// <summary>The row's heading, and then its cells.</summary>
    /// <param name="line">The row.</param>
    /// <param name="columns">
    /// The number of cells expected. It tells the dash of "2 - 4" from that of an empty cell.
    /// </param>
    public static string[] OfRow(SampleLine line, int columns)
    {
        List<string> words = WordsOf(line);
        bool startsWithLink = words.Count > 2 && ColumnNames.IsAmong(words[1], Links);
        if (!startsWithLink || words.Count > columns + 1)
            words = Joined(words, max: 1);
        while (words.Count > 1 && !TableNumbers.IsCell(words[1]))
        {
            int taken = words.Count > 2 && ColumnNames.IsAmong(words[1], Signs) ? 2 : 1;
            words[0] = string.Join(' ', words[..(taken + 1)]);
            words.RemoveRange(1, taken);
        }
        return [.. words];
    }

    private static List<string> WordsOf(SampleLine line) =>
        line.Words().ConvertAll(word => line.Text[word[0]..word[1]]);

    // Joins words until so many headings are complete, and leaves the others as they are.
    private static List<string> Joined(List<string> words, int max)
    {
        List<string> cells = [];
        for (int i = 0; i < words.Count; i++)
        {
            if (i > 0 && cells.Count <= max && Continues(cells[^1], words[i - 1], words[i]))
                cells[^1] += $" {words[i]}";
            else
                cells.Add(words[i]);
        }
        return cells;
    }

    private static bool Continues(string cell, string before, string word)
    {
        bool isClosing = cell.EndsWith("and over", StringComparison.OrdinalIgnoreCase)
            || cell.EndsWith("and above", StringComparison.OrdinalIgnoreCase)
            || cell.EndsWith("or more", StringComparison.OrdinalIgnoreCase);
        bool followsNumber = before is [.., (>= '0' and <= '9') or '+' or '°'];
        if (!isClosing
            && (ColumnNames.IsAmong(before, Signs) || ColumnNames.IsAmong(before, FirstWords)
                || before is "and" or "or"))
            return true;
        if (ColumnNames.IsAmong(before, Links))
            return cell != before;
        return ColumnNames.IsAmong(word, LaterWords) || word == "(%)"
            || (followsNumber && (ColumnNames.IsAmong(word, Links) || UnitNames.IsUnit(word)));
    }
}
