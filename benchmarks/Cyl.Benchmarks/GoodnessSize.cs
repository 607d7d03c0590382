using System.Globalization;
using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

/// <summary>
/// How often the test of fit rejects at the 5% level, and how often the note on a bad fit appears without a bootstrap.
/// </summary>
internal static class GoodnessSize
{
    // With 19 replicates, p ≤ 0.05 exactly when the rows beat them all, which a right model does once in 20.
    private const int Replicates = 19;
    private const double Degree = Math.PI / 180, Knot = 1.15078;

    private static readonly Distribution Wind =
        At("WeiSSVM", ("alpha", 2), ("beta", 0.15), ("mu", 1), ("kappa", 0.8), ("lambda", 0.5));
    private static readonly Distribution Waves =
        At("MardiaSutton", ("mu", 20), ("sigma", 2), ("lambda", 6), ("nu", 2), ("mu1", 3), ("kappa1", 4));

    /// <summary>Takes the number of samples for each case, 500 by default, and a word that chooses the cases.</summary>
    public static int Run(string[] arguments)
    {
        int samples = arguments is [string count, ..] ? int.Parse(count, CultureInfo.InvariantCulture) : 500;
        double margin = Simulation.MonteCarloMargin(0.05, samples);
        bool holds = true;
        Console.WriteLine(
            "| Model | Rows | Recorded as | Rejected at 5% | Notes without a bootstrap |\n|---|--:|---|--:|--:|");
        foreach (Case test in Cases()
            .Where(test => test.Label.Contains(arguments.ElementAtOrDefault(1) ?? "", StringComparison.Ordinal)))
        {
            (bool Rejected, bool Noted)[] outcomes = Simulation.Repeat(samples, index => Try(test, index));
            (int rejected, int noted) =
                (outcomes.Count(outcome => outcome.Rejected), outcomes.Count(outcome => outcome.Noted));
            Console.WriteLine(
                $"| {test.Model} | {test.Rows:N0} | {test.Label} | {Simulation.Share(rejected, samples)} | {noted} |");
            holds &= test.IsRight
                ? Math.Abs((double)rejected / samples - 0.05) <= margin && noted <= samples / 200
                : rejected > samples / 2;
        }
        Console.WriteLine($"\n{samples} samples a case, {Replicates} replicates each.");
        return holds ? 0 : 1;
    }

    private static IEnumerable<Case> Cases() =>
    [
        Recorded(Wind, 31, "exact"),
        Recorded(Wind, 500, "exact"),
        Recorded(Wind, 31, "16 points, whole knots", 22.5, Math.Round),
        Recorded(Wind, 1000, "10°, whole knots, calms below 3 knots", 10, knots => knots < 2.5 ? 0 : Math.Round(knots)),
        Recorded(Wind, 1000, "the same, converted to whole mph", 10, knots =>
            knots < 2.5 ? 0 : Math.Round(Knot * Math.Round(knots))),
        Recorded(Wind, 1000, "16 points, whole knots", 22.5, Math.Round),
        Recorded(Wind, 1000, "8 points, steps of 3 knots", 45, knots => 3 * Math.Round(knots / 3)),
        Recorded(Waves, 31, "exact"),
        Recorded(Waves, 1000, "16 points, whole units", 22.5, Math.Round),
        new("Independence", 100, "WeiSSVM rows (power)", IsRight: false, random => Wind.Simulate(100, random)),
    ];

    private static (bool Rejected, bool Noted) Try(Case test, int index)
    {
        var data = new DataSet(test.Draw(new SeededRandom(index, $"{test.Model} {test.Rows} {test.Label}")));
        var options = new ComparisonOptions { Models = [test.Model], Seed = index, Threads = 1 };
        return (
            Simulation.Comparer
                .Compare(data, options with { Bootstrap = Replicates }).Best?.GoodnessOfFit?.BootstrapPValue <= 0.05,
            Simulation.Comparer
                .Compare(data, options).Notes.Any(note => note.Contains("fits badly", StringComparison.Ordinal)));
    }

    private static Case Recorded(
        Distribution truth, int count, string label, double degrees = 0, Func<double, double>? record = null) =>
        new(truth.Model.Name, count, label, IsRight: true, random =>
            truth.Simulate(count, random) is var rows && record is null
                ? rows
                : Observations.OnCircle(
                    [.. rows.Angles.ToArray().Select(angle => Math.Round(angle / Degree / degrees) * degrees * Degree)],
                    [.. rows.Values.ToArray().Select(record!)]));

    private static Distribution At(string model, params (string Name, double Value)[] parameters) =>
        Simulation.Catalog.Find(model).At(parameters.ToDictionary());

    private sealed record Case(string Model, int Rows, string Label, bool IsRight, Func<Random, Observations> Draw);
}
