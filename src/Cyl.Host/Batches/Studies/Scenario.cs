using System.Text.Json;
using Cyl.Host.Batches.Running;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Studies;

/// <summary>A parameter's value in a model that contains the truth.</summary>
internal sealed record TrueParameter(string Name, double Value, double? Period, ParameterCase Case);

/// <summary>A test that the candidates allow.</summary>
internal sealed record PlannedTest(string Null, string Alternative);

/// <summary>
/// A line of a study's record: one truth at one sample size, with all that a summary needs to know of it.
/// </summary>
/// <param name="Truth">What is simulated.</param>
/// <param name="Plugin">The fingerprint of its sampler's code, and of any covariates.</param>
/// <param name="SampleSize">The rows of a sample.</param>
/// <param name="Replicates">The number of samples.</param>
/// <param name="Levels">The significance levels.</param>
/// <param name="Tests">The tests to report.</param>
/// <param name="TrueModels">The candidates that contain the truth, each with its true parameters.</param>
internal sealed record Scenario(
    TruthSummary Truth, string Plugin, int SampleSize, int Replicates, IReadOnlyList<double> Levels,
    IReadOnlyList<PlannedTest> Tests, IReadOnlyDictionary<string, IReadOnlyList<TrueParameter>> TrueModels)
{
    /// <summary>The replicates of a folder's record, in order.</summary>
    public static IEnumerable<Replicate> ItemsOf(RunFolder folder, string key, long seed)
    {
        return folder.ReadEntries<Scenario>().SelectMany(scenario =>
        {
            string place = Identity.FileName(Text.Invariant($"{scenario.Truth.Name} n{scenario.SampleSize}"), key,
                scenario.Sampler(), scenario.SampleSize);
            return Enumerable.Range(1, scenario.Replicates)
                .Select(number => new Replicate(scenario, number, place, seed));
        });
    }

    /// <summary>All that decides the draws, bar the seed and the size.</summary>
    public string Sampler() => JsonSerializer.Serialize(Truth, RunFolder.OneLine) + Plugin;

    /// <summary>
    /// Whether robust figures are wanted. Rows that are known to be independent are never mistaken for a series.
    /// </summary>
    public bool MayBeSeries(ComparisonOptions options) =>
        options.Rows == RowDependence.Series || (options.Rows == RowDependence.Auto
            && (Truth.Correlation > 0 || RegimeName.Parse(Truth.Model) is { IsChain: true }));

    public string Label() => Text.Invariant($"'{Truth.Name}' at n = {SampleSize}");
}

/// <summary>One sample of a scenario, counted from 1.</summary>
internal sealed record Replicate(Scenario Scenario, int Number, string ScenarioFolder, long StudySeed) : IItem
{
    public string Name => Text.Invariant($"{Scenario.Truth.Name}, n = {Scenario.SampleSize}, replicate {Number}");

    public string Path => Text.Invariant($"items/{ScenarioFolder}/{Number}");

    public long Seed => Identity.Seed(StudySeed, Scenario.Truth.Name, Scenario.SampleSize, Number);
}
