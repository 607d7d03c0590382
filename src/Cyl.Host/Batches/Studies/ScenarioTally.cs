using Cyl.Host.Batches.Running;

namespace Cyl.Host.Batches.Studies;

/// <summary>The running totals of one truth at one sample size.</summary>
internal sealed class ScenarioTally
{
    private static readonly Criterion[] Criteria = Enum.GetValues<Criterion>();

    private readonly bool mayBeSeries;
    private readonly Scenario scenario;
    private readonly string[] models;
    private readonly FitCounts[] fits;
    private readonly ShareTally[][] chosen;
    private readonly ErrorTally[] errors;
    private readonly (PlannedTest Test, bool IsBootstrap, double Level, ShareTally Plain, ShareTally Robust)[] tests;

    public ScenarioTally(Scenario scenario, RunHeader header)
    {
        (this.scenario, models) = (scenario, [.. header.Models.Select(model => model.Name)]);
        mayBeSeries = scenario.MayBeSeries(header.Options);
        fits = new FitCounts[models.Length];
        chosen = Array.ConvertAll(models, _ => Array.ConvertAll(Criteria, _ => new ShareTally()));
        errors = [.. scenario.TrueModels.SelectMany(model =>
            model.Value.Select(parameter => new ErrorTally(model.Key, parameter, mayBeSeries)))];
        tests =
        [
            .. from test in scenario.Tests
               from isBootstrap in (bool[])(header.Options.Bootstrap > 0 ? [false, true] : [false])
               from level in scenario.Levels
               select (test, isBootstrap, level, new ShareTally(), new ShareTally()),
        ];
    }

    /// <summary>Adds a replicate; null for one that failed as a whole.</summary>
    public void Add(ComparisonResult? result)
    {
        ModelResult? Row(string name) => result?.Models.FirstOrDefault(model => model.Name == name);
        string? Winner(Criterion criterion) =>
            result?.Models.MinBy(model => Score(model, criterion)) is { Rank: not null } best ? best.Name : null;
        string?[] winners = Array.ConvertAll(Criteria, Winner);
        for (int i = 0; i < models.Length; i++)
        {
            fits[i] = fits[i].Add(Row(models[i])?.Status ?? FitStatus.Failed);
            for (int criterion = 0; criterion < winners.Length; criterion++)
                chosen[i][criterion].Add(winners[criterion] == models[i]);
        }
        foreach (ErrorTally tally in errors)
        {
            if (Row(tally.Model) is { Status: FitStatus.Converged } row)
                tally.Add(row.Parameters[tally.Parameter]);
        }
        foreach ((PlannedTest planned, bool isBootstrap, double level, ShareTally plain, ShareTally robust) in tests)
        {
            TestResult? test = result?.Tests.FirstOrDefault(
                test => test.Null == planned.Null && test.Alternative == planned.Alternative);
            if ((isBootstrap ? test?.BootstrapPValue : test?.PValue) is double p)
                plain.Add(p <= level);
            if ((result?.IsSeries == true ? test?.RobustPValue : test?.PValue) is double shown)
                robust.Add(shown <= level);
        }
    }

    public CellSummary Result()
    {
        TestCase CaseOf(PlannedTest test) =>
            scenario.TrueModels.ContainsKey(test.Null) ? TestCase.Size
            : scenario.TrueModels.ContainsKey(test.Alternative) ? TestCase.Power
            : TestCase.Misspecified;
        CandidateSummary Candidate(string name, int i)
        {
            var shares = Criteria.Zip(chosen[i]).ToDictionary(pair => pair.First, pair => pair.Second.Result);
            return new CandidateSummary(name, scenario.TrueModels.ContainsKey(name), shares, fits[i]);
        }

        IEnumerable<TestSummary> rejections =
            from row in tests
            let test = row.Test
            select new TestSummary(
                test.Null, test.Alternative, CaseOf(test), row.IsBootstrap, row.Level, row.Plain.Result)
            {
                RobustRejection = mayBeSeries && !row.IsBootstrap ? row.Robust.Result : null,
            };
        return new CellSummary(
            scenario.Truth, scenario.SampleSize, scenario.Replicates,
            [.. models.Select(Candidate)], [.. errors.Select(tally => tally.Result())], [.. rejections])
        {
            Criteria = mayBeSeries ? Criteria : [Criterion.Aic, Criterion.Aicc, Criterion.Bic],
        };
    }

    // Results of version 0.1 took all rows as independent, and so have no composite criteria of their own.
    private static double Score(ModelResult model, Criterion criterion) =>
        model.Score(criterion) ?? (criterion == Criterion.Clic ? model.Aic : model.Bic) ?? double.PositiveInfinity;
}
