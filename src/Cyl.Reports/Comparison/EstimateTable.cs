using Cyl.Host;
using Cyl.Host.Notes;
using Cyl.Reports.Tables;

namespace Cyl.Reports.Comparison;

/// <summary>Estimates of one model under one heading.</summary>
internal sealed record EstimateGroup(
    Cell Heading, ModelResult Model, IEnumerable<(string Name, ParameterResult Estimate)> Estimates);

/// <summary>The estimates with their errors and intervals.</summary>
internal static class EstimateTable
{
    public const string EdgeMark = "†", HeldFootnote = $"{HeldMark} Held, not estimated.";
    public const string AtMeansFootnote = "The figures of a model with covariates are those at the covariates' means.";
    private const string HeldMark = "‡";

    /// <summary>Of those of these models that have no regimes; null if none is ranked.</summary>
    public static Table? Of(ComparisonResult result, IEnumerable<ModelResult> models, string title = "Estimates")
    {
        static EstimateGroup Group(ModelResult model) =>
            new(RankingTable.Name(model), model, model.OwnParameters.Select(pair => (pair.Key, pair.Value)));
        EstimateGroup[] groups = [.. models.Where(model => model.Regimes is null).Select(Group)];

        // A formula is too long for a column.
        if (groups is [{ Model.Design: not null } only])
            (title, groups) = ($"Estimates of {only.Model.Name}", [only with { Heading = Cell.Empty }]);
        return result.Best is null ? null : Of(result, title, "Model", groups);
    }

    /// <summary>Null if the groups hold no estimate.</summary>
    public static Table? Of(
        ComparisonResult result, string title, string groupHeading, IEnumerable<EstimateGroup> groups)
    {
        var angles = AngleDisplay.Of(result);
        var table = new Table(title, Column.Left(groupHeading), Column.Left("Parameter"), new("Estimate", Align.Point),
            new(result.IsSeries ? "Robust error" : "Std. error", Align.Point),
            new($"{(result.IsSeries ? "Robust " : "")}{result.Options.LevelInWords} interval"),
            new($"In {angles.Name}"))
        { KeyColumns = 2, IsGrouped = true, FoldedColumns = 1 };
        bool isAtLimit = false, isAtMeans = false;
        List<ParameterResult> all = [];
        List<string> axial = [];
        HashSet<string?> families = [];
        foreach ((Cell heading, ModelResult model, IEnumerable<(string, ParameterResult)> estimates) in groups)
        {
            Cell name = heading;
            isAtLimit |= model.Status == FitStatus.Limit;
            families.Add(model.Regimes?.Component ?? model.Name);
            foreach ((string symbol, ParameterResult stored) in estimates)
            {
                ParameterResult parameter = result.IsSeries ? stored.AsRobust() : stored;
                int place = Place(parameter);
                table.Add(name, new Cell(symbol, CellKind.Symbol), Estimate(parameter, place),
                    Cell.Figure(Beside(parameter, parameter.StandardError, place)), Interval(parameter, place),
                    InUnit(parameter, angles));
                name = Cell.Empty;
                all.Add(parameter);
                isAtMeans |= model.Design is not null && !symbol.Contains('~', StringComparison.Ordinal);
                if (parameter.Period < 6.28)
                {
                    axial.Add($" {model.Name}.{symbol} repeats every " +
                        $"{Numbers.Exact(Math.Round(parameter.Period.Value * 180 / Math.PI, 1))} degrees.");
                }
            }
        }
        table.Footnotes.AddRange(
            from note in result.NoteDetails
            where note.Kind == NoteCode.ParameterMeaning && families.Contains(note.Model)
            select note.Text);
        if (isAtMeans)
            table.Footnotes.Add(AtMeansFootnote);
        bool areWithheld = result.Dependence?.EffectiveRows < DependenceSummary.TooFewRows;
        table.Footnotes.Add(result.Options.IsScoring ? "These are the saved estimates."
            : areWithheld ? "No intervals are given, since the effective rows are too few."
            : result.Options.Profile
                ? $"Intervals are from the {(result.IsSeries ? "adjusted " : "")}profile likelihood."
            : "Intervals are from the standard errors, and kept within bounds.");
        if (result.IsSeries && !result.Options.IsScoring)
            table.Footnotes.Add(RobustRemark(result));
        if (all.Exists(parameter => parameter.Period is not null))
        {
            table.Footnotes.Add(
                "Angles are in radians. An angle's interval runs upward, and may pass the end of the circle."
                + string.Concat(axial.Distinct()));
        }
        if (all.Exists(parameter => parameter.AtBound))
        {
            string interval = areWithheld
                ? ""
                : $", and its interval is from the {(result.IsSeries ? "adjusted " : "")}profile";
            table.Footnotes.Add($"{EdgeMark} On an edge of its range: it has no standard error{interval}.");
        }
        if (all.Exists(parameter => parameter.Fixed))
            table.Footnotes.Add(HeldFootnote);
        if (isAtLimit)
            table.Footnotes.Add(
                $"{RankingTable.LimitMark} At a limit, not a maximum: these values are only where the search stopped.");
        return table.Rows.Count == 0 ? null : table.WithoutEmptyColumns();
    }

    /// <summary>
    /// The power of ten of an estimate's last digit. Without an error, a quarter of the interval stands in.
    /// </summary>
    public static int Place(ParameterResult parameter, int errorDigits = 2) => Numbers.Place(parameter.Estimate,
        parameter.StandardError ?? (parameter.Period is null ? (parameter.Upper - parameter.Lower) / 4 : null),
        errorDigits);

    /// <summary>An estimate with its mark. A held value is shown as it was given, to six digits.</summary>
    public static Cell Estimate(ParameterResult parameter, int place)
    {
        string text = Numbers.AtPlace(parameter.Estimate, place);
        if (parameter.Fixed && parameter.Estimate != 0)
        {
            string[] parts = Numbers.Significant(parameter.Estimate, 6).Split('e');
            parts[0] = parts[0].Contains('.', StringComparison.Ordinal) ? parts[0].TrimEnd('0').TrimEnd('.') : parts[0];
            text = string.Join('e', parts);
        }
        return new Cell(text, CellKind.Figure, MarkOf(parameter));
    }

    public static string MarkOf(ParameterResult parameter) =>
        parameter.Fixed ? HeldMark : parameter.AtBound ? EdgeMark : "";

    private static string RobustRemark(ComparisonResult result)
    {
        string basis = result.Dependence?.IsByTrack == true ? "differences between whole tracks" : "serial correlation";
        bool areFew = result.NoteDetails.Any(note => note.Kind == NoteCode.FewEffectiveRows);
        return $"Robust: allowing for {basis}."
            + (areFew ? " Too few effective rows make these figures doubtful." : "");
    }

    // A number far above its estimate does not get the estimate's last digit.
    private static string Beside(ParameterResult parameter, double? number, int place) =>
        number is double x && Math.Abs(x) > Math.Max(1e4, 100 * Math.Abs(parameter.Estimate))
            ? Numbers.Significant(x, 2)
            : Numbers.AtPlace(number, place);

    private static bool IsWholeCircle(ParameterResult parameter) =>
        parameter.Upper - parameter.Lower >= parameter.Period * (1 - 1e-12);

    private static Cell Interval(ParameterResult parameter, int place)
    {
        if (parameter.Interval is null && parameter.Lower is null && parameter.Upper is null)
            return Cell.Empty;

        // An end that is far smaller than the error must not read as zero, which may be out of bounds.
        string End(double end) => end != 0 && parameter is { Period: null, Lower: >= 0 } && end < Math.Pow(10, place)
            ? Numbers.Significant(end, 2)
            : Beside(parameter, end, place);
        return IsWholeCircle(parameter)
            ? "any angle"
            : Cell.Figure($"{End(parameter.Lower ?? double.NegativeInfinity)} to "
                + $"{End(parameter.Upper ?? double.PositiveInfinity)}");
    }

    private static Cell InUnit(ParameterResult parameter, AngleDisplay angles)
    {
        if (parameter.Period is not double period || angles.Unit == AngleUnit.Radians)
            return Cell.Empty;
        double error = angles.Scale(parameter.StandardError ?? 0);
        int decimals =
            Math.Clamp(error > 0 ? -(int)Math.Floor(Math.Log10(error)) : 0, angles.Unit == AngleUnit.Hours ? 2 : 1, 9);
        string Show(double angle) => angles.Show(angle, decimals, period);
        return Cell.Figure(parameter is { Lower: double lower, Upper: double upper } && !IsWholeCircle(parameter)
            ? $"{Show(parameter.Estimate)} ({Show(lower)} to {Show(upper)})"
            : Show(parameter.Estimate));
    }
}
