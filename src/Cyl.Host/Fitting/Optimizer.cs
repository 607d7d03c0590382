namespace Cyl.Host;

/// <summary>
/// The one optimizer that fits every model: many starts on a reduced sample, the promising summits carried to all rows,
/// and each of those polished and verified. It knows parameters and likelihoods, not geometry.
/// </summary>
internal sealed class Optimizer
{
    // The rows on which the global search runs, for a plugin with second derivatives and for one without.
    private const int FastSearchRows = 4096, PlainSearchRows = 1024, Growth = 16, FewParameters = 8;
    private const double RoughTolerance = 1e-4;

    private static readonly Comparer<Summit> HighestFirst = Comparer<Summit>.Create((a, b) => b.Value.CompareTo(a.Value));

    private readonly Model model;
    private readonly FitRows rows;
    private readonly SearchSpace space;
    private readonly Objective whole;
    private readonly int effort;
    private readonly CancellationToken cancellation;

    private Optimizer(Model model, FitRows rows, int effort, CancellationToken cancellation)
    {
        (this.model, this.rows, this.effort, this.cancellation) = (model, rows, effort, cancellation);
        space = new SearchSpace(model, rows);
        whole = ObjectiveOn(rows.All);
    }

    /// <summary>Fits a model. Nothing that the plugin does escapes as an exception.</summary>
    /// <param name="model">The model.</param>
    /// <param name="rows">The data.</param>
    /// <param name="seeds">Parameter vectors that the fit must not fall below, such as the submodels' optima.</param>
    /// <param name="settings">The effort and the time limit.</param>
    public static Fit Fit(Model model, FitRows rows, IReadOnlyList<double[]> seeds, FitSettings settings)
    {
        if (model.Support == Support.Positive && rows.LowestValue <= 0)
            return Host.Fit.Without(model, FitStatus.NotApplicable, "it needs positive values");
        if (rows.All.TotalWeight < model.Parameters.Count + 2)
            return Host.Fit.Without(
                model, FitStatus.NotApplicable, $"its {model.Parameters.Count} parameters need at least {model.Parameters.Count + 2} rows");
        try
        {
            return settings.Guarded(model, cancellation => new Optimizer(model, rows, settings.Effort, cancellation).Search(seeds));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return Host.Fit.Without(model, FitStatus.Failed, PluginFailure.Describe(error)) with { TimedOut = error is TimeoutException };
        }
    }

    private Fit Search(IReadOnlyList<double[]> seeds)
    {
        List<double[]> floors = [.. seeds.Select(seed => space.ToSearch(seed))];
        var verifier = new Verifier(new Newton(whole));
        if (model.Plugin is IStartingValues { HasSingleMaximum: true } && model.Restriction.IsWhole && effort == 1
            && PluginStarts(rows.All) is [double[] first, ..] && verifier.Verify(first) is { Status: FitStatus.Converged } only
            && floors.TrueForAll(floor => whole.Value(floor) <= only.LogLikelihood + 1e-6))
        {
            return Choose([only], whole);
        }

        int size = whole.DerivativeOrder == 2 ? FastSearchRows : PlainSearchRows;
        Observations sample = rows.Sample(size);
        Objective searched = sample == rows.All ? whole : ObjectiveOn(sample);
        List<Summit> summits = Explore(searched, sample, floors);
        if (summits.Count == 0)
            return Host.Fit.Without(
                model, FitStatus.Failed, searched.Trouble ?? "its density is zero at some row, wherever the search began");
        while (sample != rows.All)
        {
            summits = Promising(summits, margin: 10 + Math.Sqrt(sample.TotalWeight), most: 5 * effort);
            sample = rows.Sample(size *= Growth);
            var newton = new Newton(sample == rows.All ? whole : ObjectiveOn(sample));
            if (sample != rows.All || summits.Count > 1)
                summits = ClimbAll(newton, summits.Select(summit => summit.Point), sample, []);
        }

        // Rough summits can change places when polished, so every one within reach of the best is finished.
        List<Fit> fits = [];
        double Best() => fits.Where(fit => !fit.IsUnbounded).Select(fit => fit.LogLikelihood).DefaultIfEmpty(double.NegativeInfinity).Max();
        foreach (Summit summit in summits.Take(8 * effort))
        {
            double reach = summit.Shortfall < RoughTolerance ? 0.01 : fits.Count < 3 * effort ? 1 : 0;
            if (summit.Value + reach > Best())
                fits.Add(Guard(verifier.Verify(summit.Point)));
        }
        foreach (double[] floor in floors)
        {
            if (whole.Value(floor) > Best() + 1e-9)
                fits.Add(Guard(verifier.Verify(floor)));
        }
        return Choose(fits, searched);
    }

    private List<Summit> Explore(Objective objective, Observations sample, List<double[]> floors)
    {
        List<double[]> starts = PluginStarts(sample);
        int count = effort * (starts.Count > 0 ? 4 : 6 + 2 * space.Size) + (effort - 1) * starts.Count;
        if (!starts.Exists(start => double.IsFinite(objective.Value(start))))
            starts = [Starts.Centre(objective, rows)];
        starts.AddRange(floors);
        double[] centre = starts.Find(start => double.IsFinite(objective.Value(start))) ?? starts[0];
        starts.AddRange(Starts.Around(centre, objective, rows, count));
        if (objective.DerivativeOrder < 2)
        {
            List<Summit> rough = Ordered(starts.ConvertAll(start => QuasiNewton.Climb(objective, start)), objective, sample, gap: 0.01);
            starts = Promising(rough, margin: 10 + objective.SampleSize / 20, most: 4 * effort).ConvertAll(summit => summit.Point);
        }
        var newton = new Newton(objective);
        List<Summit> summits = ClimbAll(newton, starts, sample, []);
        return summits is [Summit best, ..] && (objective.DerivativeOrder == 2 || space.Size <= FewParameters)
            ? ClimbAll(newton, Starts.NearEdges(best, newton), sample, summits)
            : summits;
    }

    private List<Summit> ClimbAll(Newton newton, IEnumerable<double[]> starts, Observations sample, List<Summit> summits)
    {
        foreach (double[] start in starts)
            summits.Add(newton.Climb(start, RoughTolerance, iterations: 60, known: summits));
        return Ordered(summits, newton.Objective, sample, gap: 3 * RoughTolerance);
    }

    // Best first, without repeats. Summits that the plugin objects to stay only if there are no others.
    private List<Summit> Ordered(List<Summit> summits, Objective objective, Observations sample, double gap)
    {
        List<Summit> distinct = [];
        foreach (Summit summit in summits.Order(HighestFirst))
        {
            if (double.IsFinite(summit.Value) && (distinct.Count == 0 || summit.Value < distinct[^1].Value - gap))
                distinct.Add(summit);
        }
        if (model.Plugin is not IFitGuard)
            return distinct;
        List<Summit> accepted = distinct.FindAll(summit => Objection(objective.Parameters(summit.Point), sample) is null);
        return accepted.Count > 0 ? accepted : distinct;
    }

    private static List<Summit> Promising(List<Summit> ordered, double margin, int most)
    {
        // A summit still climbing steeply may be on its way to infinity, and must not crowd out the others.
        double best = (ordered.Find(summit => summit.Shortfall < 0.1) ?? ordered.FirstOrDefault())?.Value ?? 0;
        return [.. ordered.Where(summit => summit.Value > best - margin).Take(most)];
    }

    private List<double[]> PluginStarts(Observations data) =>
        model.Plugin is IStartingValues offer
            ? [.. offer.Starts(data).Select(start => space.ToSearch(model.Restriction.Reduce(start)))]
            : [];

    private Objective ObjectiveOn(Observations data) => new(space, PlainLikelihood.OrFaster(model, data), data.TotalWeight, cancellation);

    private string? Objection(double[] parameters, Observations data) =>
        (model.Plugin as IFitGuard)?.Objection(model.Restriction.Expand(parameters), data);

    private Fit Guard(Fit fit) =>
        double.IsFinite(fit.LogLikelihood) && Objection(fit.Parameters, rows.All) is { } objection
            ? fit with { Status = FitStatus.Failed, Cause = objection, IsUnbounded = true }
            : fit;

    // The highest fit decides, so a higher point that could not be verified makes the whole fit fail.
    private Fit Choose(List<Fit> fits, Objective searched)
    {
        Fit? best = null;
        double Merit(Fit fit) => fit.LogLikelihood + fit.Status switch { FitStatus.Converged => 1e-7, FitStatus.Limit => 0, _ => -1e-3 };
        foreach (Fit fit in fits)
        {
            if (best is null || (fit.IsUnbounded == best.IsUnbounded ? Merit(fit) > Merit(best) : best.IsUnbounded))
                best = fit;
        }
        if (best is not { IsRanked: true })
            return Host.Fit.Without(model, FitStatus.Failed, best?.Cause ?? whole.Trouble ?? "its density is zero at some row");
        Fit? beyond = model.Plugin is IFitGuard ? null : fits.Find(fit => fit.IsUnbounded && fit.LogLikelihood > best.LogLikelihood);
        return best with
        {
            Parameters = space.Canonical(best.Parameters),
            Warning = beyond is not null ? $"elsewhere {beyond.Cause}, so the fit shown is only its best regular maximum"
                : searched.HasThrown ? $"the search had to pass over some parameter values: {searched.Trouble}" : null,
        };
    }
}
