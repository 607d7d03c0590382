using Cyl.Numerics;

namespace Cyl.Benchmarks;

/// <summary>
/// A kind of dependence. Over time its two numbers are uniform and independent, so a marginal model is exactly right.
/// </summary>
/// <param name="Name">What it is called on the command line.</param>
/// <param name="Start">Opens a track, and gives the pairs of its rows.</param>
/// <param name="Tracks">The number of equal tracks.</param>
internal sealed record SeriesKind(string Name, Func<Random, Func<(double, double)>> Start, int Tracks = 1)
{
    private const int HoursInADay = 24, MeanRegimeRows = 100;
    private const double NoiseCorrelation = 0.7, TrackShare = 0.1;

    public static readonly SeriesKind[] All =
    [
        new("ar0", Twice(random => Autoregression(0, random))),
        new("ar0.7", Twice(random => Autoregression(0.7, random))),
        new("ar0.95", Twice(random => Autoregression(0.95, random))),
        new("ar0.99", Twice(random => Autoregression(0.99, random))),
        new("daily", Daily),
        new("regimes", Twice(Regimes)),
        new("tracks4", Twice(Track), 4),
        new("tracks10", Twice(Track), 10),
        new("tracks40", Twice(Track), 40),
    ];

    private static Func<Random, Func<(double, double)>> Twice(Func<Random, Func<double>> start) => random =>
    {
        Func<double> first = start(random), second = start(random);
        return () => (first(), second());
    };

    private static Func<double> Gaussian(double correlation, Random random)
    {
        double state = random.NextNormal();
        return () => state = correlation * state + Math.Sqrt(1 - correlation * correlation) * random.NextNormal();
    }

    private static Func<double> Autoregression(double correlation, Random random)
    {
        Func<double> normal = Gaussian(correlation, random);
        return () => NormalLaw.Cdf(normal());
    }

    // Each track has a level of its own, which holds a tenth of the hidden variance.
    private static Func<double> Track(Random random)
    {
        double level = Math.Sqrt(TrackShare) * random.NextNormal();
        Func<double> noise = Gaussian(NoiseCorrelation, random);
        return () => NormalLaw.Cdf(level + Math.Sqrt(1 - TrackShare) * noise());
    }

    // The two levels hold half of the hidden variance.
    private static Func<double> Regimes(Random random)
    {
        int level = 2 * random.Next(2) - 1;
        return () =>
        {
            level = random.Next(MeanRegimeRows) == 0 ? -level : level;
            double hidden = level + random.NextNormal();
            return (NormalLaw.Cdf(hidden - 1) + NormalLaw.Cdf(hidden + 1)) / 2;
        };
    }

    // Two cycles that merely share a clock would tie the two numbers together. A noisy point that goes round once a day
    // has a law that looks the same from every side, and moving it along its radius makes that law normal. The cycle
    // holds half of the variance.
    private static Func<(double, double)> Daily(Random random)
    {
        Func<double> east = Gaussian(NoiseCorrelation, random), north = Gaussian(NoiseCorrelation, random);
        double phase = Math.Tau * random.NextDouble();
        return () =>
        {
            phase += Math.Tau / HoursInADay;
            double x = Math.Sqrt(2) * Math.Cos(phase) + east(), y = Math.Sqrt(2) * Math.Sin(phase) + north();
            double square = x * x + y * y, segment = Math.Sqrt(-2 * Math.Log(NoncentralTail(square)) / square);
            return (NormalLaw.Cdf(segment * x), NormalLaw.Cdf(segment * y));
        };
    }

    // Of χ² with two degrees of freedom and noncentrality 2: the probability that a Poisson(square/2) is at most a
    // Poisson(1).
    private static double NoncentralTail(double square)
    {
        double tail = 0, atMost = 0, first = Math.Exp(-square / 2), second = Math.Exp(-1);
        for (int count = 1; count <= 30; count++)
        {
            atMost += first;
            tail += second * atMost;
            first *= square / 2 / count;
            second /= count;
        }
        return Math.Min(tail, 1);
    }
}
