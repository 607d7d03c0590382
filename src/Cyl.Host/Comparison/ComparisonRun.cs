namespace Cyl.Host;

/// <summary>One comparison under way: what its stages share. A stage that was not asked for does nothing.</summary>
internal sealed class ComparisonRun
{
    private readonly Lineup lineup;
    private readonly DataSet data;
    private readonly ComparisonOptions options;
    private readonly IProgress<WorkProgress>? progress;
    private readonly Sample sample;
    private readonly SerialCorrelation serial;
    private readonly FitSettings settings;
    private readonly LineupFitter fitter;
    private readonly Replicates replicates;
    private readonly List<Note> notes;

    // All in the order of the lineup.
    private Fit[] fits = [];
    private ModelResult[] models = [];
    private Sandwich?[] sandwiches = [];

    private List<(Link Link, TestResult Test)> tests = [];
    private ResamplingSummary? resampling;
    private int stepsDone;

    public ComparisonRun(
        Lineup lineup, DataSet data, ComparisonOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        (this.lineup, this.data, this.options, this.progress) = (lineup, data, options, progress);
        sample = data.Sample.WithThreads(options.Threads ?? Environment.ProcessorCount);
        settings = new FitSettings(options.Effort, options.Timeout, cancellation);
        fitter = new LineupFitter(lineup, settings);
        replicates = new Replicates(fitter, options, sample.Threads, progress);
        notes = [.. data.NoteDetails];
        serial = SerialCorrelation.Of(sample, options.Rows, isTimed: data.Summary.Times is not null);
    }

    public void Fit()
    {
        fits = fitter.FitAll(sample, Step);
        models = Array.ConvertAll(fits, Ranking.Row);
        sandwiches = new Sandwich?[fits.Length];
    }

    public void Estimate()
    {
        // A list for each model keeps the notes in order, whichever thread finishes first.
        List<Note>[] doubts = [.. fits.Select(_ => new List<Note>())];
        Workers.For(fits.Length, LineupFitter.ModelsAtOnce(sample), i =>
        {
            if (fits[i].IsRanked)
            {
                var estimates = new Estimates(fits[i], Problem.Of(fits[i].Model, sample), serial, options.Profile, doubts[i]);
                models[i] = RegimeEstimates.AddTo(estimates.AddTo(models[i], lineup.Declared[i], settings), lineup.Declared[i]);
                sandwiches[i] = estimates.Sandwich;
            }
            Step();
        }, settings.Cancellation);
        notes.AddRange(doubts.SelectMany(doubt => doubt));
    }

    public void Rank() => models = Ranking.AddTo(models, fits, options.RankBy, sample.Size);

    public void TestNestings()
    {
        tests = RatioTests.Run(lineup, fits, sample, settings, notes);
        for (int i = 0; i < tests.Count && serial.Timeline is { } timeline; i++)
        {
            (Link link, TestResult test) = tests[i];
            tests[i] = (link, RobustTests.AddTo(test, link, fits[link.SmallerIndex], sandwiches[link.LargerIndex], timeline, sample, settings));
        }
    }

    public void BootstrapTests()
    {
        for (int i = 0; i < tests.Count && options.Bootstrap > 0 && !serial.IsPresent; i++)
        {
            (Link link, TestResult test) = tests[i];
            tests[i] = (link, Bootstrap.Test(test, link, fits[link.SmallerIndex], sample, options.Bootstrap, replicates));
        }
    }

    public void CompareWithBest() => models = new VersusBest(fits, sandwiches, sample, serial.Timeline, settings).AddTo(models, lineup, tests);

    public void ResampleRanking()
    {
        if (options.Bootstrap == 0 || options.SkipsWinShares || !Array.Exists(fits, fit => fit.IsRanked))
            return;
        (double?[] shares, resampling) = Bootstrap.Wins(fits, models, sample, serial, options, replicates);
        models = [.. models.Select((model, i) => model with { WinShare = shares[i] })];
    }

    public void TestFits() => models = new GoodnessOfFit(sample, data.Summary, serial, options, replicates).AddTo(models, fits, notes);

    // A study knows how its rows were recorded, and would pay for the check in every replicate.
    public void CheckRounding()
    {
        if (!options.SkipsWinShares)
            new RoundingCheck(data, sample, settings).AddTo(notes, models, fits);
    }

    public void CrossValidate()
    {
        if (options.Folds == 0)
            return;
        CrossValidationResult?[] scores = CrossValidation.Run(fits, sample, options.Folds, serial, replicates);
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
            PluginProblems = lineup.Problems,
            Observations = data.Observations,
            Recorded = sample.Cells is null ? null : sample,
            Order = sample.Order,
            Compared = data,
        };
        FitNotes.Add(notes, result, fits, sample.Pooled.Scale, settings);
        SeriesNotes.Add(notes, serial, sample.Size != sample.Count, options);
        DataNotes.Add(notes, sample, data.Summary, options);
        return result with { Notes = notes.Texts(), NoteDetails = notes };
    }

    // Each model is fitted, and then estimated.
    private void Step() => progress?.Report(new WorkProgress("Fitting", Interlocked.Increment(ref stepsDone), 2 * lineup.Models.Count));
}
