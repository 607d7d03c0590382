using Cyl.Host.Properties;
using Cyl.Numerics;

namespace Cyl.Host.Checks;

/// <summary>The strongest evidence against a sampler, and whether moving the value alone shows a fault.</summary>
internal readonly record struct Drift(double Z, bool IsInValue);

/// <summary>
/// Tests draws against a density without integrating it, in any geometry. If X follows the density, then X and its
/// successor after one Metropolis step are exchangeable, so the change in any statistic is symmetric about zero. The
/// normalizing constant plays no part.
/// </summary>
internal static class BalanceTest
{
    /// <summary>
    /// By Hoeffding's bound for symmetric terms, a correct sampler takes one statistic past this less than once in 700
    /// million.
    /// </summary>
    public const double Threshold = 6.5;

    private const int Pool = 200;

    private enum Move
    {
        Value,
        Direction,
        Both,
        Wide,
    }

    public static Drift Run(SimulatedPoints cloud, Random random)
    {
        // The first draws only shape the moves and centre the statistics.
        double[][] pool = cloud.Points[..Pool];
        double[] mean = [.. Enumerable.Range(0, cloud.Dimension).Select(axis => pool.Average(point => point[axis]))];
        double usualDensity = pool.Select(point => cloud.LogDensity(point)).Order().ElementAt(Pool / 2);
        int size = cloud.Dimension + 3, statistics = size * (size + 1) / 2, moves = (int)Move.Wide + 1;
        double[] sums = new double[moves * statistics], squares = new double[sums.Length];
        double[] moved = new double[cloud.Dimension + 1], before = new double[size], after = new double[size];

        // The statistics are the products of two features, of which the last is 1.
        void Features(double[] point, double logDensity, double[] features)
        {
            static double Squashed(double x) => double.IsFinite(x) ? x / Math.Sqrt(1 + x * x) : -1;
            for (int axis = 0; axis < mean.Length; axis++)
                features[axis] = point[axis] - mean[axis];
            (features[^3], features[^2], features[^1]) =
                (Squashed((point[^1] - cloud.Centre) / cloud.Spread / 2), Squashed((logDensity - usualDensity) / 4), 1);
        }

        foreach (double[] point in cloud.Points.AsSpan(Pool))
        {
            double here = cloud.LogDensity(point);
            Features(point, here, before);
            for (int move = 0; move < moves; move++)
            {
                Propose(
                    (Move)move, point, pool[random.Next(Pool)], pool[random.Next(Pool)], cloud.Spread, random, moved);
                double there = cloud.LogDensity(moved);
                if (!(here - there < random.NextExponential()))
                    continue;
                Features(moved, there, after);
                for (int i = 0, at = move * statistics; i < size; i++)
                {
                    for (int j = 0; j <= i; j++, at++)
                    {
                        double change = after[i] * after[j] - before[i] * before[j];
                        (sums[at], squares[at]) = (sums[at] + change, squares[at] + change * change);
                    }
                }
            }
        }

        // The lower limit keeps a statistic that changes only by rounding error from counting.
        double[] z = [.. sums.Zip(squares, (sum, square) => Math.Abs(sum) / Math.Sqrt(square + 1e-16))];
        return new Drift(z.Max(), z[..statistics].Max() > Threshold);
    }

    // Each move is its own inverse and keeps the measure. The reflection that exchanges two other draws suits any
    // scale, and can move between modes.
    private static void Propose(
        Move move, double[] point, double[] a, double[] b, double spread, Random random, double[] moved)
    {
        point.CopyTo(moved, 0);
        if (move != Move.Direction)
            moved[^1] = move == Move.Wide ? point[^1] + spread * random.NextNormal() : a[^1] + b[^1] - point[^1];
        if (move == Move.Value)
            return;
        if (move == Move.Wide)
            b = SimulatedPoints.UniformDirection(point.Length - 1, random);
        double along = 0, square = 0;
        for (int axis = 0; axis < point.Length - 1; axis++)
            (along, square) =
                (along + (a[axis] - b[axis]) * point[axis], square + (a[axis] - b[axis]) * (a[axis] - b[axis]));
        for (int axis = 0; square > 0 && axis < point.Length - 1; axis++)
            moved[axis] -= 2 * along / square * (a[axis] - b[axis]);
    }
}
