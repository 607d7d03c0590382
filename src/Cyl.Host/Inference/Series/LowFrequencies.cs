using Cyl.Host.Utilities;

namespace Cyl.Host.Inference.Series;

/// <summary>
/// The lowest-frequency cosine transforms of some factors, piece by piece. They are nearly independent, and each has
/// nearly the variance of its piece's total (Müller 2007). The first is that total itself, so with one for each track
/// they give the usual sum over tracks.
/// </summary>
internal sealed class LowFrequencies
{
    // A cosine needs about this many effectively independent bins before its variance is that of the total.
    private const double EffectiveBinsPerCosine = 3;

    // Slower cosines that are stronger than the rest by this many standard errors show a memory that the autoregression
    // missed.
    private const double ClearExcess = 2.8;

    private readonly Timeline timeline;
    private readonly int factors;

    // For each piece: a row for each cosine, with a column for each factor.
    private readonly SmallMatrix[] transforms;

    /// <param name="series">A row for each factor, whose squares sum to 1.</param>
    /// <param name="lagOne">Each factor's correlation between neighbouring bins.</param>
    /// <param name="timeline">The bins.</param>
    public LowFrequencies(SmallMatrix series, double[] lagOne, Timeline timeline)
    {
        this.timeline = timeline;
        factors = series.Rows;
        transforms = new SmallMatrix[timeline.PieceCount];
        for (int piece = 0; piece < transforms.Length; piece++)
            transforms[piece] = Transform(series, lagOne, piece);
    }

    /// <summary>As many as the memory of the slowest factor allows.</summary>
    public int ChooseCosines()
    {
        List<int> counts = [];
        for (double count = timeline.MaxCosines; count > Timeline.MinCosines + 1.5; count /= Math.Sqrt(2))
            counts.Add((int)count);
        counts.Add(Timeline.MinCosines + 1);
        var estimates = new LongRunCovariance[counts.Count];
        for (int level = 0; level < counts.Count; level++)
            estimates[level] = Covariance(counts[level]);

        // An excess that is no longer clear may still be there, so after a clear one the count is halved once more.
        int margin = 0;
        for (int level = 0; level < counts.Count; level++)
        {
            if (counts[level] * EffectiveBinsPerCosine * Memory(estimates[level]) > timeline.Bins)
                continue;
            if (IsFlat(estimates, level))
                return counts[Math.Min(level + margin, counts.Count - 1)];
            margin = 2;
        }
        return counts[^1];
    }

    /// <summary>From about this many cosines in all, which the pieces share by their length.</summary>
    public LongRunCovariance Covariance(int cosines)
    {
        var matrix = new SmallMatrix(factors, factors);
        double concentration = 0;
        for (int piece = 0; piece < transforms.Length; piece++)
        {
            int count = CosinesOf(piece, cosines);
            for (int j = 0; j < count; j++)
                AddSquare(matrix, transforms[piece].Row(j), 1.0 / count);
            double share = 0;
            foreach (double weight in timeline.Weights.AsSpan(timeline.FirstBinOf(piece), timeline.BinsOf(piece)))
                share += weight / timeline.Size;
            concentration += share * share / count;
        }

        // Centring the series used up this much of their variance: 1/G of it, for G equal tracks.
        return new LongRunCovariance(SmallMatrix.Of(factors, factors, (i, j) => matrix[i, j] / (1 - concentration)),
            Math.Max(1, 1 / concentration - 1));
    }

    private static void AddSquare(SmallMatrix matrix, ReadOnlySpan<double> vector, double weight)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            for (int j = 0; j < vector.Length; j++)
                matrix[i, j] += weight * vector[i] * vector[j];
        }
    }

    // The bins that carry the information of one, for the slowest factor.
    private double Memory(LongRunCovariance estimate)
    {
        double longest = 0;
        for (int k = 0; k < factors; k++)
            longest = Math.Max(longest, estimate.Matrix[k, k]);
        return longest;
    }

    private bool IsFlat(LongRunCovariance[] estimates, int level)
    {
        for (int slower = level + 1; slower < estimates.Length; slower++)
        {
            // The cube root of a χ² over its degrees of freedom is nearly normal (Wilson and Hilferty). The two share
            // some cosines.
            double variance =
                2.0 / 9 * (1 / estimates[slower].DegreesOfFreedom - 1 / estimates[level].DegreesOfFreedom);
            double highest = Math.Pow(1 - variance + ClearExcess * Math.Sqrt(variance), 3);
            for (int k = 0; k < factors && variance > 0; k++)
            {
                if (estimates[slower].Matrix[k, k] > highest * estimates[level].Matrix[k, k])
                    return false;
            }
        }
        return true;
    }

    private int CosinesOf(int piece, int cosines) =>
        Math.Clamp(cosines * timeline.BinsOf(piece) / timeline.Bins, 1, Math.Max(1, timeline.BinsOf(piece) / 2));

    private SmallMatrix Transform(SmallMatrix series, double[] lagOne, int piece)
    {
        int bins = timeline.BinsOf(piece), first = timeline.FirstBinOf(piece);
        var transform = new SmallMatrix(CosinesOf(piece, timeline.MaxCosines), factors);
        var wave = new double[bins];
        for (int j = 0; j < transform.Rows; j++)
        {
            // cos((t + ½)ω), by its recurrence.
            double frequency = Math.PI * j / bins, twiceCos = 2 * Math.Cos(frequency);
            wave[0] = Math.Cos(frequency / 2) * (j == 0 ? 1 : Math.Sqrt(2));
            for (int t = 1; t < bins; t++)
                wave[t] = twiceCos * wave[t - 1] - wave[Math.Max(0, t - 2)];
            for (int k = 0; k < factors; k++)
            {
                // Prewhitening: the spectrum of an autoregression is this many times lower here than at frequency zero.
                double rho = Math.Clamp(lagOne[k], 0, 1 - 1.0 / timeline.Bins);
                double fall = 1 + rho * (2 - twiceCos) / ((1 - rho) * (1 - rho));
                transform[j, k] = Math.Sqrt(fall) * Vectors.Dot(wave, series.Row(k).Slice(first, bins));
            }
        }
        return transform;
    }
}
