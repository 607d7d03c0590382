namespace Cyl.Host.Fitting.Local;

/// <summary>Where a local optimization ended. It need not have converged.</summary>
/// <param name="Point">In search coordinates.</param>
/// <param name="LogLikelihood">At that point.</param>
/// <param name="PredictedIncrease">
/// What the quadratic model predicts for a further Newton step; infinite without finite derivatives.
/// </param>
internal sealed record LocalMaximum(
    double[] Point, double LogLikelihood, double PredictedIncrease = double.PositiveInfinity)
{
    /// <summary>False if exact second derivatives are too small for a spike.</summary>
    public bool MayBeSpike { get; init; } = true;

    public bool HasDerivatives => !double.IsInfinity(PredictedIncrease);
}
