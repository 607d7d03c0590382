using Cyl.Numerics;

namespace Cyl.Benchmarks;

/// <summary>The coverage of the intervals, and the size of the tests, that a user is shown for a series under the default options.</summary>
internal static class SeriesCalibration
{
    private const double Level = 0.05;

    // The cycle and the regimes each hold half of the hidden variance.
    private const int HoursInADay = 24, MeanRegimeRows = 100;
    private const double DailyNoiseCorrelation = 0.7;

    private static readonly (string Name, Func<Random, Func<double>> Start)[] Kinds =
    [
        ("ar0", random => Autoregression(0, random)), ("ar0.7", random => Autoregression(0.7, random)),
        ("ar0.95", random => Autoregression(0.95, random)), ("daily", Daily), ("regimes", Regimes),
    ];

    // The first also gives the coverage, and the false alarms of the check of fit.
    private static readonly (string Null, double[] Parameters, string Alternative)[] Nulls =
    [
        ("WeiSSVM", [2, 0.15, 1, 0.8, 0.4], "GGSSVM"),
        ("JohnsonWehrly", [0.15, 1, 0.8], "WeiSSVM"),
        ("Independence", [2, 0.15, 1, 0.6], "WeiSSVM"),
        ("MardiaSutton", [8, 2, 1.5, 0.5, 1, 1], "KatoShimizu"),
    ];

    /// <summary>Takes the number of samples, the number of rows, and the kinds of series; by default 400, both sizes, and all.</summary>
    public static int Run(string[] words)
    {
        int samples = words.Length > 0 ? int.Parse(words[0]) : 400;
        int[] sizes = words.Length > 1 ? [int.Parse(words[1])] : [4000, 744];
        Console.WriteLine("| Series | Rows | Coverage, mean | By parameter | As if independent | Withheld | "
            + string.Join(" | ", Nulls.Select(test => $"{test.Null} in {test.Alternative}")) + " | Said to fit badly |");
        Console.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", 6 + Nulls.Length)));
        foreach (int rows in sizes)
        {
            foreach (var kind in Kinds.Where(kind => words.Length < 3 || words.Contains(kind.Name)))
                Console.WriteLine($"| {kind.Name} | {rows} | {Measure(kind.Start, rows, samples)} |");
        }
        Console.WriteLine($"\nIn percent of {samples} samples. Coverage is among the intervals that were not withheld.");
        return 0;
    }

    private static string Measure(Func<Random, Func<double>> start, int rows, int samples)
    {
        ComparisonResult[][] results = [.. Nulls.Select(test => Simulate(test.Null, test.Parameters, test.Alternative, start, rows, samples))];
        Distribution truth = Simulation.Catalog.Find(Nulls[0].Null).At(Nulls[0].Parameters);
        ModelResult[] fits = [.. results[0].Select(result => result.Models.Single(model => model.Name == truth.Model.Name))];
        double[] Coverages(Func<ParameterResult, ParameterResult> shown) => [.. truth.Parameters.Select(pair => Percent(
            fits.Select(fit => shown(fit.Parameters[pair.Key])).Where(found => found.Interval is not null),
            found => ErrorTally.Covers(found, pair.Value)))];
        double[] robust = Coverages(found => found.AsShown());
        double withheld = Percent(fits, fit => fit.Parameters.Values.Any(found => found.AsShown().Interval is null));
        IEnumerable<double> sizes = results.Select(some =>
            Percent(some.SelectMany(result => result.Tests), test => (test.RobustPValue ?? test.PValue) <= Level));
        double alarms = Percent(results[0], result => result.NoteDetails.Any(note => note.Code is "badFit" or "doubtfulFit"));
        return $"{robust.Average():F1} | {robust.Min():F1} to {robust.Max():F1} | {Coverages(found => found).Average():F1} | {withheld:F1} | "
            + $"{string.Join(" | ", sizes.Select(size => $"{size:F1}"))} | {alarms:F1}";
    }

    private static double Percent<T>(IEnumerable<T> items, Func<T, bool> holds) => items.Average(item => holds(item) ? 100.0 : 0);

    private static ComparisonResult[] Simulate(
        string model, double[] parameters, string alternative, Func<Random, Func<double>> start, int rows, int samples)
    {
        Distribution truth = Simulation.Catalog.Find(model).At(parameters);
        Func<double, double, (double, double)> rowAt = Quantiles(truth);
        return Simulation.Repeat(samples, index =>
        {
            var random = new SeededRandom(rows, model, index);
            Func<double> ofAngle = start(random), ofValue = start(random);
            double[] angles = new double[rows], values = new double[rows];
            for (int row = 0; row < rows; row++)
                (angles[row], values[row]) = rowAt(ofAngle(), ofValue());
            var data = new DataSet(Observations.OnCircle(angles, values));
            return Simulation.Comparer.Compare(data, new() { Models = [model, alternative], Threads = 1 }) with { Observations = null };
        });
    }

    // As in SeriesSimulation, but with the angle's quantiles from a fine table: solving for each would take longer than the fits.
    private static Func<double, double, (double Angle, double Value)> Quantiles(Distribution truth)
    {
        const int Steps = 4096;
        AngleLaw law = new DistributionProperties(truth).Angle;
        double cut = law.MeanDirection!.Value - Math.PI;
        double[] table = [cut, .. Enumerable.Range(1, Steps - 1).Select(step => law.Quantile((double)step / Steps, cut)), cut + Math.Tau];
        return (ofAngle, ofValue) =>
        {
            int step = Math.Min((int)(ofAngle * Steps), Steps - 1);
            double angle = Circle.Wrap(double.Lerp(table[step], table[step + 1], ofAngle * Steps - step));
            return (angle, ((IValueGivenAngle)truth.Cylindrical).ConditionalQuantile(angle, ofValue));
        };
    }

    // Each kind gives a series of numbers that are uniform on (0, 1), so the marginal model is exactly right.
    private static Func<double> Autoregression(double correlation, Random random)
    {
        Func<double> normal = Gaussian(correlation, random);
        return () => NormalLaw.Cdf(normal());
    }

    private static Func<double> Gaussian(double correlation, Random random)
    {
        double state = random.NextNormal();
        return () => state = correlation * state + Math.Sqrt(1 - correlation * correlation) * random.NextNormal();
    }

    private static Func<double> Daily(Random random)
    {
        double[] levels = [.. Enumerable.Range(0, HoursInADay).Select(hour => Math.Sqrt(2) * Math.Cos(Math.Tau * hour / HoursInADay))];
        Func<double> noise = Gaussian(DailyNoiseCorrelation, random);
        int hour = random.Next(HoursInADay);
        return () => ShareBelow(levels[hour++ % HoursInADay] + noise(), levels);
    }

    private static Func<double> Regimes(Random random)
    {
        double[] levels = [-1, 1];
        int regime = random.Next(2);
        return () =>
        {
            regime = random.Next(MeanRegimeRows) == 0 ? 1 - regime : regime;
            return ShareBelow(levels[regime] + random.NextNormal(), levels);
        };
    }

    private static double ShareBelow(double hidden, double[] levels) => levels.Average(level => NormalLaw.Cdf(hidden - level));
}
