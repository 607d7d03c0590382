using System.Text;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Formats;

/// <summary>Markdown with pipe tables, as GitHub and pandoc read it.</summary>
internal static class MarkdownFormat
{
    public static string Write(params IEnumerable<Block> blocks) =>
        string.Join("\n", blocks.Select(Write).Where(text => text != ""));

    /// <summary>Text that cannot become markup, mathematics or a link.</summary>
    public static string Escape(string text)
    {
        text = Text.Printable(text);
        var escaped = new StringBuilder();
        for (int at = 0; at < text.Length; at++)
        {
            char before = at > 0 ? text[at - 1] : ' ', after = at + 1 < text.Length ? text[at + 1] : ' ';
            bool isMarkup = text[at] switch
            {
                '\\' or '`' or '*' or '[' or ']' or '<' or '>' or '|' or '&' or '~' or '$' or '#' or '^' or '@'
                    or '{' => true,
                '_' => !char.IsLetterOrDigit(before) || !char.IsLetterOrDigit(after),
                ':' => after != ' ' && !BeginsRegimes(text.AsSpan(at + 1)),
                '.' or ')' => text.AsSpan(0, at).EndsWith("www", StringComparison.OrdinalIgnoreCase)
                    || (after == ' ' && at > 0 && !text.AsSpan(0, at).ContainsAnyExceptInRange('0', '9')),
                '-' or '+' or '=' => at == 0,
                _ => false,
            };
            escaped.Append(isMarkup ? "\\" : "").Append(text[at]);
        }
        return escaped.ToString();
    }

    // The colon of WeiSSVM:hmm2 begins no link and no emoji.
    private static bool BeginsRegimes(ReadOnlySpan<char> text) =>
        text is [_, _, _, >= '0' and <= '9', ..] && text[..3] is "mix" or "hmm";

    private static string Write(Block block) => block switch
    {
        Paragraph paragraph => Escape(paragraph.Text) + "\n",
        Facts facts => Heading(facts.Title)
            + string.Concat(facts.Lines.Select(fact => $"- **{Escape(fact.Label)}:** {Escape(fact.Text)}\n")),
        Bullets { Items.Count: > 0 } bullets =>
            Heading(bullets.Title) + string.Concat(bullets.Items.Select(item => $"- {Escape(item)}\n")),
        Table table => Heading(table.Title) + Grid(table)
            + string.Concat(table.Footnotes.Select(footnote => $"\n{Escape(footnote)}\n")),
        _ => "",
    };

    private static string Heading(string title) => title == "" ? "" : $"## {Escape(title)}\n\n";

    private static string Grid(Table table)
    {
        static string Written(Cell cell) =>
            (cell.Kind == CellKind.Figure ? cell.Text : Escape(cell.Text)) + Escape(cell.Mark);
        List<string[]> rows =
        [
            [.. table.Columns.Select(column => Escape(column.Heading))],
            .. table.Rows.Select(row => Array.ConvertAll(row, Written)),
        ];
        int[] widths = [.. table.Columns.Select((_, column) => Math.Max(3, rows.Max(row => row[column].Length)))];
        bool IsLeft(int column) => table.Columns[column].Align == Align.Left;
        rows.Insert(1,
            [.. widths.Select((width, column) => IsLeft(column) ? ":".PadRight(width, '-') : ":".PadLeft(width, '-'))]);
        string Pad(string cell, int column) =>
            IsLeft(column) ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        return string.Concat(rows.Select(row => $"| {string.Join(" | ", row.Select(Pad))} |\n"));
    }
}
