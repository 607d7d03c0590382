namespace Cyl.Host;

/// <summary>Feeds a <see cref="Race"/> with starts that it makes from earlier fits.</summary>
internal sealed class Breeder(Race race, RegimeModel model, Sample stage, int effort)
{
    // The starts for each component, in a round of growth and in one of rearranging, at an effort of 1.
    private const int GrowthStarts = 8, RearrangingStarts = 6;

    // Few rows have more maxima and cost less, so they get up to this many times the starts.
    private const double MostBoost = 2, BoostedRows = 2000;

    private const int MostParents = 3, SpotsOfEachKind = 4;

    // A component shares its rows with the others, so it needs a few more than the fewest that it may rest on.
    private const int SpareRows = 3;

    // One start in so many owes nothing to the smaller fit.
    private const int FreshStarts = 4;

    private readonly Moves moves = new(stage, model.Component, model.Layout.IsChain);

    /// <summary>Starts from fits with a component less.</summary>
    /// <param name="smaller">Best first.</param>
    /// <param name="mixtures">For a chain, the mixtures of its own size.</param>
    public void Grow(List<Regimes> smaller, List<Regimes> mixtures)
    {
        List<Allotment> parents = Allot(smaller), whole = Allot(mixtures);
        race.Run(parents.Count == 0 ? whole.Count : Starts(GrowthStarts), (index, random) =>
        {
            if (index < whole.Count)
                return whole[index];
            return (index + 1) % FreshStarts == 0
                ? moves.Fresh(parents[0], model.Layout.Count, random)
                : moves.Grow(Favourite(parents, random), random);
        });
    }

    /// <summary>Starts from a fit with a component less, and one more on each of its <see cref="TightSpots"/>.</summary>
    public void Probe(Regimes smaller)
    {
        var filter = StateFilter.Of(model.Component, smaller, stage);
        if (!double.IsFinite(filter.Run(smaller)))
            return;
        var parent = Allotment.Of(filter, smaller);
        List<bool[]> spots = new TightSpots(stage.Points, model.Support, filter.Terms)
            .Find(Collapse.FewestRows(model.Component) + SpareRows, effort * SpotsOfEachKind);
        race.Run(spots.Count, (index, _) => parent.Insert(spots[index], isSharp: true), finalists: spots.Count / 2);
    }

    /// <summary>Splits and merges the components of the best summits, round by round, until a round gains too little.</summary>
    public void Rearrange(int mostRounds, double leastGain)
    {
        for (int round = 0; round < mostRounds && race.Summits.Count > 0; round++)
        {
            double height = race.Summits[0].Value;
            List<Allotment> best = Allot(race.Summits.ConvertAll(summit => summit.Regimes));
            race.Run(Starts(RearrangingStarts), (_, random) => moves.Rearrange(Favourite(best, random), random));
            if (race.Summits[0].Value < height + leastGain)
                break;
        }
    }

    // The best half the time.
    private static Allotment Favourite(List<Allotment> parents, Random random) => parents[random.Next(2) * random.Next(parents.Count)];

    private int Starts(int perComponent) =>
        (int)(effort * perComponent * model.Layout.Count * Math.Clamp(BoostedRows / stage.Count, 1, MostBoost));

    private List<Allotment> Allot(List<Regimes> fits)
    {
        List<Allotment> allotments = [];
        foreach (Regimes fit in fits.Take(MostParents))
        {
            var filter = StateFilter.Of(model.Component, fit, stage);
            if (double.IsFinite(filter.Run(fit)))
                allotments.Add(Allotment.Of(filter, fit));
        }
        return allotments;
    }
}
