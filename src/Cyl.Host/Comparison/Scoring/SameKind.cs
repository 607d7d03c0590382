using Cyl.Host.Reading.Layout;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison.Scoring;

/// <summary>Refuses rows on which a saved fit means nothing.</summary>
internal static class SameKind
{
    // Intervals that differ by more than this factor give other steps and other transitions.
    private const double OtherInterval = 1.25;

    private static readonly string[][] Synonyms =
    [
        ["kt", "kts", "kn", "knot", "knots"],
        ["ms", "mps", "meterssecond", "metresecond"],
        ["kmh", "kph", "kmph"],
        ["m", "meter", "meters", "metre", "metres"],
    ];

    /// <exception cref="InputException">The rows are of another kind, or in another unit.</exception>
    public static void Require(DataSummary fit, DataSummary rows, bool hasChain)
    {
        if (Difference(fit, rows, hasChain) is var (then, now, remedy))
            throw new InputException($"{rows.Source}: the saved fit is of {then}, and these are {now}.{remedy}");
    }

    private static (string Fit, string Rows, string Remedy)? Difference(
        DataSummary fit, DataSummary rows, bool hasChain)
    {
        if (KindOf(fit) != KindOf(rows))
            return (KindOf(fit), KindOf(rows), " Name the columns as that fit had them.");
        if (fit.Positions is { } before && rows.Positions is { } after && before.IsOnGlobe != after.IsOnGlobe)
            return (StepsOf(before), StepsOf(after), "");
        if ((SenseOf(fit), SenseOf(rows)) is (string earlier, string later) && earlier != later)
            return (earlier, later, " Turn them by 180 degrees first.");
        if ((UnitOf(fit), UnitOf(rows)) is (string then, string now) && Plain(then) != Plain(now))
            return ($"values in {Messages.Shorten(then)}", $"in {Messages.Shorten(now)}", " Convert them first.");

        bool countsSteps = hasChain || fit.Positions is not null;
        return countsSteps && fit.Times?.IsCalendar == rows.Times?.IsCalendar
            && fit.Times?.Step / rows.Times?.Step is > OtherInterval or < 1 / OtherInterval
            ? ($"rows every {fit.Times!.StepInWords}",
                $"every {rows.Times!.StepInWords}", " --every thins rows to a longer interval.")
            : null;
    }

    private static string KindOf(DataSummary data) => data switch
    {
        { SphereDimension: int size } => Text.Invariant($"directions with {size} coordinates"),
        { Positions: not null } => "the turns and steps of a track",
        { DirectionColumns: [string angle] } when angle.Contains("turn", StringComparison.OrdinalIgnoreCase) =>
            "the turns and steps of a track",
        { AngleUnit: AngleUnit.Hours } => "times of day",
        _ => "directions",
    };

    private static string? SenseOf(DataSummary data) => data.Sense switch
    {
        DirectionSense.From => "directions from which the flow comes",
        DirectionSense.Toward => "directions toward which the flow goes",
        _ => null,
    };

    private static string StepsOf(PositionSummary positions) =>
        positions.IsOnGlobe ? "steps in km on the globe" : "steps in a plane, in the file's unit";

    // From a units row, or from the end of the column's name.
    private static string? UnitOf(DataSummary data) => data.ValueUnit
        ?? (data.ValueColumn?.Split(['(', '[', '_', ' '], StringSplitOptions.RemoveEmptyEntries) is [_, .., string last]
            && last.TrimEnd(')', ']') is var unit && UnitNames.IsUnit(unit)
                ? unit
                : null);

    private static string Plain(string unit)
    {
        string letters = string.Concat(unit.Where(char.IsLetter));
        return (Array.Find(Synonyms, names => names.Contains(letters, StringComparer.OrdinalIgnoreCase))?[0] ?? letters)
            .ToUpperInvariant();
    }
}
