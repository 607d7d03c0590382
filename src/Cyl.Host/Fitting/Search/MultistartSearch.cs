using Cyl.Host.Fitting.Local;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;

namespace Cyl.Host.Fitting.Search;

/// <summary>The global search for a single model: local optimizations from many starts.</summary>
internal sealed class MultistartSearch(Problem problem, FitSettings settings) : GlobalSearch(problem, settings)
{
    // Enough terms to show every maximum that could win, and fewer where finite differences make each step expensive.
    private const int ExactTerms = 4096, DifferencedTerms = 1024;

    // A few Newton steps on the next stage then cost no more than the search on this one.
    private const int Growth = 16;

    // The host's own starts: a few beside a plugin's, and otherwise more the more parameters there are.
    private const int StartsBesideOffered = 4, BaseStarts = 6, StartsPerParameter = 2;

    // An optimization that has not converged in this many steps is following a diverging parameter.
    private const int RoughIterations = 60;

    // Closer log-likelihoods belong to one maximum: after Newton steps, and after the rougher quasi-Newton ones.
    private const double SameMaximum = 3 * RoughTolerance, SameAfterQuasiNewton = 0.01;

    // In standard deviations of their columns, two runs to one maximum differ by less than this in their coefficients.
    private const double ClearlySmaller = 0.1;

    // So many end points of the quasi-Newton method get Newton steps.
    private const int MaxAfterQuasiNewton = 4;

    // With more parameters and no exact derivatives, the profile starts would cost more than the search itself.
    private const int FewParameters = 8;

    private static readonly Comparer<LocalMaximum> HighestFirst =
        Comparer<LocalMaximum>.Create((a, b) => b.LogLikelihood.CompareTo(a.LogLikelihood));

    // The objective that all the starts were tried on, which knows what trouble they met.
    private Objective? explored;

    // The latest objection to a maximum that was higher than all that were kept.
    private Cause? passedOver;

    /// <summary>What the plugin did at some start: an exception, or NaN.</summary>
    public Cause? Trouble => (explored ?? Objective).Trouble;

    public override double[]? OnlyMaximum()
    {
        Model model = Problem.Model;
        bool isPromised = model.Plugin is IStartingValues { HasSingleMaximum: true } && model.Restriction.IsWhole;
        return isPromised && Settings.Effort == 1 ? Starts.Offered(Problem, Objective.Space).FirstOrDefault() : null;
    }

    public override List<LocalMaximum> Run(List<double[]> nested)
    {
        int terms = Objective.HasExactHessian ? ExactTerms : DifferencedTerms;
        Problem first = Problem.Reduced(terms);
        Objective current = explored = ObjectiveOf(first);
        List<LocalMaximum> found = Explore(first, explored, nested);
        return CarryToAllRows(found, maximum => maximum.LogLikelihood, first, terms, Growth, (maxima, stage, next) =>
        {
            // A plugin sets its profiled parameter on points. It cannot on cells, where that needs a start too.
            Objective previous = stage == first ? explored : current;
            current = ObjectiveOf(next);
            if (previous.Profiled != current.Profiled)
                maxima = maxima.ConvertAll(maximum => maximum with { Point = previous.Completed(maximum.Point) });
            bool isLeftToVerifier = IsWhole(next) && maxima.Count == 1;
            return isLeftToVerifier ? maxima : Optimize(new Newton(current), maxima.Select(one => one.Point), next, []);
        });
    }

    public override Fit Conclude(Fit? best, List<Fit> verified, List<double[]> nested)
    {
        if (best is null)
        {
            var nowhere =
                new Cause(CauseCode.ZeroDensity, "its density is zero at some row, wherever the search began");
            return Fit.Failure(Problem.Model, Trouble ?? nowhere);
        }
        Cause? higher = verified.Find(fit => fit.IsDegenerate && fit.LogLikelihood > best.LogLikelihood)?.Cause
            ?? passedOver;
        if (higher is not null && Problem.Model.Plugin is not IFitGuard)
        {
            return best.WithWarning(
                NoteCode.RegularMaximum, $"elsewhere {higher}, so the fit shown is only its best regular maximum");
        }
        return (explored ?? Objective).HasThrown
            ? best.WithWarning(
                NoteCode.ParametersPassedOver, $"the search had to pass over some parameter values: {Trouble}")
            : best;
    }

    private List<LocalMaximum> Explore(Problem stage, Objective objective, List<double[]> nested)
    {
        List<double[]> starts = AllStarts(stage, objective, nested);
        var newton = new Newton(objective);
        bool isExact = objective.DerivativeOrder == 2;
        List<LocalMaximum> maxima = isExact
            ? Optimize(newton, starts, stage, [])
            : AfterQuasiNewton(newton, starts, stage);
        if (maxima.Count == 0 || (!isExact && objective.Space.Size > FewParameters))
            return maxima;
        maxima = Optimize(newton, CoefficientStarts.ForAngles(maxima[0], objective, Settings.Effort), stage, maxima);
        maxima = Optimize(newton, ProfileStarts.NearEdges(maxima[0], newton), stage, maxima);

        // A plugin that offers starts knows where its own maxima lie.
        if (stage.Model.Plugin is IStartingValues)
            return maxima;
        return Optimize(newton, ProfileStarts.AtFarShapes(maxima[0], newton), stage, maxima);
    }

    private List<double[]> AllStarts(Problem stage, Objective objective, List<double[]> nested)
    {
        bool IsUsable(double[] start) => double.IsFinite(objective.Value(start));
        List<double[]> starts = Starts.Offered(stage, objective.Space);
        int own = starts.Count > 0 || Problem.Model.Specification is not null
            ? StartsBesideOffered
            : BaseStarts + StartsPerParameter * objective.Space.Size;
        int further = Settings.Effort * (own + starts.Count) - starts.Count;
        if (!starts.Exists(IsUsable))
            starts = nested.Count > 0 && Problem.Model.Designs is not null
                ? []
                : [Starts.Centre(objective, Problem.Scale)];
        starts.AddRange(nested.Select(objective.Space.Inside));
        double[] centre = starts.Find(IsUsable) ?? starts[0];
        starts.AddRange(Starts.Around(centre, objective, Problem.Scale, further));
        return starts;
    }

    // A degenerate maximum does not count toward the limit, so that spikes cannot crowd out the regular maxima.
    private List<LocalMaximum> AfterQuasiNewton(Newton newton, List<double[]> starts, Problem stage)
    {
        Objective objective = newton.Objective;
        List<LocalMaximum> ends = starts.ConvertAll(start => QuasiNewton.Maximize(objective, start));
        int left = MaxAfterQuasiNewton * Settings.Effort;
        List<LocalMaximum> maxima = [];
        foreach (LocalMaximum end in Ordered(ends, objective, stage, SameAfterQuasiNewton))
        {
            if (left == 0)
                break;
            maxima.Add(newton.Maximize(end.Point, RoughTolerance, RoughIterations, known: maxima));
            if (Objection(maxima[^1], objective, stage) is null)
                left--;
        }
        return Ordered(maxima, objective, stage, SameMaximum);
    }

    private List<LocalMaximum> Optimize(
        Newton newton, IEnumerable<double[]> starts, Problem stage, List<LocalMaximum> known)
    {
        foreach (double[] start in starts)
            known.Add(newton.Maximize(start, RoughTolerance, RoughIterations, known: known));
        return Ordered(known, newton.Objective, stage, SameMaximum);
    }

    // Best first, without repeats. Degenerate maxima stay only if there are no others.
    private List<LocalMaximum> Ordered(List<LocalMaximum> maxima, Objective objective, Problem stage, double resolution)
    {
        List<LocalMaximum> distinct = [];
        foreach (LocalMaximum maximum in maxima.Order(HighestFirst))
        {
            bool isNew = distinct.Count == 0 || maximum.LogLikelihood < distinct[^1].LogLikelihood - resolution;
            if (isNew && double.IsFinite(maximum.LogLikelihood))
                distinct.Add(maximum);
            else if (!isNew && CoefficientSize(maximum) < CoefficientSize(distinct[^1]) - ClearlySmaller)
                distinct[^1] = maximum;
        }
        List<LocalMaximum> regular = distinct.FindAll(maximum => Objection(maximum, objective, stage) is null);
        if (regular.Count == 0)
            return distinct;
        if (!ReferenceEquals(regular[0], distinct[0]))
            passedOver = Objection(distinct[0], objective, stage);
        return regular;
    }

    // An angle's link reaches the same law by a short turn and by a long one the other way. The short one is kept.
    private double CoefficientSize(LocalMaximum maximum)
    {
        double size = 0;
        for (int i = 0; i < maximum.Point.Length; i++)
            size += Objective.Space.Coordinates[i].Parameter.IsCoefficient ? Math.Abs(maximum.Point[i]) : 0;
        return size;
    }

    private Cause? Objection(LocalMaximum maximum, Objective objective, Problem stage) =>
        double.IsFinite(maximum.LogLikelihood) && (maximum.MayBeSpike || stage.Model.Plugin is IFitGuard)
            ? Objection(stage, objective.Parameters(maximum.Point), maximum.MayBeSpike)
            : null;

    private Objective ObjectiveOf(Problem stage) => IsWhole(stage)
        ? Objective
        : new Objective(Objective.Space, stage.Likelihood(), stage.Size, Settings.Cancellation);
}
