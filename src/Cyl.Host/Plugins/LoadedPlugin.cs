namespace Cyl.Host.Plugins;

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
