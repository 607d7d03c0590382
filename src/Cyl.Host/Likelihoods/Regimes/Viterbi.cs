namespace Cyl.Host;

/// <summary>The most likely sequence of states at the rows. The states within a gap are summed over, since nobody asks for them.</summary>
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
        for (int stretch = 0; stretch < order.Stretches.Length; stretch++)
        {
            double[] matrix = filter.Leaps.Across(Leaps.Before(order, stretch));
            for (int row = order.Stretches[stretch].FirstRow; row < order.EndOf(stretch); row++)
            {
                for (int j = 0; j < count; j++)
                {
                    int origin = Likeliest(best, matrix.AsSpan(j), count);
                    origins[row * count + j] = (byte)origin;
                    next[j] = best[origin] * matrix[origin * count + j] * filter.Ratios[j * filter.Pitch + row];
                }

                // Only the ratios between the paths matter, and those do not underflow.
                StateVectors.Combine(1 / next.Max(), next, 0, next, best);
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

    private static int Likeliest(double[] best, ReadOnlySpan<double> column, int pitch)
    {
        int origin = 0;
        for (int i = 1; i < best.Length; i++)
        {
            if (best[i] * column[i * pitch] > best[origin] * column[origin * pitch])
                origin = i;
        }
        return origin;
    }
}
