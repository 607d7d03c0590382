using Cyl.Host;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>What was read, in words.</summary>
internal static class Reading
{
    public const string LinesLabel = "Lines";

    public static Facts Of(DataSummary data)
    {
        var facts = new Facts("What was read");
        facts.Add("Data", data.Source);
        if (data.Where is { } conditions)
            facts.Add("Where", Text.List(conditions));
        string columns = Text.List(data.DirectionColumns), unit = $"in {AngleDisplay.NameOf(data.AngleUnit)}";
        unit += data.AngleUnitSource == "" ? "" : $" ({data.AngleUnitSource})";
        if (data.Positions is { } positions)
        {
            facts.Add("Positions",
                $"{Text.List(positions.Columns)}, {(positions.IsOnGlobe ? "on the WGS84 ellipsoid" : "in a plane")}");
            facts.Add("Angle", "turn, anticlockwise, in radians");
        }
        else if (data.SphereDimension is int dimension)
        {
            facts.Add("Direction", data.DirectionColumns.Count == dimension
                ? $"the vector of {columns}"
                : $"{columns}, {unit}, on the sphere");
        }
        else if (data.DirectionColumns.Count == 2)
            facts.Add("Angle", $"the bearing toward which the components {columns} point");
        else
            facts.Add("Angle", (columns == "" ? unit : $"{columns}, {unit}") + data.Sense switch
            {
                DirectionSense.From => ": the direction from which it comes",
                DirectionSense.Toward => ": the direction toward which it goes",
                _ => "",
            });
        string value = data.ValueColumn ?? (data.DirectionColumns.Count == 2 ? "the length of the components" : "");
        if (value != "")
            facts.Add("Value", data.ValueUnit is null ? value : $"{value}, in {data.ValueUnit}");
        if (data.WeightColumn is { } weight)
            facts.Add("Counts", weight);
        if (data.IdColumn is { } id)
            facts.Add("Tracks", $"{Numbers.Count(data.Tracks ?? 0)}, by {id}");
        if (data.Times is { } times)
        {
            string step = times.StepInWords is { } usual
                ? $", {(times.IsThinned ? "thinned to " : "")}every {usual}"
                : "";
            facts.Add("Time", $"{Text.List(times.Columns)}{step}, with "
                + $"{(times.Gaps == 0 ? "no gaps" : Text.Count(times.Gaps, "gap"))}");
        }
        facts.Add("Rows",
            data.Used == data.Rows
            ? $"{Numbers.Count(data.Rows)}, all used"
            : $"{Numbers.Count(data.Used)} used of {Numbers.Count(data.Rows)}");
        if (data is { Positions: not null, Rounding: { AngleStep: 0, ValueStep: 0, Calms: 0 } exact })
            facts.Add("No turn", $"{Text.Count(exact.WithoutAngle, "step")}, counted by length alone");
        else if (data.Rounding is not null)
            facts.Add("Taken as", RoundingNotes.Account(data));
        if (data.Zeros > 0)
            facts.Add("Zeros", $"{Numbers.Count(data.Zeros.Value)}, counted by the mass at zero");
        List<string> reasons = [];
        foreach ((string reason, long count) in data.SetAside)
            reasons.Add($"{reason} ({Numbers.Count(count)})");
        if (reasons.Count > 0)
            facts.Add("Set aside", string.Join("; ", reasons));
        if (data.Lines is { } lines && HasMoreThanHeader(lines))
        {
            IEnumerable<string> others = lines.Skipped.Select(pair => $"{pair.Key} ({Numbers.Count(pair.Value)})");
            facts.Add(LinesLabel, $"{Numbers.Count(lines.Total)} in the file: rows ({Numbers.Count(lines.Rows)}); "
                + $"{string.Join("; ", others)}");
        }
        return facts;
    }

    /// <summary>
    /// The heading, comments and footer, each line with its number; null if the file has a header at most.
    /// </summary>
    public static string? SkippedLines(DataSummary data) => data.Lines is { Shown.Count: > 1 } lines
        ? string.Join('\n', lines.Shown.Select(line =>
            Text.Invariant($"Line {line.Line} ({line.Reason}): ") + Text.Printable(line.Text.Replace('\t', ' '))))
        : null;

    private static bool HasMoreThanHeader(LineAccount lines) => lines.Total - lines.Rows > 1;
}
