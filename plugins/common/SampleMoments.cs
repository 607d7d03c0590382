namespace Cyl.Plugins;

/// <summary>Weighted means over the rows.</summary>
internal static class SampleMoments
{
    /// <summary>The means of x, cos θ, sin θ, x cos θ and x sin θ.</summary>
    public static (double X, double Cos, double Sin, double XCos, double XSin) Means(Observations data)
    {
        Span<double> totals = stackalloc double[5];
        data.Sum(totals, (start, count, sums) => AddMeans(data, start, count, sums));
        double n = data.TotalWeight;
        return (totals[0] / n, totals[1] / n, totals[2] / n, totals[3] / n, totals[4] / n);
    }

    /// <summary>The largest log x, and the mean and standard deviation of log x less that.</summary>
    public static (double Top, double Mean, double Deviation) OfLogs(Observations data)
    {
        double top = Largest(data.LogValues);
        Span<double> totals = stackalloc double[2];
        data.Sum(totals, (start, count, sums) => AddLogs(data, top, start, count, sums));
        double mean = totals[0] / data.TotalWeight;
        return (top, mean, Math.Sqrt(Math.Max(totals[1] / data.TotalWeight - mean * mean, 1e-30)));
    }

    private static double Largest(ReadOnlySpan<double> column)
    {
        double top = double.NegativeInfinity;
        foreach (double entry in column)
        {
            if (entry > top)
                top = entry;
        }
        return top;
    }

    private static void AddMeans(Observations data, int start, int count, Span<double> sums)
    {
        ReadOnlySpan<double> values = data.Values, cos = data.Cos, sin = data.Sin, weights = data.Weights;
        double x = 0, c = 0, s = 0, xc = 0, xs = 0;
        for (int row = start; row < start + count; row++)
        {
            double w = weights.IsEmpty ? 1 : weights[row], wx = w * values[row];
            (x, c, s, xc, xs) = (x + wx, c + w * cos[row], s + w * sin[row], xc + wx * cos[row], xs + wx * sin[row]);
        }
        (sums[0], sums[1], sums[2], sums[3], sums[4]) = (x, c, s, xc, xs);
    }

    private static void AddLogs(Observations data, double top, int start, int count, Span<double> sums)
    {
        ReadOnlySpan<double> logs = data.LogValues, weights = data.Weights;
        double first = 0, second = 0;
        for (int row = start; row < start + count; row++)
        {
            double u = logs[row] - top, wu = weights.IsEmpty ? u : weights[row] * u;
            (first, second) = (first + wu, second + wu * u);
        }
        (sums[0], sums[1]) = (first, second);
    }
}
