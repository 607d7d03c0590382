using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Starts for weights or transitions with covariates. A covariate can reveal a component that the rows alone do not, so
/// the maxima without slopes are not enough.
/// </summary>
internal sealed class SlopeStarts(Problem stage, FitSettings settings)
{
    // So many columns of the design each give a component their lowest and their highest rows, this share of all.
    private const int MaxColumns = 4;
    private const double RegionShare = 1.0 / 3;

    // The starts with random slopes, for each log odds, and the standard deviation that those give it.
    private const int RandomPerOdds = 2, MaxRandom = 12;
    private const double RandomSpread = 1.5;

    private readonly RegimeModel model = (RegimeModel)stage.Model.Plugin;
    private readonly Random random = RandomStream.Starts.Open(seed: 1);

    /// <summary>Fits with one component more than a smaller one, which takes the rows at one end of a column.</summary>
    public IEnumerable<RegimeParameters> OnRegions(RegimeParameters smaller)
    {
        Sample rows = stage.Summed;
        if (Responsibilities.Under(smaller, StateFilter.Of(model.Component, smaller, rows)) is not { } source)
            yield break;
        var optimizer = new RegimeOptimizer(Problem.Of(stage.Model, rows), settings.Cancellation);
        foreach (double[] column in model.Mixing!.Matrix(rows.Covariates!).Take(MaxColumns * settings.Effort))
        {
            double[] sorted = [.. column.Order()];
            int outer = (int)(RegionShare * sorted.Length);
            bool[][] regions =
                [Array.ConvertAll(column, x => x <= sorted[outer]), Array.ConvertAll(column, x => x >= sorted[^(outer + 1)])];
            foreach (bool[] region in regions.Where(region => region.Contains(false)))
            {
                if (optimizer.Start(source.Insert(region), random) is { } start)
                    yield return start;
            }
        }
    }

    /// <summary>A maximum with other slopes.</summary>
    public IEnumerable<RegimeParameters> Around(RegimeParameters best)
    {
        Design design = model.Mixing!;
        double[] Slopes() => [.. Enumerable.Range(0, design.Width)
            .Select(c => RandomSpread * random.NextNormal() / Math.Sqrt(design.Width) / design.DeviationOf(c))];
        for (int i = 0; i < settings.Effort * Math.Min(RandomPerOdds * model.Layout.ShareCount, MaxRandom); i++)
            yield return best with { Slopes = Array.ConvertAll(best.Mixing, _ => Slopes()) };
    }
}
