using System.Text;
using Cyl.Host.Batches.Running;
using Cyl.Host.Results;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Files;

/// <summary>Writes a batch's CSV tables, an item at a time.</summary>
internal static class BatchTables
{
    private static readonly Table[] Tables =
    [
        Table.Of("ranking.csv", ResultColumns.Ranking, result => result.Models),
        Table.Of("estimates.csv", ResultColumns.Estimates, ResultColumns.ParametersOf),
        Table.Of("regimes.csv", ResultColumns.Estimates, ResultColumns.RegimesOf),
        Table.Of("tests.csv", ResultColumns.Tests, result => result.Tests),
        Table.Of("effects.csv", ResultColumns.Effects, ResultColumns.EffectsOf),
        new("notes.csv", "note", (_, outcome) => (outcome.Result?.Notes ?? []).Select(note => new object?[] { note })),
        ];

    private static readonly ResultColumn<SiteSummary>[] SiteColumns =
    [
        new("meanDirection", site => site.MeanDirection),
        new("meanValue", site => site.MeanValue),
        new("latitude", site => site.Latitude),
        new("longitude", site => site.Longitude),
    ];

    public static BatchSummary Write(Merger merger)
    {
        var keys = new KeyColumns(merger.Folder);
        Table[] tables = [.. Tables, Items(Array.FindAll(SiteColumns, column => !keys.Names.Contains(column.Name)))];
        TextWriter[] writers = Array.ConvertAll(
            tables, table => merger.Table(table.Name, keys.Heading("item,file,group," + table.Columns)));
        long count = merger.Folder.ReadEntries<BatchInput>().Sum(input => (long)input.ItemCount);
        var tally = new BatchTally(merger.Header, count);
        IEnumerable<BatchItem> items = BatchInput.ItemsOf(merger.Folder, merger.Folder.ReadKey());
        foreach ((BatchItem item, Outcome outcome, string[] lines) in merger.Read(
            items, count, (item, outcome) => Lines(tables, keys, item, outcome)))
        {
            for (int table = 0; table < lines.Length; table++)
                writers[table].Write(lines[table]);
            tally.Add(item.Name, outcome.Result);
        }

        BatchSummary summary = tally.Finish(merger.Folder.ReadEntries<BatchInput>().Sum(input => (long)input.Empty));
        TextWriter standings =
            merger.Table("summary.csv", "model,wins,meanRank,meanAkaikeWeight,converged,limit,failed,notApplicable");
        foreach ((string name, long wins, double? rank, double? weight, FitCounts fits) in summary.Models)
            standings.WriteLine(
                Csv.Row(name, wins, rank, weight, fits.Converged, fits.Limit, fits.Failed, fits.NotApplicable));
        return summary;
    }

    private static Table Items(ResultColumn<SiteSummary>[] ofSite) => new("items.csv",
        "status,best,rows,used,directionColumns,valueColumn,angleUnit,seed,sha256,result,cause,"
            + "dependence,lagOne,effectiveRows,"
            + string.Join(',', ofSite.Select(column => column.Name)),
        (item, outcome) => [[.. Overview(item, outcome),
            .. ofSite.Select(column => outcome.Result?.Data.Site is { } site ? column.Of(site) : null)]]);

    private static string[] Lines(Table[] tables, KeyColumns keys, BatchItem item, Outcome outcome)
    {
        string start = Csv.Row(item.Name, item.Input.File, item.Group), end = keys.CellsOf(item);
        return Array.ConvertAll(tables, table =>
        {
            var lines = new StringBuilder();
            foreach (object?[] row in table.Rows(item, outcome))
                lines.Append(start).Append(',').Append(Csv.Row(row)).Append(end).Append('\n');
            return lines.ToString();
        });
    }

    private static object?[] Overview(BatchItem item, Outcome outcome)
    {
        (ComparisonResult? result, DataSummary? data) = (outcome.Result, outcome.Result?.Data);
        return
        [
            outcome.Failure is not null ? "failed" : outcome.IsProvisional ? "provisional" : "done", result?.Best?.Name,
            data?.Rows, data?.Used,
            string.Join(", ", data?.DirectionColumns ?? []), data?.ValueColumn, data?.AngleUnit, result?.Options.Seed,
            item.Input.Sha256,
            result is null ? null : item.Path + outcome.Extension, outcome.Failure,
            result?.Dependence?.Rows, result?.Dependence?.LagOne, result?.Dependence?.EffectiveRows,
        ];
    }

    private sealed record Table(string Name, string Columns, Func<BatchItem, Outcome, IEnumerable<object?[]>> Rows)
    {
        public static Table Of<T>(string name, ResultColumn<T>[] columns, Func<ComparisonResult, IEnumerable<T>> rowsOf)
        {
            object?[] Entries(T row) => Array.ConvertAll(columns, column => column.Of(row));
            string heading = string.Join(',', columns.Select(column => column.InBatch ?? column.Name));
            return new Table(
                name, heading, (_, outcome) => outcome.Result is { } result ? rowsOf(result).Select(Entries) : []);
        }
    }
}
