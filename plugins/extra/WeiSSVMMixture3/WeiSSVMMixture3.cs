namespace Cyl.Plugins;

/// <summary>Another name for WeiSSVM:mix3.</summary>
public sealed class WeiSSVMMixture3 : IMixture
{
    /// <inheritdoc />
    public string Name => "WeiSSVMMixture3";

    /// <inheritdoc />
    public string Description => "Mixture of three WeiSSVMs, for data with several regimes";

    /// <inheritdoc />
    public string Component => "WeiSSVM";

    /// <inheritdoc />
    public int Count => 3;
}
