using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Cyl.Host.Plugins;

/// <summary>Tells plugins from their dependencies among the .dll files of one folder, by their metadata.</summary>
internal static class LooseAssemblies
{
    /// <summary>The files to load. A damaged file is among them, so that loading reports it.</summary>
    /// <param name="files">The folder's .dll files.</param>
    /// <param name="wasAskedFor">Whether libraries that lie there without any plugin deserve a report too.</param>
    public static List<string> Plugins(string[] files, bool wasAskedFor)
    {
        string contract = typeof(IModel).Assembly.GetName().Name!;
        Dictionary<string, string[]?> references = files.Where(file => !IsOurs(file))
            .ToDictionary(file => file, References);
        string[] plugins = [.. references.Keys.Where(file => references[file]?.Contains(contract) == true)];
        return [.. references.Keys.Where(
            file => references[file] is null || plugins.Contains(file) || (wasAskedFor && plugins is []))];
    }

    private static bool IsOurs(string file) => Path.GetFileNameWithoutExtension(file)
        is "Cyl.Contracts" or "Cyl.Numerics" or "Cyl.Host" or "Cyl.Reports" or "Cyl.Cli";

    /// <summary>
    /// The assemblies that a file references: none for a native library, and null for a file that is no library at all.
    /// </summary>
    public static string[]? References(string file)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(file));
            if (!image.HasMetadata)
                return image.PEHeaders.IsCoffOnly ? null : [];
            MetadataReader metadata = image.GetMetadataReader();
            return [.. metadata.AssemblyReferences.Select(
                handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name))];
        }
        catch (Exception error) when (error is BadImageFormatException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
