namespace Cyl.Host;

/// <summary>Tests the ranked models by the parametric bootstrap, and says when even the best fits badly.</summary>
/// <param name="data">The rows that were fitted.</param>
/// <param name="serial">Their serial correlation.</param>
/// <param name="options">The seed and the number of replicates.</param>
/// <param name="replicates">Runs and refits the replicates.</param>
internal sealed class GoodnessOfFit(DataSet data, SerialCorrelation serial, ComparisonOptions options, Replicates replicates)
{
    // Without a bootstrap only the best model is screened, on few enough rows to cost next to nothing.
    private const int FewestToScreen = 100, MostToScreen = 1000, MostToIntegrate = 300;
    private const double LogBeyondDoubt = -11.5, ClearAgreement = 6, Level = 0.05;

    private const string Clear = "fits badly: its residuals are far from uniform.";
    private const string Doubtful = "may fit badly: its residuals are not uniform, though rows this correlated can stray so far by chance.";
    private const string Biased = "may fit badly: its residuals are not uniform, though missing calms or coarse rounding can do that too.";
    private const string Advice = "A ranking only finds the least bad model, so look at the residuals in --report, and try other models.";

    private FitSettings Settings => replicates.Fitter.Settings;

    /// <summary>The models' rows with their tests, if a bootstrap was asked for. Both arrays are in the order of the lineup.</summary>
    public ModelResult[] AddTo(ModelResult[] models, Fit[] fits, List<string> notes)
    {
        int best = Array.FindIndex(models, model => model.Rank == 1);
        if (best < 0 || (options.Bootstrap == 0 && (data.Observations.IsSpherical || data.Summary.Used < FewestToScreen)))
            return models;
        if (options.Bootstrap > 0 && data.Observations.IsSpherical)
        {
            notes.Add("There is no test of fit on the sphere: the ranking says which model is least bad, not whether it fits.");
            return models;
        }
        if (options.Bootstrap > 0)
            models = TestAll(models, fits, notes);
        string? verdict = models[best].GoodnessOfFit?.BootstrapPValue switch
        {
            > Level => null,
            double p when !serial.IsPresent => Text.Invariant($"fits badly (test of fit: bootstrap p = {p:0.0####})."),
            double => Screen(fits[best]) ?? Doubtful,
            null => Screen(fits[best]),
        };
        if (verdict is not null)
            notes.Add($"Even the best model, {models[best].Name}, {verdict} {Advice}");
        return models;
    }

    private ModelResult[] TestAll(ModelResult[] models, Fit[] fits, List<string> notes)
    {
        Observations rows = Recording.Spread(data.Observations, int.MaxValue);
        var recording = Recording.Of(data.Observations, data.Summary, rows.Count);
        ModelResult[] tested = [.. models];
        for (int i = 0; i < fits.Length; i++)
        {
            if (fits[i].IsRanked)
                tested[i] = models[i] with { GoodnessOfFit = Test(i, fits[i], rows, recording.For(fits[i].Model), notes) };
        }
        if (serial.IsPresent)
            notes.Add("The test of fit takes the rows to be independent. These are not, so its p-values are too small.");
        return tested;
    }

    private GoodnessOfFitResult Test(int index, Fit fit, Observations rows, Recording recording, List<string> notes)
    {
        Distribution? Refit(Observations sample) =>
            replicates.Fitter.Refit(sample, [index])[index] is { IsRanked: true } refit ? refit.Distribution : null;
        string stage = $"Test of fit of {fit.Model.Name}";
        double? observed;
        Distribution truth;
        try
        {
            observed = Statistic(fit.Distribution, rows, recording, RosenblattResiduals.Stream(options.Seed));
            truth = Settings.Guarded(
                fit.Model, _ => UnroundedFit.Of(fit.Distribution, rows, recording, Refit, new SeededRandom(options.Seed, stage, -1)));
        }
        catch (Exception error) when (Settings.IsTrouble(error))
        {
            return Untested(PluginFailure.Describe(error));
        }
        if (observed is null)
            return Untested("its density could not be integrated to 1");

        double?[] statistics = replicates.Run(stage, options.Bootstrap, (_, random) =>
        {
            Observations sample = Settings.Guarded(fit.Model, _ => recording.Simulate(truth, rows.Count, random));
            return Refit(sample) is { } refitted ? Statistic(refitted, sample, recording, random) : null;
        });
        int done = 0, extreme = 0;
        foreach (double? statistic in statistics)
            (done, extreme) = (done + (statistic is null ? 0 : 1), extreme + (statistic >= observed ? 1 : 0));
        int failed = options.Bootstrap - done;
        if (failed > options.Bootstrap / 20)
            notes.Add(
                $"The test of fit of {fit.Model.Name} lost {Text.Count(failed, "replicate")} to failed fits, so its p-value is rough.");
        return new GoodnessOfFitResult(observed, done == 0 ? null : (1.0 + extreme) / (1 + done), failed, recording.IsRounded);

        GoodnessOfFitResult Untested(string cause)
        {
            notes.Add($"{fit.Model.Name} has no test of fit: {cause}.");
            return new GoodnessOfFitResult(null, null, 0, recording.IsRounded);
        }
    }

    // The verdict on residuals that independent rows from the model would almost never give; null for any others.
    private string? Screen(Fit fit)
    {
        try
        {
            Distribution fitted = fit.Distribution;
            int most = fitted.Cylindrical is IAngleDensity and IValueGivenAngle ? MostToScreen : MostToIntegrate;
            Observations some = Recording.Spread(data.Observations, most);
            Recording recording = Recording.Of(data.Observations, data.Summary, most).For(fit.Model);
            if (Residuals(fitted, some, recording, RosenblattResiduals.Stream(options.Seed)) is not { } residuals
                || UniformityStatistic.Of(residuals) is var statistic && !IsBeyondDoubt(statistic))
            {
                return null;
            }

            // Rows that are far apart in the file share less of the serial correlation.
            double inflation = 1 + (serial.Inflation - 1) * some.Count / data.Observations.TotalWeight;
            return !IsBeyondDoubt(statistic / inflation) && !(UniformityStatistic.Agreement(residuals) > ClearAgreement) ? Doubtful
                : Recording.Calms(data.Summary) > data.Summary.Used / 100 || recording.Coarseness > 0.7 ? Biased
                : Clear;
        }
        catch (Exception error) when (Settings.IsTrouble(error))
        {
            // Nobody asked for this test, so a plugin that cannot give residuals only goes without it.
            return null;
        }
    }

    private static bool IsBeyondDoubt(double statistic) => UniformityStatistic.LogChance(statistic) < LogBeyondDoubt;

    private double? Statistic(Distribution fitted, Observations rows, Recording recording, Random random) =>
        Residuals(fitted, rows, recording, random) is { } residuals ? UniformityStatistic.Of(residuals) : null;

    private RosenblattResiduals? Residuals(Distribution fitted, Observations rows, Recording recording, Random random)
    {
        RosenblattResiduals found = Settings.Guarded(fitted.Model, _ => RosenblattResiduals.Of(fitted, rows, recording, random));
        return found.Warnings.Count == 0 ? found : null;
    }
}
