namespace Cyl.Host;

/// <summary>Fits the models of a lineup, submodels first, so that each starts from their optima and never scores below them.</summary>
internal sealed class LineupFitter(Lineup lineup, FitSettings settings)
{
    // With more rows than this, the threads share each sum; with fewer, they take a model each.
    private const int ManyRows = 50_000;

    // A start needs no more than two good digits.
    private const int SeedTerms = 1024;

    public FitSettings Settings => settings;

    /// <summary>How many models to work on at once.</summary>
    public static int ModelsAtOnce(Sample sample) => sample.Pooled.Count > ManyRows ? 1 : sample.Threads;

    /// <summary>The fits that are reported. Submodels that were left out are fitted too, on a reduced sample, as starts.</summary>
    /// <param name="sample">The rows.</param>
    /// <param name="fitted">Told of each fit.</param>
    /// <param name="known">The fits of the first models, if the lineup has grown since.</param>
    public Fit[] FitAll(Sample sample, Action? fitted = null, Fit[]? known = null)
    {
        var fits = new Fit[lineup.Models.Count];
        known?.CopyTo(fits, 0);
        List<int> waiting = [.. Enumerable.Range(0, fits.Length).Skip(known?.Length ?? 0)];
        while (waiting.Count > 0)
        {
            List<int> ready =
                waiting.FindAll(index => !lineup.Links.Any(link => link.LargerIndex == index && waiting.Contains(link.SmallerIndex)));
            Workers.For(ready.Count, ModelsAtOnce(sample), turn =>
            {
                int index = ready[turn];
                List<double[]> seeds = Seeds(index, link => link.SmallerIndex >= 0 ? fits[link.SmallerIndex] : FitLeftOut(link, sample));
                var problem = Problem.Of(lineup.Models[index], sample);
                Fit found = Optimizer.Maximize(problem, seeds, settings);
                fits[index] = Audit.Apply(CellVerification.Apply(found, problem, settings), problem, settings);
                fits[index] = NotingDropped(fits[index], lineup.Declared[index]);
                fitted?.Invoke();
            }, settings.Cancellation);
            waiting.RemoveAll(ready.Contains);
        }
        return fits;
    }

    /// <summary>Fits some of the models to a replicate, on the calling thread. The others' places stay null.</summary>
    /// <exception cref="TimeoutException">A plugin hung.</exception>
    public Fit?[] Refit(Sample sample, IEnumerable<int> wanted)
    {
        var fits = new Fit?[lineup.Models.Count];
        foreach (int index in wanted.OrderBy(index => lineup.Declared[index].Parameters.Count))
        {
            List<double[]> seeds = Seeds(index, link => link.SmallerIndex < 0 ? null : fits[link.SmallerIndex]);
            Fit fit = Optimizer.Maximize(Problem.Of(lineup.Models[index], sample), seeds, settings);
            fits[index] = fit.Cause is { Code: CauseCode.TimedOut } hung ? throw new TimeoutException(hung.Text) : fit;
        }
        return fits;
    }

    private static Fit NotingDropped(Fit fit, Model declared)
    {
        List<string> dropped = [.. fit.Model.Restriction.Dropped.Where(name => declared.Restriction.IndexOf(name) >= 0)];
        return dropped.Count == 0
            ? fit
            : fit.Doubted(NoteCode.DropsOut, $"with what is held, its density does not depend on {Text.List(dropped)}; " +
                "such a parameter is not counted, and the value shown for it means nothing");
    }

    // Another author's plugin is not run unless it was asked for.
    private Fit? FitLeftOut(Link link, Sample sample) =>
        link.Smaller.Source == ModelSource.Bundled || link.Smaller.Plugin == link.Larger.Plugin
            ? Optimizer.Maximize(Problem.Of(link.Smaller, Problem.Of(link.Smaller, sample).Reduced(SeedTerms).Sample), [], settings)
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
