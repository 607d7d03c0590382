namespace Cyl.Host;

/// <summary>What the ratio tests say of two models of a lineup, one of which may lie several nestings below the other.</summary>
internal sealed class NestedVerdicts(
    Lineup lineup, Fit[] fits, List<(Link Link, TestResult Test)> tests, int replicates, bool isSeries, double level)
{
    public bool AreNested(int first, int second) => Chain(first, second) is not null || Chain(second, first) is not null;

    /// <summary>True if some step between the two is rejected, at a level shared among the steps; null if that cannot be known.</summary>
    public bool? TellsApart(int first, int second)
    {
        List<Link> chain = Chain(first, second) ?? Chain(second, first)!;
        bool isKnown = true;
        foreach (Link link in chain)
        {
            double? p = PValue(link, level / chain.Count);
            if (p <= level / chain.Count)
                return true;
            isKnown &= p is not null;
        }
        return isKnown ? false : null;
    }

    private double? PValue(Link link, double shared)
    {
        foreach ((Link tested, TestResult test) in tests)
        {
            if (!ReferenceEquals(tested, link))
                continue;

            // A bootstrap that no replicate beat only says that p is below its floor, which may be above the level.
            bool isAtFloor = test.BootstrapPValue * (1 + replicates - test.BootstrapFailed) < 1.5;
            double? byLaw = isSeries ? test.RobustPValue : test.PValue;
            return isAtFloor && test.BootstrapPValue > shared ? byLaw : test.BootstrapPValue ?? byLaw;
        }
        return null;
    }

    // Two fits that were refused a test are not nested after all, as when --fix moves one model off the other.
    private bool IsBroken(Link link) =>
        fits[link.SmallerIndex].IsRanked && fits[link.LargerIndex].IsRanked && !tests.Exists(pair => ReferenceEquals(pair.Link, link));

    private List<Link>? Chain(int smaller, int larger)
    {
        foreach (Link link in lineup.Links)
        {
            if (link.LargerIndex != larger || link.SmallerIndex < 0 || IsBroken(link))
                continue;
            if (link.SmallerIndex == smaller)
                return [link];
            if (Chain(smaller, link.SmallerIndex) is { } below)
                return [.. below, link];
        }
        return null;
    }
}
