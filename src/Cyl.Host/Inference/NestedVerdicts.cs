using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;

namespace Cyl.Host.Inference;

/// <summary>
/// What the ratio tests say of two candidate models, one of which may lie several nestings below the other.
/// </summary>
internal sealed class NestedVerdicts(
    CandidateModels candidates, Fit[] fits, List<(NestingPath Link, TestResult Test)> tests, int replicates,
    bool isSeries, double level)
{
    public bool AreNested(int first, int second) =>
        Chain(first, second) is not null || Chain(second, first) is not null;

    /// <summary>
    /// True if some step between the two is rejected, at a level shared among the steps; null if that cannot be known.
    /// </summary>
    public bool? TellsApart(int first, int second)
    {
        List<NestingPath> chain = Chain(first, second) ?? Chain(second, first)!;
        bool isKnown = true;
        foreach (NestingPath path in chain)
        {
            double? p = PValue(path, level / chain.Count);
            if (p <= level / chain.Count)
                return true;
            isKnown &= p is not null;
        }
        return isKnown ? false : null;
    }

    private double? PValue(NestingPath path, double shared)
    {
        foreach ((NestingPath tested, TestResult test) in tests)
        {
            if (!ReferenceEquals(tested, path))
                continue;

            // If no replicate was as extreme, the bootstrap's p-value is only an upper bound, which may be above the
            // level.
            bool isSmallestPossible = test.BootstrapPValue * (1 + replicates - test.BootstrapFailed) < 1.5;
            double? byLaw = isSeries ? test.RobustPValue : test.PValue;
            return isSmallestPossible && test.BootstrapPValue > shared ? byLaw : test.BootstrapPValue ?? byLaw;
        }
        return null;
    }

    // Two fits that were refused a test are not nested after all, as when --fix moves one model off the other.
    private bool IsBroken(NestingPath path) => fits[path.SmallerIndex].IsRanked && fits[path.LargerIndex].IsRanked
        && !tests.Exists(pair => ReferenceEquals(pair.Link, path));

    private List<NestingPath>? Chain(int smaller, int larger)
    {
        foreach (NestingPath path in candidates.Nestings)
        {
            if (path.LargerIndex != larger || path.SmallerIndex < 0 || IsBroken(path))
                continue;
            if (path.SmallerIndex == smaller)
                return [path];
            if (Chain(smaller, path.SmallerIndex) is { } below)
                return [.. below, path];
        }
        return null;
    }
}
