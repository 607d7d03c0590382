using Cyl.Host;

namespace Cyl.Reports.Comparison;

/// <summary>Which models are shown first and in full, where there are many.</summary>
internal static class Leaders
{
    // The default six and two plugins are all shown. Beyond that, six fill two rows of the page's figures.
    private const int MaxUnfolded = 8, Leading = 6;

    /// <summary>The number of leaders, which are the first of <see cref="Ranked"/>.</summary>
    public static int Count(ComparisonResult result) =>
        result.Models.Count(model => model.Rank is not null) is var ranked and <= MaxUnfolded ? ranked : Leading;

    public static ModelResult[] Of(ComparisonResult result) => Ranked(result)[..Count(result)];

    /// <summary>The other ranked models.</summary>
    public static ModelResult[] Behind(ComparisonResult result) => Ranked(result)[Count(result)..];

    /// <summary>The answers, and then the other ranked models in their order.</summary>
    public static ModelResult[] Ranked(ComparisonResult result)
    {
        ModelResult[] answers = Answers(result);
        return [.. answers, .. result.Models.Where(model => model.Rank is not null && !answers.Contains(model))];
    }

    /// <summary>The states come first for a track, and the law otherwise.</summary>
    public static ModelResult[] Answers(ComparisonResult result)
    {
        (string? law, string? sequence) = result.Answers;
        bool isTrack = result.Data is { Positions: not null } or { IdColumn: not null, IsBearing: false };
        string?[] names = isTrack ? [sequence, law] : [law, sequence];
        return [.. names.OfType<string>().Select(name => result.Models.First(model => model.Name == name))];
    }
}
