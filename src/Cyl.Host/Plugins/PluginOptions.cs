namespace Cyl.Host;

/// <summary>Where to look for plugins. They are code, and run with the rights of this process.</summary>
public sealed record PluginOptions
{
    /// <summary>Further folders or files to load.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>The folder of bundled plugins.</summary>
    public string BundledFolder { get; init; } = Path.Combine(AppContext.BaseDirectory, "plugins");

    /// <summary>Whether to load from the paths in <c>CYL_PLUGINS</c> and from the per-user folder too.</summary>
    public bool IncludeInstalled { get; init; } = true;

    /// <summary>
    /// Where compiled source files are kept; null to compile them every time. The default is <c>cache</c> in
    /// <c>CYL_HOME</c>.
    /// </summary>
    public string? CacheFolder { get; init; } = InHome("cache");

    /// <summary>
    /// The longest that a user's model may take to construct and declare itself. Null gives 30 seconds.
    /// </summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The per-user folder; null for a user without a home.</summary>
    internal static string? UserFolder => InHome("plugins");

    private static string? InHome(string name)
    {
        if (Environment.GetEnvironmentVariable("CYL_HOME") is { Length: > 0 } chosen)
            return Path.GetFullPath(Path.Combine(chosen, name));

        // A missing or relative home would turn into the current folder.
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return Path.IsPathFullyQualified(home) ? Path.Combine(home, ".cyl", name) : null;
    }
}
