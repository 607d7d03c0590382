namespace Cyl.Plugins;

/// <summary>A mixture of three WeiSSVMs.</summary>
public sealed class WeiSSVMMixture3() : Mixture(components: 3, smaller: "WeiSSVMMixture2");
