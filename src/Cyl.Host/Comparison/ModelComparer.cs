using Cyl.Host.Comparison;
using Cyl.Host.Comparison.Scoring;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>Fits, ranks and tests the models of a catalog. Safe to share between threads.</summary>
public sealed class ModelComparer(ModelCatalog catalog)
{
    // Resampling lists every row, so a table of counts must not stand for more than memory holds.
    private const long MaxResampledRows = 100_000_000;

    /// <summary>The models at hand.</summary>
    public ModelCatalog Catalog => catalog;

    /// <summary>
    /// Compares models on the same rows. One model's trouble is reported in its row, and never stops the others.
    /// </summary>
    /// <param name="data">The rows.</param>
    /// <param name="options">What to compare, and how.</param>
    /// <param name="progress">Told of each finished step, from any thread.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">An option is wrong, or no model can be fitted to such rows.</exception>
    public ComparisonResult Compare(
        DataSet data, ComparisonOptions? options = null, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Compare(data, options, progress, keepsPartial: false, cancellation);

    /// <summary>With <paramref name="keepsPartial"/>, a cancelled comparison returns the ranking so far.</summary>
    internal ComparisonResult Compare(
        DataSet data, ComparisonOptions? options, IProgress<WorkProgress>? progress, bool keepsPartial,
        CancellationToken cancellation)
    {
        options ??= new ComparisonOptions();
        options = data.Summary.AutoFlags is null ? options : options.Searching();
        if (options.From is not null)
        {
            RequireValid(options);
            return new ScoringRun(catalog, data, options, cancellation).Result(catalog.Problems);
        }

        options = data.Sample.CountsZeros ? options with { ZeroMass = true } : options;
        data = options.ZeroMass ? data.WithZeros() : data;
        CandidateModels candidates = Plan(options, data.Summary.SphereDimension);
        if (candidates.Models.Any(model => model.Support == Support.Positive))
            data = data.ForPositiveModels();
        Fittable.Require(data);
        RequireResamplable(data.Summary, options);

        var run = new ComparisonRun(candidates.On(data), data, options, progress, cancellation);
        try
        {
            return Complete(run);
        }
        catch (OperationCanceledException stop) when (keepsPartial && cancellation.IsCancellationRequested)
        {
            return run.PartialResult() ?? throw new OperationCanceledException(stop.Message, stop, cancellation);
        }
    }

    /// <summary>Checks the options and chooses the models, before any work.</summary>
    /// <exception cref="InputException">An option is wrong.</exception>
    internal CandidateModels Plan(ComparisonOptions options, int? sphereDimension)
    {
        RequireValid(options);
        return new CandidateModels(catalog, sphereDimension, options);
    }

    private static void RequireValid(ComparisonOptions options)
    {
        string? fault = options switch
        {
            { From: not null }
                and ({ Bootstrap: > 0 } or { Folds: > 0 } or { Profile: true } or { Fixed.Count: > 0 }
                    or { Covariates: not null } or { OrderStates: not null }) =>
                "--from fits nothing, so it cannot go with --bootstrap, --cv, --profile, --fix, --covariates or "
                    + "--order-states.",
            { Bootstrap: < 0 or > 10_000_000 } => "--bootstrap must be a number of replicates up to 10,000,000.",
            { Level: not (null or (>= 0.5 and <= 0.9999)) } => "--level must be from 0.5 to 0.9999, such as 0.9.",
            { Folds: < 0 or 1 } => "--cv needs at least 2 folds.",
            { Effort: < 1 or > 1000 } => "--effort must be from 1 to 1000.",
            { Threads: < 1 or > 4096 } => "--threads must be from 1 to 4096.",
            { Timeout.Ticks: <= 0 } => "--timeout must be above zero.",
            _ => null,
        };
        if (fault is not null)
            throw new InputException(fault);
    }

    private static ComparisonResult Complete(ComparisonRun run)
    {
        do
        {
            run.Fit();
            run.Estimate();
        }
        while (run.Extend());
        run.Rank();
        run.TestNestings();
        run.BootstrapTests();
        run.CompareWithBest();
        run.ResampleRanking();
        run.TestFits();
        run.CrossValidate();
        run.CheckRounding();
        return run.Result();
    }

    private static void RequireResamplable(DataSummary data, ComparisonOptions options)
    {
        if (options.Folds > data.Used)
            throw new InputException($"{data.Source}: --cv {options.Folds} asks for more folds than the "
                + $"{Text.Count(data.Used, "usable row")}.");
        if ((options.Bootstrap > 0 || options.Folds > 0) && data.Used > MaxResampledRows)
            throw new InputException(
                $"{data.Source}: --bootstrap and --cv take at most {Text.Count(MaxResampledRows, "row")}.");
    }
}
