using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>
/// Further starts for weights or transitions with covariates. A rare transition has a maximum wherever steep slopes
/// confine it to the few steps that need it, and EM seldom leaves the first such maximum that it finds.
/// </summary>
internal static class SlopeStarts
{
    // The starts of a round for each log odds, and at most. Rounds go on for as long as they gain.
    private const int PerOdds = 4, MaxStarts = 32, MaxRounds = 6, MaxSources = 3;
    private const double MinGain = 0.05;

    // A probability that is expected to be used fewer times than this can have several maxima.
    private const double FewUses = 100;

    // A new start's probability at the means, and the standard deviation that its slopes give its log odds.
    private const double MinProbability = 0.003, MaxProbability = 0.1, MinSpread = 1, MaxSpread = 4;

    /// <summary>Draws the rare probabilities of the best maxima anew, round by round.</summary>
    public static void Run(ShortEmRuns runs, int effort)
    {
        Random random = RandomStream.Starts.Open(seed: 1);
        int count = effort * Math.Min(PerOdds * runs.Model.Layout.ShareCount, MaxStarts);
        for (int round = 0; round < MaxRounds && runs.Model.Mixing is { } design && runs.Maxima.Count > 0; round++)
        {
            double before = runs.Maxima[0].LogLikelihood;
            RegimeParameters Source() => runs.Maxima[random.Next(Math.Min(MaxSources, runs.Maxima.Count))].Regimes;
            runs.FinishByNewton([.. Enumerable.Range(0, count)
                .Select(_ => Redrawn(Source(), runs.Rows.Size, design, random)).OfType<RegimeParameters>()]);
            if (runs.Maxima[0].LogLikelihood < before + MinGain)
                break;
        }
    }

    // Null if no probability is rare.
    private static RegimeParameters? Redrawn(RegimeParameters regimes, double size, Design design, Random random)
    {
        int count = regimes.Count;
        double[] mixing = [.. regimes.Mixing];
        double[][] slopes = [.. regimes.Slopes!];
        double Uses(int entry) => size * mixing[entry] * (regimes.IsChain ? regimes.Shares![entry / count] : 1);
        int[] rare = [.. Enumerable.Range(0, mixing.Length).Where(entry => Uses(entry) < FewUses)];
        if (rare.Length == 0)
            return null;
        double Between(double min, double max) => min * Math.Pow(max / min, random.NextDouble());
        int chosen = rare[random.Next(rare.Length)];
        foreach (int entry in rare.Where(entry => entry == chosen || random.Next(2) == 0))
        {
            double spread = Between(MinSpread, MaxSpread) / Math.Sqrt(design.Width);
            mixing[entry] = Between(MinProbability, MaxProbability);
            slopes[entry] = [.. Enumerable.Range(0, design.Width)
                .Select(c => spread * random.NextNormal() / design.DeviationOf(c))];
        }
        double[] totals = [.. mixing.Chunk(count).Select(group => group.Sum())];
        return new RegimeParameters(
            regimes.Components, [.. mixing.Select((share, i) => share / totals[i / count])], slopes);
    }
}
