namespace Cyl.Host.Results;

/// <summary>Consecutive items: a row of the heat map.</summary>
/// <param name="First">The first one's name.</param>
/// <param name="Last">The last one's name.</param>
/// <param name="Items">How many there are.</param>
/// <param name="Cells">For each model by name, its differences in the ranking's criterion.</param>
internal sealed record ItemBand(string First, string Last, long Items, IReadOnlyDictionary<string, BandCell> Cells);

/// <summary>One model's differences from the best model, over the items of a band in which it is ranked.</summary>
/// <param name="Counts">
/// First the wins, then the other items in each class of <see cref="BatchSummary.DifferenceLimits"/>.
/// </param>
/// <param name="MeanDifference">Null if it is ranked in none.</param>
internal sealed record BandCell(IReadOnlyList<long> Counts, double? MeanDifference);

/// <summary>The states of one item's best mixture or chain.</summary>
internal sealed record ItemStates(string Item, string Model, RegimeResult Regimes);
