using Cyl.Host.Notes;
using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>What the titles and the footer of a table say about it.</summary>
internal sealed class TableSurroundings(TableGrid grid, List<SampleLine> lines, List<Note> notes)
{
    private const string PercentWords = " percent percentage percentages prozent ";
    private const string PerMilleWords = " mille permille promille ";
    private const string CalmLineWords =
        " calm calms frequency of wind winds number percent percentage total hours count observations ";

    private readonly int header = Math.Min(grid.Rows[0].Line, grid.Columns[0].Line);
    private readonly int last = Math.Max(grid.Rows[^1].Line, grid.Columns[^1].Line);

    /// <summary>
    /// Whether a title or a heading speaks of percent or per mille, and whole numbers with this sum could be those.
    /// </summary>
    public bool SayShares(double sum)
    {
        string[] texts = [.. lines.Where(line => line.Number <= header).Select(line => line.Text)];
        bool Say(char sign, string words) => Array.Exists(texts, text => TableLabel.Has(text, words)
            || text.Split(sign)[..^1].Any(before => before.TrimEnd() is not [.., >= '0' and <= '9']));
        bool hasShareColumn =
            grid.Rows.Concat(grid.Columns).Any(strip => strip.Label is { Role: LabelRole.Statistic, SaysShare: true });
        return !hasShareColumn
            && ((Shares.MayMakeUp(100, sum) && Say('%', PercentWords))
                || (Shares.MayMakeUp(1000, sum) && Say('‰', PerMilleWords)));
    }

    /// <summary>
    /// Adds the calms of a line such as "Calms: 12" or "Frequency of calm winds: 3.2%", and tells of a second table.
    /// </summary>
    public FrequencyTable WithCalms(FrequencyTable table)
    {
        int? unread = null;
        foreach (SampleLine line in lines.Where(line => line.Number < header || line.Number > last))
        {
            if (table.Calms is not null || !TableLabel.NamesCalms(line.Text))
                continue;
            table = CalmFigure(line.Text) is { } figure ? WithCalms(table, figure, line) : table;
            unread ??= table.Calms is null && line.Text.Any(char.IsAsciiDigit) ? line.Number : null;
        }
        if (table.Calms is null && unread is int number)
        {
            notes.Add(NoteCode.ClassesAssumed, Text.Invariant($"Line {number} speaks of calms, but none were counted. ")
                + "If the cells leave them out, the fits are biased: add a row for them.");
        }
        if (lines.Find(line => line.Number > last && !line.IsComment && IsFullOfNumbers(line)) is { } other)
            notes.Add(NoteCode.LinesSkipped,
                Text.Invariant($"Only the first table was read. More follows on line {other.Number}."));
        return table;
    }

    // The last word of a line that says nothing else, but for a threshold in brackets.
    private static string? CalmFigure(string text)
    {
        if (text.IndexOf('(') is >= 0 and int open && text.IndexOf(')', open) is > 0 and int close
            && text[open + 1] is '<' or '≤')
            text = text.Remove(open, close + 1 - open);
        string[] words = text.Replace(" %", "%", StringComparison.Ordinal).Replace(", ", " ", StringComparison.Ordinal)
            .Split([' ', '\t', ':', '=', ';', '|', '"', '#', (char)RecordStream.Separator],
                StringSplitOptions.RemoveEmptyEntries);
        words = [.. words.Select(word => word.Trim(',')).Where(word => word.Length > 0)
            .SelectMany(word => char.IsLetter(word[0]) ? word.Split(',', 2) : [word])];
        return words.Length > 1 && TableNumbers.IsNumber(words[^1])
            && Array.TrueForAll(words[..^1], word => ColumnNames.IsAmong(word, CalmLineWords)) ? words[^1] : null;
    }

    private static bool IsFullOfNumbers(SampleLine line) => line.Text
        .Split(' ', '\t', ',', ';', '|', (char)RecordStream.Separator).Count(TableNumbers.IsNumber) >= Sectors.Min;

    private static FrequencyTable WithCalms(FrequencyTable table, string cell, SampleLine line)
    {
        double amount = new TableNumbers([cell], null).Read(cell), sum = table.Sum;
        bool isPercent = cell.EndsWith('%') || TableLabel.Has(line.Text, PercentWords)
            || (!table.HasShares && !double.IsInteger(amount));
        if (amount < 0 || (isPercent && amount >= 100))
            return table;

        // A percentage is one of all the observations, whatever the cells are in. A count beside shares cannot be
        // placed.
        if (isPercent)
            amount = sum * amount / (100 - amount);
        else if (table.HasShares && Shares.WholeOf(sum + amount) is null)
            return table;
        return table with
        {
            Calms = table.HasShares ? amount : Math.Round(amount),
            RowLines = [.. table.RowLines, line.Number],
        };
    }
}
