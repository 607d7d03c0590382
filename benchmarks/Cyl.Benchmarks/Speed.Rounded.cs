using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

internal sealed partial class Speed
{
    private const string Knmi = "../shared/data/published/knmi_debilt_hourly.txt";

    private static readonly string[] AsRecorded = ["--rounded", "10,1", "--calm", "2.5"];

    private void Rounded()
    {
        string million = WriteStation("station.csv", 1_000_000);
        string tenMillion = WriteStation("long-station.csv", 10_000_000);
        Timed cells = Compare(7, [million, .. AsRecorded]), points = Compare(7, million);
        Share("Six models, a million station rows, `--rounded`", cells, "without the flag", points.Seconds);
        Share("Ten million station rows, `--rounded`", Compare(3, [tenMillion, .. AsRecorded]),
            "without the flag", Compare(3, tenMillion).Seconds);

        // The same draws with all their digits need no check.
        string station = WriteStation("short-station.csv", 4000), exact = Write("short-exact.csv", 4000, seed: 3);
        Share("4,000 station rows without the flag, with its check", Compare(15, station), "4,000 exact rows",
            Compare(15, exact).Seconds);
        if (!File.Exists(Knmi))
            return;
        string[] mixture = [Knmi, "--angle", "DD", "--value", "FF", "--models", "WeiSSVM:mix3"];
        Share("`WeiSSVM:mix3`, KNMI, `--rounded`", Compare(3, [.. mixture, "--rounded", "auto"]), "without the flag",
            Compare(3, mixture).Seconds);
        string[] plain =
        [
            Knmi, "--angle", "DD", "--value", "FF", "--rounded", "10,10", "--plugins", "benchmarks/plugin", "--models",
            "PlainWeiSSVM",
        ];
        Compare(1, plain);
        Share("WeiSSVM with the required contract only, KNMI, `--rounded`", Compare(5, plain),
            "optim.R on the periwinkles", Peer("optim.R", Periwinkles, runs: 15).Seconds);
    }

    // To 10° and whole units, with values under 2.5 as calms.
    private string WriteStation(string name, int count)
    {
        string path = Path.Combine(work, name);
        Observations rows = new Rounding(Math.PI / 18, 1).Apply(truth.Simulate(count, seed: 3), calm: 2.5);
        AtomicFile.Write(path, writer =>
        {
            writer.WriteLine("direction_deg,speed");
            for (int row = 0; row < count; row++)
                writer.WriteLine($"{(Math.Round(rows.Angles[row] * 180 / Math.PI) + 360) % 360},{rows.Values[row]}");
        });
        return path;
    }
}
