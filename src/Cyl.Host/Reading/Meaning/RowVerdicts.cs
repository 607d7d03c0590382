using Cyl.Host.Reading.Fields;

namespace Cyl.Host.Reading.Meaning;

/// <summary>Which rows are set aside, and why. A row keeps the first reason that it is given.</summary>
internal sealed class RowVerdicts(FieldTable fields)
{
    public const string Flagged = "bad by its quality flag";

    private readonly List<string> reasons = [""];
    private readonly RowProblem?[] firstProblems = new RowProblem?[Math.Max(1, fields.GroupNames.Count)];

    /// <summary>For each row, 0 if it is kept, or else an index in <see cref="Reasons"/>.</summary>
    public ushort[] OfRow { get; } = new ushort[fields.Count];

    public IReadOnlyList<string> Reasons => reasons;

    /// <summary>The index of a reason, which is added if it is new.</summary>
    public ushort Reason(string text)
    {
        if (!reasons.Contains(text))
            reasons.Add(text);
        return checked((ushort)reasons.IndexOf(text));
    }

    /// <summary>−1 for a reason that was never given.</summary>
    public int IndexOf(string reason) => reasons.IndexOf(reason);

    public void SetAside(int row, ushort reason)
    {
        if (OfRow[row] == 0)
            OfRow[row] = reason;
    }

    public void SetAside(int[] rows, string reason)
    {
        ushort verdict = Reason(reason);
        foreach (int row in rows)
            SetAside(row, verdict);
    }

    /// <summary>The rows that are kept so far and meet a condition.</summary>
    public int[] Kept(Func<int, bool> holds) =>
        [.. Enumerable.Range(0, OfRow.Length).Where(row => OfRow[row] == 0 && holds(row))];

    /// <summary>Marks a row as wrong: an error for its group, unless such rows are skipped.</summary>
    public void Refuse(int row, string reason, Func<int, string> cause)
    {
        SetAside(row, Reason(reason));
        int group = fields.GroupOf(row);
        if (firstProblems[group] is not { } first || row < first.Row)
            firstProblems[group] = new RowProblem(row, cause(row));
    }

    public RowProblem? FirstProblem(int group) => firstProblems[group];
}
