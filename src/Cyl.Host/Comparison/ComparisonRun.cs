using Cyl.Host.Comparison.Regimes;
using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Fitting.Regimes;
using Cyl.Host.Goodness;
using Cyl.Host.Inference;
using Cyl.Host.Inference.Regimes;
using Cyl.Host.Inference.Regression;
using Cyl.Host.Inference.Series;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Results;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison;

/// <summary>One comparison under way: what its stages share. A stage that was not asked for does nothing.</summary>
internal sealed class ComparisonRun
{
    // Whoever interrupts a run wants it to end at once.
    private static readonly TimeSpan GraceAfterInterruption = TimeSpan.FromMilliseconds(500);

    private readonly DataSet data;
    private readonly ComparisonOptions options;
    private readonly IProgress<WorkProgress>? progress;
    private readonly Sample sample;
    private readonly SerialCorrelation serial;
    private readonly List<Note> notes;
    private readonly AutoSearch? search;
    private readonly SearchCache cache = new();
    private CandidateModels candidates;
    private FitSettings settings;

    // All in the order of the candidates.
    private Fit[] fits = [];
    private ModelResult[] models = [];
    private Sandwich?[] sandwiches = [];

    private List<(NestingPath Link, TestResult Test)> tests = [];
    private ResamplingSummary? resampling;
    private string lastBegun = "";
    private int firstNew, stepsDone, steps;

    public ComparisonRun(
        CandidateModels candidates, DataSet data, ComparisonOptions options, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        (this.candidates, this.data, this.options, this.progress) = (candidates, data, options, progress);
        sample = data.Sample.WithThreads(options.Threads ?? Environment.ProcessorCount);
        settings = new FitSettings(options.Effort, options.Timeout, cancellation);
        notes = [.. data.NoteDetails];
        serial = SerialCorrelation.Of(sample, options.Rows, isTimed: data.Summary.Times is not null);
        if (!candidates.IsOpen)
            return;
        search = new AutoSearch(sample.Size, serial.IsPresent,
            serial.IsPresent && ChainProblem.Unordered(sample) is null,
            data.Summary.Positions is null ? null : new StateFamilies(sample, settings));
        if (options.RankBy == Criterion.Clbic && !serial.IsPresent)
            this.options = options with { RankBy = Criterion.Bic };
    }

    private Replicates Replicates => new(new CandidateFitter(candidates, settings), options, sample.Threads, progress);

    /// <summary>Fits the models that have no fit yet.</summary>
    public void Fit()
    {
        (stepsDone, steps) = (0, 2 * (candidates.Models.Count - firstNew));
        Array.Resize(ref fits, candidates.Models.Count);
        new CandidateFitter(candidates, settings).FitAll(sample, cache, fits, Report);
        for (int i = firstNew; i < fits.Length && options.OrderStates == StateOrder.Value; i++)
            fits[i] = StateNumbering.ByValue(fits[i], settings);
        AddRows();
    }

    /// <summary>After an interruption: the ranking of the fits that had ended; null if none had.</summary>
    public ComparisonResult? PartialResult()
    {
        Array.Resize(ref fits, candidates.Models.Count);
        using var grace = new CancellationTokenSource(GraceAfterInterruption);
        try
        {
            // The criteria of a series need the errors of the last fits.
            settings = settings with { Cancellation = grace.Token };
            Abandon(i => fits[i] is null);
            Estimate();
        }
        catch (OperationCanceledException)
        {
            Abandon(_ => true);
        }
        if (!Array.Exists(fits, fit => fit.IsRanked))
            return null;

        settings = settings with { Cancellation = CancellationToken.None, Timeout = GraceAfterInterruption };
        Rank();
        notes.Insert(0, new Note(NoteCode.Interrupted, "This result is partial, as the run was interrupted. It ranks "
            + "the fits that had ended, and lacks the later tests. A better model may be among the rest."));
        return Result();
    }

    /// <summary>Adds the next models of an automatic search. False if there are none.</summary>
    public bool Extend()
    {
        if (search?.Next(fits, models) is not [_, ..] names)
            return false;
        candidates = candidates.With(names);
        return true;
    }

    public void Estimate()
    {
        // A list for each model keeps the notes in order, whichever thread finishes first.
        List<Note>[] warnings = [.. fits.Select(_ => new List<Note>())];
        Workers.For(fits.Length - firstNew, CandidateFitter.ModelsAtOnce(sample), turn =>
        {
            int i = firstNew + turn;
            if (fits[i].IsRanked)
            {
                var estimates =
                    new Estimates(fits[i], Problem.Of(fits[i].Model, sample), serial, options, warnings[i]);
                models[i] = RegimeEstimates.AddTo(
                    estimates.AddTo(models[i], candidates.Declared[i], settings), candidates.Declared[i]);
                models[i] =
                    RowLaws.AddTo(WaldTests.AddTo(models[i], candidates.Declared[i]), fits[i], sample, settings);
                sandwiches[i] = estimates.Sandwich;
            }
            Report(null);
        }, settings.Cancellation);
        notes.AddRange(warnings.SelectMany(warning => warning));
        firstNew = fits.Length;
    }

    public void Rank()
    {
        models = Ranking.AddTo(Ranking.ChargingSpares(models, fits, candidates), fits, options.RankBy, sample.Size);
        models = new AnswerRule(options.RankBy, serial.IsPresent).Mark(models);
    }

    public void TestNestings()
    {
        tests = RatioTests.Run(candidates, fits, sample, settings, notes);
        for (int i = 0; i < tests.Count && serial.Timeline is { } timeline; i++)
        {
            (NestingPath path, TestResult test) = tests[i];
            Sandwich? larger = sandwiches[path.LargerIndex];
            tests[i] =
                (path, RobustTests.AddTo(test, path, fits[path.SmallerIndex], larger, timeline, sample, settings));
        }
    }

    public void BootstrapTests()
    {
        for (int i = 0; i < tests.Count && options.Bootstrap > 0; i++)
        {
            // If the larger model has dependent rows, the null says how they go together, even if as independent ones.
            (NestingPath path, TestResult test) = tests[i];
            if (!serial.IsPresent || Problem.Of(path.Larger, sample).SimulatesDependence)
                tests[i] =
                    (path, Bootstrap.Test(test, path, fits[path.SmallerIndex], sample, options.Bootstrap, Replicates));
        }
    }

    public void CompareWithBest() => models = new VersusBest(fits, sandwiches, sample, serial.Timeline, settings)
        .AddTo(models, candidates, tests, options.Bootstrap);

    public void ResampleRanking()
    {
        if (options.Bootstrap == 0 || options.IsReplicate || !Array.Exists(fits, fit => fit.IsRanked))
            return;
        (double?[] shares, resampling) = Bootstrap.Wins(fits, models, sample, serial, options, Replicates);
        models = [.. models.Select((model, i) => model with { WinShare = shares[i] })];
    }

    public void TestFits() => models = new GoodnessOfFit(sample, data.Summary, serial, options, settings, Replicates)
        .AddTo(models, fits, notes);

    // A study knows how its rows were recorded, and would pay for the check in every replicate.
    public void CheckRounding()
    {
        if (!options.IsReplicate)
            RoundingCheck.AddTo(notes, models, fits, sample, settings);
    }

    public void CrossValidate()
    {
        if (options.Folds == 0)
            return;
        CrossValidationResult?[] scores = CrossValidation.Run(fits, sample, options.Folds, serial, Replicates);
        models = [.. models.Select((model, i) => model with { CrossValidation = scores[i] })];
    }

    /// <summary>The result, with the notes that need all of it.</summary>
    public ComparisonResult Result()
    {
        var result = new ComparisonResult
        {
            CylVersion = Product.Version,
            Data = data.Summary,
            Options = options,
            Dependence = serial.Summary(),
            Models = [.. models.OrderBy(model => model.Rank ?? int.MaxValue)],
            Tests = tests.ConvertAll(pair => pair.Test),
            Resampling = resampling,
            PluginProblems = candidates.Problems,
            Rows = data,
        };
        search?.AddNote(notes, models);
        FitNotes.Add(notes, result, fits, sample.Pooled.Scale, settings);
        SeriesNotes.Add(notes, serial, sample.Size != sample.Count, result);
        DataNotes.Add(notes, sample, data.Summary, options);
        if (Array.Exists(fits, fit => fit.IsRanked && SharedZero.IsIn(fit.Model)))
        {
            notes.Add(NoteCode.SharedZero, "A mixture cannot tell to which component a zero belongs, so its components "
                + "share one mass at zero, which is counted once. Its weights are those of the other rows.");
        }
        return result with { Notes = notes.Texts(), NoteDetails = notes };
    }

    // Leaves some of the models that have no estimates yet unranked.
    private void Abandon(Func<int, bool> isAbandoned)
    {
        var cause = new Cause(CauseCode.Interrupted, "the run was interrupted before its fit ended");
        foreach (int i in Enumerable.Range(firstNew, fits.Length - firstNew).Where(isAbandoned))
            fits[i] = Fitting.Fit.Failure(candidates.Models[i], cause, FitStatus.NotApplicable);
        AddRows();
    }

    private void AddRows()
    {
        models = [.. models[..firstNew], .. fits[firstNew..].Select(Ranking.Row)];
        Array.Resize(ref sandwiches, fits.Length);
    }

    // Each model takes two steps: it is fitted, and then estimated. Null says that a step has ended.
    private void Report(string? begun)
    {
        lastBegun = begun ?? lastBegun;
        int done = begun is null ? Interlocked.Increment(ref stepsDone) : stepsDone;
        progress?.Report(new WorkProgress($"Fitting {lastBegun}", done, steps));
    }
}
