using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

/// <summary>How often the verdict warns of a misfit, and how good the law is that a search chooses.</summary>
internal static class AnswerCalibration
{
    private const double AllowedFalseWarnings = 0.1, WantedGain = 0.06;
    private const string Published = "../shared/data/clean";

    private static readonly string[] Series =
    [
        "adriatic_waves", "galicia_buoy", "jena", "lcd_atlanta", "marylebone_nox", "ndbc_waves", "ndbc_wind",
        "tidal_current",
    ];

    private static readonly (int Rows, double Correlation)[] Records =
        [(50, 0), (1000, 0), (750, 0.8), (750, 0.95), (4000, 0.95), (4000, 0.99), (750, 0.99)];

    private static Distribution TwoWinds =>
        Simulation.Catalog.Find("WeiSSVM:mix2").At([2, 0.5, 1, 1.2, 0.5, 3, 0.2, -2, 1.5, -0.3, 0.65]);

    /// <summary>
    /// Arguments: "warnings", "memory", "recovery" or "heldout", or none for all; and the number of samples.
    /// </summary>
    public static int Run(string[] arguments)
    {
        int? count = arguments.Select(word => int.TryParse(word, out int number) ? number : (int?)null).Max();
        bool Wants(string part) => arguments.Contains(part) || arguments.Length == (count is null ? 0 : 1);
        bool holds = !Wants("warnings") || Warnings(count ?? 100);
        holds &= !Wants("memory") || Memory(count ?? 60);
        if (Wants("recovery"))
            Recovery(count ?? 6);
        return holds && (!Wants("heldout") || !Directory.Exists(Published) || HeldOut()) ? 0 : 1;
    }

    private static bool Warnings(int count)
    {
        Console.WriteLine(
            "| Rows | Correlation | Warns of a true model | Warns of one wind for two |\n|--:|--:|--:|--:|");
        bool holds = true;
        foreach ((int rows, double correlation) in Records)
        {
            int Warned(Func<int, Distribution> truth) => Simulation.Repeat(count, index =>
                Compare(truth(index).SimulateSeries(rows, correlation, index), "WeiSSVM").NoteDetails
                    .Any(note => note.Code is "badFit" or "doubtfulFit")).Count(isWarned => isWarned);
            int wrongly = Warned(index => Simulation.RandomTruth("WeiSSVM", new SeededRandom(1, "answers", index)));
            int rightly = Warned(_ => TwoWinds);
            Console.WriteLine($"| {rows} | {correlation} | {Simulation.Share(wrongly, count)} | "
                + $"{Simulation.Share(rightly, count)} |");
            holds &=
                wrongly <= count * (AllowedFalseWarnings + Simulation.MonteCarloMargin(AllowedFalseWarnings, count));
        }
        return holds;
    }

    private static bool Memory(int count)
    {
        const string Chain = "GammaVonMises:hmm2";
        Distribution chain = Simulation.Catalog.Find(Chain).At([1, 3.3, 3, 0.6, 2.25, 0.75, 0, 2, 0.1, 0.2]);
        int Noted(Func<int, Observations> rows) => Simulation.Repeat(count, index =>
            Compare(rows(index), Chain).NoteDetails.Any(note => note.Code == "memoryLeft")).Count(isNoted => isNoted);
        int wrongly = Noted(index => chain.Simulate(1000, index));
        int rightly = Noted(index => chain.Components[1].SimulateSeries(1000, 0.8, index));
        Console.WriteLine($"\nmemoryLeft on 1,000 rows: {Simulation.Share(wrongly, count)} for a true chain, "
            + $"{Simulation.Share(rightly, count)} for an autoregression of 0.8.");
        return wrongly <= count * (0.01 + Simulation.MonteCarloMargin(0.01, count));
    }

    // A law counts as recovered if it has as many components as the truth.
    private static void Recovery(int count)
    {
        Console.WriteLine("\n| Truth | Correlation | By CL-BIC, as Cyl chooses | By CLIC |\n|---|--:|--:|--:|");
        foreach (Distribution truth in (Distribution[])[TwoWinds.Components[0], TwoWinds])
        {
            foreach (double correlation in (double[])[0, 0.9])
            {
                ModelResult[][] laws = Simulation.Repeat(count, index => Laws(
                    Compare(truth.SimulateSeries(2000, correlation, index), "auto")));
                int Recovered(int rule) =>
                    laws.Count(chosen => (chosen[rule].Regimes?.States.Count ?? 0) == truth.Components.Count);
                Console.WriteLine(
                    $"| {truth.Model.Name} | {correlation} | {Recovered(0)} | {Recovered(1)} |");
            }
        }
    }

    // Each third is held out in turn, and scored by the density of one row.
    private static bool HeldOut()
    {
        Console.WriteLine("\n| Series | By CL-BIC, as Cyl chooses | By CLIC |\n|---|--:|--:|");
        List<double[]> all = [];
        foreach (string name in Series)
        {
            Observations rows = DataReader.Read(Path.Combine(Published, name + ".csv"))
                .ForPositiveModels().Observations;
            double[][] gains = Simulation.Repeat(3, third => Gains(rows, third));
            all.Add([.. Enumerable.Range(0, 2).Select(rule => gains.Average(gain => gain[rule]))]);
            Console.WriteLine($"| {name} | {string.Join(" | ", all[^1].Select(gain => $"{gain:F3}"))} |");
        }
        double[] means = [.. Enumerable.Range(0, 2).Select(rule => all.Average(gains => gains[rule]))];
        Console.WriteLine($"| Mean | {string.Join(" | ", means.Select(gain => $"{gain:F3}"))} |");
        return means[0] >= WantedGain;
    }

    private static double[] Gains(Observations rows, int third)
    {
        ILookup<bool, int> isHeldOut = Enumerable.Range(0, rows.Count).ToLookup(row => 3L * row / rows.Count == third);
        Observations training = rows.Take([.. isHeldOut[false]], null), heldOut = rows.Take([.. isHeldOut[true]], null);
        double Score(ComparisonResult result, string? model) =>
            result.Fitted(Simulation.Catalog, model).LogDensities(heldOut).Average();
        ComparisonResult searched = Compare(training, "auto");
        double usual = Score(Compare(training, models: null), model: null);
        return Array.ConvertAll(Laws(searched), law => Score(searched, law.Name) - usual);
    }

    // Cyl's choice and the CLIC's, among the laws that the search fitted.
    private static ModelResult[] Laws(ComparisonResult result)
    {
        ModelResult[] laws = result.AnswerRule.Ordered(result.Models, ofSequence: false);
        return [laws[0], laws.MinBy(law => law.Clic)!];
    }

    private static ComparisonResult Compare(Observations rows, string? models) => Simulation.Comparer.Compare(
        new DataSet(rows), new() { Models = models is null ? null : [models], Threads = 1 });
}
