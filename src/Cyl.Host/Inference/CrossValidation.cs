namespace Cyl.Host;

/// <summary>Held-out log-likelihoods over contiguous folds, which keep a time series' neighbours out of the fit that scores them.</summary>
internal static class CrossValidation
{
    // A row whose log-density is this far below zero lies beyond the fit's cut-off, and the size of its score means nothing.
    private const double Impossible = 1e6;

    /// <summary>A result for each ranked fit, and null for the others.</summary>
    public static CrossValidationResult?[] Run(Fit[] fits, Sample sample, int folds, SerialCorrelation serial, Replicates replicates)
    {
        int[] ranked = [.. Enumerable.Range(0, fits.Length).Where(index => fits[index].IsRanked)];
        Func<int, Fold> foldAt = Problem.Of(fits[0].Model, sample).Folds(folds);
        double[][] scores = [.. fits.Select(fit => new double[fit.IsRanked ? (int)sample.Size : 0])];
        bool[]?[] scored = replicates.Run("Cross-validation", RandomStream.CrossValidation, folds, (number, _) =>
        {
            Fold fold = foldAt(number);
            Fit?[] refits = replicates.Fitter.Refit(fold.Training, ranked);
            return refits.Select((fit, index) => fit is { IsRanked: true } && Score(fit, fold, scores[index], replicates.Fitter.Settings))
                .ToArray();
        });

        int[] failures = [.. fits.Select((_, index) => scored.Count(fold => fold?[index] != true))];
        int[] complete = Array.FindAll(ranked, index => failures[index] == 0);
        double[] best = complete.Length == 0 ? [] : scores[complete.MaxBy(index => scores[index].Sum())];
        return [.. fits.Select((fit, index) => !fit.IsRanked ? null
            : failures[index] > 0 ? new CrossValidationResult(null, null, null, failures[index])
            : new CrossValidationResult(
                scores[index].Sum(), scores[index].Sum() - best.Sum(), Error(scores[index], best, serial.BlockLength), 0))];
    }

    private static bool Score(Fit fit, Fold fold, double[] scores, FitSettings settings)
    {
        try
        {
            double[] terms = settings.Guarded(fit.Model, _ => Problem.Of(fit.Model, fold.HeldOut).Contributions(fit.Parameters));
            terms.CopyTo(scores, fold.Start);
            return Array.TrueForAll(terms, term => Math.Abs(term) < Impossible);
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return false;
        }
    }

    // The error of a sum of differences, from the spread of the sums over blocks, which are nearly independent.
    private static double Error(double[] scores, double[] best, int blockLength)
    {
        int blocks = Math.Max(2, scores.Length / blockLength);
        double mean = (scores.Sum() - best.Sum()) / scores.Length;
        var sums = new double[blocks];
        for (int row = 0; row < scores.Length; row++)
            sums[(long)row * blocks / scores.Length] += scores[row] - best[row] - mean;
        return Math.Sqrt(sums.Sum(sum => sum * sum) * blocks / (blocks - 1));
    }
}
