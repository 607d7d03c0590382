using Cyl.Host.Reading.Layout;

namespace Cyl.Host.Reading.Fields;

/// <summary>Tells the lines that <c>--where</c> keeps. Each thread has its own.</summary>
internal sealed class RowFilter(TextLayout layout, (TableColumn Column, Condition Condition)[] conditions)
{
    // Enough of a column's other values to name the nearest, if no row is kept.
    private const int MaxRemembered = 2000;

    private readonly (byte[]? Field, bool IsAccepted)[] last = new (byte[]?, bool)[conditions.Length];
    private readonly bool[] isMet = new bool[conditions.Length];
    private readonly HashSet<string>[] others = Array.ConvertAll(conditions, _ => new HashSet<string>());

    /// <summary>Why these filters kept no line.</summary>
    public static InputException NoneKept(IReadOnlyList<RowFilter> filters, string label)
    {
        foreach ((int i, (_, Condition condition)) in filters[0].Conditions.Index())
        {
            if (!filters.Any(filter => filter.isMet[i]))
                return condition.Unmet(label,
                    [.. filters.SelectMany(filter => filter.others[i]).Distinct().Order(StringComparer.Ordinal)]);
        }
        return new InputException($"{label}: no row meets all of --where at once.");
    }

    private (TableColumn Column, Condition Condition)[] Conditions => conditions;

    public bool Keeps(LineSplitter splitter, ReadOnlySpan<byte> line)
    {
        bool isKept = true;
        for (int i = 0; i < conditions.Length; i++)
        {
            ReadOnlySpan<byte> field = splitter.Cell(line, conditions[i].Column.Index);
            if (last[i].Field is not { } known || !field.SequenceEqual(known))
            {
                string text = layout.Decode(field).Trim();
                last[i] = (field.ToArray(), conditions[i].Condition.Accepts(text));
                isMet[i] |= last[i].IsAccepted;
                if (others[i].Count < MaxRemembered)
                    others[i].Add(text);
            }
            isKept &= last[i].IsAccepted;
        }
        return isKept;
    }
}
