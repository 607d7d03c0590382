using Cyl.Host.Fitting;
using Cyl.Host.Likelihoods;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Notes;
using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

/// <summary>
/// For mixtures and chains: how often 20 times the starts beat a converged fit, and how often the intervals hold the
/// truth.
/// </summary>
internal static class RegimeCalibration
{
    private const double Beaten = 0.01, Allowed = 0.02;
    private const int MinRows = 150, MaxRows = 1500, MaxWideRows = 50_000, CoverageRows = 1000;

    private static readonly Rounding Steps = new(Math.PI / 18, 0.1);

    private static readonly (string Model, double[] Parameters)[] Truths =
    [
        ("WeiSSVM:mix2", [2, 0.5, 1, 1.2, 0.5, 3, 0.4, -2, 1.5, -0.3, 0.65]),
        ("GammaVonMises:hmm2", [1, 3.3, 3, 0.6, 2.25, 0.75, 0, 2, 0.1, 0.2]),
        ("GammaVonMises:hmm3", [2.5, 3.2, 0.5, 1, 1, 10, 3, 0.6, 4, 1, 0, 4, 0.08, 0.05, 0.15, 0.06, 0.2, 0.1]),
    ];

    /// <summary>
    /// Arguments: "starts" or "coverage", or neither for both; the number of samples; --wide for long records with up
    /// to five components, half of them rounded; and --list to show each miss.
    /// </summary>
    public static int Run(string[] arguments)
    {
        int? count = arguments.Select(word => int.TryParse(word, out int number) ? number : (int?)null)
            .FirstOrDefault(number => number > 0);
        if (!arguments.Contains("starts"))
            Intervals(count ?? 300);
        bool isWide = arguments.Contains("--wide"), lists = arguments.Contains("--list");
        return arguments.Contains("coverage") || Starts(count ?? (isWide ? 16 : 192), isWide, lists) ? 0 : 1;
    }

    // A quarter of the fits have one component more than their truth, and so a likelihood with many low maxima.
    private static bool Starts(int count, bool isWide, bool lists)
    {
        var fits = Simulation.Repeat(count, index =>
        {
            var random = new SeededRandom(1, "regime calibration", index);
            (bool isChain, int states) = (index % 2 == 1, 2 + index / 2 % (isWide ? 4 : 2));
            (bool isSpare, bool isRounded) = (!isWide && index / 8 % 4 == 3, isWide && index / 8 % 2 == 1);
            string component = (isWide ? random.Next(2) : index / 4 % 2) == 0 ? "WeiSSVM" : "GammaVonMises";
            Distribution truth = RandomTruth(component, isChain, isSpare ? states - 1 : states, random);
            (double fewest, double most) = isWide ? (MaxRows, MaxWideRows) : (MinRows, MaxRows);
            int rows = (int)Math.Round(fewest * Math.Pow(most / fewest, random.NextDouble()));
            Observations drawn = truth.Simulate(rows, index);
            DataSet data = isRounded ? DataSet.Rounded(Steps.Apply(drawn), Steps) : new DataSet(drawn);
            var problem = Problem.Of(Simulation.Catalog.Find(RegimeName.Of(component, isChain, states)), data.Sample);
            Fit At(int effort) => Optimizer.Maximize(problem, [], new FitSettings(effort, null, default));
            return (Index: index,
                Rows: rows, Kind: isRounded ? "rounded" : $"{(isChain ? "hmm" : "mix")}{states}", IsSpare: isSpare,
                Usual: At(1), Thorough: At(20),
                OfTruth: Problem.Of(truth.Model, data.Sample).LogLikelihood(truth.Vector));
        });
        static bool IsBeaten(Fit usual, Fit thorough, double by = Beaten) => usual.Status == FitStatus.Converged
            && thorough.IsRanked && thorough.LogLikelihood > usual.LogLikelihood + by;

        static bool IsWeak(Fit fit) => fit.Warning?.Code == NoteCode.WeakComponent;

        Console.WriteLine("| Fit | Samples | Converged | Limit | Failed | Converged but beaten | By more than 1 |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var group in fits.GroupBy(fit => IsWeak(fit.Usual) ? "with the note" : fit.Kind)
            .OrderBy(group => group.Key, StringComparer.Ordinal)
            .Append(fits.GroupBy(_ => "All").Single()))
        {
            int With(FitStatus status) => group.Count(fit => fit.Usual.Status == status);
            int lost = group.Count(fit => IsBeaten(fit.Usual, fit.Thorough));
            int clearly = group.Count(fit => IsBeaten(fit.Usual, fit.Thorough, by: 1));
            int converged = With(FitStatus.Converged);
            Console.WriteLine($"| {group.Key} | {group.Count()} | {converged} | {With(FitStatus.Limit)} | "
                + $"{With(FitStatus.Failed)} | {lost} ({Simulation.Share(lost, converged)}) | {clearly} |");
        }
        foreach (var fit in fits.Where(
            fit => lists && (fit.Usual.Status != FitStatus.Converged || IsBeaten(fit.Usual, fit.Thorough))))
        {
            Console.WriteLine(
                $"sample {fit.Index}, n = {fit.Rows}, {fit.Usual.Model.Name}{(fit.IsSpare ? ", one too many" : "")}");
            foreach (Fit one in (Fit[])[fit.Usual, fit.Thorough])
                Console.WriteLine(
                    $"  {one.LogLikelihood:F3} {one.Status} {one.Cause} {Text.List(one.Parameters.Select(Brief))}");
        }

        // More starts share the search's faults, and the truth does not.
        int belowTruth = fits.Count(fit => fit.Usual.IsRanked && fit.Usual.LogLikelihood < fit.OfTruth);
        Console.WriteLine($"\nFits below the likelihood of their truth: {belowTruth}.");
        return belowTruth == 0 && fits.Count(fit => !IsWeak(fit.Usual) && IsBeaten(fit.Usual, fit.Thorough)) < Allowed
            * fits.Count(fit => !IsWeak(fit.Usual));
    }

    // The components lie wherever chance puts them, so some overlap.
    private static Distribution RandomTruth(string component, bool isChain, int count, Random random)
    {
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double[] Component()
        {
            (double shape, double size) = (Between(1, 4), Math.Exp(Between(-1.5, 1.5)));
            double[] common = [shape, size, Between(-Math.PI, Math.PI), Between(0.3, 2.5)];
            return component == "WeiSSVM"
                ? [.. common, Between(-0.9, 0.9)]
                : [shape, shape * size, common[2], 2 * common[3]];
        }

        double[] Probabilities(int state)
        {
            double[] odds = [.. Enumerable.Range(0, count).Select(k => k == state ? Between(1, 10) : Between(0.2, 1))];
            return Array.ConvertAll(odds, one => one / odds.Sum());
        }

        Model model = Simulation.Catalog.Find(RegimeName.Of(component, isChain, count));
        var regimes = new RegimeParameters(
            [.. Enumerable.Range(0, count).Select(_ => Component())],
            isChain ? [.. Enumerable.Range(0, count).SelectMany(Probabilities)] : Probabilities(-1));
        return model.At(model.Plugin is RegimeModel whole ? whole.Layout.Pack(regimes) : regimes.Components[0]);
    }

    private static void Intervals(int count)
    {
        Console.WriteLine(
            "| Model | Intervals | Components: mean (lowest) | Shares | Transitions |\n|---|---|--:|--:|--:|");
        foreach ((string name, double[] parameters) in Truths)
        {
            Distribution truth = Simulation.Catalog.Find(name).At(parameters);
            RegimeParameters known = truth.Regimes!;
            RegimeResult?[] fits = Simulation.Repeat(count, index => Simulation.Comparer
                .Compare(new DataSet(truth.Simulate(CoverageRows, seed: index)),
                    new() { Models = [name], Threads = 1 }).Models[0].Regimes);
            foreach (bool isRobust in known.IsChain ? (bool[])[false, true] : [false])
            {
                // Labels are arbitrary, so each true state is matched with the fitted one that has the nearest shape,
                // rate and direction.
                int Match(RegimeResult fit, int k) => Enumerable.Range(0, known.Count)
                    .MinBy(j => fit.States[j].Parameters.Values.Take(3)
                        .Select((found, i) => Distance(found, known.Components[k][i])).Sum());
                double Rate(Func<RegimeResult, ParameterResult> pick, double value) => 100.0
                    * fits.Count(
                        fit => fit is not null && Coverage.Holds(isRobust ? pick(fit).AsShown() : pick(fit), value))
                    / count;
                string Cell(Func<int, IEnumerable<double>> ofState) =>
                    Enumerable.Range(0, known.Count).SelectMany(ofState).ToList() is [_, ..] rates
                        ? $"{rates.Average():F1}% ({rates.Min():F1}%)"
                        : "";

                string components = Cell(k => known.Components[k].Select(
                    (value, i) => Rate(fit => fit.States[Match(fit, k)].Parameters.Values.ElementAt(i), value)));
                string shares = Cell(k => [Rate(fit => fit.States[Match(fit, k)].Share, known.Shares![k])]);
                string transitions = Cell(k => (known.Chain?.From(k).ToArray() ?? [])
                    .Select((value, j) => Rate(fit => fit.States[Match(fit, k)].Transitions![Match(fit, j)], value)));
                Console.WriteLine(
                    $"| {name} | {(isRobust ? "robust" : "plain")} | {components} | {shares} | {transitions} |");
            }
        }
        Console.WriteLine(
            $"\n{count} samples of {CoverageRows} rows for each model. A missing interval counts as a miss.\n");
    }

    private static string Brief(double value) => $"{value:G3}";

    private static double Distance(ParameterResult found, double truth) =>
        found.Period is null ? Math.Abs(Math.Log(found.Estimate / truth)) : 1 - Math.Cos(found.Estimate - truth);
}
