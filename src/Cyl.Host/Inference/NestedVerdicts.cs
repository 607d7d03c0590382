using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;

namespace Cyl.Host.Inference;

/// <summary>What the ratio tests say of two models of a lineup, one of which may lie several nestings below the other.</summary>
internal sealed class NestedVerdicts(
    CandidateModels candidates, Fit[] fits, List<(NestingPath Link, TestResult Test)> tests, int replicates, bool isSeries, double level)
{
    public bool AreNested(int first, int second) => Chain(first, second) is not null || Chain(second, first) is not null;

    /// <summary>True if some step between the two is rejected, at a level shared among the steps; null if that cannot be known.</summary>
    public bool? TellsApart(int first, int second)
    {
        List<NestingPath> chain = Chain(first, second) ?? Chain(second, first)!;
        bool isKnown = true;
        foreach (NestingPath link in chain)
        {
            double? p = PValue(link, level / chain.Count);
            if (p <= level / chain.Count)
                return true;
            isKnown &= p is not null;
        }
        return isKnown ? false : null;
    }

    private double? PValue(NestingPath link, double shared)
    {
        foreach ((NestingPath tested, TestResult test) in tests)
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
    private bool IsBroken(NestingPath link) =>
        fits[link.SmallerIndex].IsRanked && fits[link.LargerIndex].IsRanked && !tests.Exists(pair => ReferenceEquals(pair.Link, link));

    private List<NestingPath>? Chain(int smaller, int larger)
    {
        foreach (NestingPath link in candidates.Nestings)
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
