using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The most likely sequence of states at the rows. The states within a gap are summed over, since nobody asks for them.
/// </summary>
internal static class Viterbi
{
    /// <param name="filter">After a run with a finite likelihood.</param>
    public static int[] Path(ChainFilter filter)
    {
        RowOrder order = filter.Sample.Order;
        int count = filter.Count;
        var origins = new byte[order.Count * count];
        double[] best = new double[count], next = new double[count];
        Array.Fill(best, 1);
        for (int segment = 0; segment < order.Segments.Length; segment++)
        {
            SmallMatrix matrix = filter.KSteps.Across(KStepTransitions.StepsBefore(order, segment));
            for (int row = order.Segments[segment].FirstRow; row < order.EndOf(segment); row++)
            {
                for (int j = 0; j < count; j++)
                {
                    int origin = BestPredecessor(best, matrix, j);
                    origins[row * count + j] = (byte)origin;
                    next[j] = best[origin] * matrix[origin, j] * filter.DensityRatios[j * filter.Stride + row];
                }

                // Only the ratios between the paths matter, and those do not underflow.
                StateVectors.LinearCombination(1 / next.Max(), next, 0, next, best);
                matrix = filter.Chain.Matrix;
            }
        }

        var path = new int[order.Count];
        for (int row = path.Length - 1, state = Array.IndexOf(best, best.Max()); row >= 0; row--)
        {
            path[row] = state;
            state = origins[row * count + state];
        }
        return path;
    }

    private static int BestPredecessor(double[] best, SmallMatrix matrix, int state)
    {
        int origin = 0;
        for (int i = 1; i < best.Length; i++)
        {
            if (best[i] * matrix[i, state] > best[origin] * matrix[origin, state])
                origin = i;
        }
        return origin;
    }
}
