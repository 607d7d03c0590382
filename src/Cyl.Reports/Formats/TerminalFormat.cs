using System.Text;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Formats;

/// <summary>Plain aligned text within 100 columns, in which no name can steer the terminal.</summary>
internal static class TerminalFormat
{
    public const int Width = 100;
    private const int Gap = 2, NarrowestText = 18;

    /// <summary>The blocks, with an empty line between them.</summary>
    public static string Write(params IEnumerable<Block> blocks)
    {
        var text = new StringBuilder();
        foreach (Block block in blocks)
        {
            if (block is Bullets { Items.Count: 0 })
                continue;
            if (text.Length > 0)
                text.Append('\n');
            switch (block)
            {
                case Paragraph paragraph:
                    text.Append(Wrap(paragraph.Text));
                    break;
                case Facts facts:
                    int indent = 0;
                    foreach (Fact fact in facts.Lines)
                        indent = Math.Max(indent, Math.Min(fact.Label.Length + Gap, Width / 2));
                    foreach (Fact fact in facts.Lines)
                        text.Append(Wrap(fact.Text, (Text.Printable(fact.Label) + " ").PadRight(indent)));
                    break;
                case Bullets bullets:
                    text.Append(Wrap(bullets.Title));
                    foreach (string item in bullets.Items)
                        text.Append(Wrap(item, "- "));
                    break;
                case Table table:
                    Append(text, table);
                    break;
            }
        }
        return text.ToString();
    }

    /// <summary>Whole lines of text, hanging after a prefix. Nothing for empty text.</summary>
    public static string Wrap(string text, string prefix = "")
    {
        int indent = Wrapping.Width(prefix);
        return text == ""
            ? ""
            : prefix + string.Join("\n" + new string(' ', indent), Wrapping.Lines(Text.Printable(text), Width - indent))
                + "\n";
    }

    private static void Append(StringBuilder text, Table table)
    {
        text.Append(Wrap(table.Title));
        List<Table> parts = table.Split(Widths(table, Texts(table), onlyIfItHelps: true), Gap, Width);
        foreach (Table part in parts)
        {
            if (part != parts[0])
                text.Append('\n');
            List<string[]> rows = Texts(part);
            int[] widths = Widths(part, rows, onlyIfItHelps: false);
            var rule = new string[widths.Length];
            for (int column = 0; column < rule.Length; column++)
                rule[column] = new string('-', widths[column]);
            rows.Insert(1, rule);
            foreach (string[] row in rows)
                AppendRow(text, part, row, widths);
        }
        foreach (string footnote in table.Footnotes)
            text.Append(Wrap(footnote));
    }

    // The headings, then the rows.
    private static List<string[]> Texts(Table table)
    {
        List<string[]> rows = [];
        for (int row = 0; row <= table.Rows.Count; row++)
            rows.Add(new string[table.Columns.Count]);
        for (int column = 0; column < table.Columns.Count; column++)
        {
            int tail = table.Tail(column), mark = 0;
            foreach (Cell[] row in table.Rows)
                mark = Math.Max(mark, row[column].Mark.Length);
            rows[0][column] = Text.Printable(table.Columns[column].Heading);
            for (int row = 0; row < table.Rows.Count; row++)
            {
                Cell cell = table.Rows[row][column];
                int padding = table.Columns[column].Align == Align.Left
                    ? 0
                    : Math.Max(0, tail - cell.Tail) + mark - cell.Mark.Length;
                rows[row + 1][column] = Text.Printable(cell.Text) + cell.Mark + new string(' ', padding);
            }
        }
        return rows;
    }

    // Text columns give way, the widest first. If even that is not enough the table will be split, so they need not
    // give so much.
    private static int[] Widths(Table table, List<string[]> rows, bool onlyIfItHelps)
    {
        int[] natural = new int[table.Columns.Count];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < natural.Length; column++)
                natural[column] = Math.Max(natural[column], Wrapping.Width(row[column]));
        }
        int[] widths = new int[natural.Length];
        int Total(int cap)
        {
            int total = -Gap;
            for (int column = 0; column < widths.Length; total += Gap + widths[column++])
                widths[column] = Math.Min(natural[column], table.Columns[column].Align == Align.Left ? cap : Width / 2);
            return total;
        }

        for (int cap = Width; cap >= (onlyIfItHelps ? NarrowestText : 4); cap--)
        {
            if (Total(cap) <= Width)
                return widths;
        }
        Total(onlyIfItHelps ? 24 : 4);
        return widths;
    }

    private static void AppendRow(StringBuilder text, Table table, string[] row, int[] widths)
    {
        var cells = new List<string>[row.Length];
        int height = 1;
        for (int column = 0; column < row.Length; column++)
            height = Math.Max(height, (cells[column] = Wrapping.Lines(row[column], widths[column])).Count);
        for (int level = 0; level < height; level++)
        {
            var line = new StringBuilder();
            for (int column = 0; column < row.Length; column++)
            {
                string piece = level < cells[column].Count ? cells[column][level] : "";
                int room = Math.Max(0, widths[column] - Wrapping.Width(piece)),
                    before = table.Columns[column].Align == Align.Left ? 0 : room;
                line.Append(' ', before).Append(piece).Append(' ', room - before + Gap);
            }
            text.Append(line.ToString().TrimEnd(' ')).Append('\n');
        }
    }
}
