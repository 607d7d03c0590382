using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Inference.Series;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference;

/// <summary>
/// The parametric bootstrap of the tests, and the resampling of rows that shows how often each model wins.
/// </summary>
internal static class Bootstrap
{
    /// <summary>
    /// Simulates from the fitted submodel, and refits both models to each sample with the full search.
    /// </summary>
    public static TestResult Test(
        TestResult test, NestingPath path, Fit smaller, Sample sample, int count, Replicates replicates)
    {
        var problem = Problem.Of(smaller.Model, sample);
        Distribution truth = RoundingCorrection.Truth(smaller, problem, replicates.Fitter.Settings);
        double? Statistic(int _, Random random)
        {
            Sample drawn = replicates.Simulate(problem, truth, random);
            Fit?[] fits = replicates.Fitter.Refit(drawn, [path.SmallerIndex, path.LargerIndex]);
            (Fit below, Fit above) = (fits[path.SmallerIndex]!, fits[path.LargerIndex]!);
            return below.IsRanked && above.IsRanked ? RatioTests.Statistic(below, above) : null;
        }

        string stage = $"Bootstrap of {test.Null} within {test.Alternative}";
        double?[] statistics =
            replicates.Run(stage, RandomStream.RatioTest(test.Null, test.Alternative), count, Statistic);
        (double? p, int failed) = PValue(statistics, test.Statistic - RatioTests.Resolution);
        return test with { BootstrapPValue = p, BootstrapFailed = failed };
    }

    /// <summary>
    /// The share of the replicates that reach the observed statistic, which counts as one of them. Null ones failed.
    /// </summary>
    public static (double? PValue, int Failed) PValue(double?[] statistics, double observed)
    {
        int fitted = statistics.Count(statistic => statistic is not null);
        int extreme = statistics.Count(statistic => statistic >= observed);
        return (fitted == 0 ? null : (1.0 + extreme) / (1 + fitted), statistics.Length - fitted);
    }

    /// <summary>
    /// Each ranked model's share of first places. A resample to which any of them cannot be fitted counts as failed.
    /// </summary>
    public static (double?[] Shares, ResamplingSummary Summary) Wins(
        Fit[] fits, ModelResult[] models, Sample sample, SerialCorrelation serial, ComparisonOptions options,
        Replicates replicates)
    {
        int[] ranked = [.. Enumerable.Range(0, fits.Length).Where(index => fits[index].IsRanked)];

        // All models get the same resamples, in the form that the most demanding one needs.
        Problem problem = ranked.Select(index => Problem.Of(fits[index].Model, sample))
            .MaxBy(one => one.MinBlockLength)!;
        Timeline? tracks = serial.Timeline is { IsByTrack: true } ? serial.Timeline : null;
        int blockLength = tracks is null ? Math.Max(serial.BlockLength, problem.MinBlockLength) : serial.BlockLength;
        int[] rows = tracks is null ? sample.ExpandedRows() : [];
        int? Winner(int _, Random random)
        {
            IEnumerable<int> drawn = tracks is null
                ? Blocks(rows, blockLength, random)
                : Tracks(tracks, sample, random);
            Fit?[] refits = replicates.Fitter.Refit(problem.Resample(drawn), ranked);
            double Score(int index) =>
                Ranking.Score(refits[index]!, options.RankBy, sample.Size, models[index].EffectiveParameters!.Value);
            return Array.TrueForAll(ranked, index => refits[index]!.IsRanked) ? ranked.MinBy(Score) : null;
        }

        int?[] winners = replicates.Run("Resampling the rows", RandomStream.Resampling, options.Bootstrap, Winner);
        int fitted = winners.Count(winner => winner is not null);
        double?[] shares = [.. fits.Select((fit, index) =>
            fit.IsRanked && fitted > 0 ? winners.Count(winner => winner == index) / (double?)fitted : null)];
        return (shares, new ResamplingSummary(options.Bootstrap, options.Bootstrap - fitted, blockLength));
    }

    /// <summary>
    /// The circular block bootstrap of Politis and Romano (1992); with blocks of one row, the ordinary one.
    /// </summary>
    public static IEnumerable<int> Blocks(int[] rows, int blockLength, Random random)
    {
        for (int drawn = 0, position = 0; drawn < rows.Length; drawn++)
        {
            position = drawn % blockLength == 0 ? random.Next(rows.Length) : (position + 1) % rows.Length;
            yield return rows[position];
        }
    }

    /// <summary>The rows of as many whole tracks as there are, drawn with replacement.</summary>
    public static IEnumerable<int> Tracks(Timeline tracks, Sample sample, Random random) =>
        Enumerable.Range(0, tracks.Bins).Select(_ => random.Next(tracks.Bins))
            .SelectMany(track => sample.Expanded(tracks.Edges[track], tracks.Edges[track + 1]));
}
