using Cyl.Host.Fitting;
using Cyl.Host.Inference;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Goodness;

/// <summary>Tests the ranked models by the parametric bootstrap, and says when even the best fits badly.</summary>
/// <param name="sample">The rows that were fitted.</param>
/// <param name="summary">What was read.</param>
/// <param name="serial">Their serial correlation.</param>
/// <param name="options">The seed and the number of replicates.</param>
/// <param name="settings">The plugins' time limit.</param>
/// <param name="replicates">Runs and refits the replicates; null if there are none.</param>
internal sealed class GoodnessOfFit(
    Sample sample, DataSummary summary, SerialCorrelation serial, ComparisonOptions options, FitSettings settings,
    Replicates? replicates)
{
    // Without a bootstrap, fewer rows than this are not screened.
    private const int MinToScreen = 100;

    // Memory is reported below this p-value, if the correlation is also large enough to matter.
    private const double MemoryLevel = 0.01, MinMemory = 0.05;

    // The screen speaks at a p-value below 1e-5, or if distant segments agree on the misfit by so many standard errors.
    private const double LogBeyondDoubt = -11.5, ClearAgreement = 6;

    private const double Level = 0.05;

    // With a larger share of calms, or a larger step over the spread, the bias of the fit can explain a misfit.
    private const double ManyCalms = 0.01, CoarseStep = 0.7;

    private static readonly ResidualOptions AllRows = new(int.MaxValue);

    private static readonly Misfit Clear = new(NoteCode.BadFit, "fits badly: its residuals are far from uniform.");

    private static readonly Misfit Doubtful = new(NoteCode.DoubtfulFit,
        "may fit badly: its residuals are not uniform, though rows this correlated can stray so far by chance.");

    private static readonly Misfit Biased = new(NoteCode.DoubtfulFit,
        "may fit badly: its residuals are not uniform, though missing calms or coarse rounding can do that too.");

    private static readonly Misfit Poor = new(NoteCode.DoubtfulFit, "describes the rows poorly.");

    private readonly FitResiduals residuals = new(sample, options.Seed, settings);
    private readonly Dictionary<int, double?> memoryPValues = [];

    private string Advice => options.IsScoring
        ? "These rows differ from those that it was fitted to: see how in --report."
        : "A ranking only finds the least bad model, so look at the residuals in --report, and try "
        + (options.SearchesModels ? "other models." : "--auto without --models, which searches many more.");

    /// <summary>
    /// The models' rows with their tests, if a bootstrap was asked for. Both arrays are in the order of the candidates.
    /// </summary>
    public ModelResult[] AddTo(ModelResult[] models, Fit[] fits, List<Note> notes)
    {
        if (sample.Points.IsSpherical)
        {
            if (Array.Exists(fits, IsTested))
                notes.Add(NoteCode.NoTestOfFitOnSphere, "There is no test of fit on the sphere: "
                    + "the ranking says which model is least bad, not whether it fits.");
            return models;
        }

        var adequacy = new Adequacy(sample, serial, residuals, settings);
        models = [.. models.Select(
            (model, i) => IsTested(fits[i]) ? model with { GoodnessOfFit = Test(i, fits[i], notes) } : model)];
        for (int i = 0; i < models.Length; i++)
        {
            if (models[i] is { Answer: null, Rank: not 1 })
                continue;
            if (!options.IsReplicate)
                models[i] = models[i] with { Adequacy = WithMemory(adequacy.Of(fits[i]), i, fits[i], notes) };
            if (models[i].Answer is not null && MisfitOf(models[i], fits[i]) is { } misfit)
                notes.Add(misfit.Code, models[i].Name, $"Even {Role(models[i])} {misfit.Predicate} {Advice}");
        }
        return models;
    }

    private static string Role(ModelResult model) =>
        $"the best {(model.ModelsDependence ? "model of the sequence" : "law")}, {model.Name},";

    // A chain is not chosen for its law of one row, and is not blamed for it.
    private Misfit? MisfitOf(ModelResult model, Fit fit)
    {
        Misfit? large = model is { Adequacy.IsPoor: true, ModelsDependence: false } ? Poor : null;
        return model.GoodnessOfFit?.BootstrapPValue switch
        {
            > Level => large,
            double p => new(NoteCode.BadFit, Text.Invariant($"fits badly (test of fit: bootstrap p = {p:0.0####}).")),
            null => (summary.Used < MinToScreen ? null : Screen(fit)) ?? large,
        };
    }

    private AdequacyResult WithMemory(AdequacyResult adequacy, int index, Fit fit, List<Note> notes)
    {
        if (!Problem.Of(fit.Model, sample).SimulatesDependence || residuals.Memory(fit) is not { } memory)
            return adequacy;
        double? byBootstrap = memoryPValues.GetValueOrDefault(index);
        if ((byBootstrap is null ? memory.PValue < MemoryLevel : byBootstrap <= Level)
            && Math.Abs(memory.LagOne) > MinMemory)
        {
            notes.Add(NoteCode.MemoryLeft, fit.Model.Name, $"{fit.Model.Name} leaves memory unexplained: its one-step "
                + Text.Invariant($"residuals have a lag-1 correlation of {memory.LagOne:F2}. Its states summarize the ")
                + "record, but its forecasts and simulated series are less persistent than the data.");
        }
        return adequacy with { ResidualLagOne = memory.LagOne, MemoryPValue = byBootstrap ?? memory.PValue };
    }

    // Beside simulated rows that are independent, any series looks like a misfit.
    private bool IsTested(Fit fit) => options.Bootstrap > 0 && fit.IsRanked
        && (!serial.IsPresent || Problem.Of(fit.Model, sample).SimulatesDependence);

    private GoodnessOfFitResult Test(int index, Fit fit, List<Note> notes)
    {
        string name = fit.Model.Name;
        bool isRounded = sample.RecordingFor(fit.Model.Support, sample.Size).IsRounded;
        GoodnessOfFitResult Untested(string cause)
        {
            notes.Add(NoteCode.NoTestOfFit, name, $"{name} has no test of fit: {cause}.");
            return new GoodnessOfFitResult(null, null, 0, isRounded);
        }

        Statistics? observed;
        try
        {
            observed = Statistic(fit, sample, RandomStream.Residuals.Open(options.Seed));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            return Untested(PluginFailure.Describe(error));
        }
        if (observed is null)
            return Untested("its density could not be integrated to 1");

        var problem = Problem.Of(fit.Model, sample);
        Distribution truth = RoundingCorrection.Truth(fit, problem, settings);
        Statistics?[] statistics =
            replicates!.Run($"Test of fit of {name}", RandomStream.TestOfFit(name), options.Bootstrap, (_, random) =>
        {
            Sample drawn = replicates.Simulate(problem, truth, random);
            return replicates.Fitter.Refit(drawn, [index])[index] is { IsRanked: true } refit
                ? Statistic(refit, drawn, random)
                : null;
        });
        (double? p, int failed) = Bootstrap.PValue([.. statistics.Select(one => one?.Uniformity)], observed.Uniformity);
        if (observed.Memory is double memory)
            memoryPValues[index] = Bootstrap.PValue([.. statistics.Select(one => one?.Memory)], memory).PValue;
        if (failed > options.Bootstrap / 20)
        {
            notes.Add(NoteCode.TestOfFitRough, name, $"The test of fit of {name} lost "
                + $"{Text.Count(failed, "replicate")} to failed fits, so its p-value is rough.");
        }
        return new GoodnessOfFitResult(observed.Uniformity, p, failed, isRounded);
    }

    // Speaks only of residuals that independent rows from the model would almost never give. Nobody asked for this
    // test, so a plugin that cannot give residuals only goes without it.
    private Misfit? Screen(Fit fit)
    {
        if (residuals.ForScreen(fit) is not { } some)
            return null;
        double statistic = UniformityStatistic.Of(some);
        if (!(UniformityStatistic.LogTailBound(statistic) < LogBeyondDoubt))
            return null;

        // Rows that are far apart in the file share less of the serial correlation.
        int count = some.Angle.Count;
        double inflation = 1 + (serial.Inflation - 1) * count / sample.Size;
        double logP = UniformityStatistic.LogTailBound(statistic / inflation);
        double agreement = UniformityStatistic.Agreement(some);
        if (logP >= LogBeyondDoubt && !(agreement > ClearAgreement))
            return logP < Math.Log(Level) || agreement > ClearAgreement / 2 ? Doubtful : null;
        bool isCoarse = sample.IgnoresRecording && sample.Recording.Coarseness > CoarseStep;
        return isCoarse || DataSet.Calms(summary) > ManyCalms * summary.Used ? Biased : Clear;
    }

    // Null if the residuals are not reliable.
    private Statistics? Statistic(Fit fit, Sample rows, Random random)
    {
        var problem = Problem.Of(fit.Model, rows);
        RosenblattResiduals all =
            settings.Guarded(fit.Model, _ => problem.Residuals(fit.Distribution, AllRows, random));
        if (all.Warnings.Count > 0)
            return null;
        ResidualMemory? memory = problem.SimulatesDependence ? ResidualMemory.Of(all, rows.Order) : null;
        return new Statistics(UniformityStatistic.Of(all), memory?.Statistic);
    }

    private sealed record Statistics(double Uniformity, double? Memory);

    /// <summary>What is said of a model that does not fit, to follow its name.</summary>
    private sealed record Misfit(NoteCode Code, string Predicate);
}
