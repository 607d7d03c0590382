using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>Supplies <see cref="ShortEmRuns"/> with starts that it makes from earlier fits.</summary>
internal sealed class SplitMergeStarts(ShortEmRuns runs, int effort)
{
    // The starts for each component, at an effort of 1: when one is added, and in a round of rearranging.
    private const int AddingStarts = 8, RearrangingStarts = 6;

    // Fewer rows than this have more maxima and cost less, so they get up to so many times the starts.
    private const double FewRows = 2000, MaxFactor = 2;

    // Starts are made from so many of the best fits.
    private const int MaxSources = 3;

    // One start in so many owes nothing to the smaller fit.
    private const int PartitionEvery = 4;

    // The clusters of each size and shape. Each has a few more rows than a component needs, since it must share them.
    private const int ClustersOfEachKind = 4, SpareRows = 3;

    private readonly RegimeModel model = runs.Model;
    private readonly Sample rows = runs.Rows;
    private readonly SplitMergeMoves moves = new(runs.Rows, runs.Model);

    /// <summary>Starts from fits with a component less.</summary>
    /// <param name="smaller">Best first.</param>
    /// <param name="simpler">Fits of its own size: the mixtures for a chain, or those without slopes.</param>
    public void AddComponent(IEnumerable<RegimeParameters> smaller, IEnumerable<RegimeParameters> simpler)
    {
        List<Responsibilities> sources = Sources(smaller), sameSize = Sources(simpler);
        runs.Run(sources.Count == 0 ? sameSize.Count : Count(AddingStarts), (index, random) =>
        {
            if (index < sameSize.Count)
                return sameSize[index];
            if (index < sameSize.Count + 2)
                return moves.AddOnTail(sources[0], isUpper: index > sameSize.Count);
            return (index + 1) % PartitionEvery == 0
                ? moves.Partition(sources[0], model.Layout.Count, random)
                : moves.Add(Choose(sources, random), random);
        });
    }

    /// <summary>
    /// Starts from a fit with a component less, with one more on each cluster of a <see cref="ClusterScan"/>.
    /// </summary>
    public void AddOnClusters(RegimeParameters smaller)
    {
        var filter = StateFilter.Of(model, smaller, rows);
        if (Responsibilities.Under(smaller, filter) is not { } source)
            return;
        List<bool[]> clusters = new ClusterScan(rows.Points, model.Support, filter.Terms)
            .Find(DegenerateComponents.MinRows(model.Component) + SpareRows, effort * ClustersOfEachKind);
        runs.Run(clusters.Count, (index, _) => source.Insert(clusters[index], isCluster: true), clusters.Count / 2);
    }

    /// <summary>
    /// Splits and merges the components of the best maxima, round by round, until a round gains too little.
    /// </summary>
    public void Rearrange(int maxRounds, double minGain)
    {
        for (int round = 0; round < maxRounds && runs.Maxima.Count > 0; round++)
        {
            double before = runs.Maxima[0].LogLikelihood;
            List<Responsibilities> sources = Sources(runs.Maxima.Select(maximum => maximum.Regimes));
            runs.Run(Count(RearrangingStarts), (_, random) => moves.Rearrange(Choose(sources, random), random));
            if (runs.Maxima[0].LogLikelihood < before + minGain)
                break;
        }
    }

    // The best one half the time, and otherwise any.
    private static Responsibilities Choose(List<Responsibilities> sources, Random random) =>
        sources[random.Next(2) * random.Next(sources.Count)];

    private int Count(int perComponent) =>
        (int)(effort * perComponent * model.Layout.Count * Math.Clamp(FewRows / rows.Count, 1, MaxFactor));

    private List<Responsibilities> Sources(IEnumerable<RegimeParameters> fits) =>
    [
        .. fits.Take(MaxSources)
            .Select(fit => Responsibilities.Under(fit, StateFilter.Of(model, fit, rows)))
            .OfType<Responsibilities>(),
    ];
}
