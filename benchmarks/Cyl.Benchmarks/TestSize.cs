namespace Cyl.Benchmarks;

/// <summary>
/// How often the independence test rejects a true null at the 5% level, in a sample as small as the periwinkles'.
/// </summary>
internal static class TestSize
{
    private const int Samples = 2000, Rows = 31, Replicates = 199;

    public static int Run()
    {
        Distribution truth = Simulation.Catalog.Find("Independence")
            .At(new Dictionary<string, double> { ["alpha"] = 2, ["beta"] = 1, ["mu"] = 0, ["lambda"] = 0.8 });
        TestResult[] tests = Simulation.Repeat(Samples, index => Simulation.Comparer
            .Compare(new DataSet(truth.Simulate(Rows, seed: index)), new()
            {
                Models = ["WeiSSVM", "Independence"],
                Bootstrap = Replicates,
                Seed = index,
                Threads = 1,
                IsReplicate = true,
            })
                .Tests.Single());
        int rejected = tests.Count(test => test.BootstrapPValue <= 0.05);
        int rejectedByChiSquare = tests.Count(test => test.PValue <= 0.05);
        Console.WriteLine("| Reference | Size at a nominal 5% |\n|---|--:|\n"
            + $"| Chi-square | {Simulation.Share(rejectedByChiSquare, Samples)} |");
        Console.WriteLine($"| Bootstrap | {Simulation.Share(rejected, Samples)} |");
        Console.WriteLine($"\n{Samples} samples of {Rows} rows, {Replicates} replicates each; "
            + $"{tests.Sum(test => test.BootstrapFailed)} replicates failed.");
        return (double)rejected / Samples is >= 0.035 and <= 0.065 ? 0 : 1;
    }
}
