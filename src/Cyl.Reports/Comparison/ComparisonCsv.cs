using System.Text;
using Cyl.Host;

namespace Cyl.Reports;

/// <summary>
/// The ranking, tests and estimates as one rectangle, so that any program reads it. The column "table" says which a row belongs to,
/// and the others are named as in the JSON.
/// </summary>
internal static class ComparisonCsv
{
    private static readonly string[] headings =
        ("table model rank status parameterCount logLikelihood aic aicc bic deltaAic deltaAicc deltaBic akaikeWeight winShare " +
        "heldOutLogLikelihood heldOutDifference heldOutStandardError fitStatistic fitBootstrapPValue fitBootstrapFailed " +
        "alternative hypothesis statistic df reference pValue log10PValue bootstrapPValue bootstrapFailed " +
        "parameter estimate standardError lower upper interval atBound fixed period " +
        "cause source directionColumns angleUnit valueColumn rows used " +
        "effectiveParameters clic clbic deltaClic deltaClbic versusBestDifference versusBestStandardError versusBestPValue " +
        "robustPValue robustStandardError robustLower robustUpper").Split(' ');

    public static string Write(ComparisonResult result)
    {
        var csv = new StringBuilder(CsvFormat.Line(headings.Select(heading => (Cell)heading)));
        DataSummary data = result.Data;
        void Add(string table, string model, string firstColumn, string? cause, Cell[] cells, string laterColumn, Cell[] later)
        {
            Cell[] row = [table, model, .. Enumerable.Repeat(Cell.Empty, headings.Length - 2)];
            cells.CopyTo(row, Array.IndexOf(headings, firstColumn));
            Cell[] last =
            [
                cause, data.Source, string.Join(" + ", data.DirectionColumns), Word(data.AngleUnit), data.ValueColumn,
                Cell.Exact(data.Rows), Cell.Exact(data.Used),
            ];
            last.CopyTo(row, Array.IndexOf(headings, "cause"));
            later.CopyTo(row, Array.IndexOf(headings, laterColumn));
            csv.Append(CsvFormat.Line(row));
        }

        foreach (ModelResult model in result.Models)
        {
            CrossValidationResult? held = model.CrossValidation;
            Add("ranking", model.Name, "rank", model.Cause, [Cell.Exact(model.Rank), Word(model.Status), .. Exact(
                model.ParameterCount, model.LogLikelihood, model.Aic, model.Aicc, model.Bic, model.DeltaAic, model.DeltaAicc,
                model.DeltaBic, model.AkaikeWeight, model.WinShare, held?.LogLikelihood, held?.Difference, held?.StandardError,
                model.GoodnessOfFit?.Statistic, model.GoodnessOfFit?.BootstrapPValue, model.GoodnessOfFit?.BootstrapFailed)],
                "effectiveParameters", Exact(model.EffectiveParameters, model.Clic, model.Clbic, model.DeltaClic, model.DeltaClbic,
                model.VersusBest?.Difference, model.VersusBest?.StandardError, model.VersusBest?.PValue));
        }
        foreach (TestResult test in result.Tests)
        {
            Add("test", test.Null, "alternative", null,
                [test.Alternative, test.Hypothesis, .. Exact(test.Statistic, test.Df), Word(test.Reference),
                .. Exact(test.PValue, test.Log10PValue, test.BootstrapPValue, test.BootstrapFailed)],
                "robustPValue", [Cell.Exact(test.RobustPValue)]);
        }
        void AddEstimates(string table, Func<ModelResult, IEnumerable<KeyValuePair<string, ParameterResult>>> estimates)
        {
            foreach (ModelResult model in result.Models)
            {
                foreach ((string name, ParameterResult one) in estimates(model))
                {
                    Add(table, model.Name, "parameter", model.Cause,
                        [name, .. Exact(one.Estimate, one.StandardError, one.Lower, one.Upper),
                        Word(one.Interval), Word(one.AtBound), Word(one.Fixed), Cell.Exact(one.Period)],
                        "robustStandardError", Exact(one.Robust?.StandardError, one.Robust?.Lower, one.Robust?.Upper));
                }
            }
        }

        AddEstimates("estimate", model => model.Parameters);
        AddEstimates("regime", model => model.Regimes?.Derived() ?? []);
        return csv.ToString();
    }

    private static Cell[] Exact(params double?[] numbers) => Array.ConvertAll(numbers, Cell.Exact);

    private static Cell Word(object? value) => value?.ToString() is [var first, .. var rest] ? char.ToLowerInvariant(first) + rest : "";
}
