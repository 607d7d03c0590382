using Cyl.Host.Fitting.Local;
using Cyl.Host.Fitting.Search;
using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// The global search for a mixture or a hidden Markov model. <see cref="FitsByComponents"/> gives the maxima on a
/// reduced sample. Margins are in units of the log-likelihood.
/// </summary>
internal sealed class RegimeSearch(Problem problem, FitSettings settings, SearchCache cache)
    : GlobalSearch(problem, settings)
{
    // Maxima move further from one stage to the next than a single model's do, so the stages lie closer together.
    private const int Growth = 8;

    // A loss of so many times the expected one is more than sampling error.
    private const double UnexpectedFactor = 2;

    // A transition with a smaller expected count in all the rows is converging to zero.
    private const double VanishingCount = 0.03;

    // A component with a ridge could be followed for minutes. The limit is in terms times parameters, and is about a
    // second's work. A long record still gets so many evaluations.
    private const long VerificationWork = 25_000_000, MinEvaluations = 60;

    // A smaller share is zero but for rounding.
    private const double NoShare = 1e-12;

    // A further component that gains less than this has found nothing.
    private const double MinGain = 0.01;

    private readonly RegimeModel model = (RegimeModel)problem.Model.Plugin;
    private readonly FitsByComponents byComponents =
        cache.For(problem.Model.Component!, problem.Sample, ((RegimeModel)problem.Model.Plugin).Mixing);

    // The search's own fit with a component less, once it has been needed.
    private double[]? smallerFit;

    // Null after a finer rule for the cells, which moves the known maximum and calls for no new search.
    private ComponentFits? reduced;

    protected override long VerificationBudget => Objective.DerivativeOrder < 2
        ? base.VerificationBudget
        : Settings.Effort * Math.Max(MinEvaluations, VerificationWork / Problem.TermCount / model.Layout.Size);

    private string Noun => model.Layout.IsChain ? "state" : "component";

    private bool IsHeld => model.IsHeldIn(Problem.Model);

    public override List<LocalMaximum> Run(List<double[]> nested)
    {
        if (Problem.IsRefined && nested.Count > 0)
            return [];
        reduced = byComponents.For(model.Layout.IsChain, model.Layout.Count, Settings);
        int rows = byComponents.RowsFor(model.Layout.Count);
        Problem first = reduced.Stage;
        List<RegimeMaximum> maxima = IsHeld ? Optimize(InEveryOrder(reduced.Sources), first).Maxima : reduced.Maxima;
        if (model.Component.Designs is not null || (IsHeld && model.Designs is not null))
            maxima = WithThoseFrom(nested, maxima, first);
        List<RegimeMaximum> carried =
            CarryToAllRows(maxima, maximum => maximum.LogLikelihood, first, rows, Growth, Reoptimize);

        // The search's rough rule for cells gives up on densities that the verification can still integrate, so the
        // best maximum on points stays a candidate.
        maxima = Problem.Finer is null ? carried : [.. carried, .. maxima.Take(1)];
        return [.. maxima.Select(maximum => OnEdges(maximum.Regimes)).OrderByDescending(end => end.LogLikelihood)];
    }

    public override double[]? FitWithComponentLess(double highest)
    {
        if (reduced?.Smaller is not { } rough)
            return null;
        double[] point = ToSearch(rough);
        if (IsHeld)
            return smallerFit = point;
        Problem searched = byComponents.For(model.Layout.IsChain, rough.Count - 1, Settings).Stage;
        double margin = FitsByComponents.BicPenalty(model, Problem.Sample)
            + UnexpectedFactor * ExpectedLoss(searched, Problem);
        if (!(Objective.ValueAlone(point) + margin > highest))
            return null;

        Model smaller = rough.Count == 2
            ? model.Component
            : RegimeModel.Build(model.Component, model.Layout.IsChain, rough.Count - 1, mixing: model.Mixing);
        var problem = Problem.Of(smaller, Problem.Sample);
        GlobalSearch search = rough.Count == 2
            ? new MultistartSearch(problem, Settings)
            : new RegimeSearch(problem, Settings, cache);
        return smallerFit = search.BestParameters() is { } best
            ? Objective.Space.ToSearch(RegimeCatalog.Nesting(smaller, Problem.Model).Embed(best))
            : point;
    }

    /// <summary>
    /// A component can narrow until its cells cannot be integrated. If a parameter diverges on the way there, the fit
    /// is a limit at the start, where they still can.
    /// </summary>
    public override Fit Verify(double[] start)
    {
        Fit fit = Verifier.Verify(start);
        bool isCandidate = fit.IsRanked
            || (fit.Cause?.Code == CauseCode.Unsettled && double.IsFinite(fit.LogLikelihood));
        if (!isCandidate || QuadratureCheck.IsIntegrable(Problem, fit.Parameters, fit.LogLikelihood))
            return Screened(fit);

        double[] parameters = Objective.Parameters(start);
        var end = new LocalMaximum(Objective.Space.ToSearch(fit.Parameters), fit.LogLikelihood);
        Fit? limit = fit.Status == FitStatus.Converged
            ? Verifier.Divergence.Judge(Objective.Space.ToSearch(parameters), end, 0)
            : fit;
        double value = Objective.ValueAlone(start);
        if (limit?.Status != FitStatus.Limit || !QuadratureCheck.IsIntegrable(Problem, parameters, value))
            return fit with { Status = FitStatus.Failed, Cause = DegenerateComponents.WithinCells };
        double remaining = limit.LogLikelihood + limit.RemainingGain - value;
        return Screened(limit with
        {
            Parameters = parameters,
            LogLikelihood = value,
            RemainingGain = remaining,
            MayBeSpike = true,
        });
    }

    public override Fit Conclude(Fit? best, List<Fit> verified, List<double[]> nested)
    {
        if (best is null && reduced?.Trouble is { } trouble)
            return Fit.Failure(Problem.Model, trouble);
        double highest = best is null || best.IsDegenerate ? double.NegativeInfinity : best.LogLikelihood;
        Fit? fit = nested.Select(point => Spare(point, highest)).OfType<Fit>().MaxBy(spare => spare.LogLikelihood)
            ?? best;
        if (fit is null)
            return Fit.Failure(Problem.Model, Objective.Trouble ?? WhyNothingWasFound());
        if (fit.Status != FitStatus.Converged || smallerFit is null || IsHeld)
            return fit;
        double gain = fit.LogLikelihood - Objective.ValueAlone(smallerFit);
        string warning = Text.Invariant($"its last {Noun} adds only {gain:F1} to the log-likelihood, less than the ")
            + "BIC asks. Such a model has many maxima that are about as high, often on a few rows that lie "
            + "close by chance";
        return gain < FitsByComponents.BicPenalty(model, Problem.Sample)
            ? fit.WithWarning(NoteCode.WeakComponent, warning)
            : fit;
    }

    public override Cause? Objection(Problem stage, double[] parameters, bool mayBeSpike) =>
        DegenerateComponents.In(stage, parameters) ?? base.Objection(stage, parameters, mayBeSpike);

    private Cause WhyNothingWasFound()
    {
        if (reduced?.Sources is not [var source, ..])
            return new Cause(CauseCode.ZeroDensity, "its density is zero at some row");
        double[] held = Problem.Model.Restriction.Expand(Objective.Space.ToParameters(ToSearch(source)));
        double[]? shares = model.Layout.Unpack(held).Shares;
        return shares?.Min() >= NoShare
            ? new Cause(CauseCode.Spike, $"at every maximum found, a {Noun} is degenerate")
            : new Cause(CauseCode.EmptyState, $"with what is held, a {Noun} cannot be reached, and so has no rows");
    }

    // A nested fit that duplicates a component, as a limit; null if it does not, or if a regular maximum lies above it.
    private Fit? Spare(double[] point, double highest)
    {
        double[] parameters = Objective.Space.ToParameters(point);
        double[][] components = model.Layout.Unpack(Problem.Model.Restriction.Expand(parameters)).Components;
        if (!components[..^1].Any(other => other.AsSpan().SequenceEqual(components[^1])))
            return null;
        double value = Objective.ValueAlone(point);
        var cause = new Cause(CauseCode.SpareComponent,
            $"its last {Noun} repeats another, as none was found that gains anything without collapsing");
        return value + MinGain > highest && DegenerateComponents.In(Problem, parameters) is null
            ? new Fit(Problem.Model, FitStatus.Limit, parameters, value, cause)
            : null;
    }

    private List<RegimeMaximum> Reoptimize(List<RegimeMaximum> maxima, Problem stage, Problem next)
    {
        bool isFirst = stage == reduced!.Stage;
        if (!isFirst && IsWhole(next) && maxima.Count == 1 && next.Finer is null)
            return maxima;
        ShortEmRuns runs = Optimize(maxima.ConvertAll(maximum => maximum.Regimes), next);
        if (isFirst && !IsHeld && next.Finer is null && runs.Maxima is [var best, ..])
        {
            // If the searched rows prove to have been unlike these, as a few spells of weather are, the search goes on
            // here.
            double loss = best.LogLikelihood - StateFilter.Of(model, runs.Rows).Run(maxima[0].Regimes);
            if (loss > UnexpectedFactor * ExpectedLoss(stage, next))
                new SplitMergeStarts(runs, Settings.Effort)
                    .Rearrange(maxRounds: Settings.Effort, minGain: BaseMargin / 2);
        }
        return runs.Maxima;
    }

    // The fits by components know nothing of those with fewer covariates in the components.
    private List<RegimeMaximum> WithThoseFrom(List<double[]> nested, List<RegimeMaximum> maxima, Problem stage)
    {
        RegimeParameters Unpacked(double[] point) => model.Layout.Unpack(
            Problem.Model.Restriction.Expand(Objective.Space.ToParameters(Objective.Space.Inside(point))));
        return Optimize(nested.ConvertAll(Unpacked), stage, known: maxima).Maxima;
    }

    private ShortEmRuns Optimize(List<RegimeParameters> starts, Problem stage, List<RegimeMaximum>? known = null)
    {
        Model optimized = IsHeld ? Problem.Model : RegimeModel.Build(
            model.Component, model.Layout.IsChain, model.Layout.Count, mixing: model.Mixing, isInterior: true);
        var runs = new ShortEmRuns(optimized, stage.Summed.Rough, Problem.Sample.Threads, Settings.Cancellation);
        runs.Maxima.AddRange(known ?? []);

        // The prior in EM's step for slopes would draw a maximum with steep ones away.
        if (model.Mixing is null)
            runs.Finish(starts);
        else
            runs.FinishByNewton(starts);
        return runs;
    }

    // A fit to n independent rows has a log-likelihood on N others that is about kN / 2n below their own maximum.
    private double ExpectedLoss(Problem some, Problem more) =>
        Problem.Model.Parameters.Count * more.Size / some.Size / 2;

    // A held parameter belongs to whichever component suits it, so each component is tried in each place.
    private List<RegimeParameters> InEveryOrder(List<RegimeParameters> fits)
    {
        int count = model.Layout.Count;
        int[] Order(int direction, int shift) => [.. Enumerable.Range(0, count)
            .Select(k => (shift + direction * k) % count)];
        return
        [
            .. from fit in fits.Take(MaxCarried * Settings.Effort)
               from direction in count > 2 ? [1, count - 1] : (int[])[1]
               from shift in Enumerable.Range(0, count)
               select fit.Ordered().Reordered(Order(direction, shift)),
        ];
    }

    // Sets the vanishing transitions to zero, since Newton steps in the box would reach those edges one at a time.
    private LocalMaximum OnEdges(RegimeParameters regimes)
    {
        LocalMaximum At(double[] z) => new(z, Objective.ValueAlone(z));
        LocalMaximum inside = At(ToSearch(regimes));
        if (regimes is not { IsChain: true, Slopes: null, Shares: { } shares })
            return inside;
        double[] matrix = [.. regimes.Mixing.Select((probability, entry) =>
            probability * shares[entry / regimes.Count] * Problem.Size < VanishingCount ? 0 : probability)];
        LocalMaximum onEdges = At(ToSearch(new RegimeParameters(regimes.Components, matrix)));
        return onEdges.LogLikelihood > inside.LogLikelihood - MinGain ? onEdges : inside;
    }

    private double[] ToSearch(RegimeParameters regimes)
    {
        if (SharedZero.AppliesTo(Problem.Model) && !IsHeld)
            regimes = SharedZero.Pooled(model, regimes);
        return Objective.Space.ToSearch(Problem.Model.Restriction.Reduce(model.Layout.Pack(regimes)));
    }
}
