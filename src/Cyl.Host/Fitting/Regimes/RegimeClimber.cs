namespace Cyl.Host;

/// <summary>A point that a search of a mixture or a chain has reached.</summary>
/// <param name="Regimes">Its parameters.</param>
/// <param name="Value">Its log-likelihood.</param>
/// <param name="Terms">That of each row, which tells whether two points are the same whatever the order of their components.</param>
internal sealed record Candidate(Regimes Regimes, double Value, double[] Terms)
{
    public static Comparer<Candidate> HighestFirst { get; } = Comparer<Candidate>.Create((a, b) => b.Value.CompareTo(a.Value));
}

/// <summary>Climbs the likelihood of a mixture or a chain on one sample. Null stands for a climb that collapsed. For one thread.</summary>
internal sealed class RegimeClimber
{
    // Every weight and move gets this much of a row, since EM never revives a probability of zero.
    private const double Prior = 0.05;

    // A component with less than this share of the fewest rows that it may have does not come back.
    private const double Hopeless = 0.4;

    // Each step that gains is stretched so much further than the last, but changes no probability by more than a factor.
    private const double StretchGrowth = 1.5, MostStretch = 3;

    private const double Tolerance = 5e-3;

    // Cells are dear, and their climbs begin at a summit of points within them. One that needs more steps is running off.
    private const int Iterations = 50, IterationsOnCells = 15;

    private readonly Problem problem;
    private readonly RegimeModel model;
    private readonly StateFilter filter;
    private readonly ComponentFitter fitter;
    private readonly double[] counts;
    private readonly CancellationToken cancellation;

    /// <param name="problem">
    /// Of a mixture or a chain. Only <see cref="Finish"/> respects parameters that it holds beyond its component.
    /// </param>
    /// <param name="cancellation">Stops a climb.</param>
    public RegimeClimber(Problem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        model = (RegimeModel)problem.Model.Plugin;
        filter = StateFilter.Of(model, problem.Sample);
        fitter = new ComponentFitter(model.Component, problem.Sample, filter.Component, cancellation);
        counts = new double[problem.Sample.Count];
    }

    private Newton Newton => field ??= new Newton(new Objective(
        new SearchSpace(problem), model.IsInterior ? new ConcaveShares(problem.Likelihood(), model.Layout) : problem.Likelihood(),
        problem.Size, cancellation));

    /// <summary>Parameters for a way of sharing the rows.</summary>
    public Regimes? Start(Allotment start, Random random)
    {
        Allotment.Part[] parts = start.Parts;
        var components = new double[parts.Length][];
        for (int k = 0; k < parts.Length; k++)
        {
            if ((parts[k].IsFitted ? parts[k].Parameters : fitter.Afresh(parts[k], random)) is not { } parameters)
                return null;
            components[k] = parameters;
        }
        if (!model.Layout.IsChain)
            return new Regimes(components, Normalized(Array.ConvertAll(parts, part => StateVectors.Total(part.Counts)), Prior));
        var steps = new double[parts.Length * parts.Length];
        for (int i = 0; i < steps.Length; i++)
            StateVectors.AddDots(1, parts[i / parts.Length].Counts.AsSpan(..^1), parts[i % parts.Length].Counts.AsSpan(1),
                steps.AsSpan(i, 1));
        return new Regimes(components, Normalized(steps, Prior));
    }

    /// <summary>
    /// Steps of EM, which are cheap and sure far from a top, and slow near it. Each is stretched further than the last, for as long as
    /// that gains (Salakhutdinov and Roweis 2003).
    /// </summary>
    /// <param name="regimes">Where to begin.</param>
    /// <param name="steps">The most to take.</param>
    /// <param name="leastGain">Two steps that gain less than this are the last.</param>
    public Candidate? Advance(Regimes regimes, int steps, double leastGain = double.NegativeInfinity)
    {
        double value = filter.Run(regimes), stretch = 1, lastGain = double.PositiveInfinity;
        for (int step = 0; step < steps && double.IsFinite(value); step++)
        {
            if (Maximize(regimes, stretch) is not var (plain, stretched))
                return null;
            double before = value;
            value = filter.Run(regimes = stretched);
            bool overshoots = stretch > 1 && !(value > before);
            if (overshoots)
                value = filter.Run(regimes = plain);
            stretch = overshoots ? 1 : stretch * StretchGrowth;
            if (value - before + lastGain < leastGain)
                break;
            lastGain = value - before;
        }

        // A climb onto tied rows would outrun all others, only to be refused at its top.
        bool isSound = double.IsFinite(value) && !Collapse.HasTies(filter, counts);
        return isSound ? new Candidate(regimes, value, filter.Terms.ToArray()) : null;
    }

    /// <summary>Newton steps to the top, or near enough to tell it from the others.</summary>
    public Candidate? Finish(Regimes regimes)
    {
        Restriction restriction = problem.Model.Restriction;
        Objective objective = Newton.Objective;
        int iterations = problem.Sample.Cells is { HasExactRows: false } ? IterationsOnCells : Iterations;
        Summit summit = Newton.Climb(objective.Space.ToSearch(restriction.Reduce(model.Layout.Pack(regimes))), Tolerance, iterations);
        if (!double.IsFinite(summit.Value))
            return null;
        double[] parameters = objective.Parameters(summit.Point);
        Regimes top = model.Layout.Unpack(restriction.Expand(parameters));
        double value = filter.Run(top);
        Cause? objection = Collapse.In(filter, model.Component, top, counts) ?? (summit.MayBeSpike ? Spikes.In(problem, parameters) : null);
        return objection is null && CellVerification.IsIntegrable(problem, parameters, value)
            ? new Candidate(top, value, filter.Terms.ToArray())
            : null;
    }

    // The step from the filter's last run; null if a component has all but lost its rows.
    private (Regimes Plain, Regimes Stretched)? Maximize(Regimes regimes, double stretch)
    {
        double[][] plain = new double[regimes.Count][], stretched = new double[regimes.Count][];
        var totals = new double[regimes.Count];
        for (int k = 0; k < regimes.Count; k++)
        {
            totals[k] = filter.Observed(k, counts);
            if (!(totals[k] > Hopeless * Collapse.FewestRows(model.Component)))
                return null;
            (plain[k], stretched[k]) = fitter.Step(regimes.Components[k], filter.Parts[k], counts, stretch);
        }
        double[] mixing = Normalized((filter as ChainFilter)?.Steps() ?? totals, Prior), further = new double[mixing.Length];
        for (int i = 0; i < mixing.Length; i++)
            further[i] = mixing[i] * Math.Clamp(Math.Pow(mixing[i] / regimes.Mixing[i], stretch - 1), 1 / MostStretch, MostStretch);
        return (new Regimes(plain, mixing), new Regimes(stretched, Normalized(further, 0)));
    }

    private double[] Normalized(double[] totals, double prior)
    {
        int count = model.Layout.Count;
        for (int first = 0; first < totals.Length; first += count)
        {
            double sum = StateVectors.Total(totals.AsSpan(first, count)) + count * prior;
            for (int j = first; j < first + count; j++)
                totals[j] = (totals[j] + prior) / sum;
        }
        return totals;
    }
}
