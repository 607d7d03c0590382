using Cyl.Host.Fitting.Regimes;
using Cyl.Host.Fitting.Verification;
using Cyl.Host.Likelihoods;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Fitting.Candidates;

/// <summary>
/// Fits the candidate models, submodels first, so that each starts from their fits and never scores below them.
/// </summary>
internal sealed class CandidateFitter(CandidateModels candidates, FitSettings settings)
{
    // With more rows than this, the threads share each sum; with fewer, they take a model each.
    private const int ManyRows = 50_000;

    // A start needs no more than two good digits.
    private const int StartTerms = 1024;

    public FitSettings Settings => settings;

    /// <summary>How many models to work on at once.</summary>
    public static int ModelsAtOnce(Sample sample) => sample.Pooled.Count > ManyRows ? 1 : sample.Threads;

    /// <summary>
    /// The fits that are reported. Submodels that were left out are fitted too, on a subsample, as starts.
    /// </summary>
    /// <param name="sample">The rows.</param>
    /// <param name="cache">The comparison's.</param>
    /// <param name="fits">A place for each candidate. Those that are null are filled, each as its fit ends.</param>
    /// <param name="report">Called with a model's name before its fit, and with null after it.</param>
    public void FitAll(Sample sample, SearchCache cache, Fit?[] fits, Action<string?>? report = null)
    {
        List<int> waiting = [.. Enumerable.Range(0, fits.Length).Where(index => fits[index] is null)];
        Fit? FitOf(NestingPath path) => path.SmallerIndex >= 0 ? fits[path.SmallerIndex] : FitLeftOut(path, sample);
        bool IsReady(int index) =>
            !candidates.Nestings.Any(path => path.LargerIndex == index && waiting.Contains(path.SmallerIndex));
        while (waiting.Count > 0)
        {
            List<int> ready = waiting.FindAll(IsReady);
            Workers.For(ready.Count, ModelsAtOnce(sample), turn =>
            {
                int index = ready[turn];
                report?.Invoke(candidates.Models[index].Name);
                var problem = Problem.Of(candidates.Models[index], sample);
                Fit fit = Optimizer.Maximize(problem, NestedFits(index, FitOf), settings, cache);
                fit = QuadratureCheck.Apply(
                    fit, problem, settings, (finer, start) => Optimizer.Maximize(finer, start, settings));
                fits[index] = NotingDropped(PluginAudit.Apply(fit, problem, settings), candidates.Declared[index]);
                report?.Invoke(null);
            }, settings.Cancellation);
            waiting.RemoveAll(ready.Contains);
        }
    }

    /// <summary>Fits some of the models to a replicate, on the calling thread. The others' places stay null.</summary>
    /// <exception cref="TimeoutException">A plugin hung.</exception>
    public Fit?[] Refit(Sample sample, IEnumerable<int> wanted)
    {
        var fits = new Fit?[candidates.Models.Count];
        var cache = new SearchCache();
        foreach (int index in wanted.OrderBy(index => candidates.Declared[index].Parameters.Count))
        {
            List<double[]> nested = NestedFits(index, path => path.SmallerIndex < 0 ? null : fits[path.SmallerIndex]);
            Fit fit = Optimizer.Maximize(Problem.Of(candidates.Models[index], sample), nested, settings, cache);
            fits[index] = fit.Cause is { Code: CauseCode.TimedOut } hung ? throw new TimeoutException(hung.Text) : fit;
        }
        return fits;
    }

    private static Fit NotingDropped(Fit fit, Model declared)
    {
        List<string> dropped =
            [.. fit.Model.Restriction.Dropped.Where(name => declared.Restriction.IndexOf(name) >= 0)];
        return dropped.Count == 0
            ? fit
            : fit.WithWarning(NoteCode.DropsOut, "with what is held, its density does not depend on "
                + $"{Text.List(dropped)}; such a parameter is not counted, and the value shown for it means nothing");
    }

    // Another author's plugin is not run unless it was asked for.
    private Fit? FitLeftOut(NestingPath path, Sample sample)
    {
        if (path.Smaller.Source != ModelSource.Bundled && path.Smaller.Plugin != path.Larger.Plugin)
            return null;
        Sample some = Problem.Of(path.Smaller, sample).Reduced(StartTerms).Sample;
        return Optimizer.Maximize(Problem.Of(path.Smaller, some), [], settings);
    }

    // The fits of a model's submodels, as its own free parameters.
    private List<double[]> NestedFits(int index, Func<NestingPath, Fit?> fitOf)
    {
        List<double[]> nested = [];
        foreach (NestingPath path in candidates.Nestings)
        {
            try
            {
                if (path.LargerIndex == index && fitOf(path) is { IsRanked: true } fit)
                    nested.Add(path.Embed(fit.Parameters));
            }
            catch (Exception error) when (settings.IsTrouble(error))
            {
                // A faulty nesting gives no start; its test reports the fault.
            }
        }
        return nested;
    }
}
