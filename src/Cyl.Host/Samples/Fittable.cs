using Cyl.Host.Utilities;

namespace Cyl.Host.Samples;

/// <summary>Refuses rows that no model can be fitted to.</summary>
internal static class Fittable
{
    private const int MinRows = 4;

    // Directions this close differ only by the rounding of their conversion.
    private const double ConversionError = 1e-14;

    /// <exception cref="InputException">
    /// There are too few rows, or the directions or the values are all the same.
    /// </exception>
    public static void Require(DataSet data)
    {
        DataSummary summary = data.Summary;
        IEnumerable<string> reasons = summary.SetAside.Select(pair => Text.Invariant($"{pair.Key} ({pair.Value:N0})"));
        string aside = summary.SetAside.Count == 0 ? "" : $" Set aside: {string.Join(", ", reasons)}.";
        InputException Refusal(string cause) => new($"{summary.Source}: {cause}{aside}");

        if (summary.Used < MinRows)
            throw Refusal($"too few rows to fit a model: it has {Text.Count(summary.Used, "usable row")}, and "
                + $"{MinRows} are needed.");
        if (IsConstant(data.Sample.Points.Values, 0))
        {
            string name = summary.ValueColumn is { } column ? Messages.Quote(column) : "the value";
            string same = data.Observations.Count > 0 ? Messages.Number(data.Observations.Values[0]) : "the same";
            throw Refusal($"{name} is constant: it is {same} in every usable row, so no model can be fitted.");
        }
        if (summary.Rounding is { } taken && taken.Calms + taken.WithoutAngle >= summary.Used)
            throw Refusal("no row has an angle, so no model can be fitted.");
        if (HasOneDirection(data.Sample))
        {
            string name = summary.DirectionColumns.Count == 0
                ? ""
                : $" in {Text.List(summary.DirectionColumns.Select(Messages.Quote))}";
            throw Refusal(
                $"the direction{name} is constant: it is the same in every usable row, so no model can be fitted.");
        }
    }

    private static bool IsConstant(ReadOnlySpan<double> numbers, double tolerance)
    {
        foreach (double number in numbers)
        {
            if (Math.Abs(number - numbers[0]) > tolerance)
                return false;
        }
        return true;
    }

    private static bool HasOneDirection(Sample sample)
    {
        Observations points = sample.Points;
        if (points.IsSpherical)
            return Enumerable.Range(0, points.Dimension)
                .All(axis => IsConstant(points.Component(axis), ConversionError));
        double first = double.NaN;
        for (int row = 0; row < points.Count; row++)
        {
            if (!sample.CellOf(row).HasAngle)
                continue;
            if (Math.Abs(Math.IEEERemainder(points.Angles[row] - first, Math.Tau)) > ConversionError)
                return false;
            first = double.IsNaN(first) ? points.Angles[row] : first;
        }
        return true;
    }
}
