using Cyl.Host.Fitting.Search;
using Cyl.Host.Likelihoods;
using Cyl.Host.Likelihoods.Regimes;
using Cyl.Host.Models.Regimes;
using Cyl.Host.Models.Regression;
using Cyl.Host.Notes;
using Cyl.Host.Plugins;
using Cyl.Host.Samples;

namespace Cyl.Host.Fitting.Regimes;

/// <summary>What the search found for one number of components.</summary>
/// <param name="Stage">The reduced problem that was searched.</param>
/// <param name="Maxima">The regular maxima, best first.</param>
/// <param name="Smaller">The best fit with a component less, with one of its components duplicated.</param>
/// <param name="Sources">What starts with one more component are made from, best first.</param>
/// <param name="Trouble">What the plugin did that cost a start.</param>
internal sealed record ComponentFits(
    Problem Stage, List<RegimeMaximum> Maxima, RegimeParameters? Smaller, List<RegimeParameters> Sources,
    Cause? Trouble);

/// <summary>
/// The fits of the mixtures and chains of one model, by their number of components, each on a reduced sample. K
/// components start from the fits with K − 1, and a chain also from its mixture. Each is searched once, whichever model
/// needs it first, so a fit does not depend on what it is compared with. Safe to share between threads.
/// </summary>
/// <param name="component">The model of each component.</param>
/// <param name="sample">The rows.</param>
/// <param name="mixing">The design of the weights or transitions, if they have one.</param>
/// <param name="constant">With such a design, the fits without it.</param>
internal sealed class FitsByComponents(Model component, Sample sample, Design? mixing, FitsByComponents? constant)
{
    // The rows that are searched for each component, and at most. Finite differences are expensive, and get fewer.
    private const int RowsPerComponent = 1024, MaxRows = 4096, MaxDifferencedRows = 1024;

    // The best fits are rearranged until a round gains less than this: on all rows, and on a subsample, which is
    // noisier.
    private const double MinGain = 0.05, MinGainOnSubsample = 3;
    private const int MaxRounds = 6;

    private readonly ComponentFits?[] found = new ComponentFits?[2 * (ModelDeclaration.MaxComponents + 1)];
    private readonly Lock[] locks =
        [.. Enumerable.Range(0, 2 * (ModelDeclaration.MaxComponents + 1)).Select(_ => new Lock())];

    /// <summary>
    /// Half of what the BIC charges for the last component. A smaller gain in log-likelihood may be chance.
    /// </summary>
    public static double BicPenalty(RegimeModel model, Sample sample)
    {
        int probabilities = model.Layout.IsChain ? 2 * (model.Layout.Count - 1) : 1;
        return (model.Component.Parameters.Count + probabilities * (1 + model.Layout.Columns)) * Math.Log(sample.Size)
            / 2;
    }

    /// <summary>The number of rows that so many components are searched on.</summary>
    public int RowsFor(int count) =>
        Math.Min(count * RowsPerComponent, component.HasFormula ? MaxRows : MaxDifferencedRows);

    public ComponentFits For(bool isChain, int count, FitSettings settings)
    {
        if (count == 1 && constant is not null)
            return constant.For(isChain, count, settings);
        int index = 2 * count + (isChain && count > 1 ? 1 : 0);
        lock (locks[index])
            return found[index] ??= count == 1 ? SearchSingle(settings) : Search(isChain, count, settings);
    }

    private ComponentFits SearchSingle(FitSettings settings)
    {
        Problem stage = Problem.Of(component, sample).Reduced(RowsFor(2), asPoints: true);
        var search = new MultistartSearch(Problem.Of(component, stage.Summed.Sorted), settings with { Effort = 1 });
        return search.BestParameters() is { } best
            ? new ComponentFits(stage, [], null, [RegimeParameters.Single(component.Restriction.Expand(best))], null)
            : new ComponentFits(stage, [], null, [], search.Conclude(null, [], []).Cause);
    }

    private ComponentFits Search(bool isChain, int count, FitSettings settings)
    {
        ComponentFits fewer = For(isChain, count - 1, settings);
        if (fewer.Sources.Count == 0)
            return fewer;
        List<RegimeMaximum> simpler = constant?.For(isChain, count, settings).Maxima
            ?? (isChain ? For(isChain: false, count, settings).Maxima : []);
        Model interior = RegimeModel.Build(component, isChain, count, mixing: mixing, isInterior: true);

        // Cells cost far more than points, and have about the same maxima.
        Problem stage = Problem.Of(interior, sample).Reduced(RowsFor(count), asPoints: true);
        var runs = new ShortEmRuns(interior, stage.Summed, sample.Threads, settings.Cancellation);
        var starts = new SplitMergeStarts(runs, settings.Effort);
        starts.AddComponent(fewer.Sources, simpler.Select(fit => fit.Regimes));

        RegimeParameters smaller = fewer.Sources[0].WithDuplicate();
        double ofSmaller = StateFilter.Of(runs.Model, smaller, runs.Rows).Run(smaller);
        double Gain() => runs.Maxima.Count > 0 ? runs.Maxima[0].LogLikelihood - ofSmaller : 0;
        bool hasAllRows = stage.Size >= sample.Size;
        starts.Rearrange(MaxRounds, hasAllRows ? MinGain : MinGainOnSubsample);
        if (hasAllRows && sample.ExactRows is not null && Gain() < BicPenalty(runs.Model, sample))
        {
            starts.AddOnClusters(fewer.Sources[0]);
            starts.Rearrange(maxRounds: 1, MinGain);
        }
        if (hasAllRows)
            SlopeStarts.Run(runs, settings.Effort);
        List<RegimeParameters> sources = runs.Maxima.ConvertAll(maximum => maximum.Regimes);
        return new ComponentFits(
            stage, runs.Maxima, smaller, Gain() > 0 ? sources : [smaller, .. sources], runs.Trouble);
    }
}
