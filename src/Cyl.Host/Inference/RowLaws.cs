using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Samples;

namespace Cyl.Host.Inference;

/// <summary>
/// Adds what a fit says of single rows: their log-likelihood, and each state's mean value and direction.
/// </summary>
internal static class RowLaws
{
    public static ModelResult AddTo(ModelResult row, Fit fit, Sample sample, FitSettings settings)
    {
        if (row.Regimes is not { } regimes)
            return row with { RowLogLikelihood = fit.LogLikelihood };
        double? marginal = row.ModelsDependence
            ? settings.Try(
                fit.Model, _ => (double?)StateFilter.After(fit.Distribution, sample).Filter.MarginalLogLikelihood())
            : fit.LogLikelihood;
        StateResult[]? states = sample.Points.IsSpherical
            ? null
            : settings.Try(fit.Model, _ => regimes.States.Zip(fit.Distribution.Components, WithMeans).ToArray());
        return row with { RowLogLikelihood = marginal, Regimes = regimes with { States = states ?? regimes.States } };
    }

    private static StateResult WithMeans(StateResult state, Distribution law)
    {
        var properties = new DistributionProperties(law);
        return state with { Mean = properties.Moment(1, 0).Cos, MeanDirection = properties.Angle.MeanDirection };
    }
}
