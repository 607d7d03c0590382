using System.Text.Json.Serialization;
using Cyl.Host.Samples;

namespace Cyl.Host;

/// <summary>How a fit ended.</summary>
public enum FitStatus
{
    /// <summary>At a maximum, verified by the projected gradient and the curvature.</summary>
    Converged,

    /// <summary>
    /// The likelihood only approaches its supremum as a parameter diverges. The model is ranked, with a mark.
    /// </summary>
    Limit,

    /// <summary>No maximum was found, or the plugin misbehaved.</summary>
    Failed,

    /// <summary>The data lie outside the model's support, or the rows are too few for its parameters.</summary>
    NotApplicable,
}

/// <summary>How a confidence interval was made.</summary>
public enum IntervalMethod
{
    /// <summary>From the standard error, on a scale that respects the bounds.</summary>
    Wald,

    /// <summary>From the profile likelihood.</summary>
    Profile,
}

/// <summary>One model's row in a comparison. An unranked model has a cause, and no figures.</summary>
public sealed record ModelResult
{
    /// <summary>The model's name.</summary>
    public required string Name { get; init; }

    /// <summary>
    /// Whose model it is, since a user's may bear the name of an extra one. Null in results of version 0.1.
    /// </summary>
    public ModelSource? Source { get; init; }

    /// <summary>How the fit ended.</summary>
    public required FitStatus Status { get; init; }

    /// <summary>Unless it converged, why not: a clause without a full stop, such as "gamma runs to 0".</summary>
    public string? Cause { get; init; }

    /// <summary>
    /// The kind of that cause, for programs to go by, such as "runsOff". Results of version 0.1 have none.
    /// </summary>
    public string? CauseCode { get; init; }

    /// <summary>Its place, from 1; null if it is unranked.</summary>
    public int? Rank { get; init; }

    /// <summary>"law" or "sequence" if it is that one of the <see cref="Answers"/>; otherwise null.</summary>
    public string? Answer { get; init; }

    /// <summary>The number of free parameters.</summary>
    public int ParameterCount { get; init; }

    /// <summary>The maximized log-likelihood.</summary>
    public double? LogLikelihood { get; init; }

    /// <summary>
    /// The sum of each row's term under the model's law of one row. It differs from <see cref="LogLikelihood"/> only
    /// for a hidden Markov model.
    /// </summary>
    public double? RowLogLikelihood { get; init; }

    /// <summary>Akaike's criterion.</summary>
    public double? Aic { get; init; }

    /// <summary>Akaike's criterion corrected for a small sample.</summary>
    public double? Aicc { get; init; }

    /// <summary>The Bayesian criterion.</summary>
    public double? Bic { get; init; }

    /// <summary>
    /// What <see cref="Clic"/> and <see cref="Clbic"/> count for k: tr(JH⁻¹) on a series, and k for independent rows.
    /// </summary>
    public double? EffectiveParameters { get; init; }

    /// <summary>The composite likelihood information criterion. For independent rows it is the AIC.</summary>
    public double? Clic { get; init; }

    /// <summary>Its Bayesian form. For independent rows it is the BIC.</summary>
    public double? Clbic { get; init; }

    /// <summary>The AIC above the lowest.</summary>
    public double? DeltaAic { get; init; }

    /// <summary>The AICc above the lowest.</summary>
    public double? DeltaAicc { get; init; }

    /// <summary>The BIC above the lowest.</summary>
    public double? DeltaBic { get; init; }

    /// <summary>The CLIC above the lowest.</summary>
    public double? DeltaClic { get; init; }

    /// <summary>The CL-BIC above the lowest.</summary>
    public double? DeltaClbic { get; init; }

    /// <summary>How it compares with the model ranked first; null for that one.</summary>
    public VersusBestResult? VersusBest { get; init; }

    /// <summary>
    /// How it compares with the law of <see cref="Answers"/>; null if that ranks first, and for a chain.
    /// </summary>
    public VersusBestResult? VersusLaw { get; init; }

    /// <summary>
    /// How well it describes the rows; null unless it is an answer or ranks first, and on the sphere.
    /// </summary>
    public AdequacyResult? Adequacy { get; init; }

    /// <summary>
    /// exp(−ΔAIC/2), as a share of the sum over the ranked models. It uses the AIC whatever orders the ranking.
    /// </summary>
    public double? AkaikeWeight { get; init; }

    /// <summary>The share of bootstrap resamples of the rows in which it ranks first.</summary>
    public double? WinShare { get; init; }

    /// <summary>Whether it could have produced the rows; null without a bootstrap, and on the sphere.</summary>
    public GoodnessOfFitResult? GoodnessOfFit { get; init; }

    /// <summary>Its held-out score; null without cross-validation.</summary>
    public CrossValidationResult? CrossValidation { get; init; }

    /// <summary>The estimates by name, in the model's order, held ones included.</summary>
    public IReadOnlyDictionary<string, ParameterResult> Parameters { get; init; } =
        new Dictionary<string, ParameterResult>();

    /// <summary>
    /// The order of <see cref="Covariance"/>, for readers of JSON that do not keep the order of an object's fields.
    /// </summary>
    public IReadOnlyList<string> ParameterNames => [.. Parameters.Keys];

    /// <summary>
    /// The estimates' covariance, in the order of <see cref="Parameters"/>; null entries where there is no standard
    /// error.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double?>>? Covariance { get; init; }

    /// <summary>The same, allowing for dependent rows; null if they are taken as independent.</summary>
    public IReadOnlyList<IReadOnlyList<double?>>? RobustCovariance { get; init; }

    /// <summary>Those of the t law behind the robust intervals; null if the rows are taken as independent.</summary>
    public double? RobustDegreesOfFreedom { get; init; }

    /// <summary>The same for each coefficient, which has fewer if its covariate changes slowly.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonInclude]
    internal IReadOnlyDictionary<string, double>? CoefficientDegreesOfFreedom { get; init; }

    /// <summary>Those of a figure whose variance comes from some parameters in these proportions.</summary>
    internal double? DegreesOfFreedomOf(IEnumerable<(string Name, double Weight)> parts) =>
        (CoefficientDegreesOfFreedom, RobustDegreesOfFreedom) is ({ } own, double usual)
            ? parts.Sum(part => part.Weight) / parts.Sum(part => part.Weight / own.GetValueOrDefault(part.Name, usual))
            : RobustDegreesOfFreedom;

    /// <summary>The confidence level of its intervals; null for 0.95.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonInclude]
    internal double? Level { get; init; }

    /// <summary>
    /// The same estimates state by state, for a mixture or a hidden Markov model; null for any other.
    /// </summary>
    public RegimeResult? Regimes { get; init; }

    /// <summary>The terms of its formula; empty without one, and if it is unranked.</summary>
    public IReadOnlyList<TermResult> Terms { get; init; } = [];

    /// <summary>What its formula took from the rows; null without one, and if it is unranked.</summary>
    [JsonInclude]
    internal DesignSummary? Design { get; init; }

    /// <summary>
    /// Whether its likelihood has the order of the rows in it, so that it can be bootstrapped on a series.
    /// </summary>
    internal bool ModelsDependence => Regimes?.Kind == RegimeKind.HiddenMarkov;

    /// <summary>
    /// As <see cref="Delta"/>, or the deviance above the lowest for a fit that was scored on other rows.
    /// </summary>
    internal double? Behind(Criterion criterion) =>
        Rank is null ? null : Delta(criterion) ?? -2 * VersusBest?.Difference ?? 0;

    /// <summary>Its parameters without the coefficients of covariates.</summary>
    internal IEnumerable<KeyValuePair<string, ParameterResult>> OwnParameters =>
        Parameters.Where(pair => !Terms.Any(term => term.Coefficients.Contains(pair.Key)));

    /// <summary>The value of a criterion.</summary>
    public double? Score(Criterion criterion) => criterion switch
    {
        Criterion.Aic => Aic,
        Criterion.Aicc => Aicc,
        Criterion.Clic => Clic,
        Criterion.Clbic => Clbic,
        _ => Bic,
    };

    /// <summary>The value of a criterion above the lowest.</summary>
    public double? Delta(Criterion criterion) => criterion switch
    {
        Criterion.Aic => DeltaAic,
        Criterion.Aicc => DeltaAicc,
        Criterion.Clic => DeltaClic,
        Criterion.Clbic => DeltaClbic,
        _ => DeltaBic,
    };
}

/// <summary>One parameter's estimate. Angles are in radians.</summary>
public sealed record ParameterResult
{
    /// <summary>The maximum likelihood estimate, or the held value.</summary>
    public required double Estimate { get; init; }

    /// <summary>From the observed information; null on an edge, at a limit, or when held.</summary>
    public double? StandardError { get; init; }

    /// <summary>
    /// The lower end of the confidence interval. An angle's interval runs upward from here, and crosses the seam if
    /// this exceeds <see cref="Upper"/>.
    /// </summary>
    public double? Lower { get; init; }

    /// <summary>Its upper end. An end is null where the interval is unbounded.</summary>
    public double? Upper { get; init; }

    /// <summary>How the interval was made; null if there is none.</summary>
    public IntervalMethod? Interval { get; init; }

    /// <summary>
    /// The error and interval to report on a series, since those above assume independent rows; null for such rows.
    /// </summary>
    public RobustEstimate? Robust { get; init; }

    /// <summary>Whether the estimate lies on a true edge of its range.</summary>
    public bool AtBound { get; init; }

    /// <summary>Whether it was held rather than estimated.</summary>
    public bool Fixed { get; init; }

    /// <summary>
    /// An angle's period; null for any other parameter. An interval from −period/2 to period/2 is the whole circle.
    /// </summary>
    public double? Period { get; init; }

    /// <summary>With the robust error and interval, if it has them, in place of those for independent rows.</summary>
    internal ParameterResult AsShown() => Robust is null ? this : AsRobust();

    /// <summary>With the robust error and interval, or with none.</summary>
    internal ParameterResult AsRobust() => this with
    {
        StandardError = Robust?.StandardError,
        Lower = Robust?.Lower,
        Upper = Robust?.Upper,
        Interval = (Robust?.Lower ?? Robust?.Upper) is null ? null : Interval,
    };
}

/// <summary>A model's score on rows that it was not fitted to.</summary>
/// <param name="LogLikelihood">
/// The sum over all folds; null if a fold failed, or a held-out row had next to no density.
/// </param>
/// <param name="Difference">That sum less the best model's.</param>
/// <param name="StandardError">The standard error of the difference.</param>
/// <param name="FailedFolds">The folds that gave no finite score.</param>
public sealed record CrossValidationResult(
    double? LogLikelihood, double? Difference, double? StandardError, int FailedFolds);
