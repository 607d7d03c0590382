namespace Cyl.Host;

/// <summary>Information criteria, and the order that they give.</summary>
internal static class Ranking
{
    public static double Score(Fit fit, Criterion criterion, double n)
    {
        int k = fit.Model.Parameters.Count;
        double penalty = criterion switch { Criterion.Aic => 2, Criterion.Aicc => 2 * n / (n - k - 1), _ => Math.Log(n) };
        return k * penalty - 2 * fit.LogLikelihood;
    }

    /// <summary>Each fit's row, in the order of the fits.</summary>
    public static ModelResult[] Rows(Fit[] fits, Criterion rankBy, double n)
    {
        List<Fit> ranked = [.. fits.Where(fit => fit.IsRanked).OrderBy(fit => Score(fit, rankBy, n))];
        double Delta(Fit fit, Criterion criterion) => Score(fit, criterion, n) - ranked.Min(other => Score(other, criterion, n));
        double Evidence(Fit fit) => Math.Exp(-Delta(fit, Criterion.Aic) / 2);
        return Array.ConvertAll(fits, fit =>
        {
            var row = new ModelResult
            {
                Name = fit.Model.Name,
                Status = fit.Status,
                Cause = fit.Cause?.Text,
                CauseCode = fit.Cause is { } cause ? Codes.Of(cause.Code) : null,
                ParameterCount = fit.Model.Parameters.Count,
            };
            return !fit.IsRanked ? row : row with
            {
                Rank = ranked.FindIndex(other => ReferenceEquals(other, fit)) + 1,
                LogLikelihood = fit.LogLikelihood,
                Aic = Score(fit, Criterion.Aic, n),
                Aicc = Score(fit, Criterion.Aicc, n),
                Bic = Score(fit, Criterion.Bic, n),
                DeltaAic = Delta(fit, Criterion.Aic),
                DeltaAicc = Delta(fit, Criterion.Aicc),
                DeltaBic = Delta(fit, Criterion.Bic),
                AkaikeWeight = Evidence(fit) / ranked.Sum(Evidence),
            };
        });
    }
}
