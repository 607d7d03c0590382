using Cyl.Host.Utilities;

namespace Cyl.Benchmarks;

internal sealed partial class Speed
{
    private static readonly string[] StepColumns = ["--angle", "turn_deg", "--value", "step"];

    private void Covariates()
    {
        Timed Peer(string file, int runs) => Timed.Median(
            runs, _ => Timed.Run("Rscript", Path.Combine("benchmarks", "peers", "hmm_covariates.R"), file, "2"));

        // The first run compiles the peer's likelihood.
        Peer(WriteWithCovariates(Steps / 100), runs: 1);
        string track = WriteWithCovariates(Steps), million = WriteWithCovariates(10 * Steps);
        const string Chain = "GammaVonMises:hmm2[transitions~heat+cover]", Law = "WeiSSVM[beta~heat+cover;mu~heat]";
        Timed peer = Peer(track, runs: 3), own = Compare(5, [track, .. StepColumns, "--models", Chain]);
        RequireSameMaxima(own, peer with { Output = $"{Chain} {peer.Output.Split(' ')[1]}" });
        Faster($"`{Chain}`, 100,000 steps", own, "hmm_covariates.R", peer.Seconds);

        Timed plain = Compare(5, [million, .. StepColumns, "--models", "WeiSSVM"]);
        Share($"`{Law}`, a million rows", Compare(5, [million, .. StepColumns, "--models", Law]), "WeiSSVM",
            plain.Seconds);
    }

    private string WriteWithCovariates(int count)
    {
        string path = Path.Combine(work, $"covariates-{count}.csv");
        AtomicFile.Write(
            path, Timed.Run("python3", Path.Combine("benchmarks", "peers", "draw_covariates.py"), $"{count}").Output);
        return path;
    }
}
