namespace Cyl.Host;

/// <summary>Tests the ranked models by the parametric bootstrap, and says when even the best fits badly.</summary>
/// <param name="sample">The rows that were fitted.</param>
/// <param name="summary">What was read.</param>
/// <param name="serial">Their serial correlation.</param>
/// <param name="options">The seed and the number of replicates.</param>
/// <param name="replicates">Runs and refits the replicates.</param>
internal sealed class GoodnessOfFit(
    Sample sample, DataSummary summary, SerialCorrelation serial, ComparisonOptions options, Replicates replicates)
{
    // Without a bootstrap only the best model is screened, on few enough rows to cost next to nothing.
    private const int FewestToScreen = 100, MostToScreen = 1000, MostToIntegrate = 300;
    private const double LogBeyondDoubt = -11.5, ClearAgreement = 6, Level = 0.05;

    private static readonly Misfit Clear = new(NoteCode.BadFit, "fits badly: its residuals are far from uniform.");
    private static readonly Misfit Doubtful =
        new(NoteCode.DoubtfulFit, "may fit badly: its residuals are not uniform, though rows this correlated can stray so far by chance.");
    private static readonly Misfit Biased =
        new(NoteCode.DoubtfulFit, "may fit badly: its residuals are not uniform, though missing calms or coarse rounding can do that too.");

    private FitSettings Settings => replicates.Fitter.Settings;

    private string Advice => "A ranking only finds the least bad model, so look at the residuals in --report, and try "
        + (Lineup.NamesAuto(options.Models) ? "other models." : "--models auto, which searches mixtures and hidden states.");

    /// <summary>The models' rows with their tests, if a bootstrap was asked for. Both arrays are in the order of the lineup.</summary>
    public ModelResult[] AddTo(ModelResult[] models, Fit[] fits, List<Note> notes)
    {
        int best = Array.FindIndex(models, model => model.Rank == 1);
        bool isTested = Array.Exists(fits, IsTested);
        if (best < 0 || (!isTested && (sample.Points.IsSpherical || summary.Used < FewestToScreen)))
            return models;
        if (isTested && sample.Points.IsSpherical)
        {
            notes.Add(NoteCode.NoTestOfFitOnSphere,
                "There is no test of fit on the sphere: the ranking says which model is least bad, not whether it fits.");
            return models;
        }
        if (isTested)
            models = TestAll(models, fits, notes);
        Misfit? misfit = models[best].GoodnessOfFit?.BootstrapPValue switch
        {
            > Level => null,
            double p => new(NoteCode.BadFit, Text.Invariant($"fits badly (test of fit: bootstrap p = {p:0.0####}).")),
            null => Screen(fits[best]),
        };
        if (misfit is not null)
            notes.Add(misfit.Code, models[best].Name, $"Even the best model, {models[best].Name}, {misfit.Predicate} {Advice}");
        return models;
    }

    // Without a chain the bootstrap draws independent rows, beside which any series looks like a misfit.
    private bool IsTested(Fit fit) => options.Bootstrap > 0 && fit.IsRanked && (!serial.IsPresent || RegimeModel.IsChain(fit.Model));

    private ModelResult[] TestAll(ModelResult[] models, Fit[] fits, List<Note> notes)
    {
        Sample rows = sample.Spread(int.MaxValue);
        Recording recording = sample.Recording.AsSeenIn(rows.Count);
        ModelResult[] tested = [.. models];
        for (int i = 0; i < fits.Length; i++)
        {
            if (IsTested(fits[i]))
                tested[i] = models[i] with { GoodnessOfFit = Test(i, fits[i], rows, recording.For(fits[i].Model.Support), notes) };
        }
        return tested;
    }

    private GoodnessOfFitResult Test(int index, Fit fit, Sample rows, Recording recording, List<Note> notes)
    {
        Distribution? Refit(Sample drawn) =>
            replicates.Fitter.Refit(drawn, [index])[index] is { IsRanked: true } refit ? refit.Distribution : null;
        var stream = RandomStream.TestOfFit(fit.Model.Name);
        double? observed;
        Distribution truth;
        try
        {
            observed = Statistic(fit.Distribution, rows, recording, RandomStream.Residuals.Open(options.Seed));
            truth = Settings.Guarded(
                fit.Model, _ => UnroundedFit.Of(fit.Distribution, rows, recording, Refit, stream.Open(options.Seed, -1)));
        }
        catch (Exception error) when (Settings.IsTrouble(error))
        {
            return Untested(PluginFailure.Describe(error));
        }
        if (observed is not double statistic)
            return Untested("its density could not be integrated to 1");

        var problem = Problem.Of(fit.Model, sample);
        double?[] statistics = replicates.Run($"Test of fit of {fit.Model.Name}", stream, options.Bootstrap, (_, random) =>
        {
            Sample drawn = replicates.Simulate(problem, truth, recording, random);
            return Refit(drawn) is { } refitted ? Statistic(refitted, drawn, recording, random) : null;
        });
        (double? p, int failed) = Bootstrap.PValue(statistics, statistic);
        if (failed > options.Bootstrap / 20)
            notes.Add(NoteCode.TestOfFitRough, fit.Model.Name,
                $"The test of fit of {fit.Model.Name} lost {Text.Count(failed, "replicate")} to failed fits, so its p-value is rough.");
        return new GoodnessOfFitResult(statistic, p, failed, recording.IsRounded);

        GoodnessOfFitResult Untested(string cause)
        {
            notes.Add(NoteCode.NoTestOfFit, fit.Model.Name, $"{fit.Model.Name} has no test of fit: {cause}.");
            return new GoodnessOfFitResult(null, null, 0, recording.IsRounded);
        }
    }

    // The verdict on residuals that independent rows from the model would almost never give; null for any others.
    private Misfit? Screen(Fit fit)
    {
        try
        {
            Distribution fitted = fit.Distribution;
            int most = fitted.Cylindrical is IAngleDensity and IValueGivenAngle ? MostToScreen : MostToIntegrate;
            Sample some = sample.Spread(most);
            Recording recording = sample.Recording.AsSeenIn(some.Count).For(fit.Model.Support);
            if (Residuals(fitted, sample, most, recording, RandomStream.Residuals.Open(options.Seed)) is not { } residuals
                || UniformityStatistic.Of(residuals) is var statistic && !IsBeyondDoubt(statistic))
            {
                return null;
            }

            // Rows that are far apart in the file share less of the serial correlation.
            double inflation = 1 + (serial.Inflation - 1) * some.Count / sample.Size;
            double logChance = UniformityStatistic.LogChance(statistic / inflation), agreement = UniformityStatistic.Agreement(residuals);
            if (logChance >= LogBeyondDoubt && !(agreement > ClearAgreement))
                return logChance < Math.Log(Level) || agreement > ClearAgreement / 2 ? Doubtful : null;
            return DataSet.Calms(summary) > summary.Used / 100 || (!sample.IsAsRecorded && recording.Coarseness > 0.7) ? Biased
                : Clear;
        }
        catch (Exception error) when (Settings.IsTrouble(error))
        {
            // Nobody asked for this test, so a plugin that cannot give residuals only goes without it.
            return null;
        }
    }

    private static bool IsBeyondDoubt(double statistic) => UniformityStatistic.LogChance(statistic) < LogBeyondDoubt;

    private double? Statistic(Distribution fitted, Sample rows, Recording recording, Random random) =>
        Residuals(fitted, rows, int.MaxValue, recording, random) is { } residuals ? UniformityStatistic.Of(residuals) : null;

    // A chain is judged one step ahead, so it needs all the rows even for the residuals of a few.
    private RosenblattResiduals? Residuals(Distribution fitted, Sample rows, int most, Recording recording, Random random)
    {
        RosenblattResiduals found = Settings.Guarded(fitted.Model, _ => RegimeModel.IsChain(fitted.Model)
            ? new RowStates(fitted, rows).Residuals(EvenRows.Distinct(rows.Points, most), recording, random)
            : RosenblattResiduals.Of(fitted, rows.Spread(most), recording, random));
        return found.Warnings.Count == 0 ? found : null;
    }

    /// <summary>What is said of a model that does not fit, to follow its name.</summary>
    private sealed record Misfit(NoteCode Code, string Predicate);
}
