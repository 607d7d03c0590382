using Cyl.Host.Batches.Running;
using Cyl.Host.Batches.Studies;
using Cyl.Host.Fitting;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// A simulation study: draws samples from known distributions, compares the candidates on each, and measures how they
/// do.
/// </summary>
public sealed class Study : ComparisonJob
{
    private readonly StudySpecification specification;
    private readonly StudyPlan plan;

    /// <summary>Checks the specification. Nothing is written yet.</summary>
    /// <param name="comparer">Supplies the models.</param>
    /// <param name="specification">What to simulate and fit.</param>
    /// <param name="folder">Where the results go.</param>
    /// <exception cref="InputException">
    /// The specification has a mistake, which the message names by its key.
    /// </exception>
    public Study(ModelComparer comparer, StudySpecification specification, string folder)
        : base(comparer, folder, specification.Comparison with { IsReplicate = true })
    {
        (this.specification, plan) = (specification, new StudyPlan(comparer, specification));
        if (specification.Recording?.Fault(
            plan.Truths.Any(truth => truth.Distribution.Model.SphereDimension is not null)) is { } fault)
            throw StudySpecification.Mistake(specification.Source, "recording", fault);
        Header = RunHeader.Of(RunKind.Study, plan.Candidates, Options) with { Recording = specification.Recording };
        Warnings = plan.Warnings;
    }

    private protected override RunHeader Header { get; }

    private protected override long ItemCount =>
        Place.ReadEntries<Scenario>().Sum(scenario => (long)scenario.Replicates);

    /// <inheritdoc />
    public override StudySummary Run(IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) => (StudySummary)base.Run(progress, cancellation);

    private protected override IEnumerable<object> Entries(
        IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Pipeline.Map(plan.Truths, Threads,
            truth =>
                Scenarios(truth.Name, truth.Distribution, TrueModels(truth.Name, truth.Distribution, cancellation)),
            cancellation)
            .SelectMany(scenarios => scenarios);

    private protected override Changes FindChanges(
        Shard? shard, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var changes = new Changes();
        List<Scenario> recorded = [.. Place.ReadEntries<Scenario>()],
        wanted = [.. plan.Truths.SelectMany(truth => Scenarios(truth.Name, truth.Distribution, []))];
        foreach (Scenario scenario in wanted)
        {
            string? change = recorded.Find(old => old.Label() == scenario.Label()) switch
            {
                null => "is new",
                var old when old.Sampler() != scenario.Sampler() =>
                    "has another model, plugin or parameters, or other covariates",
                var old when old.Replicates != scenario.Replicates => $"had {Text.Count(old.Replicates, "replicate")}",
                var old when !old.Levels.SequenceEqual(scenario.Levels) => "had other levels",
                _ => null,
            };
            if (change is not null)
                changes.Add($"{scenario.Label()} {change}");
        }
        foreach (string label in recorded.Select(scenario => scenario.Label())
            .Except(wanted.Select(scenario => scenario.Label())))
            changes.Add($"{label} is no longer named");
        if (changes.Count == 0
            && !recorded.Select(scenario => scenario.Label())
                .SequenceEqual(wanted.Select(scenario => scenario.Label())))
            changes.Add("the truths or the sample sizes were in another order");
        return changes;
    }

    private protected override IEnumerable<WorkItem> Items(CancellationToken cancellation)
    {
        var settings = new FitSettings(Options.Effort, Options.Timeout, cancellation);
        (Scenario? scenario, Distribution? truth) current = default;
        foreach (Replicate replicate in Scenario.ItemsOf(Place, RunFolder.KeyOf(Header), Options.Seed))
        {
            if (!ReferenceEquals(current.scenario, replicate.Scenario))
                current = (replicate.Scenario, TruthOf(replicate.Scenario));
            Distribution truth = current.truth!;
            yield return new WorkItem(replicate.Name, replicate.Path, options =>
            {
                Covariates? covariates = plan.Covariates?.First(replicate.Scenario.SampleSize);
                Observations sample = Draw(truth, covariates, replicate, settings);
                if (!replicate.Scenario.MayBeSeries(options))
                    options = options with { Rows = RowDependence.Independent };
                DataSet data = specification.Recording?.Record(sample, covariates, "sample")
                    ?? new DataSet(sample, "sample").WithCovariates(covariates);
                options = options with { Seed = replicate.Seed, DesignRows = plan.Covariates?.Rows };
                ComparisonResult result = Comparer.Compare(data, options, null, cancellation);

                // No summary uses the covariances, and they would be half of every file.
                ModelResult[] lean =
                    [.. result.Models.Select(model => model with { Covariance = null, RobustCovariance = null })];
                return result with { Models = lean };
            });
        }
    }

    private static Observations Draw(
        Distribution truth, Covariates? covariates, Replicate replicate, FitSettings settings)
    {
        try
        {
            Random random = RandomStream.Simulation.Open(replicate.Seed);
            return settings.Guarded(truth.Model, _ =>
                SeriesSimulation.Sampler(truth, replicate.Scenario.Truth.Correlation, random, covariates)(
                    replicate.Scenario.SampleSize));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            throw new InputException(
                $"the sampler of {truth.Model.Name} failed: {PluginFailure.Describe(error)}.", error);
        }
    }

    // The record is read afresh, and another process may have updated it to another specification.
    private Distribution TruthOf(Scenario scenario) => plan.Truths
        .Where(truth => Scenarios(truth.Name, truth.Distribution, [])[0].Sampler() == scenario.Sampler())
        .Select(truth => truth.Distribution)
        .FirstOrDefault()
        ?? throw new InputException(
            $"{Folder}: another process has just updated this folder to another specification.");

    private Dictionary<string, IReadOnlyList<TrueParameter>> TrueModels(
        string name, Distribution truth, CancellationToken cancellation)
    {
        var finder = new TruthFinder(
            truth, plan.Covariates, plan.Catalog, new FitSettings(Options.Effort, Options.Timeout, cancellation));

        // No hidden Markov model contains a truth with autoregressive rows.
        IReadOnlyList<TrueParameter>? Find(Model declared, Model model) =>
            plan.CorrelationOf(name) > 0 && RegimeModel.IsChain(model) ? null : finder.In(declared, model);
        return plan.Candidates.Declared
            .Zip(plan.Candidates.Models, (declared, model) => (model.Name, Parameters: Find(declared, model)))
            .Where(found => found.Parameters is not null)
            .ToDictionary(found => found.Name, found => found.Parameters!);
    }

    private Scenario[] Scenarios(
        string name, Distribution truth, Dictionary<string, IReadOnlyList<TrueParameter>> trueModels)
    {
        var summary = new TruthSummary(name, truth.Model.Name, truth.Parameters, truth.Model.SphereDimension)
        {
            Correlation = plan.CorrelationOf(name),
        };
        PlannedTest[] tests = [.. plan.Candidates.Nestings
            .Where(link => link.SmallerIndex >= 0)
            .OrderBy(link => link.Steps[0].Smaller.Parameters.Count)
            .Select(link => new PlannedTest(link.Smaller.Name, link.Larger.Name))];
        return [.. specification.SampleSizes.Select(size => new Scenario(
            summary, truth.Model.Loaded.Fingerprint + plan.Covariates?.Fingerprint, size, specification.Replicates,
            specification.Levels, tests, trueModels))];
    }
}
