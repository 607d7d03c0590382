using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

internal sealed partial class Speed
{
    private const string Galicia = "../shared/data/clean/galicia_buoy.csv";
    private const int Steps = 100_000;

    // Published files with ties, lattices, cells and ridges, which simulated rows lack.
    private static readonly (string Name, string[] Arguments)[] AwkwardFiles =
    [
        ("19,206 rows of a buoy", [Galicia]),
        ("2,064 steps of cyclones",
            ["../shared/data/tracks/cyclones.csv", "--track-lonlat", "lon,lat", "--id", "track_id", "--time", "time"]),
        ("6,345 rounded rows of Accra",
            ["../shared/data/published/noaa_isd_accra.csv", "--angle", "DIR", "--value", "SPD", "--rounded", "auto"]),
        ("a table of 420 cells", ["../shared/data/habits/large_table.tab", "--count", "52560"]),
        ("5,736 rounded rows of De Bilt", [Knmi, "--angle", "DD", "--value", "FF", "--rounded", "auto"]),
    ];

    private void Regimes()
    {
        // The first run compiles the peer's likelihood.
        HmmPeer(WriteSteps(2, Steps / 100), 2, runs: 1);
        double threeStates = 0;
        foreach (int states in (int[])[2, 3])
        {
            string track = WriteSteps(states, Steps), model = $"GammaVonMises:hmm{states}";
            Timed peer = HmmPeer(track, states, runs: 3), own = Compare(5, track, "--models", model);
            RequireSameMaxima(own, peer);
            Faster($"`{model}`, 100,000 steps", own, "hmm.R", threeStates = peer.Seconds);
            Timed longer = Compare(3, WriteSteps(states, 10 * Steps), "--models", model);
            Share($"`{model}`, a million steps", longer, "100,000 steps", own.Seconds);
        }
        if (!File.Exists(Galicia))
            return;
        foreach ((string name, string[] arguments) in AwkwardFiles)
        {
            Timed search = Compare(1, [.. arguments, "--models", "auto"]);
            Share($"`--models auto`, {name}", search, "hmm.R, three states, 100,000 steps", threeStates);
        }
    }

    private static Timed HmmPeer(string file, int states, int runs) =>
        Timed.Median(runs, _ => Timed.Run("Rscript", Path.Combine("benchmarks", "peers", "hmm.R"), file, $"{states}"));

    private string WriteSteps(int states, int count)
    {
        string path = Path.Combine(work, $"steps-{states}-{count}.csv");
        AtomicFile.Write(path, Timed.Run(
            "python3", Path.Combine("benchmarks", "peers", "draw_states.py"), $"{states}", $"{count}").Output);
        return path;
    }
}
