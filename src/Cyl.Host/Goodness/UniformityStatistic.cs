namespace Cyl.Host.Goodness;

/// <summary>
/// How far residuals (u, v) are from uniform on the unit square: a weighted mean of n·|mean of e^(2πiju) φₖ(v)|², with
/// φ₀ = 1 and φₖ = √2 cos πkv. The terms with k = 0 are those of Watson's U², which ignore where the circle is cut;
/// those with j = 0 are those of Cramér and von Mises; the rest see dependence. Each has mean 1 under a model that is
/// right and was not fitted.
/// </summary>
internal static class UniformityStatistic
{
    private const int Orders = 7, Segments = 20;

    private static readonly double[] Weights = MakeWeights();

    /// <summary>NaN if a residual is.</summary>
    public static double Of(RosenblattResiduals residuals)
    {
        double[] sums = Sums(residuals, 0, residuals.Angles.Length);
        return Product(sums, sums) / residuals.Angles.Length;
    }

    /// <summary>
    /// How alike the departures from uniform are in distant segments of the rows, in standard errors. Serial
    /// correlation makes each segment depart in a way of its own; only a wrong model makes them agree.
    /// </summary>
    public static double Agreement(RosenblattResiduals residuals)
    {
        var sums = new double[Segments][];
        double sum = 0, square = 0;
        for (int i = 0, n = residuals.Angles.Length; i < Segments; i++)
        {
            sums[i] = Sums(residuals, i * n / Segments, (i + 1) * n / Segments);
            for (int earlier = 0; earlier < i - 1; earlier++)
            {
                double product = Product(sums[i], sums[earlier]);
                (sum, square) = (sum + product, square + product * product);
            }
        }
        return sum / Math.Sqrt(square);
    }

    /// <summary>
    /// A bound on the log p-value of a statistic in a large sample from a right model, by Chernoff's inequality.
    /// Fitting by maximum likelihood only makes the statistic smaller, so the bound holds after a fit too.
    /// </summary>
    public static double LogTailBound(double statistic)
    {
        double best = 0;
        for (double share = 0.1; share < 1; share += 0.1)
        {
            // The moment generating function exists up to half the reciprocal of the largest weight.
            double t = share / (2 * Weights[2]), bound = -t * statistic;
            foreach (double weight in Weights)
                bound -= Math.Log(1 - 2 * t * weight) / 2;
            best = Math.Min(best, bound);
        }
        return best;
    }

    // For the cosine and the sine of each (j, k). They fall more slowly than the classical 1/j²k², because the fit has
    // already absorbed the lowest orders.
    private static double[] MakeWeights()
    {
        var weights = new double[2 * Orders * Orders];
        double total = 0;
        for (int index = 2; index < weights.Length; index += index < 2 * Orders ? 2 : 1)
            total += weights[index] = 1.0 / ((1 + index / 2 / Orders) * (1 + index / 2 % Orders));
        for (int index = 0; index < weights.Length; index++)
            weights[index] /= total;
        return weights;
    }

    private static double Product(double[] first, double[] second)
    {
        double sum = 0;
        for (int index = 0; index < Weights.Length; index++)
            sum += Weights[index] * first[index] * second[index];
        return sum;
    }

    // Each term is scaled to variance 1 for uniform residuals.
    private static double[] Sums(RosenblattResiduals residuals, int from, int to)
    {
        double[] sums = new double[Weights.Length], waves = new double[Orders];
        for (int row = from; row < to; row++)
            Add(residuals.Angles[row], residuals.Values[row], waves, sums);
        return sums;
    }

    private static void Add(double u, double v, double[] waves, double[] sums)
    {
        double root = Math.Sqrt(2), first = Math.Cos(Math.PI * v), cos = 1, sin = 0;
        (waves[0], waves[1]) = (1, root * first);
        for (int k = 2; k < Orders; k++)
            waves[k] = 2 * first * waves[k - 1] - (k == 2 ? root : waves[k - 2]);
        (double stepSin, double stepCos) = Math.SinCos(Math.Tau * u);
        for (int j = 0, index = 0; j < Orders; j++)
        {
            foreach (double wave in waves)
            {
                sums[index++] += cos * wave;
                sums[index++] += sin * wave;
            }
            (cos, sin) = j == 0
                ? (root * stepCos, root * stepSin)
                : (cos * stepCos - sin * stepSin, sin * stepCos + cos * stepSin);
        }
    }
}
