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

/// <summary>A plugin that did not load, or did not load as its author meant.</summary>
/// <param name="Plugin">Its name or file.</param>
/// <param name="Cause">Why. Compile errors follow on a line each.</param>
public sealed record PluginProblem(string Plugin, string Cause)
{
    /// <summary>The cause for running text.</summary>
    internal string OneLine =>
        Cause.Replace(":\n  ", ": ", StringComparison.Ordinal).Replace("\n  ", "; ", StringComparison.Ordinal).TrimEnd('.');
}

/// <summary>A model as loaded. <c>Origin</c> is its file, or a label for a model that was passed in memory.</summary>
internal sealed record LoadedPlugin(IModel Model, string Origin, ModelSource Source)
{
    /// <summary>Identifies the model's code wherever it lies: a hash of its source text or of its assemblies.</summary>
    public string Fingerprint => Hash.Value;

    /// <summary>Whether it is an extra model that the first release lacked.</summary>
    public bool IsNewcomer { get; init; }

    /// <summary>For a mixture that a plugin only named, that plugin.</summary>
    public LoadedPlugin? Declared { get; init; }

    public LoadedPlugin AsDeclared => Declared ?? this;

    public Lazy<string> Hash { get; init; } = new(() => Model.GetType().Module.ModuleVersionId.ToString("N"));
}
