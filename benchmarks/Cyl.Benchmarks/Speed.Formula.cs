namespace Cyl.Benchmarks;

internal sealed partial class Speed
{
    /// <summary>
    /// A stranger's formula, and today's default models, beside the first release, which benchmarks/run installs.
    /// </summary>
    private void Formula()
    {
        string release = Path.Combine(work, "release", "cyl"), million = Write("million.csv", 1_000_000, seed: 1);
        string[] formula = ["--plugins", "benchmarks/plugin/FormulaWeiSSVM.cs", "--models", "FormulaWeiSSVM"];
        string[] bundled = ["--models", "WeiSSVM"], bootstrap = [Periwinkles, "--bootstrap", "999"];

        // Runs alternate, so that a drift of the machine's speed falls on both.
        Timed Against(string name, int runs, string[] rows, string[] own, string[] released)
        {
            List<Timed> earlier = [];
            Timed now = Timed.Median(runs, _ =>
            {
                earlier.Add(Timed.Run([release, "compare", .. rows, .. released, "--format", "json"]));
                return Compare(1, [.. rows, .. own]);
            });
            Share(name, now, released is [] ? "version 0.1" : "version 0.1's bundled WeiSSVM",
                Timed.Median(runs, i => earlier[i]).Seconds);
            return now;
        }

        // These first runs compile the plugin, and the peer's likelihood.
        Compare(1, [Periwinkles, .. formula]);
        Peer("tmb.R", Periwinkles, runs: 1);
        Timed large = Against("WeiSSVM as a formula, a million rows", 7, [million], formula, bundled);
        Timed tmb = Peer("tmb.R", million, runs: 1);
        RequireSameMaxima(large, tmb);
        Faster("WeiSSVM as a formula, a million rows", large, "tmb.R", tmb.Seconds);
        Against("WeiSSVM as a formula, periwinkles, `--bootstrap 999`", 7, bootstrap, formula, bundled);
        Against("Bundled WeiSSVM, periwinkles, `--bootstrap 999`", 7, bootstrap, bundled, bundled);
        Against("Six models, a million rows", 7, [million], [], []);
        Against("Six models, periwinkles", 15, [Periwinkles], [], []);
        Against("Six models, periwinkles, `--bootstrap 999`", 3, bootstrap, [], []);
    }
}
