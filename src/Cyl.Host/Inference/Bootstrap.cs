namespace Cyl.Host;

/// <summary>The parametric bootstrap of the tests, and the resampling of rows that shows how often each model wins.</summary>
internal static class Bootstrap
{
    /// <summary>Simulates from the fitted submodel, and refits both models to each sample with the full search.</summary>
    public static TestResult Test(TestResult test, Link link, Fit smaller, Sample sample, int count, Replicates replicates)
    {
        var problem = Problem.Of(smaller.Model, sample);
        Recording recording = sample.Points.IsSpherical
            ? Recording.Exact
            : sample.Recording.AsSeenIn(sample.Size).For(link.Smaller.Support);
        Distribution truth = Unrounded(smaller, sample, recording, replicates);
        double? Statistic(int _, Random random)
        {
            Sample drawn = replicates.Simulate(problem, truth, recording, random);
            Fit?[] fits = replicates.Fitter.Refit(drawn, [link.SmallerIndex, link.LargerIndex]);
            return (fits[link.SmallerIndex], fits[link.LargerIndex]) is ({ IsRanked: true } below, { IsRanked: true } above)
                ? RatioTests.Statistic(below, above)
                : null;
        }

        string stage = $"Bootstrap of {test.Null} within {test.Alternative}";
        double?[] statistics = replicates.Run(stage, RandomStream.RatioTest(test.Null, test.Alternative), count, Statistic);
        (double? p, int failed) = PValue(statistics, test.Statistic - RatioTests.Resolution);
        return test with { BootstrapPValue = p, BootstrapFailed = failed };
    }

    // A fit to rounded points without their calms is biased, so samples from it would not be like the rows.
    private static Distribution Unrounded(Fit fit, Sample sample, Recording recording, Replicates replicates)
    {
        FitSettings settings = replicates.Fitter.Settings;
        Distribution? Refit(Sample filled) =>
            Optimizer.Maximize(Problem.Of(fit.Model, filled), [], settings) is { IsRanked: true } refit ? refit.Distribution : null;
        try
        {
            return settings.Guarded(fit.Model,
                _ => UnroundedFit.Of(fit.Distribution, sample, recording, Refit, RandomStream.Residuals.Open(1)));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return fit.Distribution;
        }
    }

    /// <summary>The share of the replicates that reach the observed statistic, which counts as one of them. Null ones failed.</summary>
    public static (double? PValue, int Failed) PValue(double?[] statistics, double observed)
    {
        int fitted = 0, extreme = 0;
        foreach (double? statistic in statistics)
        {
            fitted += statistic is null ? 0 : 1;
            extreme += statistic >= observed ? 1 : 0;
        }
        return (fitted == 0 ? null : (1.0 + extreme) / (1 + fitted), statistics.Length - fitted);
    }

    /// <summary>Each ranked model's share of first places. A resample to which any of them cannot be fitted counts as failed.</summary>
    public static (double?[] Shares, ResamplingSummary Summary) Wins(
        Fit[] fits, ModelResult[] models, Sample sample, SerialCorrelation serial, ComparisonOptions options, Replicates replicates)
    {
        int[] ranked = [.. Enumerable.Range(0, fits.Length).Where(index => fits[index].IsRanked)];
        (Func<Random, Sample> resample, int blockLength) = Resampler([.. ranked.Select(index => fits[index].Model)], sample, serial);
        int?[] winners = replicates.Run<int?>("Resampling the rows", RandomStream.Resampling, options.Bootstrap, (_, random) =>
        {
            Fit?[] refits = replicates.Fitter.Refit(resample(random), ranked);
            return Array.TrueForAll(ranked, index => refits[index]!.IsRanked)
                ? ranked.MinBy(index =>
                    Ranking.Score(refits[index]!, options.RankBy, sample.Size, models[index].EffectiveParameters!.Value))
                : null;
        });
        int fitted = winners.Count(winner => winner is not null);
        double?[] shares = [.. fits.Select((fit, index) =>
            fit.IsRanked && fitted > 0 ? winners.Count(winner => winner == index) / (double?)fitted : null)];
        return (shares, new ResamplingSummary(options.Bootstrap, options.Bootstrap - fitted, blockLength));
    }

    // Counts of rows serve every model but a chain, which needs its blocks or tracks whole and one after another.
    private static (Func<Random, Sample> Draw, int BlockLength) Resampler(Model[] models, Sample sample, SerialCorrelation serial)
    {
        Model? chain = Array.Find(models, RegimeModel.IsChain);
        if (serial.Timeline is not { IsByTrack: true } tracks)
        {
            int length = chain is null ? serial.BlockLength : Math.Max(serial.BlockLength, ChainProblem.LeastBlock(sample));
            return (Problem.Of(chain ?? models[0], sample).Resampler(length), length);
        }
        IEnumerable<int> RowsOf(int track) => Enumerable.Range(tracks.Edges[track], tracks.Edges[track + 1] - tracks.Edges[track]);
        Sample InOrder(Random random) =>
            sample.Take([.. Enumerable.Range(0, tracks.Bins).SelectMany(_ => RowsOf(random.Next(tracks.Bins)))], null);
        return (chain is null ? random => tracks.Resample(sample, random) : InOrder, serial.BlockLength);
    }
}
