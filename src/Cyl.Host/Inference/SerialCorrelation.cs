namespace Cyl.Host;

/// <summary>How much neighbouring rows resemble each other.</summary>
/// <param name="LagOne">The largest lag-1 autocorrelation among the value and the direction's coordinates.</param>
/// <param name="Inflation">About how many rows carry the information of one independent row; 1 if there is no clear correlation.</param>
/// <param name="BlockLength">The rows that resampling should keep together.</param>
internal sealed record SerialCorrelation(double LagOne, double Inflation, int BlockLength)
{
    private const int MostRows = 20_000, MostLags = 400;

    public bool IsPresent => Inflation > 1;

    public static SerialCorrelation Of(Observations data)
    {
        // A table of counts has lost the order of its rows.
        int n = CountTable.Is(data) ? 0 : Math.Min(data.Count, MostRows);
        double lagOne = 0, inflation = 1;
        for (int axis = -1; axis < data.Dimension && n >= 10; axis++)
        {
            double[] series = Standardized(
                (axis >= 0 ? data.Component(axis) : double.IsFinite(Sum(data.LogValues[..n])) ? data.LogValues : data.Values)[..n]);
            double first = Autocorrelation(series, 1);
            lagOne = Math.Max(lagOne, first);

            // Three standard errors keep the false alarms over all series below 1%.
            if (first > Math.Max(3 / Math.Sqrt(n), 0.1))
                inflation = Math.Max(inflation, IntegratedTime(series));
        }

        // The block length that is best for a first-order autoregression with this inflation (Politis and White 2004).
        double rho = (inflation - 1) / (inflation + 1), block = Math.Cbrt(6 * Math.Pow(rho / (1 - rho * rho), 2) * data.Count);
        return new SerialCorrelation(
            lagOne, inflation, inflation > 1 ? (int)Math.Clamp(Math.Ceiling(block), 2, Math.Max(2, data.Count / 8)) : 1);
    }

    // 1 + 2 Σ ρ(lag), up to the first lag at which the correlation is lost in noise.
    private static double IntegratedTime(double[] series)
    {
        double time = 1;
        for (int lag = 1; lag < Math.Min(MostLags, series.Length / 4) && Autocorrelation(series, lag) is var rho and > 0.03; lag++)
            time += 2 * rho;
        return time;
    }

    private static double Autocorrelation(double[] standardized, int lag)
    {
        double sum = 0;
        for (int row = lag; row < standardized.Length; row++)
            sum += standardized[row] * standardized[row - lag];
        return sum;
    }

    private static double Sum(ReadOnlySpan<double> series)
    {
        double sum = 0;
        foreach (double entry in series)
            sum += entry;
        return sum;
    }

    // Centred, with squares that sum to 1.
    private static double[] Standardized(ReadOnlySpan<double> series)
    {
        double mean = Sum(series) / series.Length, largest = double.Epsilon, square = double.Epsilon;
        double[] result = series.ToArray();
        foreach (ref double entry in result.AsSpan())
            largest = Math.Max(largest, Math.Abs(entry -= mean));
        foreach (ref double entry in result.AsSpan())
            square += (entry /= largest) * entry;
        foreach (ref double entry in result.AsSpan())
            entry /= Math.Sqrt(square);
        return result;
    }
}
