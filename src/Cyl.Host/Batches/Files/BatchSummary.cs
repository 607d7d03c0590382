using Cyl.Host.Results;

namespace Cyl.Host;

/// <summary>How the models did across the items of a batch.</summary>
public sealed record BatchSummary : JobSummary
{
    /// <summary>
    /// The upper ends of the classes of the difference from an item's best model. A last class has no end.
    /// </summary>
    internal static IReadOnlyList<double> DifferenceLimits { get; } = [2, 4, 10, 100];

    /// <summary>The most items that a summary shows one by one.</summary>
    internal const int MaxListedItems = 24;

    /// <summary>Those of the first items that have a mixture or a chain.</summary>
    internal IReadOnlyList<ItemStates> States { get; init; } = [];

    /// <summary>Null unless several items have coordinates.</summary>
    internal BatchMap? Map { get; init; }

    /// <summary>The series of NetCDF files that are all missing, such as points on land. They are no items.</summary>
    public long Empty { get; init; }

    /// <summary>The columns that named the groups; null if each file was one item.</summary>
    public string? By { get; init; }

    /// <summary>The models, by their wins and then by their mean rank.</summary>
    public required IReadOnlyList<ModelStanding> Models { get; init; }

    /// <summary>
    /// Whether any item is a series, whose Akaike weights would claim a certainty that it does not give.
    /// </summary>
    internal bool HasSeries { get; init; }

    /// <summary>
    /// The rows of the heat map: one for each item, or, beyond sixty items, for each run of consecutive items.
    /// </summary>
    internal IReadOnlyList<ItemBand> Bands { get; init; } = [];
}

/// <summary>One model across the items that have a ranking.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Wins">The items in which it ranks first.</param>
/// <param name="MeanRank">Over the items in which it is ranked; null if there are none.</param>
/// <param name="MeanAkaikeWeight">
/// Over all items that have a ranking, with zero where it is unranked; null if there are none.
/// </param>
/// <param name="Fits">How its fits ended.</param>
public sealed record ModelStanding(string Name, long Wins, double? MeanRank, double? MeanAkaikeWeight, FitCounts Fits);

/// <summary>The fits of one model, counted by their <see cref="FitStatus"/>.</summary>
public readonly record struct FitCounts(long Converged, long Limit, long Failed, long NotApplicable)
{
    /// <summary>The fits that were ranked.</summary>
    public long Ranked => Converged + Limit;

    internal FitCounts Add(FitStatus status) => status switch
    {
        FitStatus.Converged => this with { Converged = Converged + 1 },
        FitStatus.Limit => this with { Limit = Limit + 1 },
        FitStatus.Failed => this with { Failed = Failed + 1 },
        _ => this with { NotApplicable = NotApplicable + 1 },
    };
}
