namespace Cyl.Benchmarks;

/// <summary>On station records of a known WeiSSVM: how often its intervals cover, and how often it is rejected within the GGSSVM.</summary>
internal static class RoundingCalibration
{
    private const int Rows = 4000, BootstrapRows = 1000, Replicates = 19;
    private const double Calm = 2.5;

    private static readonly Rounding Steps = new(Math.PI / 18, 1);
    private static readonly Distribution Truth = Simulation.Catalog.Find("WeiSSVM").At([2, 0.15, 1, 0.8, 0.4]);
    private static readonly ComparisonOptions Options = new() { Models = ["WeiSSVM", "GGSSVM"], Threads = 1, SkipsWinShares = true };

    /// <summary>The words are the number of samples, and of those for the bootstrap of rows whose calms were set aside.</summary>
    public static int Run(string[] words)
    {
        int samples = words is [string first, ..] ? int.Parse(first) : 1000, bootstrapped = words is [_, string second] ? int.Parse(second) : 200;
        Console.WriteLine("| Rows taken | Mean alpha | Coverage in % | Size at a nominal 5% |\n|---|--:|---|--:|");
        bool isCalibrated = Line("As recorded", samples, rows => DataSet.Rounded(rows, Steps, Calm));
        Line("As points", samples, rows => new DataSet(rows));
        Console.WriteLine($"\n{samples} samples of {Rows} rows. A missing interval counts as a miss.");
        if (bootstrapped > 0)
        {
            TestResult[] tests = Simulation.Repeat(bootstrapped, index => Simulation.Comparer.Compare(
                new DataSet(Record(BootstrapRows, index)).WithoutCalms(2), Options with { Bootstrap = Replicates, Seed = index }).Tests.Single());
            Console.WriteLine($"As points with --calm 2, in {bootstrapped} samples of {BootstrapRows} rows, the bootstrap rejects "
                + $"{Simulation.Share(tests.Count(test => test.BootstrapPValue <= 0.05), bootstrapped)}, "
                + $"and chi-square {Simulation.Share(tests.Count(test => test.PValue <= 0.05), bootstrapped)}.");
        }
        return isCalibrated ? 0 : 1;
    }

    private static Observations Record(int rows, int seed) => Steps.Apply(Truth.Simulate(rows, seed), Calm);

    private static bool Line(string name, int samples, Func<Observations, DataSet> take)
    {
        ComparisonResult[] results = Simulation.Repeat(samples, index =>
            ComparisonResult.FromJson(Simulation.Comparer.Compare(take(Record(Rows, index)), Options).ToJson()));
        ModelResult[] fits = [.. results.Select(result => result.Models.Single(row => row.Name == "WeiSSVM"))];
        (string Name, double Percent)[] coverages = [.. Truth.Parameters.Select(pair =>
            (pair.Key, 100.0 * fits.Count(fit => Coverage.Holds(fit.Parameters.GetValueOrDefault(pair.Key), pair.Value)) / samples))];
        int rejected = results.Count(result => result.Tests is not [{ PValue: > 0.05 }]);
        Console.WriteLine($"| {name} | {fits.Average(fit => fit.Parameters["alpha"].Estimate):F3} | "
            + $"{string.Join("; ", coverages.Select(one => $"{one.Name} {one.Percent:F1}"))} | {Simulation.Share(rejected, samples)} |");
        return coverages.All(one => one.Percent is >= 92 and <= 98) && (double)rejected / samples is >= 0.03 and <= 0.07;
    }
}
