using Cyl.Host.Properties;
using Cyl.Host.Utilities;

namespace Cyl.Host.Checks;

/// <summary>Checks of the sampler.</summary>
internal static class SamplerChecks
{
    private const int Typical = 4, ManyDraws = 30_000, FewDraws = 1000;
    private const double Suspicious = 3.6;

    public static string Seed(CheckContext trial)
    {
        foreach (double[] point in trial.Typical(2))
        {
            Distribution distribution = trial.Visit(point);
            long seed = trial.Random.NextInt64();
            double[] Draws(Distribution from, long with) =>
                [.. new SimulatedPoints(from, 101, new SeededRandom(with)).Points.SelectMany(draw => draw)];
            double[] first = Draws(distribution, seed);
            if (!first.SequenceEqual(Draws(distribution, seed))
                || !first.SequenceEqual(Draws(trial.Visit(point), seed)))
            {
                throw trial.Fault(
                    $"the same seed gave different draws",
                    "Sample uses new Random() or Random.Shared, or keeps something from one draw to the next");
            }
            if (first.SequenceEqual(Draws(distribution, seed + 1)))
                throw trial.Fault(
                    $"different seeds gave the same draws", "Sample ignores the generator that it is given");
        }
        return "the draws depend on the seed, and on nothing else";
    }

    public static string Distribution(CheckContext trial)
    {
        double[][] points = TestPoints.Spread(trial, Typical);
        foreach ((int index, double[] point) in points.Index())
        {
            var cloud = new SimulatedPoints(trial.Visit(point), index < Typical ? ManyDraws : FewDraws, trial.Random);
            if (Array.Exists(
                cloud.Points, draw => Math.Abs(draw[..^1].Sum(coordinate => coordinate * coordinate) - 1) > 1e-8))
                throw trial.Fault($"a drawn direction is not a unit vector",
                    "Sample leaves a coordinate unset, or does not normalize");
            Drift drift = BalanceTest.Run(cloud, trial.Random);

            // A suspicious result is tested again on many more draws. A correct sampler seldom needs those.
            if (drift.Z is > Suspicious and < 2 * BalanceTest.Threshold)
                drift = BalanceTest.Run(
                    cloud = new SimulatedPoints(trial.Visit(point), 8 * cloud.Points.Length, trial.Random),
                    trial.Random);
            if (drift.Z > BalanceTest.Threshold)
            {
                int draws = cloud.Points.Length;
                throw trial.Fault(
                    $"the draws do not follow the density (z = {drift.Z:F1} in {Text.Count(draws, "draw")})",
                    Cause(trial, point, draws, drift));
            }
            if (index < Typical && Math.Min(Distinct(cloud, 0), Distinct(cloud, cloud.Dimension)) < 0.9 * ManyDraws)
                throw trial.Fault($"many draws repeat one another exactly", "Sample picks from a grid, or rounds");
        }
        return $"the draws follow the density at {points.Length} points";
    }

    private static int Distinct(SimulatedPoints cloud, int axis) =>
        cloud.Points.Select(point => point[axis]).ToHashSet().Count;

    private static string Cause(CheckContext trial, double[] point, int draws, Drift drift)
    {
        double[] centred = [.. point.Select((value, i) => trial.Model.Parameters[i].Period is null ? value : 0)];
        if (!centred.SequenceEqual(point)
            && BalanceTest.Run(
                new SimulatedPoints(trial.Model.At(centred), draws, trial.Random), trial.Random).Z < Suspicious
                + 1)
            return "it is right when all angle parameters are 0, so a location is lost; a reflection about mu is 2 mu "
                + "- angle, not -angle";
        return drift.IsInValue
            ? "the value's law given the angle: a rate taken for a scale or a shape, or a variance for a deviation"
            : "the angle's law: the sampler needs its marginal, which is not its law given the value";
    }
}
