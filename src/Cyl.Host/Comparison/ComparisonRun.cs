namespace Cyl.Host;

/// <summary>One comparison under way: what its stages share. A stage that was not asked for does nothing.</summary>
internal sealed class ComparisonRun
{
    private readonly DataSet data;
    private readonly ComparisonOptions options;
    private readonly IProgress<WorkProgress>? progress;
    private readonly Sample sample;
    private readonly SerialCorrelation serial;
    private readonly FitSettings settings;
    private readonly List<Note> notes;
    private readonly AutoSearch? search;
    private Lineup lineup;

    // All in the order of the lineup.
    private Fit[] fits = [];
    private ModelResult[] models = [];
    private Sandwich?[] sandwiches = [];

    private List<(Link Link, TestResult Test)> tests = [];
    private ResamplingSummary? resampling;
    private string stage = "Fitting";
    private int firstNew, stepsDone;

    public ComparisonRun(
        Lineup lineup, DataSet data, ComparisonOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        (this.lineup, this.data, this.options, this.progress) = (lineup, data, options, progress);
        sample = data.Sample.WithThreads(options.Threads ?? Environment.ProcessorCount);
        settings = new FitSettings(options.Effort, options.Timeout, cancellation);
        notes = [.. data.NoteDetails];
        serial = SerialCorrelation.Of(sample, options.Rows, isTimed: data.Summary.Times is not null);
        if (!lineup.IsOpen)
            return;
        search = new AutoSearch(sample.Size, serial.IsPresent, serial.IsPresent && ChainProblem.Obstacle(sample) is null);
        if (options.RankBy == Criterion.Clbic && !serial.IsPresent)
            this.options = options with { RankBy = Criterion.Bic };
    }

    private Replicates Replicates => new(new LineupFitter(lineup, settings), options, sample.Threads, progress);

    /// <summary>Fits the models that have no fit yet.</summary>
    public void Fit()
    {
        (firstNew, stepsDone) = (fits.Length, 0);
        fits = new LineupFitter(lineup, settings).FitAll(sample, Step, known: fits);
        models = [.. models, .. fits[firstNew..].Select(Ranking.Row)];
        Array.Resize(ref sandwiches, fits.Length);
    }

    /// <summary>Adds the next models of an automatic search. False if there are none.</summary>
    public bool Extend()
    {
        if (search?.Next(fits, models) is not [_, ..] names)
            return false;
        lineup = lineup.With(names);
        stage = Text.Invariant($"Trying {names[^1]}{(names.Count > 1 ? $" and {names.Count - 1} more" : "")}");
        progress?.Report(new WorkProgress(stage, 0, 2 * names.Count));
        return true;
    }

    public void Estimate()
    {
        // A list for each model keeps the notes in order, whichever thread finishes first.
        List<Note>[] doubts = [.. fits.Select(_ => new List<Note>())];
        Workers.For(fits.Length - firstNew, LineupFitter.ModelsAtOnce(sample), turn =>
        {
            int i = firstNew + turn;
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

    public void Rank() => models = Ranking.AddTo(Ranking.ChargingSpares(models, fits, lineup), fits, options.RankBy, sample.Size);

    public void TestNestings()
    {
        tests = RatioTests.Run(lineup, fits, sample, settings, notes);
        for (int i = 0; i < tests.Count && serial.Timeline is { } timeline; i++)
        {
            (Link link, TestResult test) = tests[i];
            Sandwich? larger = sandwiches[link.LargerIndex];
            tests[i] = (link, RobustTests.AddTo(test, link, fits[link.SmallerIndex], larger, timeline, sample, settings));
        }
    }

    public void BootstrapTests()
    {
        for (int i = 0; i < tests.Count && options.Bootstrap > 0; i++)
        {
            // Within a chain, the hypothesis itself says how the rows go together, even if it is that they are independent.
            (Link link, TestResult test) = tests[i];
            if (!serial.IsPresent || RegimeModel.IsChain(link.Larger))
                tests[i] = (link, Bootstrap.Test(test, link, fits[link.SmallerIndex], sample, options.Bootstrap, Replicates));
        }
    }

    public void CompareWithBest() =>
        models = new VersusBest(fits, sandwiches, sample, serial.Timeline, settings).AddTo(models, lineup, tests, options.Bootstrap);

    public void ResampleRanking()
    {
        if (options.Bootstrap == 0 || options.IsReplicate || !Array.Exists(fits, fit => fit.IsRanked))
            return;
        (double?[] shares, resampling) = Bootstrap.Wins(fits, models, sample, serial, options, Replicates);
        models = [.. models.Select((model, i) => model with { WinShare = shares[i] })];
    }

    public void TestFits() => models = new GoodnessOfFit(sample, data.Summary, serial, options, Replicates).AddTo(models, fits, notes);

    // A study knows how its rows were recorded, and would pay for the check in every replicate.
    public void CheckRounding()
    {
        if (!options.IsReplicate)
            new RoundingCheck(data, sample, settings).AddTo(notes, models, fits);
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
            PluginProblems = lineup.Problems,
            Observations = data.Observations,
            Recorded = sample.Cells is null ? null : sample,
            Order = sample.Order,
            Compared = data,
        };
        search?.AddNote(notes, models);
        FitNotes.Add(notes, result, fits, sample.Pooled.Scale, settings);
        SeriesNotes.Add(notes, serial, sample.Size != sample.Count, result);
        DataNotes.Add(notes, sample, data.Summary, options);
        return result with { Notes = notes.Texts(), NoteDetails = notes };
    }

    // Each model is fitted, and then estimated.
    private void Step() =>
        progress?.Report(new WorkProgress(stage, Interlocked.Increment(ref stepsDone), 2 * (lineup.Models.Count - firstNew)));
}
