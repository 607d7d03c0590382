using System.Reflection;
using System.Runtime.Loader;
using System.Security.Cryptography;
using System.Text;
using Cyl.Host.Utilities;

namespace Cyl.Host.Plugins;

/// <summary>
/// Loads a single-file plugin, from the cache if its text was compiled before. The compiler stays unloaded then.
/// </summary>
internal static class SourcePlugin
{
    /// <exception cref="InputException">It does not compile.</exception>
    public static PluginAssembly Load(string path, string? cacheFolder)
    {
        string text = File.ReadAllText(path), fingerprint = Hash(text.ReplaceLineEndings("\n"));
        string contract = string.Join(' ', PluginAssembly.Shared.Select(name => name.FullName));
        string key = Hash($"{fingerprint} {contract} {Product.Version} {Environment.Version.Major}");
        string? entry = cacheFolder is null ? null : Path.Combine(cacheFolder, key[..40] + ".bin");
        if (Read(entry) is not { } image)
            Write(entry, image = SourceCompiler.Compile(text, Path.GetFileName(path), "Plugin" + key[..16]));

        // An empty context leaves every reference to the host.
        Assembly assembly = new AssemblyLoadContext(Path.GetFileNameWithoutExtension(path))
            .LoadFromStream(new MemoryStream(image));
        return new PluginAssembly(assembly, new Lazy<string>(fingerprint));
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    // An entry is a checksum and then the assembly, so that a damaged one is compiled again rather than run.
    private static byte[]? Read(string? entry)
    {
        try
        {
            const int Head = SHA256.HashSizeInBytes;
            return File.Exists(entry) && File.ReadAllBytes(entry) is { Length: > Head } bytes
                && bytes.AsSpan(0, Head).SequenceEqual(SHA256.HashData(bytes.AsSpan(Head)))
                ? bytes[Head..]
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Write(string? entry, byte[] image)
    {
        try
        {
            if (entry is not null)
                AtomicFile.Write(entry, [.. SHA256.HashData(image), .. image]);
        }
        catch (InputException)
        {
            // Without a cache, the next run only takes longer.
        }
    }
}
