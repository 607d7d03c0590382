namespace Cyl.Benchmarks;

/// <summary>How often the default search misses a maximum that 20 times the starts find, on random samples from all five models.</summary>
internal static class SearchCalibration
{
    private const double Beaten = 0.01;

    /// <summary>
    /// Arguments: the number of samples; --plain to hide the optional capabilities from the search under test; --list to show each miss.
    /// </summary>
    public static int Run(string[] arguments)
    {
        int count = arguments.Select(word => int.TryParse(word, out int number) ? number : 0).Append(1000).First(number => number > 0);
        ModelComparer tested = arguments.Contains("--plain")
            ? new ModelComparer(ModelCatalog.Of(Simulation.PaperModels.Select(name => new PlainModel(Simulation.Catalog.Find(name)))))
            : Simulation.Comparer;
        var samples = Simulation.Repeat(count, index =>
        {
            var random = new SeededRandom(1, "search calibration", index);
            Distribution truth = Simulation.RandomTruth(Simulation.PaperModels[index % 5], random);
            var data = new DataSet(
                truth.Simulate((int)Math.Round(20 * Math.Pow(50, random.NextDouble())), random), $"{index} ({truth.Model.Name})");
            return (Usual: tested.Compare(data, new() { Threads = 1 }),
                Thorough: Simulation.Comparer.Compare(data, new() { Threads = 1, Effort = 20 }));
        });
        var fits = samples.SelectMany(sample => sample.Usual.Models.Where(row => row.Status != FitStatus.NotApplicable)
            .Select(row => (sample.Usual.Data, Row: row, Rival: sample.Thorough.Models.Single(other => other.Name == row.Name)))).ToList();
        static bool IsBeaten(ModelResult row, ModelResult rival) => rival.LogLikelihood > row.LogLikelihood + Beaten;

        Console.WriteLine(
            "| Model | Fits | Converged | Limit | Failed | Converged but beaten | Limit and beaten |\n|---|--:|--:|--:|--:|--:|--:|");
        foreach (var group in fits.GroupBy(fit => fit.Row.Name).OrderBy(group => group.Key).Append(fits.GroupBy(_ => "All").Single()))
        {
            int With(FitStatus status) => group.Count(fit => fit.Row.Status == status);
            int Lost(FitStatus status) => group.Count(fit => fit.Row.Status == status && IsBeaten(fit.Row, fit.Rival));
            Console.WriteLine(
                $"| {group.Key} | {group.Count()} | {With(FitStatus.Converged)} | {With(FitStatus.Limit)} | {With(FitStatus.Failed)} " +
                $"| {Lost(FitStatus.Converged)} ({100.0 * Lost(FitStatus.Converged) / group.Count():F2}%) | {Lost(FitStatus.Limit)} |");
        }

        // A reported statistic is never negative by construction, so the log-likelihoods themselves are compared.
        int inverted = samples.Sum(sample => tested.Catalog.Nestings.Count(pair =>
        {
            double? Of(Model model) => sample.Usual.Models.FirstOrDefault(row => row.Name == model.Name)?.LogLikelihood;
            return Of(pair.Larger) < Of(pair.Smaller) - 1e-6;
        }));
        Console.WriteLine($"\n{count} samples, none crashed. Models that scored below one of their submodels: {inverted}.");
        foreach (var (data, row, rival) in fits.Where(fit =>
            arguments.Contains("--list") && (fit.Row.Rank is null || IsBeaten(fit.Row, fit.Rival))))
            Console.WriteLine($"sample {data.Source}, n = {data.Used}, {row.Name}\n  {Describe(row)}\n  {Describe(rival)}");
        return inverted == 0
            && fits.Count(fit => fit.Row.Status == FitStatus.Converged && IsBeaten(fit.Row, fit.Rival)) <= 0.002 * fits.Count ? 0 : 1;
    }

    private static string Describe(ModelResult row) =>
        $"{row.LogLikelihood:F3} {row.Status} {row.Cause} {string.Join(' ', row.Parameters.Select(pair => $"{pair.Key}={pair.Value.Estimate:G3}"))}";
}
