using Cyl.Host.Reading.Bytes;
using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Tables;

/// <summary>A text that was recognized as a frequency table. Its faults show only when it is read.</summary>
internal abstract class TableForm
{
    // Room for a row to each degree, with titles and totals. Longer files are passed over unseen.
    private const int MaxLines = 500, MaxTitleLines = 60;

    /// <summary>Null for an ordinary file of rows, which any file is whose columns the user names.</summary>
    public static TableForm? Find(TextHead head, string label, ReadOptions options, bool isSheet)
    {
        if (!head.IsWholeText
            || (options.Angle ?? options.Value ?? options.U ?? options.Longitude ?? options.Weight) is not null
            || (options.Vector ?? options.Positions) is not null)
            return null;
        List<SampleLine> lines = LinesOf(head, isSheet);
        if (lines.FindAll(line => !line.IsComment).Count > MaxLines)
            return null;
        if (WaspTable.Find(lines, label, takesCounts: options.Count is null) is { } wasp)
            return wasp;
        string separators = isSheet ? $"{(char)RecordStream.Separator}" : "\t;|, ";
        for (int header = 0; header < Math.Min(lines.Count, MaxTitleLines); header++)
        {
            foreach (char separator in separators)
            {
                string text = lines[header].Text;
                bool isDivided = text.Contains(separator) || (separator == ' ' && text.Contains('\t'));
                if (isDivided && TableGrid.Below(lines, header, separator, options.DecimalMark) is { } grid
                    && CrossTable.Find(grid, lines, label, options) is { } table)
                    return table;
            }
        }
        return null;
    }

    public static List<SampleLine> LinesOf(TextHead head, bool isSheet) =>
        head.Sample(MaxLines + 1, CommentRule.AnyMark, !isSheet);

    /// <exception cref="InputException">The table has a fault.</exception>
    public abstract FrequencyTable Read(List<Note> notes);
}
