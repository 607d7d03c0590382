using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference;

/// <summary>Information criteria, and the order that they give.</summary>
internal static class Ranking
{
    /// <param name="fit">A ranked fit.</param>
    /// <param name="criterion">The criterion.</param>
    /// <param name="n">The number of observations.</param>
    /// <param name="effective">What the composite criteria count in place of the parameters.</param>
    public static double Score(Fit fit, Criterion criterion, double n, double effective)
    {
        int k = fit.Model.Parameters.Count;
        double penalty = criterion switch
        {
            Criterion.Aic => 2 * k,
            Criterion.Aicc => k * (2 * n / (n - k - 1)),
            Criterion.Bic => k * Math.Log(n),
            Criterion.Clic => 2 * effective,
            _ => effective * Math.Log(n),
        };
        return penalty - 2 * fit.LogLikelihood;
    }

    /// <summary>A fit's row before its estimates and its rank.</summary>
    public static ModelResult Row(Fit fit) => new()
    {
        Name = fit.Model.Name,
        Source = fit.Model.Source,
        Status = fit.Status,
        Cause = fit.Cause?.Text,
        CauseCode = fit.Cause is { } cause ? Codes.Of(cause.Code) : null,
        ParameterCount = fit.Model.Parameters.Count,
    };

    /// <summary>
    /// A fit whose last component is spare has the density of a smaller one, and no curvature to count its parameters
    /// by. They are charged at the smaller one's rate at least, so that it never ranks above it.
    /// </summary>
    public static ModelResult[] ChargingSpares(ModelResult[] rows, Fit[] fits, CandidateModels candidates)
    {
        ModelResult[] charged = [.. rows];
        foreach (NestingPath path in candidates.Nestings.Where(path => path.SmallerIndex >= 0)
            .OrderBy(path => path.Larger.Parameters.Count))
        {
            (ModelResult smaller, ModelResult larger) = (charged[path.SmallerIndex], charged[path.LargerIndex]);
            double? min = smaller.EffectiveParameters / smaller.ParameterCount * larger.ParameterCount;
            if (fits[path.LargerIndex].Cause?.Code == CauseCode.SpareComponent && min > larger.EffectiveParameters)
                charged[path.LargerIndex] = larger with { EffectiveParameters = min };
        }
        return charged;
    }

    /// <summary>Adds the criteria and the ranks to the fits' rows, which keep their order.</summary>
    public static ModelResult[] AddTo(ModelResult[] rows, Fit[] fits, Criterion rankBy, double n)
    {
        double Of(Fit fit, Criterion criterion) =>
            Score(fit, criterion, n, rows[Array.IndexOf(fits, fit)].EffectiveParameters ?? fit.Model.Parameters.Count);
        List<Fit> ranked = [.. fits.Where(fit => fit.IsRanked).OrderBy(fit => Of(fit, rankBy))];
        double Delta(Fit fit, Criterion criterion) => Of(fit, criterion) - ranked.Min(other => Of(other, criterion));
        double Evidence(Fit fit) => Math.Exp(-Delta(fit, Criterion.Aic) / 2);
        return [.. fits.Select((fit, i) => !fit.IsRanked ? rows[i] : rows[i] with
        {
            Rank = ranked.FindIndex(other => ReferenceEquals(other, fit)) + 1,
            LogLikelihood = fit.LogLikelihood,
            Aic = Of(fit, Criterion.Aic),
            Aicc = Of(fit, Criterion.Aicc),
            Bic = Of(fit, Criterion.Bic),
            Clic = Of(fit, Criterion.Clic),
            Clbic = Of(fit, Criterion.Clbic),
            DeltaAic = Delta(fit, Criterion.Aic),
            DeltaAicc = Delta(fit, Criterion.Aicc),
            DeltaBic = Delta(fit, Criterion.Bic),
            DeltaClic = Delta(fit, Criterion.Clic),
            DeltaClbic = Delta(fit, Criterion.Clbic),
            AkaikeWeight = Evidence(fit) / ranked.Sum(Evidence),
        })];
    }
}
