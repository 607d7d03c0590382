namespace Cyl.Host.Inference;

/// <summary>A point of a profile likelihood.</summary>
/// <param name="Position">Where the profiled parameter is held.</param>
/// <param name="Root">The square root of the deviance there.</param>
/// <param name="Others">The estimates of the other parameters.</param>
internal sealed record ProfilePoint(double Position, double Root, double[] Others);
