using Cyl.Host;

namespace Cyl.Reports.Comparison;

/// <summary>Which models are shown first and in full, where there are many.</summary>
internal static class Leaders
{
    // The default six and two plugins are all shown. Beyond that, six fill two rows of the page's figures.
    private const int MaxUnfolded = 8, Leading = 6;

    /// <summary>The number of leaders, which are the first of the result's models.</summary>
    public static int Count(ComparisonResult result) => Ranked(result) > MaxUnfolded ? Leading : Ranked(result);

    public static ModelResult[] Of(ComparisonResult result) => [.. result.Models.Take(Count(result))];

    /// <summary>The other ranked models.</summary>
    public static ModelResult[] Behind(ComparisonResult result) =>
        [.. result.Models.Take(Count(result)..Ranked(result))];

    private static int Ranked(ComparisonResult result) => result.Models.Count(model => model.Rank is not null);
}
