using Cyl.Host.Utilities;

namespace Cyl.Host.Results;

/// <summary>A column of a CSV table.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Of">Gives a row's entry, as <see cref="Csv.Row"/> takes it.</param>
/// <param name="InBatch">The heading in a batch's tables, where another one was released.</param>
internal sealed record ResultColumn<T>(string Name, Func<T, object?> Of, string? InBatch = null);

/// <summary>
/// The columns of a result as CSV, for <c>compare --format csv</c> and for a batch alike. A batch has them in this
/// order, which is released, so new ones go at the end.
/// </summary>
internal static class ResultColumns
{
    public static ResultColumn<ModelResult>[] Ranking { get; } =
    [
        new("model", model => model.Name),
        new("rank", model => model.Rank),
        new("status", model => model.Status),
        new("parameterCount", model => model.ParameterCount),
        new("logLikelihood", model => model.LogLikelihood),
        new("aic", model => model.Aic),
        new("aicc", model => model.Aicc),
        new("bic", model => model.Bic),
        new("deltaAic", model => model.DeltaAic),
        new("deltaAicc", model => model.DeltaAicc),
        new("deltaBic", model => model.DeltaBic),
        new("akaikeWeight", model => model.AkaikeWeight),
        new("winShare", model => model.WinShare),
        new("heldOutLogLikelihood", model => model.CrossValidation?.LogLikelihood, InBatch: "cvLogLikelihood"),
        new("heldOutDifference", model => model.CrossValidation?.Difference, InBatch: "cvDifference"),
        new("heldOutStandardError", model => model.CrossValidation?.StandardError, InBatch: "cvStandardError"),
        new("cause", model => model.Cause),
        new("effectiveParameters", model => model.EffectiveParameters),
        new("clic", model => model.Clic),
        new("clbic", model => model.Clbic),
        new("deltaClic", model => model.DeltaClic),
        new("deltaClbic", model => model.DeltaClbic),
        new("versusBestDifference", model => model.VersusBest?.Difference),
        new("versusBestStandardError", model => model.VersusBest?.StandardError),
        new("versusBestPValue", model => model.VersusBest?.PValue),
        new("versusBestDistinguishable", model => model.VersusBest?.IsDistinguishable),
        new("fitStatistic", model => model.GoodnessOfFit?.Statistic),
        new("fitBootstrapPValue", model => model.GoodnessOfFit?.BootstrapPValue),
        new("fitBootstrapFailed", model => model.GoodnessOfFit?.BootstrapFailed),
        new("rowLogLikelihood", model => model.RowLogLikelihood),
        new("meanError", model => model.Adequacy?.MeanError),
        new("meanCubeError", model => model.Adequacy?.MeanCubeError),
        new("misplacedShare", model => model.Adequacy?.MisplacedShare),
        new("misplacedByChance", model => model.Adequacy?.MisplacedByChance),
        new("answer", model => model.Answer),
    ];

    public static ResultColumn<TestResult>[] Tests { get; } =
    [
        new("model", test => test.Null, InBatch: "null"),
        new("alternative", test => test.Alternative),
        new("hypothesis", test => test.Hypothesis),
        new("statistic", test => test.Statistic),
        new("df", test => test.Df),
        new("reference", test => test.Reference),
        new("pValue", test => test.PValue),
        new("log10PValue", test => test.Log10PValue),
        new("bootstrapPValue", test => test.BootstrapPValue),
        new("bootstrapFailed", test => test.BootstrapFailed),
        new("robustPValue", test => test.RobustPValue),
    ];

    public static ResultColumn<EstimateRow>[] Estimates { get; } =
    [
        new("model", row => row.Model.Name),
        new("status", row => row.Model.Status),
        new("parameter", row => row.Name),
        new("estimate", row => row.Found.Estimate),
        new("standardError", row => row.Found.StandardError),
        new("lower", row => row.Found.Lower),
        new("upper", row => row.Found.Upper),
        new("interval", row => row.Found.Interval),
        new("atBound", row => row.Found.AtBound),
        new("fixed", row => row.Found.Fixed),
        new("period", row => row.Found.Period),
        new("robustStandardError", row => row.Found.Robust?.StandardError),
        new("robustLower", row => row.Found.Robust?.Lower),
        new("robustUpper", row => row.Found.Robust?.Upper),
    ];

    /// <summary>A row for each effect of each term, with the Wald test of the whole term.</summary>
    public static ResultColumn<EffectRow>[] Effects { get; } =
    [
        new("model", row => row.Model.Name),
        new("target", row => row.Term.Target),
        new("term", row => row.Term.Term),
        new("df", row => row.Term.Df),
        new("statistic", row => row.Term.Statistic),
        new("pValue", row => row.Term.PValue),
        new("robustPValue", row => row.Term.RobustPValue),
        new("on", row => row.Effect.On),
        new("change", row => row.Effect.Change),
        new("measure", row => row.Effect.Measure),
        new("estimate", row => row.Effect.Size.Estimate),
        new("standardError", row => row.Effect.Size.StandardError),
        new("lower", row => row.Effect.Size.Lower),
        new("upper", row => row.Effect.Size.Upper),
        new("robustStandardError", row => row.Effect.Size.Robust?.StandardError),
        new("robustLower", row => row.Effect.Size.Robust?.Lower),
        new("robustUpper", row => row.Effect.Size.Robust?.Upper),
    ];

    public static IEnumerable<EffectRow> EffectsOf(ComparisonResult result) =>
        from model in result.Models
        from term in model.Terms
        from effect in term.Effects
        select new EffectRow(
            model, term, effect);

    public static IEnumerable<EstimateRow> ParametersOf(ComparisonResult result) => result.Models.SelectMany(
        model => model.Parameters.Select(pair => new EstimateRow(model, pair.Key, pair.Value)));

    /// <summary>The shares, transitions and dwell times.</summary>
    public static IEnumerable<EstimateRow> RegimesOf(ComparisonResult result) => result.Models.SelectMany(model =>
        (model.Regimes?.Derived() ?? []).Select(pair => new EstimateRow(model, pair.Key, pair.Value)));
}

/// <summary>One effect of one term of one model.</summary>
internal sealed record EffectRow(ModelResult Model, TermResult Term, EffectResult Effect);

/// <summary>One estimate of one model.</summary>
internal sealed record EstimateRow(ModelResult Model, string Name, ParameterResult Found);
