using System.Text;

namespace Cyl.Host;

/// <summary>Writes a batch's CSV tables, an item at a time.</summary>
internal static class BatchTables
{
    private const string EstimateColumns = "model,status,parameter,estimate,standardError,lower,upper,interval,atBound,fixed,period,"
        + "robustStandardError,robustLower,robustUpper";

    private static readonly (string Name, string Columns, Func<BatchItem, Outcome, IEnumerable<object?[]>> Rows)[] Tables =
    [
        ("ranking.csv", "model,rank,status,parameterCount,logLikelihood,aic,aicc,bic,deltaAic,deltaAicc,deltaBic,akaikeWeight,winShare," +
            "cvLogLikelihood,cvDifference,cvStandardError,cause,effectiveParameters,clic,clbic,deltaClic,deltaClbic," +
            "versusBestDifference,versusBestStandardError,versusBestPValue,versusBestDistinguishable",
            (_, outcome) => Rankings(outcome.Result)),
        ("estimates.csv", EstimateColumns, (_, outcome) => Estimates(outcome.Result, model => model.Parameters)),
        ("regimes.csv", EstimateColumns, (_, outcome) => Estimates(outcome.Result, model => model.Regimes?.Derived() ?? [])),
        ("tests.csv", "null,alternative,hypothesis,statistic,df,reference,pValue,log10PValue,bootstrapPValue,bootstrapFailed,robustPValue",
            (_, outcome) => Tests(outcome.Result)),
        ("notes.csv", "note", (_, outcome) => (outcome.Result?.Notes ?? []).Select(note => new object?[] { note })),
        ("items.csv", "status,best,rows,used,directionColumns,valueColumn,angleUnit,seed,sha256,result,cause," +
            "dependence,lagOne,effectiveRows", (item, outcome) => [Overview(item, outcome)]),
    ];

    public static BatchSummary Write(Merger merger)
    {
        TextWriter[] writers = Array.ConvertAll(Tables, table => merger.Table(table.Name, "item,file,group," + table.Columns));
        long count = merger.Folder.ReadEntries<BatchInput>().Sum(input => (long)input.ItemCount);
        var tally = new BatchTally(merger.Header, count);
        IEnumerable<BatchItem> items = BatchInput.ItemsOf(merger.Folder, merger.Folder.ReadKey());
        foreach ((BatchItem item, Outcome outcome, string[] lines) in merger.Read(items, count, Lines))
        {
            for (int table = 0; table < lines.Length; table++)
                writers[table].Write(lines[table]);
            tally.Add(item.Name, outcome.Result);
        }

        BatchSummary summary = tally.Finish();
        TextWriter standings = merger.Table("summary.csv", "model,wins,meanRank,meanAkaikeWeight,converged,limit,failed,notApplicable");
        foreach ((string name, long wins, double? rank, double? weight, FitCounts fits) in summary.Models)
            standings.WriteLine(Csv.Row(name, wins, rank, weight, fits.Converged, fits.Limit, fits.Failed, fits.NotApplicable));
        return summary;
    }

    private static string[] Lines(BatchItem item, Outcome outcome)
    {
        string start = Csv.Row(item.Name, item.Input.File, item.Group);
        return Array.ConvertAll(Tables, table =>
        {
            var lines = new StringBuilder();
            foreach (object?[] row in table.Rows(item, outcome))
                lines.Append(start).Append(',').Append(Csv.Row(row)).Append('\n');
            return lines.ToString();
        });
    }

    private static IEnumerable<object?[]> Rankings(ComparisonResult? result) => (result?.Models ?? []).Select(model => new object?[]
    {
        model.Name, model.Rank, model.Status, model.ParameterCount, model.LogLikelihood, model.Aic, model.Aicc, model.Bic,
        model.DeltaAic, model.DeltaAicc, model.DeltaBic, model.AkaikeWeight, model.WinShare,
        model.CrossValidation?.LogLikelihood, model.CrossValidation?.Difference, model.CrossValidation?.StandardError, model.Cause,
        model.EffectiveParameters, model.Clic, model.Clbic, model.DeltaClic, model.DeltaClbic,
        model.VersusBest?.Difference, model.VersusBest?.StandardError, model.VersusBest?.PValue, model.VersusBest?.IsDistinguishable,
    });

    private static IEnumerable<object?[]> Estimates(
        ComparisonResult? result, Func<ModelResult, IEnumerable<KeyValuePair<string, ParameterResult>>> estimates) =>
        from model in result?.Models ?? []
        from pair in estimates(model)
        let found = pair.Value
        select new object?[]
        {
            model.Name, model.Status, pair.Key, found.Estimate, found.StandardError, found.Lower, found.Upper, found.Interval,
            found.AtBound, found.Fixed, found.Period, found.Robust?.StandardError, found.Robust?.Lower, found.Robust?.Upper,
        };

    private static IEnumerable<object?[]> Tests(ComparisonResult? result) => (result?.Tests ?? []).Select(test => new object?[]
    {
        test.Null, test.Alternative, test.Hypothesis, test.Statistic, test.Df, test.Reference, test.PValue, test.Log10PValue,
        test.BootstrapPValue, test.BootstrapFailed, test.RobustPValue,
    });

    private static object?[] Overview(BatchItem item, Outcome outcome)
    {
        (ComparisonResult? result, DataSummary? data) = (outcome.Result, outcome.Result?.Data);
        return
        [
            outcome.Failure is not null ? "failed" : outcome.IsProvisional ? "provisional" : "done", result?.Best?.Name,
            data?.Rows, data?.Used,
            string.Join(", ", data?.DirectionColumns ?? []), data?.ValueColumn, data?.AngleUnit, result?.Options.Seed, item.Input.Sha256,
            result is null ? null : item.Path + outcome.Extension, outcome.Failure,
            result?.Dependence?.Rows, result?.Dependence?.LagOne, result?.Dependence?.EffectiveRows,
        ];
    }
}
