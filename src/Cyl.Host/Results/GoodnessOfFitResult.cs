namespace Cyl.Host;

/// <summary>The test of whether a model could have produced the rows. It takes the rows to be independent.</summary>
/// <param name="Statistic">
/// How far the <see cref="RosenblattResiduals"/> are from uniform and independent: about 1 or less if the model is
/// right, and growing with the number of rows if it is not. Null if it could not be computed.
/// </param>
/// <param name="BootstrapPValue">
/// From samples of the fit, each recorded like the rows and refitted; null if none could be.
/// </param>
/// <param name="BootstrapFailed">The replicates that were left out because they could not be fitted.</param>
/// <param name="IsRandomized">Whether the rows are rounded, so that the statistic depends on the seed.</param>
public sealed record GoodnessOfFitResult(
    double? Statistic, double? BootstrapPValue, int BootstrapFailed, bool IsRandomized);
