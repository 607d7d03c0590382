namespace Cyl.Host;

/// <summary>Fits, ranks and tests the models of a catalog. Safe to share between threads.</summary>
public sealed class ModelComparer(ModelCatalog catalog)
{
    // Resampling lists every row, so a table of counts must not stand for more than memory holds.
    private const long MostResampledRows = 100_000_000;

    internal static string Version { get; } = typeof(ModelComparer).Assembly.GetName().Version!.ToString(3);

    /// <summary>The models at hand.</summary>
    public ModelCatalog Catalog => catalog;

    /// <summary>Compares models on the same rows. One model's trouble is reported in its row, and never stops the others.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="options">What to compare, and how.</param>
    /// <param name="progress">Told of each finished step, from any thread.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">An option is wrong, or no model can be fitted to such rows.</exception>
    public ComparisonResult Compare(
        DataSet data, ComparisonOptions? options = null, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new ComparisonOptions();
        Lineup lineup = Plan(options, data.Summary.SphereDimension);
        if (lineup.Models.Any(model => model.Support == Support.Positive))
            data = data.ForPositiveModels();
        data.RequireFittable();
        RequireResamplable(data.Summary, options);

        int threads = options.Threads ?? Environment.ProcessorCount, done = 0;
        var settings = new FitSettings(options.Effort, options.Timeout, cancellation);
        var fitter = new LineupFitter(lineup, settings);
        Observations observations = data.Observations.WithThreads(threads);
        var rows = new FitRows(observations, threads);
        void Step() => progress?.Report(new WorkProgress("Fitting", Interlocked.Increment(ref done), 2 * lineup.Models.Count));
        Fit[] fits = fitter.FitAll(rows, threads, Step);

        ModelResult[] models = Ranking.Rows(fits, options.RankBy, observations.TotalWeight);
        List<string>[] doubts = [.. fits.Select(_ => new List<string>())];
        Workers.For(fits.Length, rows.All.Count > LineupFitter.ManyRows ? 1 : threads, i =>
        {
            if (fits[i].IsRanked)
                models[i] = Estimates.AddTo(models[i], lineup.Declared[i], fits[i], rows, options.Profile, settings, doubts[i]);
            Step();
        }, cancellation);

        List<string> notes = [.. data.Notes, .. doubts.SelectMany(doubt => doubt)];
        List<(Link Link, TestResult Test)> tests = RatioTests.Run(lineup, fits, rows, settings, notes);
        var serial = SerialCorrelation.Of(observations);
        var replicates = new Replicates(fitter, options, threads, progress);
        ResamplingSummary? resampling = null;
        if (options.Bootstrap > 0)
        {
            int n = (int)data.Summary.Used;
            tests = tests.ConvertAll(pair =>
                (pair.Link, Bootstrap.Test(pair.Test, pair.Link, fits[pair.Link.SmallerIndex], n, options.Bootstrap, replicates)));
        }
        if (options is { Bootstrap: > 0, SkipsWinShares: false } && Array.Exists(fits, fit => fit.IsRanked))
        {
            (double?[] shares, resampling) = Bootstrap.Wins(fits, observations, serial.BlockLength, options, replicates);
            models = [.. models.Select((model, i) => model with { WinShare = shares[i] })];
        }
        models = new GoodnessOfFit(data, serial, options, replicates).AddTo(models, fits, notes);
        if (options.Folds > 0)
        {
            CrossValidationResult?[] scores = CrossValidation.Run(fits, observations, options.Folds, serial, replicates);
            models = [.. models.Select((model, i) => model with { CrossValidation = scores[i] })];
        }

        var result = new ComparisonResult
        {
            CylVersion = Version,
            Data = data.Summary,
            Options = options,
            Models = [.. models.OrderBy(model => model.Rank ?? int.MaxValue)],
            Tests = tests.ConvertAll(pair => pair.Test),
            Resampling = resampling,
            PluginProblems = lineup.Problems,
            Observations = data.Observations,
        };
        FitNotes.Add(notes, result, fits, rows, settings);
        DataNotes.Add(notes, rows, data.Summary, serial, options);
        return result with { Notes = [.. notes] };
    }

    /// <summary>Checks the options and chooses the models, before any work.</summary>
    /// <exception cref="InputException">An option is wrong.</exception>
    internal Lineup Plan(ComparisonOptions options, int? sphereDimension)
    {
        string? fault = options switch
        {
            { Bootstrap: < 0 or > 10_000_000 } => "--bootstrap must be a number of replicates up to 10,000,000.",
            { Folds: < 0 or 1 } => "--cv needs at least 2 folds.",
            { Effort: < 1 or > 1000 } => "--effort must be from 1 to 1000.",
            { Threads: < 1 or > 4096 } => "--threads must be from 1 to 4096.",
            { Timeout.Ticks: <= 0 } => "--timeout must be above zero.",
            _ => null,
        };
        return fault is null ? new Lineup(catalog, sphereDimension, options) : throw new InputException(fault);
    }

    private static void RequireResamplable(DataSummary data, ComparisonOptions options)
    {
        if (options.Folds > data.Used)
            throw new InputException(
                $"{data.Source}: --cv {options.Folds} asks for more folds than the {Text.Count(data.Used, "usable row")}.");
        if ((options.Bootstrap > 0 || options.Folds > 0) && data.Used > MostResampledRows)
            throw new InputException($"{data.Source}: --bootstrap and --cv take at most {Text.Count(MostResampledRows, "row")}.");
    }
}
