namespace Cyl.Reports.Tables;

/// <summary>A part of a document. All its text is plain: each format escapes it.</summary>
internal abstract class Block;

/// <summary>Running text.</summary>
internal sealed class Paragraph(string text) : Block
{
    public string Text => text;
}

/// <summary>Labelled lines, such as what was read.</summary>
internal sealed class Facts(string title) : Block
{
    public string Title => title;

    public List<Fact> Lines { get; } = [];

    public void Add(string label, string text) => Lines.Add(new Fact(label, text));
}

internal sealed record Fact(string Label, string Text);

/// <summary>A list of sentences, such as the notes. An empty one is not shown.</summary>
internal sealed class Bullets(string title, IReadOnlyList<string> items) : Block
{
    public string Title => title;

    public IReadOnlyList<string> Items => items;
}
