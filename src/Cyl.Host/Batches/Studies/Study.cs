using Cyl.Host.Batches.Running;
using Cyl.Host.Batches.Studies;
using Cyl.Host.Fitting;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>
/// A simulation study: draws samples from known distributions, compares the candidates on each, and measures how they do.
/// </summary>
public sealed class Study : ComparisonJob
{
    private readonly StudySpecification specification;
    private readonly StudyPlan plan;

    /// <summary>Checks the specification. Nothing is written yet.</summary>
    /// <param name="comparer">Supplies the models.</param>
    /// <param name="specification">What to simulate and fit.</param>
    /// <param name="folder">Where the results go.</param>
    /// <exception cref="InputException">The specification has a mistake, which the message names by its key.</exception>
    public Study(ModelComparer comparer, StudySpecification specification, string folder)
        : base(comparer, folder, specification.Comparison with { IsReplicate = true })
    {
        (this.specification, plan) = (specification, new StudyPlan(comparer, specification));
        if (specification.Recording?.Fault(plan.Truths.Any(truth => truth.Distribution.Model.SphereDimension is not null)) is { } fault)
            throw StudySpecification.Mistake(specification.Source, "recording", fault);
        Header = RunHeader.Of(RunKind.Study, plan.Lineup, Options) with { Recording = specification.Recording };
        Warnings = plan.Warnings;
    }

    private protected override RunHeader Header { get; }

    private protected override long ItemCount => Place.ReadEntries<Scenario>().Sum(cell => (long)cell.Replicates);

    /// <inheritdoc />
    public override StudySummary Run(IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default) =>
        (StudySummary)base.Run(progress, cancellation);

    private protected override IEnumerable<object> Entries(IProgress<WorkProgress>? progress, CancellationToken cancellation) =>
        Pipeline.Map(plan.Truths, Threads,
                truth => Cells(truth.Name, truth.Distribution, TrueModels(truth.Name, truth.Distribution, cancellation)), cancellation)
            .SelectMany(cells => cells);

    private protected override Changes FindChanges(Shard? shard, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var changes = new Changes();
        List<Scenario> recorded = [.. Place.ReadEntries<Scenario>()],
        wanted = [.. plan.Truths.SelectMany(truth => Cells(truth.Name, truth.Distribution, []))];
        foreach (Scenario cell in wanted)
        {
            string? change = recorded.Find(old => old.Label() == cell.Label()) switch
            {
                null => "is new",
                var old when old.Sampler() != cell.Sampler() => "has another model, plugin or parameters",
                var old when old.Replicates != cell.Replicates => $"had {Text.Count(old.Replicates, "replicate")}",
                var old when !old.Levels.SequenceEqual(cell.Levels) => "had other levels",
                _ => null,
            };
            if (change is not null)
                changes.Add($"{cell.Label()} {change}");
        }
        foreach (string label in recorded.Select(cell => cell.Label()).Except(wanted.Select(cell => cell.Label())))
            changes.Add($"{label} is no longer named");
        if (changes.Count == 0 && !recorded.Select(cell => cell.Label()).SequenceEqual(wanted.Select(cell => cell.Label())))
            changes.Add("the truths or the sample sizes were in another order");
        return changes;
    }

    private protected override IEnumerable<WorkItem> Items(CancellationToken cancellation)
    {
        var settings = new FitSettings(Options.Effort, Options.Timeout, cancellation);
        (Scenario? cell, Distribution? truth) current = default;
        foreach (Replicate replicate in Scenario.ItemsOf(Place, RunFolder.KeyOf(Header), Options.Seed))
        {
            if (!ReferenceEquals(current.cell, replicate.Cell))
                current = (replicate.Cell, TruthOf(replicate.Cell));
            Distribution truth = current.truth!;
            yield return new WorkItem(replicate.Name, replicate.Path, options =>
            {
                Observations sample = Draw(truth, replicate, settings);
                if (!replicate.Cell.MayBeSeries(options))
                    options = options with { Rows = RowDependence.Independent };
                DataSet data = specification.Recording?.Record(sample, "sample") ?? new DataSet(sample, "sample");
                ComparisonResult result = Comparer.Compare(data, options with { Seed = replicate.Seed }, null, cancellation);

                // No summary uses the covariances, and they would be half of every file.
                ModelResult[] lean = [.. result.Models.Select(model => model with { Covariance = null, RobustCovariance = null })];
                return result with { Models = lean };
            });
        }
    }

    private static Observations Draw(Distribution truth, Replicate replicate, FitSettings settings)
    {
        try
        {
            return settings.Guarded(
                truth.Model, _ => truth.SimulateSeries(replicate.Cell.SampleSize, replicate.Cell.Truth.Correlation, replicate.Seed));
        }
        catch (Exception error) when (settings.IsTrouble(error))
        {
            throw new InputException($"the sampler of {truth.Model.Name} failed: {PluginFailure.Describe(error)}.", error);
        }
    }

    // The record is read afresh, and another process may have updated it to another specification.
    private Distribution TruthOf(Scenario cell) =>
        plan.Truths.Where(truth => Cells(truth.Name, truth.Distribution, [])[0].Sampler() == cell.Sampler())
            .Select(truth => truth.Distribution).FirstOrDefault()
        ?? throw new InputException($"{Folder}: another process has just updated this folder to another specification.");

    private Dictionary<string, IReadOnlyList<TrueParameter>> TrueModels(string name, Distribution truth, CancellationToken cancellation)
    {
        var finder = new TruthFinder(truth, plan.Catalog, new FitSettings(Options.Effort, Options.Timeout, cancellation));

        // No chain has the memory of an autoregression.
        IReadOnlyList<TrueParameter>? Find(Model declared, Model model) =>
            plan.CorrelationOf(name) > 0 && RegimeModel.IsChain(model) ? null : finder.In(declared, model);
        return plan.Lineup.Declared.Zip(plan.Lineup.Models, (declared, model) => (model.Name, Parameters: Find(declared, model)))
            .Where(found => found.Parameters is not null).ToDictionary(found => found.Name, found => found.Parameters!);
    }

    private Scenario[] Cells(string name, Distribution truth, Dictionary<string, IReadOnlyList<TrueParameter>> trueModels)
    {
        var summary = new TruthSummary(name, truth.Model.Name, truth.Parameters, truth.Model.SphereDimension)
        {
            Correlation = plan.CorrelationOf(name),
        };
        PlannedTest[] tests =
            [.. plan.Lineup.Nestings.Where(link => link.SmallerIndex >= 0).OrderBy(link => link.Steps[0].Smaller.Parameters.Count)
            .Select(link => new PlannedTest(link.Smaller.Name, link.Larger.Name))];
        return [.. specification.SampleSizes.Select(size =>
            new Scenario(summary, truth.Model.Loaded.Fingerprint, size, specification.Replicates, specification.Levels, tests,
                trueModels))];
    }
}
