using MathNet.Numerics.Integration;

namespace Cyl.Numerics.Functions;

/// <summary>
/// The von Mises distribution function at one concentration, with its first two derivatives in that. A Fourier series
/// is quick, but needs many terms for a concentrated angle and cancels in the far tail. There the tail is integrated.
/// Immutable.
/// </summary>
internal sealed class VonMisesCdf
{
    private const double MaxForSeries = 400;

    // The series keeps ten digits of a tail this large, and the density is e^−12 of its peak about where the tail is
    // that small.
    private const double FarFall = 12, NearAntipode = 1e-4;

    // The tail is integrated until its density has fallen by e^−40, which this many Gauss points follow to rounding.
    private const double WholeFall = 40;
    private const int Points = 32;

    [ThreadStatic]
    private static VonMisesCdf? latest;

    private readonly double kappa, logPeak, meanVersine, variance;

    // For each order of derivative, the coefficients of sin jd from j = 1 on.
    private readonly double[][] series = [[], [], []];

    private VonMisesCdf(double kappa)
    {
        this.kappa = kappa;
        logPeak = -Circle.LogTwoPi - Bessel.LogI0Scaled(kappa);
        (meanVersine, variance) = (Bessel.Gap(kappa), Bessel.RatioDerivative(kappa));
        if (!(kappa is >= 0 and <= MaxForSeries))
            return;
        double[] means = MeanCosines(kappa);
        double[] firstDerivatives = InKappa(means, means);
        double[] secondDerivatives = InKappa(firstDerivatives, means);
        for (int j = 1; j < secondDerivatives.Length - 2; j++)
            secondDerivatives[j] -= means[j] * variance;
        series = [Coefficients(means), Coefficients(firstDerivatives), Coefficients(secondDerivatives)];
    }

    /// <summary>Rows come in runs with one concentration, so the last one on each thread is kept.</summary>
    public static VonMisesCdf For(double kappa) =>
        latest is { } known && known.kappa == kappa ? known : latest = new VonMisesCdf(kappa);

    /// <summary>The function, or its first or second derivative in the concentration.</summary>
    public double At(double offset, int order)
    {
        if (!(kappa >= 0 && double.IsFinite(kappa + offset)))
            return double.NaN;
        double turns = Math.Round(offset / Math.Tau), d = Math.Clamp(offset - turns * Math.Tau, -Math.PI, Math.PI);
        (double sin, double cos) = Math.SinCos(d);
        double level = order == 0 ? turns : 0;
        if (kappa <= MaxForSeries && kappa * (1 - cos) < FarFall && Math.PI - Math.Abs(d) > NearAntipode)
            return level + (order == 0 ? 0.5 + d / Math.Tau : 0) + SineSum(series[order], sin, cos);
        double tail = Tail(Math.Abs(d), order);
        return d < 0 ? level + tail : level + (order == 0 ? 1 : 0) - tail;
    }

    // Iⱼ / I₀ from j = 0 on. The ratios of neighbours are stable only downward.
    private static double[] MeanCosines(double kappa)
    {
        var means = new double[(int)(9 * Math.Sqrt(kappa)) + 16];
        for (int j = means.Length - 2; j > 0; j--)
            means[j] = kappa / (2 * j + kappa * means[j + 1]);
        means[0] = 1;
        for (int j = 1; j < means.Length; j++)
            means[j] *= means[j - 1];
        return means;
    }

    // The derivative of a mean of cos jΘ is its covariance with cos Θ, and 2 cos Θ
    // cos jΘ = cos (j − 1)Θ + cos (j + 1)Θ.
    private static double[] InKappa(double[] terms, double[] means)
    {
        var firstDerivatives = new double[terms.Length];
        for (int j = 1; j < terms.Length - 1; j++)
            firstDerivatives[j] = (terms[j - 1] + terms[j + 1]) / 2 - terms[j] * means[1];
        return firstDerivatives;
    }

    private static double[] Coefficients(double[] means)
    {
        var coefficients = new double[means.Length - 3];
        for (int j = 1; j <= coefficients.Length; j++)
            coefficients[j - 1] = means[j] / (j * Math.PI);
        return coefficients;
    }

    // By Clenshaw's recurrence.
    private static double SineSum(double[] coefficients, double sin, double cos)
    {
        double next = 0, last = 0;
        for (int j = coefficients.Length - 1; j >= 0; j--)
            (next, last) = (coefficients[j] - last + 2 * cos * next, next);
        return next * sin;
    }

    // The integral from d to π of the density, or of its derivative in κ.
    private double Tail(double d, int order)
    {
        double first = Circle.Versine(d), last = first + WholeFall / kappa;
        double end = last < 2 ? 2 * Math.Asin(Math.Sqrt(last / 2)) : Math.PI;
        double Integrand(double t)
        {
            double versine = Circle.Versine(t), score = meanVersine - versine;
            double factor = order switch { 0 => 1, 1 => score, _ => score * score - variance };
            return factor * Math.Exp(logPeak - kappa * versine);
        }

        return end > d ? GaussLegendreRule.Integrate(Integrand, d, end, Points) : 0;
    }
}
