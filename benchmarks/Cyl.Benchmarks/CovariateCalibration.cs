using Cyl.Host.Batches.Studies;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Benchmarks;

/// <summary>The coverage of coefficients' intervals, the size of Wald tests, and how often the search misses.</summary>
internal static class CovariateCalibration
{
    private const double Level = 0.05, MinCoverage = 91, MaxCoverage = 98;

    // A slow covariate forgets its past in about a hundred rows.
    private const double Slow = 0.99;

    // In every model the covariate z has no effect.
    private const string Law = "WeiSSVM[beta~x+poly(z,2);mu~x]";

    private static readonly double[] OfLaw = [2, 0.15, 1, 0.8, 0.4, 0.3, 0, 0, 0.4];

    private static readonly Case[] Cases =
    [
        new("independent rows", Law, OfLaw, 500, Memory: 0),
        new("AR(0.9), slow covariates", Law, OfLaw, 4000, Slow, Correlation: 0.9),
        new("mixture", "GammaVonMises:mix2[weights~x+poly(z,2)]", [.. States, 0.65, 0.8, 0, 0], 1000, Memory: 0),
        new("chain, slow covariates", "GammaVonMises:hmm2[transitions~x+z]", [.. States, 0.1, 0.2, 0.6, 0, -0.5, 0],
            2000, Slow),
    ];

    private static double[] States => [1, 3, 3, 0.6, 2.25, 0.75, 0, 2];

    /// <summary>Takes "coverage" or "search", and the number of samples.</summary>
    public static int Run(string[] words) => words switch
    {
        ["coverage", string samples] => Coverage(int.Parse(samples)),
        ["search", string samples] => Search(int.Parse(samples)),
        _ => 2,
    };

    private static int Coverage(int samples)
    {
        Console.WriteLine("| Rows | n | Coefficients | As if independent | Fitted mean | Wald test of z |\n"
            + "|---|--:|--:|--:|--:|--:|");
        bool isCalibrated = true;
        foreach (Case one in Cases)
        {
            Outcome[] outcomes = Simulation.Repeat(samples, one.Fit);
            double Percent(Func<Outcome, bool> holds) => outcomes.Average(outcome => holds(outcome) ? 100.0 : 0);
            double[] shown = [.. outcomes[0].Covered.Select((_, i) => Percent(outcome => outcome.Covered[i]))];
            double plain = outcomes.Average(outcome => 100 * outcome.CoveredIfIndependent);
            (double mean, double size) = (Percent(outcome => outcome.CoversMean), Percent(outcome => outcome.Rejects));
            Console.WriteLine($"| {one.Name} | {one.Rows} | {shown.Min():F1} to {shown.Max():F1} | {plain:F1} | "
                + $"{mean:F1} | {size:F1} |");
            double margin = 100 * Simulation.MonteCarloMargin(Level, samples);
            isCalibrated &= shown.Average() is >= MinCoverage and <= MaxCoverage
                && Math.Min(shown.Min(), mean) >= 95 - margin && size <= 5 + margin;
        }

        Console.WriteLine($"\nIn percent of {samples} samples.");
        return isCalibrated ? 0 : 1;
    }

    // Strong effects on an angle, whose link has several maxima, against ten times the effort and against the truth.
    private static int Search(int samples)
    {
        const double Tolerance = 0.01;
        double[] shortfalls = Simulation.Repeat(samples, index =>
        {
            var random = new SeededRandom(index, "covariates");
            double[] plain = [.. Simulation.RandomTruth("WeiSSVM", random).Parameters.Values];
            plain[3] += 0.5;
            double[] slopes = [0.3 * random.NextNormal(), 1.5 * random.NextNormal(), 1.5 * random.NextNormal()];
            var one =
                new Case("", "WeiSSVM[beta~x;mu~x+z]", [.. plain, .. slopes], index % 2 == 0 ? 150 : 1000, Memory: 0);
            (DataSet data, Distribution truth) = one.Draw(index);
            double Height(int effort) => Simulation.Comparer
                .Compare(data, new() { Models = [one.Model], Effort = effort, Threads = 1 }).Best!.LogLikelihood!.Value;
            return Math.Max(Height(10), truth.LogDensities(data.Observations, data.Sample.Covariates).Sum())
                - Height(1);
        });
        int missed = shortfalls.Count(shortfall => shortfall > Tolerance);
        Console.WriteLine($"{missed} of {samples} fits were beaten, by at most {shortfalls.Max():F2}.");
        return missed <= Math.Max(1, samples / 50) ? 0 : 1;
    }

    private sealed record Outcome(bool[] Covered, double CoveredIfIndependent, bool CoversMean, bool Rejects);

    /// <param name="Name">For the table.</param>
    /// <param name="Model">The truth, and what is fitted.</param>
    /// <param name="Parameters">In the model's order.</param>
    /// <param name="Rows">Those of a sample.</param>
    /// <param name="Memory">The lag-1 correlation of each covariate.</param>
    /// <param name="Correlation">That behind the rows.</param>
    private sealed record Case(
        string Name, string Model, double[] Parameters, int Rows, double Memory, double Correlation = 0)
    {
        private static readonly Lazy<Func<double, double, (double Angle, double Value)>> PlainQuantiles =
            new(() => SeriesCalibration.Quantiles(Simulation.Catalog.Find("WeiSSVM").At(OfLaw[..5])));

        public Outcome Fit(int index)
        {
            (DataSet data, Distribution truth) = Draw(index);
            ComparisonResult result = Simulation.Comparer.Compare(data, new() { Models = [Model], Threads = 1 });
            ModelResult fit = result.Best!;

            // A sample may number the two states the other way round.
            string Own(string name) => fit.Regimes?.States[0].Mean > fit.Regimes?.States[1].Mean
                ? name.Replace("1to2", "two").Replace("2to1", "1to2").Replace("two", "2to1")
                : name;
            double sign =
                fit is { ModelsDependence: false, Regimes.States: [var first, var second] } && first.Mean > second.Mean
                    ? -1
                    : 1;
            bool[] Covered(Func<ParameterResult, ParameterResult> shown) =>
            [
                .. truth.Parameters.Where(pair => pair.Key.Contains('~'))
                    .Select(pair => shown(fit.Parameters[Own(pair.Key)]) is { Interval: not null } found
                        && ErrorTally.Covers(found, sign * pair.Value)),
            ];
            CovariateValues at = CovariateValues.AtMeans.With("x", 1);
            TermResult term = fit.Terms.First(term => term.Term.Contains('z'));
            return new Outcome(
                Covered(found => found.AsShown()), Covered(found => found).Average(covers => covers ? 1 : 0),
                ErrorTally.Covers(FittedMeans.Of(result, Simulation.Catalog, at).Mean!.AsShown(),
                    FittedMeans.Along(truth, null, at.Row)[0].Mean!.Estimate),
                (term.RobustPValue ?? term.PValue) <= Level);
        }

        public (DataSet Data, Distribution Truth) Draw(int index)
        {
            var random = new SeededRandom(index, Model + Name);
            double[] x = Autoregression(Memory, random);
            var covariates =
                new Covariates([new("x", x), new("z", Autoregression(Memory, random))], RowOrder.Unbroken(Rows));
            Distribution truth = Simulation.Catalog.Find(Model, covariates, Name).At(Parameters);
            Observations rows = Correlation == 0
                ? SeriesSimulation.Sampler(truth, 0, random, covariates)(Rows)
                : Series(x, random);
            return (new DataSet(rows).WithCovariates(covariates), truth);
        }

        // A series of the law without covariates, whose rows are then scaled and turned as beta~x and mu~x say.
        private Observations Series(double[] x, Random random)
        {
            double mean = x.Average();
            (double Angle, double Value)[] plain = [.. Autoregression(Correlation, random)
                .Zip(Autoregression(Correlation, random), (first, second) =>
                    PlainQuantiles.Value(NormalLaw.Cdf(first), NormalLaw.Cdf(second)))];
            return Observations.OnCircle(
                [.. plain.Select((row, i) => Circle.Wrap(row.Angle + 2 * Math.Atan(Parameters[^1] * (x[i] - mean))))],
                [.. plain.Select((row, i) => row.Value * Math.Exp(-Parameters[5] * (x[i] - mean)))]);
        }

        private double[] Autoregression(double correlation, Random random)
        {
            double last = random.NextNormal();
            return [.. Enumerable.Range(0, Rows).Select(
                _ => last = correlation * last + Math.Sqrt(1 - correlation * correlation) * random.NextNormal())];
        }
    }
}
