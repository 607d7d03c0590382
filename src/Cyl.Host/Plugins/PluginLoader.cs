using Cyl.Numerics;
using McMaster.NETCore.Plugins;

namespace Cyl.Host;

/// <summary>Where to look for plugins.</summary>
public sealed record PluginOptions
{
    /// <summary>Further folders or files to load.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>The folder of bundled plugins.</summary>
    public string BundledFolder { get; init; } = Path.Combine(AppContext.BaseDirectory, "plugins");
}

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

/// <summary>A plugin that did not load.</summary>
/// <param name="Plugin">Its name or file.</param>
/// <param name="Cause">Why.</param>
public sealed record PluginProblem(string Plugin, string Cause);

/// <summary>A model as loaded. <c>Origin</c> is its file, or a label for a model that was passed in memory.</summary>
internal sealed record LoadedPlugin(IModel Model, string Origin, ModelSource Source)
{
    /// <summary>Identifies the model's code wherever it lies: a hash of its source text or of its assemblies.</summary>
    public string Fingerprint => Hash.Value;

    public Lazy<string> Hash { get; init; } = new(() => Model.GetType().Module.ModuleVersionId.ToString("N"));
}

/// <summary>Finds and loads plugins.</summary>
internal static class Plugins
{
    public static (List<LoadedPlugin> Loaded, List<PluginProblem> Problems) Load(PluginOptions options)
    {
        List<LoadedPlugin> loaded = [];
        foreach (string folder in Directory.GetDirectories(options.BundledFolder).Order(StringComparer.Ordinal))
        {
            string file = Path.Combine(folder, Path.GetFileName(folder) + ".dll");
            if (!File.Exists(file))
                continue;
            var loader = PluginLoader.CreateFromAssemblyFile(file, sharedTypes: [typeof(IModel), typeof(Special)]);
            foreach (Type type in loader.LoadDefaultAssembly().GetExportedTypes().Where(typeof(IModel).IsAssignableFrom))
                loaded.Add(new LoadedPlugin((IModel)Activator.CreateInstance(type)!, file, ModelSource.Bundled)
                {
                    Hash = new(() => Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(file)))),
                });
        }
        return (loaded, []);
    }
}
