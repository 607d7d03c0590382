using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Series;

/// <summary>The covariance of the totals of some series, whatever their serial correlation.</summary>
/// <param name="Matrix">The covariance.</param>
/// <param name="DegreesOfFreedom">
/// How well it is known: it is about as noisy as a variance from one more independent numbers.
/// </param>
internal sealed record LongRunCovariance(SmallMatrix Matrix, double DegreesOfFreedom)
{
    /// <param name="sums">A row for each series, with its weighted sum over each bin.</param>
    /// <param name="timeline">The bins.</param>
    public static LongRunCovariance Of(SmallMatrix sums, Timeline timeline)
    {
        SmallMatrix centred = Centred(sums, timeline);
        SmallMatrix covariance = centred * centred.Transposed();

        // The series are turned into uncorrelated factors that each have their own memory, so that no result depends on
        // how a model is parametrized. This is a first-order vector autoregression that reads the same backward.
        SmallMatrix whitener = covariance.Whitener();
        (double[] lagOne, SmallMatrix rotation) = LagOne(whitener * centred, timeline).Eigen();
        SmallMatrix toFactors = rotation * whitener;
        var spectrum = new LowFrequencies(toFactors * centred, lagOne, timeline);
        LongRunCovariance ofFactors = spectrum.Covariance(spectrum.ChooseCosines());
        return ofFactors with { Matrix = (covariance * toFactors.Transposed()).Around(ofFactors.Matrix) };
    }

    private static SmallMatrix Centred(SmallMatrix sums, Timeline timeline)
    {
        var means = new double[sums.Rows];
        for (int series = 0; series < sums.Rows; series++)
        {
            foreach (double sum in sums.Row(series))
                means[series] += sum / timeline.Size;
        }
        return SmallMatrix.Of(
            sums.Rows, sums.Columns, (series, bin) => sums[series, bin] - means[series] * timeline.Weights[bin]);
    }

    // The products of neighbouring bins of one piece, made symmetric.
    private static SmallMatrix LagOne(SmallMatrix series, Timeline timeline)
    {
        var next = new SmallMatrix(series.Rows, series.Columns);
        for (int piece = 0; piece < timeline.PieceCount; piece++)
        {
            int first = timeline.FirstBinOf(piece);
            for (int i = 0; i < series.Rows; i++)
                series.Row(i).Slice(first + 1, timeline.BinsOf(piece) - 1).CopyTo(next.Row(i)[first..]);
        }
        SmallMatrix products = series * next.Transposed();
        return SmallMatrix.Of(series.Rows, series.Rows, (i, j) => (products[i, j] + products[j, i]) / 2);
    }
}
