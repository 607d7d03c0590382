using System.Text;
using Cyl.Host;
using Cyl.Host.Results;
using Cyl.Host.Utilities;

namespace Cyl.Reports.Comparison;

/// <summary>
/// The ranking, tests and estimates as one rectangle, so that any program reads it. The column "table" says which a row
/// belongs to.
/// </summary>
internal static class ComparisonCsv
{
    // These columns keep their released places, and any others follow.
    private const string ReleasedOrder =
        "table model rank status parameterCount logLikelihood aic aicc bic deltaAic deltaAicc deltaBic akaikeWeight " +
        "winShare heldOutLogLikelihood heldOutDifference heldOutStandardError fitStatistic fitBootstrapPValue " +
        "fitBootstrapFailed alternative hypothesis statistic df reference pValue log10PValue bootstrapPValue " +
        "bootstrapFailed parameter estimate standardError lower upper interval atBound fixed period " +
        "cause source directionColumns angleUnit valueColumn rows used " +
        "effectiveParameters clic clbic deltaClic deltaClbic versusBestDifference versusBestStandardError " +
        "versusBestPValue robustPValue robustStandardError robustLower robustUpper";

    // An estimate's row gives its model's cause here, where a batch gives its status.
    private static readonly ResultColumn<EstimateRow>[] Estimates =
        [.. ResultColumns.Estimates.Where(column => column.Name != "status"), new("cause", row => row.Model.Cause)];

    private static readonly string[] Headings =
    [
        .. ReleasedOrder.Split(' ')
            .Union(ResultColumns.Ranking.Select(column => column.Name))
            .Union(ResultColumns.Tests.Select(column => column.Name))
            .Union(Estimates.Select(column => column.Name))
            .Union(ResultColumns.Effects.Select(column => column.Name)),
    ];

    public static string Write(ComparisonResult result)
    {
        var csv = new StringBuilder(string.Join(',', Headings) + "\n");
        DataSummary data = result.Data;
        void Add<T>(string table, ResultColumn<T>[] columns, IEnumerable<T> rows)
        {
            var entries = new Dictionary<string, object?>
            {
                ["table"] = table,
                ["source"] = data.Source,
                ["directionColumns"] = string.Join(" + ", data.DirectionColumns),
                ["angleUnit"] = data.AngleUnit,
                ["valueColumn"] = data.ValueColumn,
                ["rows"] = data.Rows,
                ["used"] = data.Used,
            };
            foreach (T row in rows)
            {
                foreach (ResultColumn<T> column in columns)
                    entries[column.Name] = column.Of(row);
                csv.Append(
                    Csv.Row(Array.ConvertAll(Headings, heading => OnOneLine(entries.GetValueOrDefault(heading)))))
                    .Append('\n');
            }
        }

        Add("ranking", ResultColumns.Ranking, result.Models);
        Add("test", ResultColumns.Tests, result.Tests);
        Add("estimate", Estimates, ResultColumns.ParametersOf(result));
        Add("regime", Estimates, ResultColumns.RegimesOf(result));
        Add("effect", ResultColumns.Effects, ResultColumns.EffectsOf(result));
        return csv.ToString();
    }

    private static object? OnOneLine(object? entry) => entry is string text ? Text.Printable(text) : entry;
}
