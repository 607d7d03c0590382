using System.Text;
using Cyl.Host.Utilities;
using Cyl.Reports.Drawing;
using Cyl.Reports.Formats;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Pages;

/// <summary>One self-contained HTML page, with no script. Every string given to it is plain text.</summary>
internal sealed class Page(string title, string subtitle = "")
{
    private readonly StringBuilder top = new(), body = new();
    private readonly List<string> sections = [];

    private StringBuilder Current => sections.Count == 0 ? top : body;

    /// <summary>The outcome, in large type.</summary>
    public void Lead(string text) => Append($"<p class=\"lead\">{HtmlFormat.Escape(text)}</p>\n");

    /// <summary>The outcome, beside a picture of it.</summary>
    public void Opening(IEnumerable<string> paragraphs, Figure? picture)
    {
        Append("<div class=\"opening\"><div>\n");
        foreach (string paragraph in paragraphs)
            Lead(paragraph);
        Append("</div>\n");

        // The figure stands again in its section, and its ids must not repeat.
        if (picture is not null)
            Append($"<div class=\"picture\">\n{SvgCanvas.WithIdPrefix(picture.Svg, "opening.")}</div>\n");
        Append("</div>\n");
    }

    /// <summary>Starts a section, which the list of contents links to.</summary>
    public void Section(string heading)
    {
        sections.Add(heading);
        Append($"<h2 id=\"section-{sections.Count}\">{HtmlFormat.Escape(heading)}</h2>\n");
    }

    /// <summary>Adds blocks. A block's title starts a section.</summary>
    public void Add(params IEnumerable<Block> blocks)
    {
        foreach (Block block in blocks.Where(block => block is not Bullets { Items.Count: 0 }))
        {
            if (block switch
            {
                Table table => table.Title,
                Facts facts => facts.Title,
                Bullets bullets => bullets.Title,
                _ => ""
            } is { Length: > 0 } heading)
                Section(heading);
            Append(HtmlFormat.Write(block));
        }
    }

    /// <summary>Adds a table to the current section, under a heading that the list of contents leaves out.</summary>
    public void Within(Table table) => Append($"<h3>{HtmlFormat.Escape(table.Title)}</h3>\n{HtmlFormat.Write(table)}");

    /// <summary>Adds figures side by side, as many to a row as fit.</summary>
    public void Figures(params IEnumerable<Figure> figures)
    {
        Append("<div class=\"figures\">\n");
        foreach (Figure figure in figures)
        {
            Append($"<figure id=\"figure-{figure.Name}\"{(figure.IsWide ? " class=\"wide\"" : "")}>\n{figure.Svg}");
            if ((figure.Remark ?? figure.Caption) is { Length: > 0 } caption)
                Append($"<figcaption>{HtmlFormat.Escape(caption)}</figcaption>");
            Append("</figure>\n");
        }
        Append("</div>\n");
    }

    /// <summary>Adds a table with a figure beside it, where there is room.</summary>
    public void Beside(Table table, Figure figure)
    {
        Section(table.Title);
        Append($"<div class=\"beside\"><div>\n{HtmlFormat.Write(table)}</div>\n");
        Figures(figure);
        Append("</div>\n");
    }

    /// <summary>Adds content that the reader opens with a click.</summary>
    public void Folded(string label, Action addContent)
    {
        Append($"<details>\n<summary>{HtmlFormat.Escape(label)}</summary>\n");
        addContent();
        Append("</details>\n");
    }

    /// <summary>Adds a long table under its title, to be opened with a click.</summary>
    public void FoldedTable(Table table)
    {
        if (table.Title != "")
            Section(table.Title);
        Folded($"The table of {Text.Count(table.Rows.Count, "row")}", () => Append(HtmlFormat.Write(table)));
    }

    /// <summary>A note that needs no action.</summary>
    public void Remark(string text) => Append($"<p class=\"small\">{HtmlFormat.Prose(text)}</p>\n");

    /// <summary>A boxed warning.</summary>
    public void Warning(string label, string text, bool isRepeated = false) =>
        Append($"<p class=\"warning{(isRepeated ? " repeated" : "")}\"><strong>{HtmlFormat.Escape(label)}</strong> " +
        $"{HtmlFormat.Prose(text)}</p>\n");

    /// <summary>Text to copy, such as a command.</summary>
    public void Code(string text) => Append($"<pre>{HtmlFormat.Escape(text)}</pre>\n");

    public string ToHtml()
    {
        using var styles = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!);
        const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
        IEnumerable<string> links =
            sections.Select((heading, i) => $"<a href=\"#section-{i + 1}\">{HtmlFormat.Escape(heading)}</a>");
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{HtmlFormat.Escape(subtitle == "" ? title : $"{subtitle}: {title}")}</title>
            <style>
            {styles.ReadToEnd()}</style>
            </head>
            <body>
            <main>
            <h1>{HtmlFormat.Escape(title)}{(subtitle == "" ? "" : $" <span>{HtmlFormat.Escape(subtitle)}</span>")}</h1>
            {top}<nav>{string.Join(' ', links)}</nav>
            {body}</main>
            </body>
            </html>

            """;
    }

    private void Append(string html) => Current.Append(html);
}
