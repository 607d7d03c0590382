namespace Cyl.Host.Samples;

/// <summary>The correlation of rows by their distance in time, never between tracks.</summary>
internal static class Autocorrelation
{
    /// <summary>At each lag from 0 to <paramref name="lags"/>; NaN where no two rows lie that far apart.</summary>
    /// <param name="columns">The coordinates of one quantity, whose covariances are added.</param>
    /// <param name="order">The rows' places.</param>
    /// <param name="spacing">The steps in one lag.</param>
    /// <param name="lags">The last lag.</param>
    public static double[] Of(double[][] columns, RowOrder order, long spacing, int lags)
    {
        double[] means = Array.ConvertAll(columns, column => column.Average());
        (int Track, long Step)[] places = [.. Enumerable.Range(0, order.Count).Select(order.PlaceOf)];
        double[] sums = new double[lags + 1], pairs = new double[lags + 1];
        for (int row = 0; row < places.Length; row++)
        {
            for (int later = row; later < places.Length && places[later].Track == places[row].Track; later++)
            {
                long lag = (places[later].Step - places[row].Step + spacing - 1) / spacing;
                if (lag > lags)
                    break;
                pairs[lag]++;
                for (int i = 0; i < columns.Length; i++)
                    sums[lag] += (columns[i][row] - means[i]) * (columns[i][later] - means[i]);
            }
        }
        return [.. sums.Select((sum, lag) => Math.Clamp(sum / pairs[lag] / (sums[0] / pairs[0]), -1, 1))];
    }
}
