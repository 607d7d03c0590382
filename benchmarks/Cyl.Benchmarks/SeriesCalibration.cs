using Cyl.Host.Batches.Studies;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Benchmarks;

/// <summary>
/// The coverage of the intervals and the size of the tests that a series gets under the default options.
/// </summary>
internal static class SeriesCalibration
{
    private const double Level = 0.05;

    // The robust methods are asymptotic. On a short record, coverage and size may be this far off beside chance.
    private const double ShortRecordAllowance = 0.045;
    private const int LongRecord = 4000;

    // The first also gives the coverage, and the false alarms of the check of fit.
    private static readonly (string Null, double[] Parameters, string Alternative)[] Nulls =
    [
        ("WeiSSVM", [2, 0.15, 1, 0.8, 0.4], "GGSSVM"),
        ("JohnsonWehrly", [0.15, 1, 0.8], "WeiSSVM"),
        ("Independence", [2, 0.15, 1, 0.6], "WeiSSVM"),
        ("MardiaSutton", [8, 2, 1.5, 0.5, 1, 1], "KatoShimizu"),
    ];

    /// <summary>
    /// Takes the number of samples, the number of rows, and the kinds of series; by default 400, both sizes, and all.
    /// </summary>
    public static int Run(string[] words)
    {
        int samples = words.Length > 0 ? int.Parse(words[0]) : 400;
        int[] sizes = words.Length > 1 ? [int.Parse(words[1])] : [4000, 744];
        IEnumerable<string> tests = Nulls.Select(test => $"{test.Null} in {test.Alternative}");
        Console.WriteLine("| Series | Rows | Coverage, mean | By parameter | As if independent | Warned | Withheld | "
            + $"{string.Join(" | ", tests)} | Said to fit badly |");
        Console.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", 7 + Nulls.Length)));
        bool isCalibrated = true;
        foreach (int rows in sizes)
        {
            foreach (SeriesKind kind in SeriesKind.All.Where(kind => words.Length < 3 || words.Contains(kind.Name)))
                isCalibrated &= Measure(kind, rows, samples);
        }
        Console.WriteLine(
            $"\nIn percent of {samples} samples. Coverage is among the intervals that were not withheld.");
        return isCalibrated ? 0 : 1;
    }

    // Prints one line of the table. True if the figures are nominal, or else nearly every sample had a warning.
    private static bool Measure(SeriesKind kind, int rows, int samples)
    {
        ComparisonResult[][] results =
            [.. Nulls.Select(test => Simulate(test.Null, test.Parameters, test.Alternative, kind, rows, samples))];
        Distribution truth = Simulation.Catalog.Find(Nulls[0].Null).At(Nulls[0].Parameters);
        ModelResult[] fits =
            [.. results[0].Select(result => result.Models.Single(model => model.Name == truth.Model.Name))];
        double[] Coverages(Func<ParameterResult, ParameterResult> shown) => [.. truth.Parameters.Select(pair => Percent(
            fits.Select(fit => shown(fit.Parameters[pair.Key])).Where(found => found.Interval is not null),
            found => ErrorTally.Covers(found, pair.Value)))];
        double[] robust = Coverages(found => found.AsShown());
        double withheld = Percent(fits, fit => fit.Parameters.Values.Any(found => found.AsShown().Interval is null));
        IEnumerable<double> sizes = results.Select(some =>
            Percent(some.SelectMany(result => result.Tests), test => (test.RobustPValue ?? test.PValue) <= Level));
        double Noted(params NoteCode[] codes) =>
            Percent(results[0], result => result.NoteDetails.Any(note => codes.Any(code => note.Kind == code)));
        double[] rest =
        [
            Coverages(found => found).Average(), Noted(NoteCode.FewEffectiveRows, NoteCode.FewTracks), withheld,
            .. sizes,
            Noted(NoteCode.BadFit, NoteCode.DoubtfulFit),
        ];
        Console.WriteLine($"| {kind.Name} | {rows} | {robust.Average():F1} | {robust.Min():F1} to {robust.Max():F1} | "
            + string.Join(" | ", rest.Select(share => $"{share:F1}")) + " |");

        double margin =
            100 * (Simulation.MonteCarloMargin(Level, samples) + (rows < LongRecord ? ShortRecordAllowance : 0));
        bool isNominal = robust.Min() >= 95 - margin && sizes.Max() <= 5 + margin;
        return isNominal || Noted(NoteCode.FewEffectiveRows, NoteCode.FewTracks) > 95;
    }

    private static double Percent<T>(IEnumerable<T> items, Func<T, bool> holds) =>
        items.Average(item => holds(item) ? 100.0 : 0);

    private static ComparisonResult[] Simulate(
        string model, double[] parameters, string alternative, SeriesKind kind, int rows, int samples)
    {
        Distribution truth = Simulation.Catalog.Find(model).At(parameters);
        Func<double, double, (double, double)> rowAt = Quantiles(truth);
        return Simulation.Repeat(samples, index =>
        {
            var random = new SeededRandom(rows, model, index);
            double[] angles = new double[rows], values = new double[rows];
            var order = new RowOrder.Builder();
            for (int track = 0, row = 0; track < kind.Tracks; track++)
            {
                Func<(double, double)> next = kind.Start(random);
                for (; row < rows * (track + 1) / kind.Tracks; row++)
                {
                    (double ofAngle, double ofValue) = next();
                    (angles[row], values[row]) = rowAt(ofAngle, ofValue);
                    order.Add(track, row);
                }
            }
            Observations points = Observations.OnCircle(angles, values);
            var data = new DataSet(points, order.Finish(), new DataSet(points).Summary, []);
            return Simulation.Comparer.Compare(data, new() { Models = [model, alternative], Threads = 1 }) with
            {
                Observations = null,
            };
        });
    }

    // As in SeriesSimulation, but with the angle's quantiles from a fine table: solving for each would take longer than
    // the fits.
    public static Func<double, double, (double Angle, double Value)> Quantiles(Distribution truth)
    {
        const int Steps = 4096;
        AngleLaw law = new DistributionProperties(truth).Angle;
        double cut = law.MeanDirection!.Value - Math.PI;
        double[] table =
        [
            cut,
            .. Enumerable.Range(1, Steps - 1).Select(step => law.Quantile((double)step / Steps, cut)),
            cut + Math.Tau,
        ];
        return (ofAngle, ofValue) =>
        {
            int step = Math.Min((int)(ofAngle * Steps), Steps - 1);
            double angle = Circle.Wrap(double.Lerp(table[step], table[step + 1], ofAngle * Steps - step));
            return (angle, ((IValueGivenAngle)truth.Cylindrical).ConditionalQuantile(angle, ofValue));
        };
    }
}
