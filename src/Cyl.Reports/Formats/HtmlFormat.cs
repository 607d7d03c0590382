using System.Text;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Formats;

/// <summary>Blocks as HTML for a page.</summary>
internal static class HtmlFormat
{
    /// <summary>A block without its title, which is the page's to set.</summary>
    public static string Write(Block block) => block switch
    {
        Paragraph paragraph => $"<p>{Prose(paragraph.Text)}</p>\n",
        Facts facts => $"<dl>\n{string.Concat(facts.Lines.Select(fact => Definition(fact.Label, fact.Text)))}</dl>\n",
        Bullets bullets => $"<ul>\n{string.Concat(bullets.Items.Select(item => $"<li>{Prose(item)}</li>\n"))}</ul>\n",
        Table table =>
            Grid(table) + string.Concat(table.Footnotes.Select(note => $"<p class=\"small\">{Escape(note)}</p>\n")),
        _ => "",
    };

    private static string Definition(string term, string text) => $"<dt>{Escape(term)}</dt><dd>{Escape(text)}</dd>\n";

    /// <summary>Text that is safe in an element or a quoted attribute, of HTML and of XML.</summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (Rune letter in Text.Printable(text).EnumerateRunes())
        {
            escaped.Append(letter.Value switch
            {
                '<' => "&lt;",
                '>' => "&gt;",
                '&' => "&amp;",
                '"' => "&quot;",
                '\'' => "&#39;",
                0xFFFE or 0xFFFF => "\uFFFD",
                _ => letter.ToString(),
            });
        }
        return escaped.ToString();
    }

    /// <summary>Sentences, in which a flag is kept on one line.</summary>
    public static string Prose(string text) => string.Join(' ', text.Split(' ').Select(word =>
        word is ['-', '-', _, ..] and { Length: < 24 } ? $"<span class=\"flag\">{Escape(word)}</span>" : Escape(word)));

    private static string Grid(Table table)
    {
        string Class(int column, int length = 0) =>
            column < table.FoldedColumns ? $" class=\"folded{(length > 20 ? " long" : "")}\""
            : table.Columns[column].Align != Align.Left ? " class=\"number\""
            : length > 20 ? " class=\"long\"" : "";
        var html = new StringBuilder("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>");
        html.AppendJoin("", table.Columns.Select((column, i) => $"<th{Class(i)}>{Escape(column.Heading)}</th>"))
            .Append("</tr></thead>\n<tbody>\n");
        int[] tails = [.. table.Columns.Select((_, column) => table.Tail(column))];
        for (int row = 0; row < table.Rows.Count; row++)
        {
            html.Append(table.StartsGroup(row) ? "</tbody><tbody>\n" : "");
            string[] folded = [.. table.Rows[row].Take(table.FoldedColumns).Select((cell, i) => cell.Text == ""
                ? ""
                : (i == 0 ? "" : Escape(table.Columns[i].Heading.ToLowerInvariant()) + " ") + Show(cell, 0))];
            if (folded is [not "", ..])
            {
                string heading = string.Join(", ", folded.Where(part => part != ""));
                html.Append("<tr class=\"fold\"><th "
                    + Text.Invariant($"colspan=\"{tails.Length - folded.Length}\">{heading}</th></tr>\n"));
            }
            html.Append("<tr>")
                .AppendJoin("",
                    table.Rows[row].Select((cell, i) => $"<td{Class(i, cell.Text.Length)}>{Show(cell, tails[i])}</td>"))
                .Append("</tr>\n");
        }
        return html.Append("</tbody>\n</table></div>\n").ToString();
    }

    private static string Show(Cell cell, int tail)
    {
        string mark = cell.Mark == "" ? "" : $"<span class=\"mark\">{Escape(cell.Mark)}</span>";
        if (cell.Kind != CellKind.Figure)
            return Escape(cell.Text) + mark;
        static string Signed(string text) =>
            Escape(text).Replace('-', '−').Replace("inf", "∞", StringComparison.Ordinal);
        string figure = string.Concat(Numbers.Powers(cell.Text)
            .Select(part => Signed(part.Text) + (part.Power is null ? "" : $"×10<sup>{Signed(part.Power)}</sup>")));

        // Figure spaces are as wide as digits, and a punctuation space as wide as the point.
        int missing = cell.Text == "" || cell.Text.Contains('e', StringComparison.Ordinal) ? 0 : tail - cell.Tail;
        return figure + mark
            + (missing <= 0 ? "" : (cell.Tail == 0 ? "\u2008" : "\u2007") + new string('\u2007', missing - 1));
    }
}
