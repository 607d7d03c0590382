namespace Cyl.Plugins;

/// <summary>Another name for WeiSSVM:mix2.</summary>
public sealed class WeiSSVMMixture2 : IMixture
{
    /// <inheritdoc />
    public string Name => "WeiSSVMMixture2";

    /// <inheritdoc />
    public string Description => "Mixture of two WeiSSVMs, for data with several regimes";

    /// <inheritdoc />
    public string Component => "WeiSSVM";

    /// <inheritdoc />
    public int Count => 2;
}
