namespace Cyl.Benchmarks;

/// <summary>
/// On station records of a known WeiSSVM: how often its intervals cover, and how often it is rejected within the
/// GGSSVM.
/// </summary>
internal static class RoundingCalibration
{
    private const int Rows = 4000, BootstrapRows = 1000, Replicates = 19;
    private const double Calm = 2.5, Level = 0.05;

    private static readonly Rounding Steps = new(Math.PI / 18, 1);
    private static readonly Distribution Truth = Simulation.Catalog.Find("WeiSSVM").At([2, 0.15, 1, 0.8, 0.4]);
    private static readonly ComparisonOptions Options =
        new() { Models = ["WeiSSVM", "GGSSVM"], Threads = 1, IsReplicate = true };

    /// <summary>
    /// The words are the numbers of samples for the table, the bootstrap without calms, and the test of fit. 0 skips a
    /// part.
    /// </summary>
    public static int Run(string[] words)
    {
        int Samples(int part, int usual) => part < words.Length ? int.Parse(words[part]) : usual;
        bool isCalibrated = Samples(0, 2000) is not (> 0 and int samples) || Table(samples);
        if (Samples(1, 300) is > 0 and int bootstrapped)
            isCalibrated &= BootstrapWithoutCalms(bootstrapped);
        if (Samples(2, 500) is > 0 and int tested)
            isCalibrated &= TestOfFit(tested);
        return isCalibrated ? 0 : 1;
    }

    private static bool Table(int samples)
    {
        Console.WriteLine("| Rows taken | Mean alpha | Coverage in % | Size at a nominal 5% |\n|---|--:|---|--:|");
        bool isCalibrated = Line("As recorded", samples, rows => DataSet.Rounded(rows, Steps, Calm));
        Line("As points", samples, rows => new DataSet(rows));
        Console.WriteLine($"\n{samples} samples of {Rows} rows. A missing interval counts as a miss.");
        return isCalibrated;
    }

    private static bool HasNominalSize(int rejected, int samples) =>
        Math.Abs((double)rejected / samples - Level) <= Simulation.MonteCarloMargin(Level, samples);

    private static bool BootstrapWithoutCalms(int samples)
    {
        TestResult[] tests = Simulation.Repeat(samples, index =>
        {
            DataSet data = new DataSet(Record(BootstrapRows, index)).WithoutCalms(2);
            ComparisonOptions options = Options with { Bootstrap = Replicates, Seed = index };
            return Simulation.Comparer.Compare(data, options).Tests.Single();
        });
        int rejected = tests.Count(test => test.BootstrapPValue <= Level);
        Console.WriteLine($"As points with --calm 2, in {samples} samples of {BootstrapRows} rows, the bootstrap "
            + $"rejects {Simulation.Share(rejected, samples)}, and chi-square "
            + $"{Simulation.Share(tests.Count(test => test.PValue <= Level), samples)}.");
        return HasNominalSize(rejected, samples);
    }

    private static bool TestOfFit(int samples)
    {
        ModelResult[] fits = Simulation.Repeat(samples, index => Simulation.Comparer.Compare(WithVariableWinds(index),
            Options with { Models = ["WeiSSVM"], Bootstrap = Replicates, Seed = index }).Models[0]);
        int rejected = fits.Count(fit => !(fit.GoodnessOfFit?.BootstrapPValue > 0.05));
        Console.WriteLine($"As recorded, with variable winds and an open class, in {samples} samples of "
            + $"{BootstrapRows} rows, the test of fit rejects {Simulation.Share(rejected, samples)}.");
        return HasNominalSize(rejected, samples);
    }

    // Every other speed of 3 or 4 loses its direction, and speeds above 15.5 are written as such.
    private static DataSet WithVariableWinds(int seed)
    {
        Observations rows = Record(BootstrapRows, seed);
        string text = "direction_deg,speed\n" + string.Concat(Enumerable.Range(0, rows.Count).Select(row =>
        {
            (double degrees, double speed) = (Math.Round(rows.Angles[row] * 180 / Math.PI), rows.Values[row]);
            return $"{(speed is 3 or 4 && row % 2 == 0 ? "VRB" : degrees)},{(speed > 15.5 ? ">15.5" : speed)}\n";
        }));
        using var stream = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text));
        return DataReader.ReadStream(stream, "station", new ReadOptions { Rounded = Rounding.Auto });
    }

    private static Observations Record(int rows, int seed) => Steps.Apply(Truth.Simulate(rows, seed), Calm);

    private static bool Line(string name, int samples, Func<Observations, DataSet> take)
    {
        ComparisonResult[] results = Simulation.Repeat(samples, index =>
            ComparisonResult.FromJson(Simulation.Comparer.Compare(take(Record(Rows, index)), Options).ToJson()));
        ModelResult[] fits = [.. results.Select(result => result.Models.Single(row => row.Name == "WeiSSVM"))];
        (string Name, double Percent)[] coverages = [.. Truth.Parameters.Select(pair => (pair.Key, 100.0
            * fits.Count(fit => Coverage.Holds(fit.Parameters.GetValueOrDefault(pair.Key), pair.Value)) / samples))];
        int rejected = results.Count(result => result.Tests is not [{ PValue: > 0.05 }]);
        Console.WriteLine($"| {name} | {fits.Average(fit => fit.Parameters["alpha"].Estimate):F3} | "
            + $"{string.Join("; ", coverages.Select(one => $"{one.Name} {one.Percent:F1}"))} | "
            + $"{Simulation.Share(rejected, samples)} |");
        double margin = 100 * Simulation.MonteCarloMargin(Level, samples);
        return coverages.All(one => Math.Abs(one.Percent - 95) <= margin) && HasNominalSize(rejected, samples);
    }
}
