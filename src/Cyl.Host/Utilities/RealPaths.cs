namespace Cyl.Host.Utilities;

/// <summary>Follows symbolic links, so that two names of one file compare equal.</summary>
internal sealed class RealPaths
{
    private const int MaxLinks = 40;

    private readonly Dictionary<string, string> folders = [];

    public static StringComparison Comparison =>
        OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    /// <summary>The full path with every link resolved, as far as it exists.</summary>
    public string Of(string fullPath, int followed = 0)
    {
        if (Path.GetDirectoryName(fullPath) is not { } parent || followed > MaxLinks)
            return fullPath;
        if (!folders.TryGetValue(parent, out string? folder))
            folders[parent] = folder = Of(parent, followed);
        string path = folder == parent ? fullPath : Path.Combine(folder, Path.GetFileName(fullPath));
        return new FileInfo(path).LinkTarget is { } target
            ? Of(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, folder)), followed + 1)
            : path;
    }
}
