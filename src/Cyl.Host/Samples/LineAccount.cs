namespace Cyl.Host;

/// <summary>
/// What became of each line of a file, or each row of a sheet: it holds a row of data, or is counted under a reason.
/// </summary>
public sealed record LineAccount
{
    /// <summary>The number of lines in the file.</summary>
    public long Total { get; init; }

    /// <summary>
    /// The lines on which a row of data starts, whether it was used or set aside, and whatever its weight or group.
    /// </summary>
    public long Rows { get; init; }

    /// <summary>
    /// The other lines by reason: "heading", "repeated heading", "comment", "footer", "blank" or "continued cell".
    /// </summary>
    public IReadOnlyDictionary<string, long> Skipped { get; init; } = new Dictionary<string, long>();

    /// <summary>
    /// The first 50 lines each of the heading, repeated headings, comments and the footer, in the file's order.
    /// </summary>
    public IReadOnlyList<SkippedLine> Shown { get; init; } = [];
}

/// <summary>A line that holds no row of data.</summary>
public sealed record SkippedLine
{
    /// <summary>Its number, counted from 1.</summary>
    public long Line { get; init; }

    /// <summary>A key of <see cref="LineAccount.Skipped"/>.</summary>
    public string Reason { get; init; } = "";

    /// <summary>Its text, cut at 200 characters.</summary>
    public string Text { get; init; } = "";
}
