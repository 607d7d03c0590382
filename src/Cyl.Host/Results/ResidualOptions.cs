namespace Cyl.Host.Results;

/// <summary>Which residuals to compute.</summary>
/// <param name="MaxRows">Of more rows than this, so many are taken, evenly spread.</param>
/// <param name="Origin">The angle at which the arc of the angle's residual begins.</param>
/// <param name="MayBeRough">Whether two or three digits are enough, as they are for a test statistic.</param>
internal sealed record ResidualOptions(int MaxRows, double Origin = -Math.PI, bool MayBeRough = true);
