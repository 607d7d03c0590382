using Cyl.Host.Fitting;
using Cyl.Host.Notes;
using Cyl.Host.Samples;
using Cyl.Host.Utilities;

namespace Cyl.Host.Comparison;

/// <summary>Warnings about the fits and tests.</summary>
internal static class FitNotes
{
    private const int SmallSample = 100, Draws = 4000;

    // A model that puts more than this share below zero, where no value lies, gets a note.
    private const double NotedLeak = 0.015;

    public static void Add(
        List<Note> notes, ComparisonResult result, Fit[] fits, SampleScale scale, FitSettings settings)
    {
        foreach (Fit fit in fits.Where(fit => fit.IsRanked))
        {
            if (fit.Cause?.Code == CauseCode.SpareComponent)
                notes.Add(NoteCode.NoMaximum, fit.Model.Name,
                    $"{fit.Model.Name} is too large: {fit.Cause}. Report the smaller model.");
            else if (fit.Status == FitStatus.Limit)
            {
                string remaining = fit.RemainingGain >= 0.01
                    ? Text.Invariant($"That may be about {Rounded(fit.RemainingGain)} above the log-likelihood shown. ")
                    : "";
                notes.Add(NoteCode.NoMaximum, fit.Model.Name,
                    $"{fit.Model.Name} has no maximum: its likelihood approaches its supremum only as {fit.Cause}. "
                        + $"{remaining}Do not report its estimates; its criteria and tests are rough.");
            }
            if (fit.Warning is var (code, clause))
                notes.Add(code, fit.Model.Name, $"{fit.Model.Name}: {clause}.");
        }
        foreach (Model model in fits.Where(fit => fit.IsRanked).Select(fit => fit.Model.Component ?? fit.Model)
            .DistinctBy(model => model.Name).Where(model => model.ParameterNote is not null))
        {
            notes.Add(NoteCode.ParameterMeaning, model.Name, $"{model.Name}: {model.ParameterNote}");
        }
        foreach (ModelResult model in result.Models)
            CovariateNotes.Add(notes, model);
        AddSmallSample(notes, result);
        AddEdges(notes, result);
        if (scale.LowestValue >= 0)
        {
            bool IsAnswer(Fit fit) => result.Models.Any(row => row.Name == fit.Model.Name && row.Answer is not null);
            foreach (Fit answer in fits.Where(IsAnswer))
                AddMassBelowZero(notes, [answer], answer.Model.Name, settings);
            AddMassBelowZero(notes, Array.FindAll(fits, fit => !IsAnswer(fit)), model: null, settings);
        }
        AddResampling(notes, result);
    }

    private static double Rounded(double amount) => Math.Round(amount, amount < 1 ? 2 : amount < 10 ? 1 : 0);

    private static void AddSmallSample(List<Note> notes, ComparisonResult result)
    {
        if (result.Data.Used >= SmallSample || result.Best is null || result.IsSeries)
            return;
        List<string> advice = [];
        if (result.Tests.Count > 0)
            advice.Add(result.Options.Bootstrap > 0 ? "the bootstrap p-values" : "--bootstrap 999");
        if (!result.Options.Profile)
            advice.Add("--profile");
        if (result.Options.RankBy == Criterion.Aic && result.Models.Count > 1)
            advice.Add("--rank-by aicc");
        string risk = result.Tests.Count > 0
            ? "chi-square p-values can be too small and intervals too narrow"
            : "intervals can be too narrow";
        if (advice.Count > 0)
            notes.Add(NoteCode.SmallSample, $"With {result.Data.Used} rows, {risk}. Prefer {Text.List(advice)}.");
    }

    private static void AddEdges(List<Note> notes, ComparisonResult result)
    {
        // A chain can have dozens.
        static IEnumerable<string> Edges(ModelResult model)
        {
            string[] names =
                [.. model.Parameters.Where(pair => pair.Value.AtBound).Select(pair => $"{model.Name}.{pair.Key}")];
            return model.Regimes is not null && names.Length > 2
                ? [$"{names.Length} parameters of {model.Name}"]
                : names;
        }

        string[] edges = [.. result.Models.Where(model => model.Status == FitStatus.Converged).SelectMany(Edges)];
        bool hasCovariates = result.Models.Any(model => model.Design is not null && Edges(model).Any());
        if (edges.Length > 0)
        {
            notes.Add(NoteCode.OnEdge, $"On an edge of the range: {Text.List(edges)}. Such an estimate has a profile "
                + $"interval{(hasCovariates ? ", unless covariates act on it," : "")} and no standard error. "
                + "The model's other errors assume that it is known, and its chi-square tests are approximate.");
        }
        foreach (bool hasBootstrap in (bool[])[false, true])
        {
            bool ModelsDependence(string name) =>
                result.Models.Any(model => model.Name == name && model.ModelsDependence);
            string[] untested = [.. result.Tests.Where(test => test.PValue is null && test.BootstrapFailed is null)
                .Where(test => hasBootstrap == (!result.IsSeries || ModelsDependence(test.Alternative)))
                .Select(test => $"{test.Null} within {test.Alternative}")];
            if (untested.Length > 0)
                notes.Add(NoteCode.NoChiSquareLaw,
                    $"No chi-square law holds for {Text.List(untested)}. {Advice(hasBootstrap, result.IsSeries)}");
        }
    }

    private static string Advice(bool hasBootstrap, bool isSeries) => (hasBootstrap, isSeries) switch
    {
        (false, _) => "On a series, go by --rank-by clbic or --cv.",
        (true, false) => "--bootstrap 999 gives a p-value.",
        (true, true) => "Within a hidden Markov model, --bootstrap 999 gives a p-value on a series too.",
    };

    private static void AddMassBelowZero(List<Note> notes, Fit[] fits, string? model, FitSettings settings)
    {
        List<string> leaks = [];
        foreach (Fit fit in fits.Where(fit => fit.IsRanked && fit.Model.Support == Support.Real))
        {
            try
            {
                int below = 0;
                foreach (double value in settings.Guarded(fit.Model, _ => fit.Distribution.Simulate(Draws)).Values)
                    below += value < 0 ? 1 : 0;
                if (below > NotedLeak * Draws)
                    leaks.Add(Text.Invariant($"{fit.Model.Name} (about {100.0 * below / Draws:F0}%)"));
            }
            catch (Exception error) when (settings.IsTrouble(error))
            {
                notes.Add(NoteCode.SamplerFailed, fit.Model.Name,
                    $"The sampler of {fit.Model.Name} failed: {PluginFailure.Describe(error)}.");
            }
        }
        if (leaks.Count > 0)
            notes.Add(NoteCode.MassBelowZero, model,
                $"No value is negative, yet {Text.List(leaks)} put{(leaks.Count == 1 ? "s" : "")} mass below zero. " +
                "Do not simulate or predict low values from such a fit.");
    }

    private static void AddResampling(List<Note> notes, ComparisonResult result)
    {
        int count = result.Options.Bootstrap;
        foreach (TestResult test in result.Tests.Where(test => test.BootstrapFailed > 0))
        {
            notes.Add(NoteCode.ReplicatesLost,
                $"{test.BootstrapFailed} of {count} bootstrap replicates of {test.Null} within {test.Alternative} " +
                "failed or ran out of time, and are left out" +
                (test.BootstrapFailed > count / 20 ? "; with so many, the p-value may be biased." : "."));
        }
        if (result.Resampling is { Failed: > 0 } resampling)
            notes.Add(NoteCode.ResamplesLost,
                $"{resampling.Failed} of {count} resamples of the rows are left out of the win shares, " +
                "because some model failed on them or ran out of time.");
        foreach (ModelResult model in result.Models.Where(model => model.CrossValidation is { FailedFolds: > 0 }))
            notes.Add(NoteCode.NoHeldOutScore, model.Name,
                $"{model.Name} has no held-out score: in {Text.Count(model.CrossValidation!.FailedFolds, "fold")} " +
                "it could not be fitted, or gave a row next to no density.");
    }
}
