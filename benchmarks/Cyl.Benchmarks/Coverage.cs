using Cyl.Numerics;

namespace Cyl.Benchmarks;

/// <summary>How often the 95% intervals hold the true parameters.</summary>
internal static class Coverage
{
    private const int Samples = 1000, Rows = 300;

    private static readonly (string Model, double[] Parameters)[] Truths =
    [
        ("WeiSSVM", [2, 0.5, 1, 1.2, 0.6]),
        ("GGSSVM", [2.5, 0.5, 1.3, 3, 1.2, 0.6]),
        ("JohnsonWehrly", [0.5, -2, 1.4]),
        ("MardiaSutton", [28, 24, 29, -2.1, -1.5, 2.6]),
        ("KatoShimizu", [0, 1, 2, 1, 0.5, 0.8, -0.9, 1.5]),
        ("WeiSSFVML", [2, 0.5, 1, 0.6, 1.2, 0.7, -2]),
    ];

    public static int Run()
    {
        Console.WriteLine("| Model | Intervals | Coverage in %, at the true values |\n|---|---|---|");
        foreach ((string model, double[] parameters) in Truths)
        {
            Distribution truth = Simulation.Catalog.Find(model).At(parameters);
            foreach (bool profile in (bool[])[false, true])
            {
                ModelResult[] rows = Simulation.Repeat(Samples, index =>
                    Simulation.Comparer.Compare(new DataSet(truth.Simulate(Rows, seed: index)),
                        new() { Models = [model], Profile = profile, Threads = 1 }).Models[0]);
                double Percent(string name, double value) =>
                    100.0 * rows.Count(row => Holds(row.Parameters.GetValueOrDefault(name), value)) / Samples;
                IEnumerable<string> cells = truth.Parameters.Select(pair =>
                    $"{pair.Key} = {pair.Value}: {Percent(pair.Key, pair.Value):F1}");
                Console.WriteLine($"| {model} | {(profile ? "profile" : "default")} | {string.Join("; ", cells)} |");
            }
        }
        Console.WriteLine($"\n{Samples} samples of {Rows} rows for each line. A missing interval counts as a miss.");
        return 0;
    }

    public static bool Holds(ParameterResult? result, double truth) => result switch
    {
        null or { Interval: null } => false,
        { Period: double period, Lower: double lower, Upper: double upper } when lower > upper =>
            Circle.Wrap(truth, period) is var angle && (angle >= lower || angle <= upper),
        _ => !(truth < result.Lower || truth > result.Upper),
    };
}
