using Cyl.Host.Goodness.Regression;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Properties;
using Cyl.Host.Samples;

namespace Cyl.Host;

/// <summary>The law of a row that is picked at random from some rows, each with its own covariates.</summary>
public static class CovariateAverage
{
    // Of more rows than this, so many are taken, evenly spread.
    private const int MaxRows = 32_768;

    // The strata for moments in closed form, which cost microseconds each, and for anything that needs integrals.
    private const int ForClosedForms = 2048, ForIntegrals = 64;

    /// <summary>
    /// The fit averaged over the covariates of some rows, which is what their histogram follows. It is exact for up to
    /// 64 distinct values of the covariates, and otherwise good to two or three digits. A model without covariates is
    /// returned as it is.
    /// </summary>
    /// <exception cref="InputException">The rows lack one of the model's covariates.</exception>
    public static Distribution AveragedOver(this Distribution fitted, DataSet data) =>
        Averaged(fitted, fitted.Model.RowsOf(data).Sample, ForIntegrals).Whole;

    /// <summary>The same in at most so many strata, and each component or state over the rows that it holds.</summary>
    internal static (Distribution Whole, IReadOnlyList<Distribution> Components) Averaged(
        Distribution fitted, Sample sample, int maxStrata)
    {
        if (fitted.Model.Designs is null)
            return (fitted, fitted.Components);

        List<(Distribution Law, double Weight)>[] parts = Parts(fitted, sample, maxStrata);
        Distribution Mixed(IEnumerable<(Distribution, double)> some) => FixedMixture.Of(fitted.Model, [.. some]);
        return (Mixed(parts.SelectMany(some => some)), fitted.Regimes is null ? [] : Array.ConvertAll(parts, Mixed));
    }

    /// <summary>The mean and the mean cube of the value; null for one that does not exist.</summary>
    internal static (double? Mean, double? MeanCube) Moments(Distribution fitted, Sample sample)
    {
        int strata = fitted.Continuous.Cylindrical is IJointMoments ? ForClosedForms : ForIntegrals;
        ValueMoments moments = fitted.Model.Designs is null
            ? ValueMoments.Of(fitted)
            : ValueMoments.Mixed(Parts(fitted, sample, strata).SelectMany(some => some));
        return (moments.Mean, moments.MeanCube);
    }

    // For each component, its law in each stratum. All the weights sum to 1.
    private static List<(Distribution Law, double Weight)>[] Parts(Distribution fitted, Sample sample, int maxStrata)
    {
        fitted.Model.RequireCovariates(sample);
        int[]? chosen = sample.Count > MaxRows ? EvenRows.Proportional(sample.Points, MaxRows) : null;
        Sample some = chosen is null ? sample : sample.Take(chosen, null);
        StateFilter? filter = fitted.Regimes is null ? null : StateFilter.After(fitted, sample).Filter;
        double[] shares = [.. Enumerable.Repeat(1.0, filter?.Count ?? 1)];
        List<(Distribution, double)>[] parts = Array.ConvertAll(shares, _ => new List<(Distribution, double)>());
        foreach (Stratum stratum in CovariateStrata.Of(fitted, some, maxStrata))
        {
            var weights = new double[shares.Length];
            foreach (int row in stratum.Rows)
            {
                filter?.Marginal(chosen?[row] ?? row, shares);
                for (int k = 0; k < shares.Length; k++)
                    weights[k] += shares[k] * some.Points.Weight(row) / some.Size;
            }

            Distribution law = fitted.Given(stratum.Row);
            foreach ((int k, Distribution part) in (filter is null ? [law] : law.Components).Index())
                parts[k].Add((part, weights[k]));
        }

        return parts;
    }
}
