using Cyl.Host.Utilities;

namespace Cyl.Host;

/// <summary>How to check a plugin.</summary>
public sealed record CheckOptions
{
    /// <summary>The other models that its nestings may name. Null loads the bundled ones.</summary>
    public ModelCatalog? Catalog { get; init; }

    /// <summary>Chooses the parameter values and the simulated rows. A correct model passes with any seed.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The longest that one check may take. Null gives five minutes.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Told of each check as it begins.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }
}

/// <summary>How one check ended.</summary>
public enum CheckOutcome
{
    /// <summary>Nothing wrong was found.</summary>
    Passed,

    /// <summary>Something deserves a look, or could not be confirmed. The model still passes.</summary>
    Warning,

    /// <summary>The model is wrong.</summary>
    Failed,

    /// <summary>The check depends on one that failed.</summary>
    Skipped,
}

/// <summary>One check of one model.</summary>
public sealed record CheckResult
{
    /// <summary>The model's name, or the file if it did not load.</summary>
    public required string Model { get; init; }

    /// <summary>For a spherical model, the length of a direction in this check.</summary>
    public int? SphereDimension { get; init; }

    /// <summary>The check's name, such as "mass" or "sampler".</summary>
    public required string Check { get; init; }

    /// <summary>How it ended.</summary>
    public required CheckOutcome Outcome { get; init; }

    /// <summary>What was found: a clause without a full stop.</summary>
    public required string Detail { get; init; }

    /// <summary>For a failure or a warning, the parameter values at which it arose.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    /// <summary>For a failure or a warning, where to look.</summary>
    public string? LikelyCause { get; init; }

    internal string? Place => Parameters is null
        ? null
        : string.Join(", ", Parameters.Select(pair => Text.Invariant($"{pair.Key}={pair.Value}")));

    /// <summary>The result in one line.</summary>
    public override string ToString() =>
        $"{Model}, {Check}: {Detail}{(Place is null ? "" : $", at {Place}")}."
        + (LikelyCause is null ? "" : $" Likely cause: {LikelyCause}.");
}

/// <summary>What the checks of a plugin found.</summary>
/// <param name="Results">For each model, the checks that apply to it.</param>
public sealed record CheckReport(IReadOnlyList<CheckResult> Results)
{
    /// <summary>Whether no check failed.</summary>
    public bool Passed => Results.All(result => result.Outcome != CheckOutcome.Failed);

    /// <summary>Fails a unit test, in any framework.</summary>
    /// <exception cref="InvalidOperationException">A check failed. The message has a line for each.</exception>
    public void ThrowIfFailed()
    {
        if (!Passed)
            throw new InvalidOperationException(
                string.Join('\n', Results.Where(result => result.Outcome == CheckOutcome.Failed)));
    }
}
