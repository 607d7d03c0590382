namespace Cyl.Host;

/// <summary>
/// Finds the summits of a likelihood: many starts on a reduced problem, and the promising ones carried up to the whole in stages.
/// Margins are in units of the log-likelihood, and counts are for an effort of 1.
/// </summary>
internal sealed class GlobalSearch(Problem problem, Objective whole, int effort, CancellationToken cancellation)
{
    /// <summary>Close enough to a top to tell it from the others. The verifier does the rest.</summary>
    public const double RoughTolerance = 1e-4;

    // Enough terms to show every maximum that could win, and fewer where finite differences make each step dear.
    private const int ExactSearchTerms = 4096, PlainSearchTerms = 1024;

    // Each stage has this many times the terms of the last, so that the stages cost little beside the final one.
    private const int Growth = 16;

    // The host's own starts: a few beside a plugin's, and otherwise more the more parameters there are.
    private const int StartsBesideOffered = 4, BaseStarts = 6, StartsPerParameter = 2;

    // A climb that has not finished in this many steps is following a parameter off.
    private const int RoughIterations = 60;

    // Heights closer than this are one summit, after Newton steps and after the rougher quasi-Newton leg.
    private const double SameSummit = 3 * RoughTolerance, SameAfterQuasiNewton = 0.01;

    // Every margin of promise has this much, for the chance in a small sample.
    private const double BaseMargin = 10;

    // A quasi-Newton leg may stop short of its top by about one part in this many for each observation.
    private const double ObservationsPerUnitShort = 20;

    private const int MostCarried = 5, MostAfterQuasiNewton = 4;

    // With more parameters and no exact derivatives, trying the edges and far shapes would cost more than the search itself.
    private const int FewParameters = 8;

    private static readonly Comparer<Summit> HighestFirst = Comparer<Summit>.Create((a, b) => b.Value.CompareTo(a.Value));

    private Objective? explored;

    /// <summary>The objective that all the starts were tried on, which knows what trouble they met.</summary>
    public Objective Explored => explored ?? whole;

    /// <summary>The latest objection to a summit that was higher than all that were kept.</summary>
    public Cause? PassedOver { get; private set; }

    /// <summary>The summits, best first. A lone one is left for the verifier to climb on the whole problem.</summary>
    /// <param name="floors">Points to start from too.</param>
    public List<Summit> Run(List<double[]> floors)
    {
        int terms = whole.DerivativeOrder == 2 ? ExactSearchTerms : PlainSearchTerms;
        Problem stage = problem.Reduced(terms);
        Objective objective = explored = ObjectiveOf(stage);
        List<Summit> summits = Explore(stage, floors);
        while (stage != problem && summits.Count > 0)
        {
            // The difference of two log-likelihoods on a subsample has a noise that grows as the root of its size.
            summits = Promising(summits, margin: BaseMargin + Math.Sqrt(stage.Size));
            terms *= Growth;
            stage = problem.Reduced(terms);
            Objective next = ObjectiveOf(stage);
            if (objective.Profiled != next.Profiled)
                summits = WithProfiled(summits, objective);
            objective = next;
            if (stage != problem || summits.Count > 1)
                summits = ClimbAll(new Newton(objective), summits.Select(summit => summit.Point), stage, []);
        }
        return summits;
    }

    // A plugin sets its profiled parameter on points, but cannot on cells, where the climb needs a start for it.
    private static List<Summit> WithProfiled(List<Summit> summits, Objective objective) =>
        summits.ConvertAll(summit => summit with { Point = objective.Space.ToSearch(objective.Parameters(summit.Point)) });

    private List<Summit> Explore(Problem stage, List<double[]> floors)
    {
        List<double[]> starts = AllStarts(stage, floors);
        var newton = new Newton(Explored);
        List<Summit> summits = Explored.DerivativeOrder < 2 ? AfterQuasiNewton(newton, stage, starts) : ClimbAll(newton, starts, stage, []);
        if (summits.Count == 0 || (Explored.DerivativeOrder < 2 && whole.Space.Size > FewParameters))
            return summits;
        summits = ClimbAll(newton, Starts.NearEdges(summits[0], newton), stage, summits);

        // A plugin that offers starts knows where its own maxima lie.
        return stage.Model.Plugin is IStartingValues
            ? summits
            : ClimbAll(newton, FarStarts.From(summits[0], newton, problem.Scale, effort), stage, summits);
    }

    private List<double[]> AllStarts(Problem stage, List<double[]> floors)
    {
        bool IsUsable(double[] start) => double.IsFinite(Explored.Value(start));

        List<double[]> starts = Starts.Offered(stage, whole.Space);
        int own = starts.Count > 0 ? StartsBesideOffered : BaseStarts + StartsPerParameter * whole.Space.Size;
        int further = effort * (own + starts.Count) - starts.Count;
        if (!starts.Exists(IsUsable))
            starts = [Starts.Centre(Explored, problem.Scale)];
        starts.AddRange(floors);
        double[] centre = starts.Find(IsUsable) ?? starts[0];
        starts.AddRange(Starts.Around(centre, Explored, problem.Scale, further));
        return starts;
    }

    // A climb that ends in an objection gives its turn to the next, so that spikes cannot crowd out the regular maxima.
    private List<Summit> AfterQuasiNewton(Newton newton, Problem stage, List<double[]> starts)
    {
        List<Summit> rough = Ordered(starts.ConvertAll(start => QuasiNewton.Climb(Explored, start)), Explored, stage, SameAfterQuasiNewton);
        double margin = BaseMargin + stage.Size / ObservationsPerUnitShort;
        double floor = double.NegativeInfinity;
        int turns = MostAfterQuasiNewton * effort;
        List<Summit> summits = [];
        foreach (Summit start in rough)
        {
            if (turns == 0 || start.Value <= floor)
                break;
            Summit summit = newton.Climb(start.Point, RoughTolerance, RoughIterations, known: summits);
            summits.Add(summit);
            if (Objection(summit, Explored, stage) is not null)
                continue;
            turns--;
            floor = Math.Max(floor, start.Value - margin);
        }
        return Ordered(summits, Explored, stage, SameSummit);
    }

    private List<Summit> ClimbAll(Newton newton, IEnumerable<double[]> starts, Problem stage, List<Summit> summits)
    {
        foreach (double[] start in starts)
            summits.Add(newton.Climb(start, RoughTolerance, RoughIterations, known: summits));
        return Ordered(summits, newton.Objective, stage, SameSummit);
    }

    // Best first, without repeats. Summits that meet an objection stay only if there are no others.
    private List<Summit> Ordered(List<Summit> summits, Objective objective, Problem stage, double gap)
    {
        List<Summit> distinct = [];
        foreach (Summit summit in summits.Order(HighestFirst))
        {
            if (double.IsFinite(summit.Value) && (distinct.Count == 0 || summit.Value < distinct[^1].Value - gap))
                distinct.Add(summit);
        }
        List<Summit> accepted = distinct.FindAll(summit => Objection(summit, objective, stage) is null);
        if (accepted.Count == 0)
            return distinct;
        if (!ReferenceEquals(accepted[0], distinct[0]))
            PassedOver = Objection(distinct[0], objective, stage);
        return accepted;
    }

    private static Cause? Objection(Summit summit, Objective objective, Problem stage) =>
        double.IsFinite(summit.Value) && (summit.MayBeSpike || stage.Model.Plugin is IFitGuard)
            ? Objections.To(stage, objective.Parameters(summit.Point), summit.MayBeSpike)
            : null;

    private List<Summit> Promising(List<Summit> ordered, double margin)
    {
        // A summit still climbing steeply may be on its way to infinity, and must not crowd out the others.
        Summit? standard = ordered.Find(summit => summit.IsLevellingOff) ?? ordered.FirstOrDefault();
        return [.. ordered.Where(summit => summit.Value > standard!.Value - margin).Take(MostCarried * effort)];
    }

    private Objective ObjectiveOf(Problem stage) =>
        stage == problem ? whole : new Objective(whole.Space, stage.Likelihood(), stage.Size, cancellation);
}
