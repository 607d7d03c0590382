namespace Cyl.Plugins;

/// <summary>A mixture of two WeiSSVMs.</summary>
public sealed class WeiSSVMMixture2() : Mixture(components: 2, smaller: "WeiSSVM");
