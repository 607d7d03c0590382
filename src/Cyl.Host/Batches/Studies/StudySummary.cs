using System.Text.Json.Serialization;

namespace Cyl.Host;

/// <summary>The results of a study.</summary>
public sealed record StudySummary : JobSummary
{
    /// <summary>One for each truth and sample size, in the specification's order.</summary>
    public required IReadOnlyList<CellSummary> Cells { get; init; }
}

/// <summary>A distribution that was simulated from.</summary>
/// <param name="Name">Its name in the study.</param>
/// <param name="Model">Its model.</param>
/// <param name="Parameters">Its parameters.</param>
/// <param name="SphereDimension">The length of a direction on the sphere; null for a single angle.</param>
public sealed record TruthSummary(
    string Name, string Model, IReadOnlyDictionary<string, double> Parameters, int? SphereDimension)
{
    /// <summary>The lag-1 correlation behind a series; 0 for independent rows.</summary>
    // Left out when it is 0, since this JSON names a study's files.
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Correlation { get; init; }
}

/// <summary>The results for one truth at one sample size.</summary>
/// <param name="Truth">What was simulated.</param>
/// <param name="SampleSize">The rows of a sample.</param>
/// <param name="Replicates">The number of samples.</param>
/// <param name="Models">How each candidate did.</param>
/// <param name="Estimates">The parameters of the candidates that contain the truth.</param>
/// <param name="Tests">Each test, by each method and at each level.</param>
public sealed record CellSummary(
    TruthSummary Truth, int SampleSize, int Replicates, IReadOnlyList<CandidateSummary> Models,
    IReadOnlyList<EstimateSummary> Estimates, IReadOnlyList<TestSummary> Tests)
{
    /// <summary>Those worth showing: for independent rows the composite ones only repeat the others.</summary>
    internal IReadOnlyList<Criterion> Criteria { get; init; } = [Criterion.Aic, Criterion.Aicc, Criterion.Bic];
}

/// <summary>A figure from simulation.</summary>
/// <param name="Value">Null if no replicate gave it.</param>
/// <param name="Error">Its Monte Carlo standard error; null if the replicates are too few.</param>
/// <param name="Replicates">The replicates that it rests on.</param>
public readonly record struct MonteCarlo(double? Value, double? Error, long Replicates);

/// <summary>One candidate in one cell.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="ContainsTruth">Whether it has the true density at some parameters.</param>
/// <param name="Chosen">For each criterion, the share of all replicates in which it scores best.</param>
/// <param name="Fits">How its fits ended. A replicate that failed as a whole counts as a failed fit.</param>
public sealed record CandidateSummary(
    string Name, bool ContainsTruth, IReadOnlyDictionary<Criterion, MonteCarlo> Chosen, FitCounts Fits);

/// <summary>What the truth makes of a parameter.</summary>
public enum ParameterCase
{
    /// <summary>Inside its range, and identified.</summary>
    Regular,

    /// <summary>
    /// At an end of its range, as a zero amplitude is: the estimate is biased inward, and 95% is not to be expected.
    /// </summary>
    Edge,

    /// <summary>The information is singular in it: the estimate converges slowly, or not at all.</summary>
    Singular,

    /// <summary>The true density does not determine it, so it has no bias, RMSE or coverage.</summary>
    Unidentified,
}

/// <summary>One parameter's estimates over the converged fits. An angle's errors are taken on its circle.</summary>
/// <param name="Model">The model's name.</param>
/// <param name="Parameter">The parameter's name.</param>
/// <param name="TrueValue">As fits report it; null if it is unidentified.</param>
/// <param name="Case">What the truth makes of it.</param>
/// <param name="Bias">The mean error; for an angle, the mean direction of the errors.</param>
/// <param name="Rmse">The root mean squared error.</param>
/// <param name="Coverage">
/// Among the converged fits with a 95% interval, the share whose interval holds the true value.
/// </param>
public sealed record EstimateSummary(
    string Model, string Parameter, double? TrueValue, ParameterCase Case, MonteCarlo Bias, MonteCarlo Rmse,
    MonteCarlo Coverage)
{
    /// <summary>
    /// The same for the interval that a user is shown, which is robust on a series; null unless rows may be one.
    /// </summary>
    public MonteCarlo? RobustCoverage { get; init; }

    /// <summary>
    /// Whether a few wild estimates make up the bias and the RMSE, so that neither they nor their errors have settled.
    /// </summary>
    // The RMSE's relative error is 1/√(2R) for normal estimates, and tends to 1/2 as one estimate takes over.
    public bool HasOutliers => Rmse.Replicates >= 20 && !(Rmse.Error <= Rmse.Value / 4) && Rmse.Value != 0;
}

/// <summary>What a test's rate of rejection measures.</summary>
public enum TestCase
{
    /// <summary>The null model contains the truth.</summary>
    Size,

    /// <summary>Only the alternative contains it.</summary>
    Power,

    /// <summary>Neither model contains it.</summary>
    Misspecified,
}

/// <summary>How often a test rejected.</summary>
/// <param name="Null">The submodel.</param>
/// <param name="Alternative">The larger model.</param>
/// <param name="Case">What the rate measures.</param>
/// <param name="IsBootstrap">
/// Whether the p-values came from the bootstrap, rather than from the large-sample law.
/// </param>
/// <param name="Level">The significance level.</param>
/// <param name="Rejection">
/// Among the replicates that have this p-value, the share in which it is at most the level.
/// </param>
public sealed record TestSummary(
    string Null, string Alternative, TestCase Case, bool IsBootstrap, double Level, MonteCarlo Rejection)
{
    /// <summary>
    /// The same for the p-value that a user is shown, which is robust on a series; null unless rows may be one.
    /// </summary>
    public MonteCarlo? RobustRejection { get; init; }
}
