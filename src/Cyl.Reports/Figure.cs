namespace Cyl.Reports;

/// <summary>A drawn figure.</summary>
public sealed class Figure
{
    internal Figure(string name, string caption, string svg) => (Name, Caption, Svg) = (name, caption, svg);

    /// <summary>Its name, which is safe as a file's name and differs from the others of its report.</summary>
    public string Name { get; }

    /// <summary>What it shows, in plain text.</summary>
    public string Caption { get; }

    /// <summary>A whole SVG document.</summary>
    public string Svg { get; }

    /// <summary>Whether it needs a row of the page to itself.</summary>
    internal bool IsWide { get; init; }

    /// <summary>What a page says under it, where a section's text says the rest; null for the whole caption.</summary>
    internal string? Remark { get; private init; }

    internal static string SafeName(string name) =>
        string.Concat(name.Take(100).Select(letter => char.IsLetterOrDigit(letter) || letter is '-' ? letter : '_'));

    internal Figure WithRemark(string remark) => new(Name, Caption, Svg) { IsWide = IsWide, Remark = remark };
}
