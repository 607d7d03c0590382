using System.Text;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Formats;

/// <summary>Blocks as LaTeX to paste or input. It needs the booktabs package and no other.</summary>
internal static class LatexFormat
{
    /// <summary>
    /// About as many digits as fit across a page in the tables' type, and the gap between columns in that measure.
    /// </summary>
    public const int Width = 100, Gap = 2;

    public const string Preamble = "% Needs \\usepackage{booktabs}.\n";

    // A float cannot break across pages.
    private const int MaxRows = 40, WidestText = 24;

    public static string Write(params IEnumerable<Block> blocks) => string.Concat(blocks.Select(block => block switch
    {
        Paragraph paragraph => $"\n{LatexText.Escape(paragraph.Text)}\n",
        Facts facts => Items(facts.Title, facts.Lines.Select(fact => $"{fact.Label}: {fact.Text}")),
        Bullets { Items.Count: > 0 } bullets => Items(bullets.Title, bullets.Items),
        Table table => Floats(table),
        _ => "",
    }));

    /// <summary>A captioned table around tabulars. One that is wider than the text is centred on it.</summary>
    public static string Float(string caption, IEnumerable<string> tabulars, IReadOnlyList<string> footnotes) =>
        $"\n\\begin{{table}}[htbp]\n\\caption{{{LatexText.Escape(caption)}}}\n"
            + "\\smallskip\\footnotesize\\setlength{\\tabcolsep}{4pt}\n"
            + string.Join("\\medskip\n", tabulars.Select(tabular => $"\\centerline{{%\n{tabular}}}\n"))
            + (footnotes.Count == 0
                ? ""
                : $"\\smallskip\\noindent\n{string.Join('\n', footnotes.Select(LatexText.Escape))}\n")
            + "\\end{table}\n";

    public static string Tabular(string columns, string body) =>
        $"\\begin{{tabular}}{{{columns}}}\n\\toprule\n{body}\\bottomrule\n\\end{{tabular}}";

    public static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + " \\\\\n";

    /// <summary>
    /// A cell, padded so that <paramref name="tail"/> characters follow where its point is. Long text is broken into
    /// lines.
    /// </summary>
    public static string Show(Cell cell, int tail = 0)
    {
        string mark = cell.Mark == "" ? "" : $"\\rlap{{\\textsuperscript{{{LatexText.Escape(cell.Mark)}}}}}";
        int missing = cell.Text == "" || cell.Text.Contains('e', StringComparison.Ordinal) ? 0 : tail - cell.Tail;
        string padding = missing <= 0
            ? ""
            : $"\\phantom{{{(cell.Tail == 0 ? '.' : '0')}{new string('0', missing - 1)}}}";
        if (cell.Kind == CellKind.Figure)
            return LatexText.Figure(cell.Text) + mark + padding;
        List<string> lines = Wrapping.Lines(cell.Text, WidestText);
        string Set(string line) => cell.Kind == CellKind.Symbol ? LatexText.Formula(line) : LatexText.Escape(line);
        return lines.Count > 1
            ? $"\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{string.Join(@"\\", lines.Select(Set))}{mark}\\end{{tabular}}"
            : Set(cell.Text) + mark;
    }

    /// <summary>About how many digits wide a cell is set.</summary>
    public static int Measure(Cell cell) =>
        cell.Kind == CellKind.Figure
            ? cell.Text.Length + 3 * cell.Text.AsSpan().Count('e')
            : Math.Min(cell.Text.Length, WidestText) * 11 / 10;

    private static string Items(string title, IEnumerable<string> items) =>
        $"\n\\subsubsection*{{{LatexText.Escape(title)}}}\n\\begin{{itemize}}\\raggedright\n" +
        string.Concat(items.Select(item => $"\\item[$\\bullet$] {LatexText.Escape(item)}\n")) + "\\end{itemize}\n";

    private static string Floats(Table table)
    {
        int[] widths = [.. table.Columns.Select(
            (column, i) => table.Rows.Select(row => row[i]).Append(column.Heading).Max(Measure))];
        int parts = table.Split(widths, Gap, Width).Count;
        int Height(int row) =>
            table.Rows[row].Max(cell => cell.Kind == CellKind.Figure ? 1 : Wrapping.Lines(cell.Text, WidestText).Count)
                * parts;
        var latex = new StringBuilder();
        for (int first = 0, end; first < table.Rows.Count; first = end)
        {
            int lines = Height(first);
            for (end = first + 1; end < table.Rows.Count && (lines += Height(end)) <= MaxRows;)
                end++;
            int group = end;
            while (group < table.Rows.Count && group > first && !table.StartsGroup(group))
                group--;
            end = group > first ? group : end;
            List<Cell[]> rows = table.Rows[first..end];
            IEnumerable<string> tabulars = table.WithRows(rows.Contains).Split(widths, Gap, Width).Select(Tabular);
            latex.Append(Float(table.Title + (first == 0 ? "." : " (continued)."), tabulars,
                end == table.Rows.Count ? table.Footnotes : []));
        }
        return latex.ToString();
    }

    private static string Tabular(Table table)
    {
        var body =
            new StringBuilder(Row(table.Columns.Select(column => LatexText.Escape(column.Heading))) + "\\midrule\n");
        for (int row = 0; row < table.Rows.Count; row++)
        {
            body.Append(table.StartsGroup(row) ? "\\addlinespace\n" : "")
                .Append(Row(table.Rows[row].Select((cell, i) => Show(cell, table.Tail(i)))));
        }
        return Tabular(
            string.Concat(table.Columns.Select(column => column.Align == Align.Left ? 'l' : 'r')), body.ToString());
    }
}
