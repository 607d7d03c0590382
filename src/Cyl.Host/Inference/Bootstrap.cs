namespace Cyl.Host;

/// <summary>The parametric bootstrap of the tests, and the resampling of rows that shows how often each model wins.</summary>
internal static class Bootstrap
{
    /// <summary>Simulates from the fitted submodel, and refits both models to each sample with the full search.</summary>
    public static TestResult Test(TestResult test, Link link, Fit smaller, int n, int count, Replicates replicates)
    {
        Distribution truth = smaller.Distribution;
        double?[] statistics = replicates.Run<double?>($"Bootstrap of {test.Null} within {test.Alternative}", count, (_, random) =>
        {
            Fit?[] fits = replicates.Fitter.Refit(replicates.Simulate(truth, n, random), [link.SmallerIndex, link.LargerIndex]);
            return (fits[link.SmallerIndex], fits[link.LargerIndex]) is ({ IsRanked: true } below, { IsRanked: true } above)
                ? RatioTests.Statistic(below, above)
                : null;
        });
        int fitted = 0, extreme = 0;
        foreach (double? statistic in statistics)
            (fitted, extreme) =
                (fitted + (statistic is null ? 0 : 1), extreme + (statistic >= test.Statistic - RatioTests.Resolution ? 1 : 0));
        return test with { BootstrapPValue = fitted == 0 ? null : (1.0 + extreme) / (1 + fitted), BootstrapFailed = count - fitted };
    }

    /// <summary>Each ranked model's share of first places. A resample to which any of them cannot be fitted counts as failed.</summary>
    public static (double?[] Shares, ResamplingSummary Summary) Wins(
        Fit[] fits, Observations data, int blockLength, ComparisonOptions options, Replicates replicates)
    {
        int[] ranked = [.. Enumerable.Range(0, fits.Length).Where(index => fits[index].IsRanked)];
        int[] rows = ExpandedRows(data);
        int?[] winners = replicates.Run<int?>("Resampling the rows", options.Bootstrap, (_, random) =>
        {
            Fit?[] refits = replicates.Fitter.Refit(Resample(data, rows, blockLength, random), ranked);
            return Array.TrueForAll(ranked, index => refits[index]!.IsRanked)
                ? ranked.MinBy(index => Ranking.Score(refits[index]!, options.RankBy, data.TotalWeight))
                : null;
        });
        int fitted = winners.Count(winner => winner is not null);
        double?[] shares = [.. fits.Select((fit, index) =>
            fit.IsRanked && fitted > 0 ? winners.Count(winner => winner == index) / (double?)fitted : null)];
        return (shares, new ResamplingSummary(options.Bootstrap, options.Bootstrap - fitted, blockLength));
    }

    /// <summary>Each row's index, as often as its weight says.</summary>
    public static int[] ExpandedRows(Observations data) =>
        [.. Enumerable.Range(0, data.Count).SelectMany(row => Enumerable.Repeat(row, (int)data.Weight(row)))];

    /// <summary>The rows with these counts.</summary>
    public static Observations Counted(Observations data, double[] counts)
    {
        int[] present = [.. Enumerable.Range(0, counts.Length).Where(row => counts[row] > 0)];
        double[] weights = Array.ConvertAll(present, row => counts[row]);
        return data.Take(present, Array.TrueForAll(weights, weight => weight == 1) ? null : weights);
    }

    // The circular block bootstrap of Politis and Romano (1992); with blocks of one row, the ordinary one.
    private static Observations Resample(Observations data, int[] rows, int blockLength, Random random)
    {
        var counts = new double[data.Count];
        for (int drawn = 0, position = 0; drawn < rows.Length; drawn++)
        {
            position = drawn % blockLength == 0 ? random.Next(rows.Length) : (position + 1) % rows.Length;
            counts[rows[position]]++;
        }
        return Counted(data, counts);
    }
}
