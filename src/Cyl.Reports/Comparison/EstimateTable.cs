using Cyl.Host;

namespace Cyl.Reports;

/// <summary>The estimates with their errors and intervals.</summary>
internal static class EstimateTable
{
    /// <summary>Null if no model is ranked.</summary>
    public static Table? Of(ComparisonResult result)
    {
        if (result.Best is null)
            return null;
        var angles = AngleDisplay.Of(result);
        var table = new Table(
            "Estimates",
            Column.Left("Model"), Column.Left("Parameter"), new("Estimate", Align.Point), new("Std. error", Align.Point), new("95% interval"),
            new($"In {angles.Name}"), Column.Left("Note"))
        { KeyColumns = 2, IsGrouped = true };
        (bool anyAngle, bool anyCrossing, bool anyEdge) = (false, false, false);
        foreach (ModelResult model in result.Models)
        {
            Cell name = RankingTable.Name(model);
            foreach ((string symbol, ParameterResult parameter) in model.Parameters)
            {
                int place = Place(parameter);
                table.Add(
                    name, new Cell(symbol, CellKind.Symbol), Cell.Figure(Estimate(parameter, place)),
                    Cell.Figure(Numbers.AtPlace(parameter.StandardError, place)), Interval(parameter, place), InUnit(parameter, angles),
                    parameter.Fixed ? "held" : parameter.AtBound ? "edge" : "");
                name = Cell.Empty;
                (anyAngle, anyEdge) = (anyAngle || parameter.Period is not null, anyEdge || parameter.AtBound);
                anyCrossing |= parameter.Lower > parameter.Upper;
            }
        }
        table.Footnotes.Add((anyAngle ? "Angles are in radians" + (anyCrossing ? "; their intervals run upward, around the circle. " : ". ") : "") +
            (result.Options.Profile ? "Intervals are from the profile likelihood." : "Intervals are from the standard errors, within bounds."));
        if (anyEdge)
            table.Footnotes.Add("edge: at the end of its range, with a profile interval and no standard error.");
        return table.Rows.Count == 0 ? null : table.WithoutEmptyColumns();
    }

    /// <summary>The power of ten of an estimate's last digit. Without an error, a quarter of the interval stands in.</summary>
    public static int Place(ParameterResult parameter, int errorDigits = 2) => Numbers.Place(
        parameter.Estimate, parameter.StandardError ?? (parameter.Period is null ? (parameter.Upper - parameter.Lower) / 4 : null), errorDigits);

    /// <summary>A held value is shown as it was given, to six digits.</summary>
    public static string Estimate(ParameterResult parameter, int place)
    {
        string text = Numbers.AtPlace(parameter.Estimate, place), given = Numbers.Significant(parameter.Estimate, 6);
        return parameter.Fixed && given.TrimEnd('0').Length > text.Length ? given.Contains('e', StringComparison.Ordinal) ? given : given.TrimEnd('0') : text;
    }

    private static bool IsWholeCircle(ParameterResult parameter) => parameter.Upper - parameter.Lower >= parameter.Period * (1 - 1e-12);

    private static Cell Interval(ParameterResult parameter, int place)
    {
        if (parameter.Interval is null && parameter.Lower is null && parameter.Upper is null)
            return Cell.Empty;

        // An end that is far smaller than the error must not read as zero, which may be out of bounds.
        string End(double end) => end != 0 && parameter is { Period: null, Lower: >= 0 } && end < Math.Pow(10, place)
            ? Numbers.Significant(end, 2)
            : Numbers.AtPlace(end, place);
        return IsWholeCircle(parameter) ? "any angle"
            : Cell.Figure($"{End(parameter.Lower ?? double.NegativeInfinity)} to {End(parameter.Upper ?? double.PositiveInfinity)}");
    }

    private static Cell InUnit(ParameterResult parameter, AngleDisplay angles)
    {
        if (parameter.Period is not double period || angles.Unit == AngleUnit.Radians)
            return Cell.Empty;
        double error = angles.Scale(parameter.StandardError ?? 0);
        int decimals = Math.Clamp(error > 0 ? -(int)Math.Floor(Math.Log10(error)) : 0, angles.Unit == AngleUnit.Hours ? 2 : 1, 9);
        string Show(double angle) => angles.Show(angle, decimals, period);
        return Cell.Figure(parameter is { Lower: double lower, Upper: double upper } && !IsWholeCircle(parameter)
            ? $"{Show(parameter.Estimate)} ({Show(lower)} to {Show(upper)})"
            : Show(parameter.Estimate));
    }
}
