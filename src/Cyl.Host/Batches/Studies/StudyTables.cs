using Cyl.Host.Batches.Running;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Studies;

/// <summary>Sums up a study's replicates, and writes its CSV tables.</summary>
internal static class StudyTables
{
    public static StudySummary Write(Merger merger)
    {
        TextWriter failures = merger.Table("failures.csv", "truth,sampleSize,replicate,seed,model,status,cause");
        long count = merger.Folder.ReadEntries<Scenario>().Sum(scenario => (long)scenario.Replicates);
        long unfittedResamples = 0;
        List<ScenarioTally> tallies = [];
        IEnumerable<Replicate> items =
            Scenario.ItemsOf(merger.Folder, merger.Folder.ReadKey(), merger.Header.Options.Seed);
        foreach ((Replicate item, Outcome outcome, string lines) in merger.Read(items, count, Failures))
        {
            if (item.Number == 1)
                tallies.Add(new ScenarioTally(item.Scenario, merger.Header));
            tallies[^1].Add(outcome.Result);
            failures.Write(lines);
            unfittedResamples += outcome.Result?.Tests.Sum(test => (long)(test.BootstrapFailed ?? 0)) ?? 0;
        }

        List<CellSummary> scenarios = tallies.ConvertAll(tally => tally.Result());
        void Table(string name, string columns, Func<CellSummary, IEnumerable<object?[]>> rows)
        {
            TextWriter writer = merger.Table(name, "truth,sampleSize,replicates," + columns);
            foreach (CellSummary scenario in scenarios)
            {
                foreach (object?[] row in rows(scenario))
                    writer.WriteLine(Csv.Row([scenario.Truth.Name, scenario.SampleSize, scenario.Replicates, .. row]));
            }
        }

        Table("selection.csv", "criterion,model,containsTruth,share,shareMcError", scenario =>
            from criterion in scenario.Criteria
            from model in scenario.Models
            select new object?[] { criterion, model.Name, model.ContainsTruth, model.Chosen[criterion].Value,
                model.Chosen[criterion].Error });
        Table("estimates.csv",
            "model,parameter,trueValue,case,fits,bias,biasMcError,rmse,rmseMcError,hasOutliers,intervals,"
                + "coverage,coverageMcError,robustIntervals,robustCoverage,robustCoverageMcError",
            scenario => scenario.Estimates.Select(row => new object?[]
            {
                row.Model, row.Parameter, row.TrueValue, row.Case, row.Bias.Replicates, row.Bias.Value, row.Bias.Error,
                row.Rmse.Value, row.Rmse.Error, row.HasOutliers,
                row.Coverage.Replicates, row.Coverage.Value, row.Coverage.Error,
                row.RobustCoverage?.Replicates, row.RobustCoverage?.Value, row.RobustCoverage?.Error,
            }));
        Table("tests.csv",
            "null,alternative,case,method,level,tested,rejection,rejectionMcError,"
                + "robustRejection,robustRejectionMcError",
            scenario => scenario.Tests.Select(row => new object?[]
        {
            row.Null, row.Alternative, row.Case, row.IsBootstrap ? "bootstrap" : "asymptotic", row.Level,
            row.Rejection.Replicates, row.Rejection.Value, row.Rejection.Error, row.RobustRejection?.Value,
            row.RobustRejection?.Error,
        }));
        Table("fits.csv", "model,converged,limit,failed,notApplicable", scenario =>
            scenario.Models.Select(model => new object?[]
        {
            model.Name, model.Fits.Converged, model.Fits.Limit, model.Fits.Failed, model.Fits.NotApplicable,
        }));
        return new StudySummary
        {
            Cells = scenarios,
            Notes = [.. Notes(scenarios, unfittedResamples, merger.Header.Options)],
        };
    }

    private static string Failures(Replicate item, Outcome outcome)
    {
        string Line(string? model, FitStatus status, string? cause) =>
            Csv.Row(item.Scenario.Truth.Name, item.Scenario.SampleSize, item.Number, item.Seed, model, status, cause)
                + "\n";
        return outcome.Result is { } result
            ? string.Concat(result.Models.Where(model => model.Status != FitStatus.Converged)
                .Select(model => Line(model.Name, model.Status, model.Cause)))
            : Line(null, FitStatus.Failed, outcome.Error);
    }

    private static IEnumerable<string> Notes(
        List<CellSummary> scenarios, long unfittedResamples, ComparisonOptions options)
    {
        if (scenarios.Exists(scenario => scenario.Models.Any(model => model.Fits.Converged < scenario.Replicates)))
        {
            yield return "Some fits found no maximum. A fit at a limit is ranked and tested, but has no estimates to "
                + "count; an unranked fit is never chosen, and its tests are not made. "
                + "Each figure gives the replicates that it rests on, and failures.csv has every cause and seed.";
        }
        string[] outside = [.. scenarios.Where(scenario => !scenario.Models.Any(model => model.ContainsTruth))
            .Select(scenario => $"'{scenario.Truth.Name}'").Distinct()];
        if (outside.Length > 0)
            yield return $"No candidate contains {Text.List(outside, "or")}, so there is no bias, RMSE or coverage to "
                + "measure there.";
        if (options.Bootstrap == 0
            && scenarios.Exists(scenario => scenario.Tests.Any(test => test.Rejection.Replicates == 0)))
            yield return "A test without a rate had no p-value in any replicate. " +
                "If no large-sample law applies to it, set bootstrap in the specification.";
        if (unfittedResamples > 0)
            yield return $"{Text.Count(unfittedResamples, "bootstrap sample")} could not be fitted. " +
                "Each p-value is from the samples that could.";
    }
}
