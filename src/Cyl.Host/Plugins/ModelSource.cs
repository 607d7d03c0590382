namespace Cyl.Host;

/// <summary>How a model came to be loaded.</summary>
public enum ModelSource
{
    /// <summary>Shipped with Cyl, and compared by default.</summary>
    Bundled,

    /// <summary>Shipped with Cyl, and compared when asked for.</summary>
    Extra,

    /// <summary>Added by the user: compared by default, and checked more closely.</summary>
    User,
}
