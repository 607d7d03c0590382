using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Series;

/// <summary>One coordinate of the rows in time: the value or its logarithm, or a component of the direction.</summary>
internal sealed class ColumnAutocorrelation
{
    // Three standard errors keep the false alarms over all coordinates below 1%. A weaker correlation moves an error by
    // a tenth.
    private const double ClearLagOne = 3, MinLagOne = 0.1;

    // The same for the spread of sums over bins, and over groups of bins, which shows a weak correlation that lasts.
    private const double ClearSpread = 3.7, MinInflation = 1.25;
    private const int MinGroups = 16, BinsInAGroup = 8;

    private readonly Timeline timeline;
    private readonly double[] sums, weightedSums;
    private double squares, weightedSquares, neighbourProducts;
    private int neighbours;

    public ColumnAutocorrelation(ReadOnlySpan<double> column, Sample sample, Timeline timeline)
    {
        this.timeline = timeline;
        sums = new double[timeline.Bins];
        weightedSums = sample.Points.Weights.IsEmpty ? sums : new double[timeline.Bins];
        Measure(column, sample);
    }

    /// <summary>The correlation of neighbours: rows of one track with no gap between them.</summary>
    public double LagOne =>
        squares > 0 && neighbours > 0 ? Math.Clamp(neighbourProducts / neighbours / (squares / Rows), -1, 1) : 0;

    public bool IsCorrelated => LagOne > Math.Max(ClearLagOne / Math.Sqrt(neighbours), MinLagOne) || IsSpreadInflated(1)
        || IsSpreadInflated(BinsInAGroup);

    private int Rows => timeline.Edges[^1];

    /// <summary>
    /// How many observations carry the information of one independent one, about this coordinate's mean.
    /// </summary>
    public double Inflation() => weightedSquares > 0
        ? LongRunCovariance.Of(SmallMatrix.Of(1, timeline.Bins, (_, bin) => weightedSums[bin]), timeline).Matrix[0, 0]
            / weightedSquares
        : 1;

    private bool IsSpreadInflated(int width)
    {
        double spread = 0;
        int groups = 0;
        for (int first = 0; first < sums.Length; first += width)
        {
            int end = Math.Min(first + width, sums.Length);
            double sum = 0;
            foreach (double part in sums.AsSpan(first..end))
                sum += part;
            spread += sum * sum;
            groups += timeline.Edges[end] > timeline.Edges[first] ? 1 : 0;
        }

        // The cube root of a χ² over its degrees of freedom is nearly normal.
        double threshold = Math.Pow(1 + ClearSpread * Math.Sqrt(2.0 / 9 / groups), 3);
        return groups >= MinGroups && spread > Math.Max(threshold, MinInflation) * squares;
    }

    // The mean of what was seen, and a scale at which no square overflows.
    private static (double Mean, double Scale) Centre(ReadOnlySpan<double> column)
    {
        double sum = 0, largest = 1e-300;
        int count = 0;
        foreach (double entry in column)
        {
            if (!double.IsFinite(entry))
                continue;
            sum += entry;
            largest = Math.Abs(entry) > largest ? Math.Abs(entry) : largest;
            count++;
        }
        return (sum / Math.Max(1, count), 1 / largest);
    }

    private void Measure(ReadOnlySpan<double> column, Sample sample)
    {
        (double mean, double scale) = Centre(column);
        RowOrder order = sample.Order;
        ReadOnlySpan<double> weights = sample.Points.Weights;
        double previous = 0;
        for (int segment = 0, bin = 0; segment < order.Segments.Length; segment++)
        {
            int row = order.Segments[segment].FirstRow, end = order.EndOf(segment);
            bool follows = order.DistanceBefore(segment) <= timeline.Spacing;
            neighbours += end - row - (follows ? 0 : 1);
            previous = follows ? previous : 0;
            while (row < end)
            {
                while (timeline.Edges[bin + 1] <= row)
                    bin++;
                double sum = 0, square = 0, product = 0;
                for (int stop = Math.Min(end, timeline.Edges[bin + 1]); row < stop; row++)
                {
                    double entry = double.IsFinite(column[row]) ? (column[row] - mean) * scale : 0;
                    sum += entry;
                    square += entry * entry;
                    product += entry * previous;
                    previous = entry;
                    if (weights.IsEmpty)
                        continue;
                    weightedSums[bin] += weights[row] * entry;
                    weightedSquares += weights[row] * entry * entry;
                }
                sums[bin] += sum;
                squares += square;
                neighbourProducts += product;
            }
        }
        weightedSquares = weights.IsEmpty ? squares : weightedSquares;
    }
}
