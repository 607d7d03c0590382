namespace Cyl.Host.Reading.Layout;

/// <summary>The part of a line that each column of space-aligned text occupies.</summary>
internal sealed class Alignment(int[] lefts, int[] rights)
{
    /// <summary>From lines that have every field; null unless they are padded and their columns keep apart.</summary>
    public static Alignment? Of(IReadOnlyList<SampleLine> lines, int width)
    {
        int[] lefts = new int[width], rights = new int[width];
        Array.Fill(lefts, int.MaxValue);
        bool padded = false;
        foreach (SampleLine line in lines)
        {
            List<int[]> words = line.Words();
            if (words.Count != width)
                continue;
            padded |= line.Text.Trim().Contains("  ", StringComparison.Ordinal);
            for (int i = 0; i < width; i++)
                (lefts[i], rights[i]) = (Math.Min(lefts[i], words[i][0]), Math.Max(rights[i], words[i][1]));
        }
        for (int i = 1; i < width; i++)
            padded &= rights[i - 1] < lefts[i];
        return padded && !lines.Any(line => line.Text.Contains('\t')) ? new Alignment(lefts, rights) : null;
    }

    /// <summary>
    /// Finds each field's column. False unless every field lies under exactly one column, and has it to itself.
    /// </summary>
    public bool TryPlace(int[] starts, int[] ends, int[] columns)
    {
        for (int field = 0, column = 0; field < columns.Length; field++)
        {
            while (column < rights.Length && rights[column] <= starts[field])
                column++;
            bool under = column < rights.Length && lefts[column] < ends[field]
                && (column + 1 == lefts.Length || ends[field] <= lefts[column + 1]);
            if (!under || (field > 0 && columns[field - 1] == column))
                return false;
            columns[field] = column;
        }
        return true;
    }

    /// <summary>A line's fields by column, with blanks where it has none; null if they do not fit.</summary>
    public SampleField[]? Place(SampleLine line)
    {
        List<int[]> words = line.Words();
        var columns = new int[words.Count];
        if (!TryPlace([.. words.Select(word => word[0])], [.. words.Select(word => word[1])], columns))
            return null;
        SampleField[] fields = [.. Enumerable.Repeat(SampleField.Blank, lefts.Length)];
        for (int i = 0; i < columns.Length; i++)
            fields[columns[i]] = new SampleField(line.Text[words[i][0]..words[i][1]]);
        return fields;
    }
}
