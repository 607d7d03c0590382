using Cyl.Host.Fitting;
using Cyl.Host.Inference.Series;
using Cyl.Host.Likelihoods;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference;

/// <summary>
/// Held-out log-likelihoods over contiguous folds, which keep a time series' neighbours out of the fit that scores
/// them.
/// </summary>
internal static class CrossValidation
{
    // A row whose log-density is this far below zero lies beyond the fit's cut-off, and the size of its score means
    // nothing.
    private const double Impossible = 1e6;

    /// <summary>A result for each ranked fit, and null for the others.</summary>
    public static CrossValidationResult?[] Run(
        Fit[] fits, Sample sample, int folds, SerialCorrelation serial, Replicates replicates)
    {
        int[] ranked = [.. Enumerable.Range(0, fits.Length).Where(index => fits[index].IsRanked)];

        // A contiguous part of a sorted file is unlike all the rest.
        if (serial is { SortedBy: not null, IsPresent: false } && sample.HasOrder)
            sample = Shuffled(sample);
        Func<int, Fold> foldAt = Problem.Of(fits[0].Model, sample).Folds(folds);
        double[][] scores = [.. fits.Select(fit => new double[fit.IsRanked ? (int)sample.Size : 0])];
        bool[]?[] scored = replicates.Run("Cross-validation", RandomStream.CrossValidation, folds, (number, _) =>
        {
            Fold fold = foldAt(number);
            Fit?[] refits = replicates.Fitter.Refit(fold.Training, ranked);
            return refits.Select((fit, index) =>
                fit is { IsRanked: true } && Score(fit, fold, scores[index], replicates.Fitter.Settings))
                .ToArray();
        });

        int[] failures = [.. fits.Select((_, index) => scored.Count(fold => fold?[index] != true))];
        int[] complete = Array.FindAll(ranked, index => failures[index] == 0);
        double[] best = complete.Length == 0 ? [] : scores[complete.MaxBy(index => scores[index].Sum())];
        CrossValidationResult ResultOf(double[] terms, int failed) => failed > 0
            ? new(null, null, null, failed)
            : new(terms.Sum(), terms.Sum() - best.Sum(), Error(terms, best, serial.Timeline), 0);
        return [.. fits.Select((fit, index) => fit.IsRanked ? ResultOf(scores[index], failures[index]) : null)];
    }

    private static Sample Shuffled(Sample sample)
    {
        int[] rows = sample.ExpandedRows();
        RandomStream.CrossValidation.Open(1, -1).Shuffle(rows);
        return sample.Take(rows, null);
    }

    private static bool Score(Fit fit, Fold fold, double[] scores, FitSettings settings)
    {
        double[]? terms =
            settings.Try(fit.Model, _ => Problem.Of(fit.Model, fold.HeldOut).Contributions(fit.Parameters));
        terms?.CopyTo(scores, fold.Start);
        return terms is not null && Array.TrueForAll(terms, term => Math.Abs(term) < Impossible);
    }

    // The error of a sum of differences. There is a score for each observation, so a weighted row has several.
    private static double Error(double[] scores, double[] best, Timeline? timeline)
    {
        int n = scores.Length;
        if (timeline is null)
        {
            double mean = (scores.Sum() - best.Sum()) / n;
            return Math.Sqrt(scores.Zip(best, (score, other) => Math.Pow(score - other - mean, 2)).Sum() * n / (n - 1));
        }
        var sums = new SmallMatrix(1, timeline.Bins);
        for (int bin = 0, next = 0; bin < timeline.Bins; bin++)
        {
            for (int end = next + (int)timeline.Weights[bin]; next < end; next++)
                sums[0, bin] += scores[next] - best[next];
        }
        return Math.Sqrt(LongRunCovariance.Of(sums, timeline).Matrix[0, 0]);
    }
}
