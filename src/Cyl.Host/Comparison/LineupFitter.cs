namespace Cyl.Host;

/// <summary>Fits the models of a lineup, submodels first, so that each starts from their optima and never scores below them.</summary>
internal sealed class LineupFitter(Lineup lineup, FitSettings settings)
{
    // With more rows than this, the threads share each sum; with fewer, they take a model each.
    public const int ManyRows = 50_000;

    private const int SeedRows = 1024;

    public FitSettings Settings => settings;

    /// <summary>The fits that are reported. Submodels that were left out are fitted too, on a reduced sample, as starts.</summary>
    public Fit[] FitAll(FitRows rows, int threads, Action? fitted = null)
    {
        var fits = new Fit[lineup.Models.Count];
        List<int> waiting = [.. Enumerable.Range(0, fits.Length)];
        while (waiting.Count > 0)
        {
            List<int> ready =
                waiting.FindAll(index => !lineup.Links.Any(link => link.LargerIndex == index && waiting.Contains(link.SmallerIndex)));
            Workers.For(ready.Count, rows.All.Count > ManyRows ? 1 : threads, turn =>
            {
                int index = ready[turn];
                List<double[]> seeds = Seeds(index, link => link.SmallerIndex >= 0 ? fits[link.SmallerIndex] : FitLeftOut(link, rows));
                fits[index] = Audit.Apply(Optimizer.Fit(lineup.Models[index], rows, seeds, settings), rows, settings);
                fitted?.Invoke();
            }, settings.Cancellation);
            waiting.RemoveAll(ready.Contains);
        }
        return fits;
    }

    /// <summary>Fits some of the models to a replicate, on the calling thread. The others' places stay null.</summary>
    /// <exception cref="TimeoutException">A plugin hung.</exception>
    public Fit?[] Refit(Observations data, IEnumerable<int> wanted)
    {
        var rows = new FitRows(data);
        var fits = new Fit?[lineup.Models.Count];
        foreach (int index in wanted.OrderBy(index => lineup.Declared[index].Parameters.Count))
        {
            List<double[]> seeds = Seeds(index, link => link.SmallerIndex < 0 ? null : fits[link.SmallerIndex]);
            Fit fit = Optimizer.Fit(lineup.Models[index], rows, seeds, settings);
            fits[index] = fit.TimedOut ? throw new TimeoutException(fit.Cause) : fit;
        }
        return fits;
    }

    // Another author's plugin is not run unless it was asked for.
    private Fit? FitLeftOut(Link link, FitRows rows) =>
        link.Smaller.Source == ModelSource.Bundled || link.Smaller.Plugin == link.Larger.Plugin
            ? Optimizer.Fit(link.Smaller, new FitRows(rows.Sample(SeedRows)), [], settings)
            : null;

    private List<double[]> Seeds(int index, Func<Link, Fit?> fitOf)
    {
        List<double[]> seeds = [];
        foreach (Link link in lineup.Links)
        {
            try
            {
                if (link.LargerIndex == index && fitOf(link) is { IsRanked: true } fit)
                    seeds.Add(link.Embed(fit.Parameters));
            }
            catch (Exception error) when (settings.IsTrouble(error))
            {
                // A faulty nesting gives no start; its test reports the fault.
            }
        }
        return seeds;
    }
}
