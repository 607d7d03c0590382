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

    private const int MostCarried = 6;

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

    // Beyond what its component holds.
    private bool IsHeld =>
        problem.Model.Parameters.Count < model.Layout.Size - model.Layout.Count * (model.Layout.Width - model.Component.Parameters.Count);

    /// <summary>What the plugin did that cost a start.</summary>
    public Cause? Trouble => rung.Trouble;

    /// <summary>The summits on the whole problem, best first.</summary>
    public List<Summit> Run()
    {
        RegimeLayout layout = model.Layout;
        Model climbed = IsHeld ? problem.Model : RegimeModel.Build(model.Component, layout.IsChain, layout.Count, isInterior: true);
        Sample stage = ladder.StageFor(layout.IsChain, layout.Count);
        List<Regimes> points = IsHeld ? Climb(climbed, stage, InEveryOrder(rung.Parents)) : Promising(rung.Summits, stage);
        for (long rows = ladder.RowsFor(layout.Count); stage != All && points.Count > 0;)
        {
            rows = Math.Min(rows * Growth, All.Count);
            stage = Ladder.Reduced(problem.Sample, layout.IsChain, (int)rows);
            if (stage != All || points.Count > 1)
                points = Climb(climbed, stage, points);
        }
        return points.ConvertAll(OnEdges);
    }

    /// <summary>The fit with a component less, as a point of this model; null if it lies well below the best regular maximum.</summary>
    public double[]? Floor(double highest)
    {
        if (rung.Floor is not { } rough)
            return null;
        double[] floor = ToSearch(rough);

        // A fit to some of the rows falls short on all of them, by half a unit for each parameter and each time that it fits in.
        Sample stage = ladder.StageFor(model.Layout.IsChain, model.Layout.Count - 1);
        double margin = BaseMargin + floor.Length * problem.Size / stage.Size;
        if (IsHeld || !(whole.Value(floor) + margin > highest))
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
            double value = whole.Value(floor);
            if (value + LeastGain > highest && !(value <= spare?.LogLikelihood) && Collapse.In(problem, model, parameters) is null)
            {
                string noun = model.Layout.IsChain ? "state" : "component";
                var cause = new Cause(CauseCode.SpareComponent, $"it gains nothing from its last {noun}, which repeats another");
                spare = new Fit(problem.Model, FitStatus.Limit, parameters, value, cause);
            }
        }
        return spare;
    }

    private List<Regimes> Climb(Model climbed, Sample stage, List<Regimes> points)
    {
        var race = new Race(Problem.Of(climbed, stage), problem.Sample.Threads, cancellation);
        race.Finish(points);
        return Promising(race.Summits.ConvertAll(summit => summit.Regimes), stage);
    }

    // The difference of two log-likelihoods on a subsample has a noise that grows as the root of its size.
    private List<Regimes> Promising(List<Regimes> ordered, Sample stage)
    {
        var filter = StateFilter.Of(model, stage);
        double margin = BaseMargin + (stage != All ? Math.Sqrt(stage.Size) : 0);
        double lowest = ordered.Count == 0 ? 0 : filter.Run(ordered[0]) - margin;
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
        var heights = new Objective(whole.Space, new ValueOnly(problem.Likelihood()), problem.Size, cancellation);
        var summit = new Summit(inside, heights.Value(inside));
        if (point is not { IsChain: true, Shares: { } shares })
            return summit;
        double[] matrix = [.. point.Mixing];
        for (int entry = 0; entry < matrix.Length; entry++)
        {
            if (matrix[entry] * shares[entry / point.Count] * problem.Size < Vanishing)
                matrix[entry] = 0;
        }
        double[] edge = ToSearch(new Regimes(point.Components, matrix));
        return heights.Value(edge) is var value && value > summit.Value - LeastGain ? new Summit(edge, value) : summit;
    }

    private double[] ToSearch(Regimes point) => whole.Space.ToSearch(problem.Model.Restriction.Reduce(model.Layout.Pack(point)));
}
