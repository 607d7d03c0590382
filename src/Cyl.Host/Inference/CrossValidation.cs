namespace Cyl.Host;

/// <summary>Held-out log-likelihoods over contiguous folds, which keep a time series' neighbours out of the fit that scores them.</summary>
internal static class CrossValidation
{
    // A row whose log-density is this far below zero lies beyond the fit's cut-off, and the size of its score means nothing.
    private const double Impossible = 1e6;

    /// <summary>A result for each ranked fit, and null for the others.</summary>
    public static CrossValidationResult?[] Run(Fit[] fits, Observations data, int folds, SerialCorrelation serial, Replicates replicates)
    {
        int[] ranked = [.. Enumerable.Range(0, fits.Length).Where(index => fits[index].IsRanked)], rows = Bootstrap.ExpandedRows(data);
        double[][] scores = [.. fits.Select(fit => new double[fit.IsRanked ? rows.Length : 0])];
        bool[]?[] scored = replicates.Run("Cross-validation", folds, (fold, _) =>
        {
            (int from, int to) = ((int)((long)fold * rows.Length / folds), (int)((fold + 1L) * rows.Length / folds));
            var counts = new double[data.Count];
            for (int position = 0; position < rows.Length; position++)
                counts[rows[position]] += position < from || position >= to ? 1 : 0;
            Observations heldOut = data.Take(rows[from..to], null);
            Fit?[] refits = replicates.Fitter.Refit(Bootstrap.Counted(data, counts), ranked);
            return refits.Select((fit, index) =>
                fit is { IsRanked: true } && Score(fit, heldOut, scores[index], from, replicates.Fitter.Settings)).ToArray();
        });

        int[] failures = [.. fits.Select((_, index) => scored.Count(fold => fold?[index] != true))];
        int[] complete = Array.FindAll(ranked, index => failures[index] == 0);
        double[] best = complete.Length == 0 ? [] : scores[complete.MaxBy(index => scores[index].Sum())];
        return [.. fits.Select((fit, index) => !fit.IsRanked ? null
            : failures[index] > 0 ? new CrossValidationResult(null, null, null, failures[index])
            : new CrossValidationResult(
                scores[index].Sum(), scores[index].Sum() - best.Sum(), Error(scores[index], best, serial.BlockLength), 0))];
    }

    private static bool Score(Fit fit, Observations heldOut, double[] scores, int from, FitSettings settings)
    {
        try
        {
            double[] densities = settings.Guarded(fit.Model, _ => fit.Distribution.LogDensities(heldOut));
            densities.CopyTo(scores, from);
            return Array.TrueForAll(densities, density => Math.Abs(density) < Impossible);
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
