using Cyl.Host.Utilities;

namespace Cyl.Host.Likelihoods.Regimes;

/// <summary>
/// The most likely sequence of states at the rows. The states within a gap are summed over, since nobody asks for them.
/// </summary>
internal static class Viterbi
{
    /// <param name="filter">After a run with a finite likelihood.</param>
    /// <param name="into">Gives the probabilities of a row's state given that of the row before.</param>
    public static int[] Path(StateFilter filter, Func<int, SmallMatrix> into)
    {
        int count = filter.Count, rows = filter.Sample.Count;
        var origins = new byte[rows * count];
        double[] best = new double[count], next = new double[count];
        Array.Fill(best, 1);
        for (int row = 0; row < rows; row++)
        {
            SmallMatrix matrix = into(row);
            for (int j = 0; j < count; j++)
            {
                int origin = BestPredecessor(best, matrix, j);
                origins[row * count + j] = (byte)origin;
                next[j] = best[origin] * matrix[origin, j] * filter.DensityRatios[j * filter.Stride + row];
            }

            // Only the ratios between the paths matter, and those do not underflow.
            StateVectors.LinearCombination(1 / next.Max(), next, 0, next, best);
        }

        var path = new int[rows];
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
