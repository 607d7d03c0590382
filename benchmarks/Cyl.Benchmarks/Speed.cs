using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

/// <summary>
/// The installed tool beside its peers, whole process against whole process, with a check that both find the same
/// maxima.
/// </summary>
internal sealed partial class Speed(string cyl, string work)
{
    private const string Periwinkles = "examples/periwinkle.csv";
    private const int Files = 1000, PeerFiles = 20;

    private readonly Distribution truth = Simulation.Catalog.Find("WeiSSVM").At([2, 0.15, 1, 1.2, 0.5]);
    private int folders;

    /// <summary>Runs the named parts, or all.</summary>
    public int Run(string[] only)
    {
        Console.WriteLine("| Work | Cyl | Against | Ratio |\n|---|--:|--:|--:|");
        (string Name, Action Run)[] parts =
        [
            ("large", Large),
            ("small", Small),
            ("formula", Formula),
            ("rounded", Rounded),
            ("series", Series),
            ("regimes", Regimes),
            ("covariates", Covariates),
            ("batch", Batch),
            ("grid", Grid),
        ];
        foreach ((string name, Action part) in parts)
        {
            if (only is [] || only.Contains(name))
                part();
        }
        return 0;
    }

    private static void Row(string name, Timed own, string other, double seconds, string ratio) =>
        Console.WriteLine($"| {name} | {own.Seconds:F2} s, {own.Megabytes:F0} MB | {other} {seconds:F2} s | {ratio} |");

    private static void Faster(string name, Timed own, string other, double seconds) =>
        Row(name, own, other, seconds, $"{TwoDigits(seconds / own.Seconds)} times as fast");

    private static void Share(string name, Timed own, string other, double seconds) =>
        Row(name, own, other, seconds, $"{TwoDigits(own.Seconds / seconds)} times the time");

    // The machine's speed drifts, so a third digit would mean nothing.
    private static string TwoDigits(double ratio) => ratio.ToString(ratio < 1 ? "F2" : ratio < 10 ? "F1" : "F0");

    // A peer prints "model logLikelihood seconds" on each line.
    private static void RequireSameMaxima(Timed own, Timed peer)
    {
        ComparisonResult result = ComparisonResult.FromJson(own.Output);
        foreach (string[] line in peer.Output.Trim().Split('\n').Select(line => line.Split(' ')))
        {
            double? found = result.Models
                .Single(row => row.Name.Replace("Plain", "").Replace("Formula", "") == line[0]).LogLikelihood;
            if (!(Math.Abs(found.GetValueOrDefault() - double.Parse(line[1])) <= 0.01))
                throw new InvalidOperationException($"{line[0]}: Cyl reached {found}, and the peer {line[1]}.");
        }
    }

    private void Large()
    {
        string million = Write("million.csv", 1_000_000, seed: 1);
        string tenMillion = Write("ten-million.csv", 10_000_000, seed: 2);
        Timed optim = Peer("optim.R", million, runs: 3), six = Compare(7, million);
        RequireSameMaxima(six, optim);
        Faster("Six models, a million rows", six, "optim.R", optim.Seconds);

        // The first run compiles the peer's likelihood, and the first run of the plain plugin compiles that.
        Peer("tmb.R", Periwinkles, runs: 1);
        Timed tmb = Peer("tmb.R", million, runs: 3), alone = Compare(7, million, "--models", "WeiSSVM");
        RequireSameMaxima(alone, tmb);
        Faster("WeiSSVM alone, a million rows", alone, "tmb.R", tmb.Seconds);
        string[] plugin = ["--plugins", "benchmarks/plugin", "--models", "PlainWeiSSVM"];
        Compare(1, [Periwinkles, .. plugin]);
        Timed plain = Compare(3, [million, .. plugin]);
        RequireSameMaxima(plain, tmb);
        Faster("WeiSSVM with the required contract only, a million rows", plain, "tmb.R", tmb.Seconds);
        Share("Ten million rows", Compare(3, tenMillion), "one million", six.Seconds);
    }

    private void Series()
    {
        Timed independent = Compare(7, Write("independent.csv", 1_000_000, seed: 1));
        Timed correlated = Compare(7, Write("correlated.csv", 1_000_000, seed: 1, correlation: 0.95));
        if (ComparisonResult.FromJson(correlated.Output).Tests.Any(test => test.RobustPValue is null))
            throw new InvalidOperationException("The correlated rows got no robust tests.");
        Share("Six models, a million correlated rows", correlated, "independent rows", independent.Seconds);
    }

    private void Small()
    {
        Timed optim = Peer("optim.R", Periwinkles, runs: 15);
        RequireSameMaxima(Compare(1, Periwinkles), optim);
        Share("Periwinkles", Timed.Median(15, _ => Timed.Run(cyl, "compare", Periwinkles)), "optim.R", optim.Seconds);
        Share(
            "Periwinkles, `--bootstrap 999`", Compare(5, Periwinkles, "--bootstrap", "999"), "optim.R", optim.Seconds);
    }

    private void Batch()
    {
        string[] files = [.. Enumerable.Range(0, Files)
            .Select(index => Write($"{(index < Files / 10 ? "few" : "rest")}/{index}.csv", 1000, seed: 100 + index))];
        double optim = files.Take(PeerFiles).Average(file => Peer("optim.R", file, runs: 1).Seconds) * Files;
        string few = Path.Combine(work, "few"), rest = Path.Combine(work, "rest");
        Timed Run(params string[] arguments) => Timed.Median(
            3, _ => Timed.Run([cyl, "batch", .. arguments, "--out", Path.Combine(work, $"out{folders++}")]));
        Timed two = Run(few, rest, "--threads", "2");
        Faster("Batch of 1,000 files of 1,000 rows", two, $"optim.R on each (from {PeerFiles})", optim);
        Faster("That batch on two threads", two, "one thread", Run(few, rest, "--threads", "1").Seconds);
        Share("That batch against a tenth of it", two, "100 files", Run(few, "--threads", "2").Seconds);
    }

    private Timed Compare(int runs, params string[] arguments) =>
        Timed.Median(runs, _ => Timed.Run([cyl, "compare", .. arguments, "--format", "json"]));

    private static Timed Peer(string script, string file, int runs) =>
        Timed.Median(runs, _ => Timed.Run("Rscript", Path.Combine("benchmarks", "peers", script), file));

    // Degrees and 15 digits, as R's write.csv would leave them.
    private string Write(string name, int count, int seed, double correlation = 0)
    {
        string path = Path.Combine(work, name);
        Observations rows = truth.SimulateSeries(count, correlation, seed);
        AtomicFile.Write(path, writer =>
        {
            writer.WriteLine("direction_deg,speed");
            for (int row = 0; row < count; row++)
                writer.WriteLine($"{(rows.Angles[row] * 180 / Math.PI + 360) % 360:G15},{rows.Values[row]:G15}");
        });
        return path;
    }
}
