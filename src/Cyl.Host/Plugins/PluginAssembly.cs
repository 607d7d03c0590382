using System.Reflection;
using System.Security.Cryptography;
using Cyl.Numerics;
using McMaster.NETCore.Plugins.Loader;

namespace Cyl.Host.Plugins;

/// <summary>
/// A plugin's code, in a load context of its own, so that two plugins can carry different versions of one dependency.
/// </summary>
/// <param name="Assembly">The plugin's main assembly.</param>
/// <param name="Hash">Its fingerprint.</param>
internal sealed record PluginAssembly(Assembly Assembly, Lazy<string> Hash)
{
    /// <summary>Whether Cyl's own build made it: see plugins/Directory.Build.props.</summary>
    public bool IsShipped => IsMarked("Cyl.Shipped");

    /// <summary>Whether its models were added after the first release.</summary>
    public bool IsNewcomer => IsMarked("Cyl.Newcomer");

    /// <summary>The assemblies whose types a plugin and the host have in common.</summary>
    public static AssemblyName[] Shared { get; } =
        [typeof(IModel).Assembly.GetName(), typeof(Special).Assembly.GetName()];

    /// <exception cref="InputException">The file is not an assembly, or needs a newer Cyl or .NET.</exception>
    public static PluginAssembly Load(string path)
    {
        // Loading lazily keeps the shared assemblies' own references, Math.NET above all, out of the start-up.
        AssemblyLoadContextBuilder context =
            new AssemblyLoadContextBuilder().SetMainAssemblyPath(path).IsLazyLoaded(true);
        foreach (AssemblyName name in Shared)
            context.PreferDefaultLoadContextAssembly(name);

        // What Cyl.Numerics references would count as shared too. A plugin without its own copy still gets the host's.
        context.PreferLoadContextAssembly(new AssemblyName("MathNet.Numerics"));

        // The library's PluginLoader would always start the JSON serializer for this, at a tenth of a small run's time.
        string settings = Path.ChangeExtension(path, ".runtimeconfig.json");
        if (File.Exists(Path.ChangeExtension(path, ".runtimeconfig.dev.json")) || (File.Exists(settings)
            && File.ReadAllText(settings).Contains("additionalProbingPaths", StringComparison.OrdinalIgnoreCase)))
            context.TryAddAdditionalProbingPathFromRuntimeConfig(settings, includeDevConfig: true, out _);
        Assembly assembly;
        try
        {
            assembly = context.Build().LoadFromAssemblyPath(path);
        }
        catch (BadImageFormatException)
        {
            throw new InputException("it is not a .NET assembly, or it is damaged");
        }
        foreach (AssemblyName needed in assembly.GetReferencedAssemblies())
            RequireAvailable(needed);
        return new PluginAssembly(assembly, new Lazy<string>(() => Fingerprint(assembly)));
    }

    public static bool Uses(Assembly user, Assembly library) =>
        Array.Exists(user.GetReferencedAssemblies(), name => name.Name == library.GetName().Name);

    private bool IsMarked(string key)
    {
        foreach (CustomAttributeData attribute in Assembly.GetCustomAttributesData())
        {
            if (attribute.AttributeType == typeof(AssemblyMetadataAttribute)
                && key.Equals(attribute.ConstructorArguments[0].Value))
                return true;
        }
        return false;
    }

    private static void RequireAvailable(AssemblyName needed)
    {
        if (needed.Name == "System.Runtime" && needed.Version?.Major > Environment.Version.Major)
            throw new InputException(
                $"it needs .NET {needed.Version.Major}, and this Cyl runs on .NET {Environment.Version.Major}");
        foreach (AssemblyName ours in Shared)
        {
            if (needed.Name == ours.Name && needed.Version > ours.Version)
                throw Newer(needed.Version!, ours);
        }
    }

    private static InputException Newer(Version needed, AssemblyName ours) =>
        new($"it needs {ours.Name} {needed.ToString(3)}, and this Cyl has {ours.Version!.ToString(3)}; "
            + "update Cyl, or rebuild the plugin");

    // The plugin's file, and the files beside it that it references, directly or not.
    private static string Fingerprint(Assembly assembly)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        List<string> files = [assembly.Location];
        for (int i = 0; i < files.Count; i++)
        {
            hash.AppendData(File.ReadAllBytes(files[i]));
            files.AddRange([.. (LooseAssemblies.References(files[i]) ?? [])
                .Except(Shared.Select(name => name.Name))
                .Select(name => Path.Combine(Path.GetDirectoryName(files[0])!, name + ".dll"))
                .Where(File.Exists)
                .Except(files)]);
        }
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
