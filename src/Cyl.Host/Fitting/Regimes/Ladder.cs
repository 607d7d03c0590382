using System.Runtime.CompilerServices;

namespace Cyl.Host;

/// <summary>What the search found for one number of components.</summary>
/// <param name="Summits">The regular maxima, best first.</param>
/// <param name="Floor">The best fit with a component less, written with a twin.</param>
/// <param name="Trouble">What the plugin did that cost a start.</param>
internal sealed record Rung(List<Regimes> Summits, Regimes? Floor, Cause? Trouble)
{
    /// <summary>What the next rung grows from, best first.</summary>
    public List<Regimes> Parents { get; init; } = Summits;
}

/// <summary>
/// The global search for the mixtures and chains of one model on one sample, each on a reduced version of it. K components grow out of
/// K − 1, a chain also out of its mixture, and the best is rearranged for as long as that gains. A rung is searched once, whichever
/// model needs it first, so a fit does not depend on what it is compared with. Safe to share between threads.
/// </summary>
internal sealed class Ladder
{
    // The rows searched for each component, between these limits. Differences make each row dear, and get fewer.
    private const int RowsPerComponent = 1024, MostRows = 4096, MostPlainRows = 1024;

    private const int MostRounds = 6;

    // A round that gains less than this was the last: on all the rows, and on some, whose noise hides more.
    private const double LeastGain = 0.05, LeastGainOnSome = 3;

    private static readonly ConditionalWeakTable<Sample, List<Ladder>> Known = [];

    private readonly Model component;
    private readonly Sample sample;
    private readonly int effort;
    private readonly Rung?[] rungs = new Rung?[2 * (ModelDeclaration.MostComponents + 1)];
    private readonly object[] locks;

    private Ladder(Model component, Sample sample, int effort)
    {
        this.component = component;
        this.sample = sample;
        this.effort = effort;
        locks = Array.ConvertAll(rungs, _ => new object());
    }

    public static Ladder Of(Model component, Sample sample, int effort)
    {
        List<Ladder> ladders = Known.GetValue(sample, _ => []);
        lock (ladders)
        {
            Ladder? ladder = ladders.Find(known => known.component == component && known.effort == effort);
            if (ladder is null)
                ladders.Add(ladder = new Ladder(component, sample, effort));
            return ladder;
        }
    }

    /// <summary>What the BIC charges for the last component. A smaller gain in the log-likelihood may be chance.</summary>
    public static double ChanceGain(RegimeModel model, Sample sample) =>
        (model.Component.Parameters.Count + (model.Layout.IsChain ? 2 * (model.Layout.Count - 1) : 1)) * Math.Log(sample.Size) / 2;

    /// <summary>About so many rows, as a mixture or a chain can use them.</summary>
    public static Sample Reduced(Sample sample, bool isChain, int rows) =>
        isChain ? ChainProblem.Excerpts(sample, rows) : sample.Pooled.Thinned(rows);

    /// <summary>The number of rows that a rung is searched on.</summary>
    public int RowsFor(int count) =>
        Math.Min(count * RowsPerComponent, CompiledFormula.Of(component.Plugin) is null ? MostPlainRows : MostRows);

    /// <summary>Those rows. Where they lie in cells, which cost far more, points within the cells stand in for them.</summary>
    public Sample StageFor(bool isChain, int count)
    {
        if (sample.Cells is null)
            return Reduced(sample, isChain, RowsFor(count));
        return isChain ? CellSketch.RowByRow(Reduced(sample, isChain, RowsFor(count))) : sample.Pooled.Sketch(RowsFor(count));
    }

    public Rung At(bool isChain, int count, CancellationToken cancellation)
    {
        int index = 2 * count + (isChain && count > 1 ? 1 : 0);
        lock (locks[index])
            return rungs[index] ??= count == 1 ? Single(cancellation) : Search(isChain, count, cancellation);
    }

    private Rung Single(CancellationToken cancellation)
    {
        var problem = Problem.Of(component, StageFor(isChain: false, 2));
        Fit fit = Optimizer.Maximize(problem, [], new FitSettings(1, null, cancellation));
        return fit.IsRanked
            ? new Rung([Regimes.Single(component.Restriction.Expand(fit.Parameters))], null, null)
            : new Rung([], null, fit.Cause);
    }

    private Rung Search(bool isChain, int count, CancellationToken cancellation)
    {
        Rung below = At(isChain, count - 1, cancellation);
        if (below.Parents.Count == 0)
            return below;
        List<Regimes> mixtures = isChain ? At(isChain: false, count, cancellation).Summits : [];
        Sample stage = StageFor(isChain, count);
        Model climbed = RegimeModel.Build(component, isChain, count, isInterior: true);
        var race = new Race(Problem.Of(climbed, stage), sample.Threads, cancellation);
        var breeder = new Breeder(race, (RegimeModel)climbed.Plugin, stage, effort);
        breeder.Grow(below.Parents, mixtures);
        Regimes floor = below.Parents[0].WithTwin();
        double level = StateFilter.Of(component, floor, stage).Run(floor);
        double Gain() => race.Summits.Count > 0 ? race.Summits[0].Value - level : 0;
        bool isWhole = stage.Size >= sample.Size;
        breeder.Rearrange(MostRounds, isWhole ? LeastGain : LeastGainOnSome);
        if (isWhole && sample.Cells is not { HasExactRows: false } && Gain() < ChanceGain((RegimeModel)climbed.Plugin, sample))
        {
            breeder.Probe(below.Parents[0]);
            breeder.Rearrange(mostRounds: 1, LeastGain);
        }

        List<Regimes> summits = race.Summits.ConvertAll(summit => summit.Regimes);
        return new Rung(summits, floor, race.Trouble) { Parents = Gain() > 0 ? summits : [floor, .. summits] };
    }
}
