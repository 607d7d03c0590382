using Cyl.Host.Fitting;
using Cyl.Host.Fitting.Candidates;
using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

/// <summary>
/// How often the default search misses a maximum that 20 times the starts find, on random samples from all five models.
/// </summary>
internal static class SearchCalibration
{
    private const double Beaten = 0.01;

    // How each form hides a model's capabilities, and the share of its fits that may be converged and yet beaten.
    private static readonly Dictionary<string, (Func<Model, IModel>? Strip, double Allowed)> Forms = new()
    {
        ["--bundled"] = (null, 0.001),
        ["--formula"] = (model => new FormulaModel(model), 0.001),
        ["--plain"] = (model => new PlainModel(model), 0.002),
    };

    /// <summary>
    /// Arguments: the number of samples; any of --bundled (the default), --formula and --plain, for the models with all
    /// their capabilities, with their formulas alone, or with their densities alone; and --list to show each miss.
    /// </summary>
    public static int Run(string[] arguments)
    {
        int count = arguments.Select(word => int.TryParse(word, out int number) ? number : 0).Append(1000)
            .First(number => number > 0);
        DataSet[] data = Simulation.Repeat(count, index =>
        {
            var random = new SeededRandom(1, "search calibration", index);
            Distribution truth = Simulation.RandomTruth(Simulation.PaperModels[index % 5], random);
            int rows = (int)Math.Round(20 * Math.Pow(50, random.NextDouble()));
            return new DataSet(truth.Simulate(rows, random), $"{index} ({truth.Model.Name})");
        });
        ComparisonResult[] thorough =
            Simulation.Repeat(count, index => Fitted(Simulation.Comparer, data[index], effort: 20));
        string[] forms = [.. arguments.Intersect(Forms.Keys).DefaultIfEmpty("--bundled")];
        return forms.Max(form =>
        {
            Console.WriteLine($"\n{form}\n");
            (Func<Model, IModel>? strip, double allowed) = Forms[form];
            ModelComparer tested = strip is null
                ? Simulation.Comparer
                : new ModelComparer(
                    ModelCatalog.Of(Simulation.PaperModels.Select(name => strip(Simulation.Catalog.Find(name)))));
            ComparisonResult[] usual = Simulation.Repeat(count, index => Fitted(tested, data[index], effort: 1));
            return Report(tested, [.. usual.Zip(thorough)], allowed, arguments.Contains("--list"));
        });
    }

    // The fits alone, since errors and notes would cost more than the search.
    private static ComparisonResult Fitted(ModelComparer comparer, DataSet data, int effort)
    {
        CandidateModels candidates = comparer.Plan(new ComparisonOptions(), sphereDimension: null);
        Fit?[] fits = new CandidateFitter(candidates, new FitSettings(effort, null, default))
            .Refit(data.Sample, Enumerable.Range(0, candidates.Models.Count));
        ModelResult Row(Fit fit) => new()
        {
            Name = fit.Model.Name,
            Status = fit.Status,
            Cause = fit.Cause?.Text,
            LogLikelihood = fit.IsRanked ? fit.LogLikelihood : null,
            Parameters = fit.Model.Parameters.Zip(fit.Parameters)
                .ToDictionary(pair => pair.First.Name, pair => new ParameterResult { Estimate = pair.Second }),
        };
        return new ComparisonResult { Data = data.Summary, Models = [.. fits.OfType<Fit>().Select(Row)] };
    }

    private static int Report(
        ModelComparer tested, (ComparisonResult Usual, ComparisonResult Thorough)[] samples, double allowed, bool lists)
    {
        var fits = samples.SelectMany(sample => sample.Usual.Models.Where(row => row.Status != FitStatus.NotApplicable)
            .Select(row =>
                (sample.Usual.Data, Row: row, Rival: sample.Thorough.Models.Single(other => other.Name == row.Name))))
            .ToList();
        static bool IsBeaten(ModelResult row, ModelResult rival) => rival.LogLikelihood > row.LogLikelihood + Beaten;

        Console.WriteLine("| Model | Fits | Converged | Limit | Failed | Converged but beaten | Limit and beaten |\n"
            + "|---|--:|--:|--:|--:|--:|--:|");
        foreach (var group in fits.GroupBy(fit => fit.Row.Name).OrderBy(group => group.Key)
            .Append(fits.GroupBy(_ => "All").Single()))
        {
            int With(FitStatus status) => group.Count(fit => fit.Row.Status == status);
            int Lost(FitStatus status) => group.Count(fit => fit.Row.Status == status && IsBeaten(fit.Row, fit.Rival));
            Console.WriteLine($"| {group.Key} | {group.Count()} | {With(FitStatus.Converged)} | "
                + $"{With(FitStatus.Limit)} | {With(FitStatus.Failed)} | {Lost(FitStatus.Converged)} "
                + $"({100.0 * Lost(FitStatus.Converged) / group.Count():F2}%) | {Lost(FitStatus.Limit)} |");
        }

        // A reported statistic is never negative by construction, so the log-likelihoods themselves are compared.
        int inverted = samples.Sum(sample => tested.Catalog.Nestings.Count(pair =>
        {
            double? Of(Model model) => sample.Usual.Models.FirstOrDefault(row => row.Name == model.Name)?.LogLikelihood;
            return Of(pair.Larger) < Of(pair.Smaller) - 1e-6;
        }));
        Console.WriteLine(
            $"\n{samples.Length} samples, none crashed. Models that scored below one of their submodels: {inverted}.");
        foreach (var (data, row, rival) in fits.Where(fit =>
            lists && (fit.Row.Status == FitStatus.Failed || IsBeaten(fit.Row, fit.Rival))))
            Console.WriteLine(
                $"sample {data.Source}, n = {data.Used}, {row.Name}\n  {Describe(row)}\n  {Describe(rival)}");
        return inverted == 0
            && fits.Count(fit => fit.Row.Status == FitStatus.Converged && IsBeaten(fit.Row, fit.Rival)) <= allowed
                * fits.Count
            ? 0
            : 1;
    }

    private static string Describe(ModelResult row) =>
        $"{row.LogLikelihood:F3} {row.Status} {row.Cause} "
        + string.Join(' ', row.Parameters.Select(pair => $"{pair.Key}={pair.Value.Estimate:G3}"));
}
