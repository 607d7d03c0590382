namespace Cyl.Host.Fitting.Local;

/// <summary>A maximum of any kind of search, as far as it must be known to compare it with others.</summary>
internal interface IMaximum
{
    double LogLikelihood { get; }

    /// <summary>False while the log-likelihood still rises steeply, as it does on its way to infinity.</summary>
    bool IsLevellingOff { get; }
}

/// <summary>Where a local optimization ended. It need not have converged.</summary>
/// <param name="Point">In search coordinates.</param>
/// <param name="LogLikelihood">At that point.</param>
/// <param name="PredictedIncrease">
/// What the quadratic model predicts for a further Newton step; infinite without finite derivatives.
/// </param>
internal sealed record LocalMaximum(
    double[] Point, double LogLikelihood, double PredictedIncrease = double.PositiveInfinity) : IMaximum
{
    // A spike gains at least 1/2 with each step, however far it has gone, so a smaller increase is not that of a spike.
    private const double SteepIncrease = 0.4;

    /// <summary>False if exact second derivatives are too small for a spike.</summary>
    public bool MayBeSpike { get; init; } = true;

    public bool HasDerivatives => !double.IsInfinity(PredictedIncrease);

    public bool IsLevellingOff => PredictedIncrease < SteepIncrease;
}
