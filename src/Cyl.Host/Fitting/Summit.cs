namespace Cyl.Host;

/// <summary>Where a local search ended.</summary>
/// <param name="Point">In search coordinates.</param>
/// <param name="Value">The log-likelihood there.</param>
/// <param name="Shortfall">What a further Newton step promises, from the projected gradient; infinite if unknown.</param>
internal sealed record Summit(double[] Point, double Value, double Shortfall = double.PositiveInfinity)
{
    // A Newton step that promises more than this is not yet near a top, and may be on its way to infinity.
    private const double SteepShortfall = 0.1;

    /// <summary>False if exact derivatives showed a curvature too mild for a spike.</summary>
    public bool MayBeSpike { get; init; } = true;

    public bool IsLevellingOff => Shortfall < SteepShortfall;
}
