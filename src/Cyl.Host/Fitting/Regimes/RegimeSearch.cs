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

    /// <summary>What the plugin did that cost a start.</summary>
    public Cause? Trouble => rung.Trouble;

    /// <summary>The best fit with a component less, as a point of this model.</summary>
    public double[]? Floor => rung.Floor is { } floor ? ToSearch(floor) : null;

    /// <summary>The summits on the whole problem, best first.</summary>
    public List<Summit> Run()
    {
        RegimeLayout layout = model.Layout;
        Model interior = RegimeModel.Build(model.Component, layout.IsChain, layout.Count, isInterior: true);
        bool isHeld = problem.Model.Parameters.Count < interior.Parameters.Count;
        int rows = ladder.RowsFor(layout.Count);
        Sample stage = Ladder.Reduced(problem.Sample, layout.IsChain, rows);
        int all = Ladder.Reduced(problem.Sample, layout.IsChain, int.MaxValue / 2).Count;
        List<Regimes> points = isHeld ? Climb(problem.Model, stage, InEveryOrder(rung.Parents), all) : Promising(rung.Summits, stage, all);
        while (stage.Count < all && points.Count > 0)
        {
            rows = (int)Math.Min((long)rows * Growth, all);
            stage = Ladder.Reduced(problem.Sample, layout.IsChain, rows);
            if (stage.Count < all || points.Count > 1)
                points = Climb(isHeld ? problem.Model : interior, stage, points, all);
        }
        return points.ConvertAll(OnEdges);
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

    private List<Regimes> Climb(Model climbed, Sample stage, List<Regimes> points, int all)
    {
        var race = new Race(Problem.Of(climbed, stage), problem.Sample.Threads, cancellation);
        race.Finish(points);
        return Promising(race.Summits.ConvertAll(summit => summit.Regimes), stage, all);
    }

    // The difference of two log-likelihoods on a subsample has a noise that grows as the root of its size.
    private List<Regimes> Promising(List<Regimes> ordered, Sample stage, int all)
    {
        var filter = StateFilter.Of(model, stage);
        double margin = BaseMargin + (stage.Count < all ? Math.Sqrt(stage.Size) : 0);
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

    private sealed class ValueOnly(ILikelihood likelihood) : ILikelihood
    {
        public int DerivativeOrder => 0;

        public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, Span<double> hessian) =>
            likelihood.Evaluate(parameters, [], []);
    }
}
