namespace Cyl.Host;

/// <summary>
/// Finds the summits of a mixture or a chain: the <see cref="Ladder"/> gives those of a reduced sample, and the promising ones are
/// carried up to the whole in stages. Margins are in units of the log-likelihood.
/// </summary>
internal sealed class RegimeSearch
{
    // Each stage has this many times the rows of the last, so that the stages cost little beside the final one.
    private const int Growth = 8;

    // Every margin of promise has this much, beside the noise of a subsample.
    private const double BaseMargin = 5;

    private const int MostCarried = 6, MostTurns = 3;

    // So many times the expected shortfall is no chance.
    private const double Surprise = 2;

    // A move that is expected less often than this in all the rows is on its way to zero.
    private const double Vanishing = 0.03;

    // A further component that gains less than this has found nothing.
    private const double LeastGain = 0.01;

    private readonly Problem problem;
    private readonly RegimeModel model;
    private readonly Objective whole;
    private readonly int effort;
    private readonly CancellationToken cancellation;
    private readonly Ladder ladder;
    private readonly Rung rung;

    public RegimeSearch(Problem problem, Objective whole, int effort, CancellationToken cancellation)
    {
        (this.problem, this.whole, this.effort, this.cancellation) = (problem, whole, effort, cancellation);
        model = (RegimeModel)problem.Model.Plugin;
        ladder = Ladder.Of(model.Component, problem.Sample, effort);
        rung = ladder.At(model.Layout.IsChain, model.Layout.Count, cancellation);
    }

    private Sample All => model.Layout.IsChain ? problem.Sample : problem.Sample.Pooled;

    private Objective Heights => field ??= new Objective(whole.Space, new ValueOnly(problem.Likelihood()), problem.Size, cancellation);

    private string Noun => model.Layout.IsChain ? "state" : "component";

    private bool IsHeld => model.IsHeldIn(problem.Model);

    /// <summary>What the plugin did that cost a start.</summary>
    public Cause? Trouble => rung.Trouble;

    /// <summary>The summits on the whole problem, best first.</summary>
    public List<Summit> Run()
    {
        Sample stage = ladder.StageFor(model.Layout.IsChain, model.Layout.Count);
        List<Regimes> waiting = IsHeld ? Climb(stage, InEveryOrder(rung.Parents), searched: null) : rung.Summits;

        // A summit of some rows can collapse on all of them, and then those below it have their turn.
        for (int turn = 0; turn < MostTurns && waiting.Count > 0; turn++)
        {
            List<Regimes> points = Promising(waiting, stage);
            if (Carry(points, stage) is [_, ..] tops)
                return tops.ConvertAll(OnEdges);
            waiting = waiting[points.Count..];
        }
        return [];
    }

    /// <summary>The fit with a component less, as a point of this model; null if it lies well below the best regular maximum.</summary>
    public double[]? Floor(double highest)
    {
        if (rung.Floor is not { } rough)
            return null;
        double[] floor = ToSearch(rough);
        double margin = Ladder.ChanceGain(model, All) + Surprise * Shortfall(ladder.StageFor(model.Layout.IsChain, rough.Count - 1), All);
        if (IsHeld || !(Heights.Value(floor) + margin > highest))
            return IsHeld ? floor : null;
        Model smaller = rough.Count == 2 ? model.Component : RegimeModel.Build(model.Component, model.Layout.IsChain, rough.Count - 1);
        Fit fit = Optimizer.Maximize(Problem.Of(smaller, problem.Sample), [], new FitSettings(effort, null, cancellation));
        return fit.IsRanked ? whole.Space.ToSearch(RegimeCatalog.Nesting(smaller, problem.Model).Embed(fit.Parameters)) : floor;
    }

    /// <summary>The smaller model's fit, if no regular maximum lies above it; otherwise null.</summary>
    /// <param name="floors">The fits of smaller models, as points of this one.</param>
    /// <param name="highest">The height of the best regular maximum.</param>
    public Fit? Spare(List<double[]> floors, double highest)
    {
        Fit? spare = null;
        foreach (double[] floor in floors)
        {
            double[] parameters = whole.Space.ToParameters(floor);
            double[][] components = model.Layout.Unpack(problem.Model.Restriction.Expand(parameters)).Components;
            if (!components[..^1].Any(other => other.AsSpan().SequenceEqual(components[^1])))
                continue;
            double value = Heights.Value(floor);
            if (value + LeastGain > highest && !(value <= spare?.LogLikelihood) && Collapse.In(problem, model, parameters) is null)
            {
                var cause = new Cause(CauseCode.SpareComponent,
                    $"its last {Noun} repeats another, as none was found that gains anything without collapsing");
                spare = new Fit(problem.Model, FitStatus.Limit, parameters, value, cause);
            }
        }
        return spare;
    }

    /// <summary>The fit, with a doubt if it gains little on the one with a component less.</summary>
    public Fit DoubtedIfWeak(Fit fit, double[]? floor)
    {
        double gain =
            fit.Status == FitStatus.Converged && floor is not null && !IsHeld ? fit.LogLikelihood - Heights.Value(floor) : double.NaN;
        return gain < Ladder.ChanceGain(model, All)
            ? fit.Doubted(NoteCode.WeakComponent, Text.Invariant($"its last {Noun} adds only {gain:F1} to the log-likelihood, less than ")
                + "the BIC asks. Such a model has many maxima of about this height, often on a few rows that lie close by chance")
            : fit;
    }

    private List<Regimes> Carry(List<Regimes> points, Sample searched)
    {
        Sample stage = searched;
        for (long rows = ladder.RowsFor(model.Layout.Count); stage != All && points.Count > 0;)
        {
            bool isFirst = stage == searched;
            rows = Math.Min(rows * Growth, All.Count);
            stage = Ladder.Reduced(problem.Sample, model.Layout.IsChain, (int)rows);
            if (isFirst || stage != All || points.Count > 1)
                points = Promising(Climb(stage, points, isFirst && !IsHeld && stage.Cells is null ? searched : null), stage);
        }
        return points;
    }

    // Best first. If the searched rows prove to have been unlike these, as a few stretches of weather are, the search is taken up again.
    private List<Regimes> Climb(Sample stage, List<Regimes> points, Sample? searched)
    {
        Model climbed =
            IsHeld ? problem.Model : RegimeModel.Build(model.Component, model.Layout.IsChain, model.Layout.Count, isInterior: true);
        var race = new Race(Problem.Of(climbed, stage), problem.Sample.Threads, cancellation);
        race.Finish(points);
        if (searched is not null && race.Summits is [var best, ..])
        {
            double expected = Shortfall(searched, stage);
            if (best.Value - StateFilter.Of(model, stage).Run(points[0]) > Surprise * expected)
                new Breeder(race, model, stage, effort).Rearrange(mostRounds: effort, leastGain: BaseMargin);
        }
        return race.Summits.ConvertAll(summit => summit.Regimes);
    }

    // A fit to some independent rows falls short on more of them by half a unit for each parameter, and each time that they fit in.
    private double Shortfall(Sample some, Sample more) => problem.Model.Parameters.Count * more.Size / some.Size / 2;

    // The difference of two log-likelihoods on a subsample has a noise that grows as the root of its size.
    private List<Regimes> Promising(List<Regimes> ordered, Sample stage)
    {
        if (ordered.Count < 2)
            return ordered;
        var filter = StateFilter.Of(model, stage);
        double margin = BaseMargin + (stage != All ? Math.Sqrt(stage.Size) : 0);
        double lowest = filter.Run(ordered[0]) - margin;
        return [.. ordered.Take(MostCarried * effort).TakeWhile(point => filter.Run(point) > lowest)];
    }

    // A held parameter belongs to whichever component suits it, so each is tried in each place.
    private List<Regimes> InEveryOrder(List<Regimes> fits)
    {
        int count = model.Layout.Count;
        List<Regimes> points = [];
        foreach (Regimes fit in fits.Take(MostCarried * effort))
        {
            foreach (int direction in count > 2 ? (int[])[1, count - 1] : [1])
            {
                for (int shift = 0; shift < count; shift++)
                    points.Add(fit.Ordered().Reordered([.. Enumerable.Range(0, count).Select(k => (shift + direction * k) % count)]));
            }
        }
        return points;
    }

    // Newton steps in the box would reach the edges one at a time.
    private Summit OnEdges(Regimes point)
    {
        double[] inside = ToSearch(point);
        var summit = new Summit(inside, Heights.Value(inside));
        if (point is not { IsChain: true, Shares: { } shares })
            return summit;
        double[] matrix = [.. point.Mixing];
        for (int entry = 0; entry < matrix.Length; entry++)
        {
            if (matrix[entry] * shares[entry / point.Count] * problem.Size < Vanishing)
                matrix[entry] = 0;
        }
        double[] edge = ToSearch(new Regimes(point.Components, matrix));
        return Heights.Value(edge) is var value && value > summit.Value - LeastGain ? new Summit(edge, value) : summit;
    }

    private double[] ToSearch(Regimes point) => whole.Space.ToSearch(problem.Model.Restriction.Reduce(model.Layout.Pack(point)));
}
