namespace Cyl.Host;

/// <summary>Warnings about the rows themselves: order, rounding and piles.</summary>
internal static class DataNotes
{
    private const int InspectedRows = 4096;

    public static void Add(List<string> notes, FitRows rows, DataSummary data, SerialCorrelation serial, ComparisonOptions options)
    {
        if (serial.IsPresent)
        {
            notes.Add(Text.Invariant($"Neighbouring rows are correlated (lag 1: {serial.LagOne:F2}; ") +
                Text.Invariant($"about {serial.Inflation:F0} rows carry the information of one), ") +
                "so standard errors and p-values are too small and AIC differences too large. " +
                "Thin the rows, or rank by --cv and --bootstrap. If the file is merely sorted, shuffle it.");
        }
        if (options.Folds > 0 && !rows.All.Weights.IsEmpty && data.WeightColumn is not null)
            notes.Add(
                "The folds are stretches of the table of counts. " +
                "If it is sorted, each fold is unlike the rest, and the held-out scores mislead.");

        Observations some = rows.Sample(InspectedRows);
        Inspect(notes, "values", some, some.Values, rows.ValueSpread, value => Text.Invariant($"{value:G6}"));
        if (some.IsSpherical)
            return;
        double[] angles = some.Angles.ToArray();
        foreach (ref double angle in angles.AsSpan())
            angle = Math.Round(
                (angle < -1e-9 ? angle + 2 * Math.PI : angle > 2 * Math.PI - 1e-9 ? angle - 2 * Math.PI : angle) * 1e9) / 1e9;
        double spread = Math.Min(Math.Sqrt(-2 * Math.Log(Math.Min(rows.ResultantLength, 1))), 1.4);
        Inspect(notes, "angles", some, angles, spread, angle => data.AngleUnit switch
        {
            AngleUnit.Degrees => Text.Invariant($"{angle * 180 / Math.PI:G5} degrees"),
            AngleUnit.Hours => Text.Invariant($"{angle * 12 / Math.PI:G4} h"),
            _ => Text.Invariant($"{angle:G4} rad"),
        });
    }

    private static void Inspect(
        List<string> notes, string what, Observations data, ReadOnlySpan<double> column, double spread, Func<double, string> show)
    {
        double[] levels = column.ToArray();
        Array.Sort(levels);
        int count = 0;
        foreach (double level in levels)
        {
            if (count == 0 || level != levels[count - 1])
                levels[count++] = level;
        }
        var weights = new double[count];
        for (int row = 0; row < column.Length; row++)
            weights[Array.BinarySearch(levels, 0, count, column[row])] += data.Weight(row);

        int tallest = 0;
        double[] gaps = new double[Math.Max(count - 1, 1)];
        for (int i = 1; i < count; i++)
            (gaps[i - 1], tallest) = (levels[i] - levels[i - 1], weights[i] > weights[tallest] ? i : tallest);
        Array.Sort(gaps);

        // Rounding to a step h adds h²/12 to the variance: half a percent when h is a quarter of the spread.
        double step = gaps[(gaps.Length - 1) / 2];
        if (count < 0.6 * data.TotalWeight && step > spread / 4)
        {
            notes.Add($"The {what} are coarsely rounded, in steps of about {show(step)}, and the models treat them as exact. " +
                "Shape and concentration estimates are biased; use unrounded data if you have them.");
        }
        double neighbour = Math.Max(tallest > 0 ? weights[tallest - 1] : 0, tallest < count - 1 ? weights[tallest + 1] : 0);
        double share = weights[tallest] / data.TotalWeight;
        if (share >= 0.05 && weights[tallest] >= 8 && weights[tallest] > 4 * neighbour && weights[tallest] > 4 * data.TotalWeight / count)
        {
            notes.Add(Text.Invariant(
                $"{100 * share:F0}% of the {what} are exactly {show(levels[tallest])}. Such a pile can decide the ranking. ") +
                "If it is a stuck sensor or a code, remove those rows.");
        }
    }
}
