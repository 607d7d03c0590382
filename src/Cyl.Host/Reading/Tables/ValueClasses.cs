using Cyl.Host.Notes;
using Cyl.Host.Reading.Layout;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.Tables;

/// <summary>Turns the headings of classes into ranges of values.</summary>
internal sealed class ValueClasses(TableLabel[] labels, string corner, double calm, List<Note> notes)
{
    private const string CentreWords = " centre centres center centers mid midpoint midpoints middle ";

    // Limits that differ by less than this were written as the same number.
    private const double Tiny = 1e-9;

    private enum Mark
    {
        LowerLimits,
        UpperLimits,
        Centres,
    }

    /// <summary>Whether the headings are ranges, which no ordinary file has beside sectors.</summary>
    public static bool AreRanges(TableLabel[] labels) =>
        labels.Length >= 2 && Array.TrueForAll(labels, label => label.Range is not null);

    /// <summary>The first heading that is no range, such as 4-4, if most are closed ranges; otherwise null.</summary>
    public static TableLabel? FaultyRange(TableLabel[] labels) =>
        2 * labels.Count(label => label.Range is { Width: < double.PositiveInfinity }) > labels.Length - 2
        && labels.Count(label => label.Range is not null) > 2
            ? Array.Find(labels, label => label.Range is null)
            : null;

    /// <summary>Whether the headings are rising numbers, except perhaps for an open class at either end.</summary>
    public static bool AreLimits(TableLabel[] labels)
    {
        double[] numbers = Numbers(labels);
        return numbers.Length >= 3 && numbers.Zip(numbers[1..]).All(pair => pair.First < pair.Second)
            && Array.TrueForAll(labels[1..^1], label => label.IsNumber)
            && (labels[0].IsNumber || IsOpenBelow(labels[0])) && (labels[^1].IsNumber || IsOpenAbove(labels[^1]));
    }

    /// <summary>
    /// Whether each heading gives only one end, as in &lt;2, &lt;4, &lt;6, so that the counts may be running totals.
    /// </summary>
    public static bool AreOneSided(TableLabel[] labels) => labels.Length > 2
        && (Array.TrueForAll(labels[..^1], IsOpenBelow) || Array.TrueForAll(labels[1..], IsOpenAbove));

    /// <summary>One for each heading.</summary>
    public Interval[] Read()
    {
        if (!AreRanges(labels))
            return FromLimits();
        Interval[] ranges = Array.ConvertAll(labels, label => label.Range!.Value);
        if (!AreOneSided(labels))
            return WithoutGaps(ranges);
        return [.. ranges.Select((range, i) => new Interval(
            double.IsInfinity(range.Lower) && i > 0 ? ranges[i - 1].Upper : range.Lower,
            double.IsInfinity(range.Upper) && i + 1 < ranges.Length ? ranges[i + 1].Lower : range.Upper))];
    }

    private static double[] Numbers(TableLabel[] labels) => [.. labels.Where(label => label.IsNumber)
        .Select(label => label.Number)];

    private static bool IsOpenBelow(TableLabel label) => label.Range is { Lower: double.NegativeInfinity };

    private static bool IsOpenAbove(TableLabel label) => label.Range is { Upper: double.PositiveInfinity };

    // 1-3, 4-6, 7-10 list rounded values, so the classes meet halfway between them.
    private Interval[] WithoutGaps(Interval[] ranges)
    {
        Interval[] closed = [.. ranges.Where(range => double.IsFinite(range.Width)).OrderBy(range => range.Lower)];
        double step =
            TableNumbers.Step([.. closed.Select(range => range.Lower), .. closed.Select(range => range.Upper)]);
        if (closed.Length < 2
            || closed.Zip(closed[1..]).Any(pair => Math.Abs(pair.Second.Lower - pair.First.Upper - step) > Tiny))
            return ranges;
        double Edge(double end, double shift) => Math.Round(end + shift * step, 9);
        double bottom = closed[0].Lower == 0 ? 0 : Edge(closed[0].Lower, -0.5), top = Edge(closed[^1].Upper, 0.5);
        notes.Add(NoteCode.ClassesAssumed, $"The classes leave gaps of {Messages.Number(step)}, so they were taken to "
            + $"list rounded values: the first two closed ones meet at {Messages.Number(Edge(closed[0].Upper, 0.5))}.");
        return Array.ConvertAll(ranges, range => range switch
        {
            { Lower: double.NegativeInfinity } => Math.Abs(range.Upper - bottom) < step ? Interval.UpTo(bottom) : range,
            { Upper: double.PositiveInfinity } =>
                Math.Abs(range.Lower - top) < step ? range with { Lower = top } : range,
            _ => new Interval(Math.Max(Edge(range.Lower, -0.5), bottom), Edge(range.Upper, 0.5)),
        });
    }

    private Interval[] FromLimits()
    {
        double[] numbers = Numbers(labels);
        Interval? first = labels[0].Range, last = labels[^1].Range;
        Mark? stated = Stated();
        Mark mark = stated ?? Guess(numbers, first, last);
        double floor = numbers[0] >= 0 ? 0 : double.NegativeInfinity;
        double[] edges = mark switch
        {
            Mark.LowerLimits => [.. numbers, last?.Lower ?? double.PositiveInfinity],
            Mark.UpperLimits => [first?.Upper ?? (numbers[0] > 0 ? 0 : double.NegativeInfinity), .. numbers],
            _ =>
            [
                first?.Upper ?? Math.Max(floor, (3 * numbers[0] - numbers[1]) / 2),
                .. numbers.Zip(numbers[1..], (one, next) => (one + next) / 2),
                last?.Lower ?? (3 * numbers[^1] - numbers[^2]) / 2,
            ],
        };
        if (stated is null)
        {
            string meaning =
                mark switch { Mark.LowerLimits => "lower limits", Mark.UpperLimits => "upper limits", _ => "centres" };
            notes.Add(NoteCode.ClassesAssumed,
                $"The classes are headed by single numbers, which were taken as their {meaning}: "
                    + $"{Messages.Number(numbers[1])} is {Messages.Number(edges[1])} to {Messages.Number(edges[2])}. "
                    + "If that is wrong, write 'lower', 'upper' or 'centre' in the table's corner.");
        }
        List<Interval> classes = [.. edges.Zip(edges[1..], (lower, upper) => new Interval(lower, upper))];
        if (first is { } below)
            classes.Insert(0, below);
        if (last is { } above)
            classes.Add(above);
        return [.. classes];
    }

    private Mark? Stated()
    {
        if (TableLabel.Has(corner, CentreWords))
            return Mark.Centres;

        // "From" and "to" may speak of the wind, so they count only alone.
        string words = ColumnNames.IsAngleName(corner)
            ? string.Join(' ', ColumnNames.Words(corner).Except(["from", "to"]))
            : corner;
        bool isLower = TableLabel.Has(words, TableGrid.LowerWords) || corner.AsSpan().ContainsAny('>', '≥');
        bool isUpper = TableLabel.Has(words, TableGrid.UpperWords) || corner.AsSpan().ContainsAny('<', '≤');
        if (isLower == isUpper)
            return null;
        return isLower ? Mark.LowerLimits : Mark.UpperLimits;
    }

    private Mark Guess(double[] numbers, Interval? first, Interval? last)
    {
        if (last?.Lower == numbers[^1])
            return Mark.UpperLimits;
        if (numbers[0] == 0 || first?.Upper == numbers[0] || calm == numbers[0])
            return Mark.LowerLimits;
        double step = numbers[1] - numbers[0];
        bool isEven = numbers.Zip(numbers[1..]).All(pair => Math.Abs(pair.Second - pair.First - step) < Tiny);
        if (isEven && Math.Abs(numbers[0] - step / 2 - (first?.Upper ?? 0)) < Tiny)
            return Mark.Centres;
        return last is null ? Mark.UpperLimits : Mark.LowerLimits;
    }
}
