using Cyl.Host.Utilities;

namespace Cyl.Host.Plugins;

/// <summary>
/// A source file or an assembly to load. <c>Shipped</c> is what it counts as if it proves to be one of Cyl's own.
/// </summary>
internal sealed record PluginFile(string Path, ModelSource Shipped);

/// <summary>Lists plugin files in a fixed order, each once. It runs none of their code.</summary>
internal sealed class PluginFinder
{
    private readonly HashSet<string> seen = [];
    private readonly RealPaths real = new();
    private int found;

    public List<PluginFile> Files { get; } = [];

    public List<PluginProblem> Problems { get; } = [];

    /// <exception cref="InputException">A path that was asked for does not exist.</exception>
    public static PluginFinder Search(PluginOptions options)
    {
        var finder = new PluginFinder();
        string extra = Path.Combine(options.BundledFolder, "extra");
        if (Directory.Exists(extra))
            finder.AddFolder(Path.GetFullPath(extra), ModelSource.Extra, isRoot: true);
        int extras = finder.Files.Count;
        if (Directory.Exists(options.BundledFolder))
            finder.AddFolder(Path.GetFullPath(options.BundledFolder), ModelSource.Bundled, isRoot: true);

        // The extras were listed first to claim their files, but they come after the others.
        finder.Files.AddRange(finder.Files[..extras]);
        finder.Files.RemoveRange(0, extras);
        foreach (string path in options.Paths)
            finder.AddAsked(path);
        if (!options.IncludeInstalled)
            return finder;
        string listed = Environment.GetEnvironmentVariable("CYL_PLUGINS") ?? "";
        foreach (string path in listed.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
        {
            if (Path.Exists(path))
                finder.Add(Path.GetFullPath(path));
            else
                finder.Problems.Add(
                    new PluginProblem(path, "CYL_PLUGINS names it, but there is no such file or folder"));
        }
        if (PluginOptions.UserFolder is { } personal && Directory.Exists(personal))
            finder.Add(personal);
        return finder;
    }

    public static bool Is(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <exception cref="InputException">The path does not exist.</exception>
    public void AddAsked(string path)
    {
        if (!Path.Exists(path))
            throw new InputException($"'{path}': there is no such plugin file or folder.");
        (int before, int problems) = (found, Problems.Count);
        Add(Path.GetFullPath(path));
        if (found == before && Problems.Count == problems)
            Problems.Add(new PluginProblem(
                Path.GetFullPath(path), "the folder holds no plugin: no .cs file, .dll file or project"));
    }

    private static string[] Visible(string[] paths)
    {
        // Editors and archivers leave hidden copies, such as .#Model.cs and ._Model.dll.
        Array.Sort(paths, StringComparer.Ordinal);
        return Array.FindAll(paths, path => Path.GetFileName(path)[0] != '.');
    }

    private void Add(string path)
    {
        if (Directory.Exists(path))
            AddFolder(Path.TrimEndingDirectorySeparator(path), ModelSource.User, isRoot: true);
        else if (Is(path, ".csproj"))
            AddProject(path);
        else if (Is(path, ".cs") || Is(path, ".dll"))
            AddFile(path, ModelSource.User);
        else
            Problems.Add(
                new PluginProblem(path, "a plugin is a .cs file, a .dll file, a project or a folder of those"));
    }

    private void AddFile(string path, ModelSource shipped)
    {
        found++;
        if (seen.Add(real.Of(path)))
            Files.Add(new PluginFile(path, shipped));
    }

    private void AddFolder(string folder, ModelSource shipped, bool isRoot)
    {
        try
        {
            string[] files = Visible(Directory.GetFiles(folder));
            string[] projects = Array.FindAll(files, file => Is(file, ".csproj"));
            string namesake = Path.Combine(folder, Path.GetFileName(folder) + ".dll");
            if (!isRoot && File.Exists(namesake))
            {
                AddFile(namesake, shipped);
                return;
            }

            // A project's source files are its own, and need its dependencies.
            Array.ForEach(projects, AddProject);
            if (projects.Length > 0)
                return;
            foreach (string source in Array.FindAll(files, file => Is(file, ".cs")))
                AddFile(source, ModelSource.User);
            if (Array.FindAll(files, file => Is(file, ".dll")) is [_, ..] assemblies)
                LooseAssemblies.Plugins(assemblies, isRoot).ForEach(file => AddFile(file, shipped));
            foreach (string inner in isRoot ? Visible(Directory.GetDirectories(folder)) : [])
                AddFolder(inner, shipped, isRoot: false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Problems.Add(new PluginProblem(folder, $"it cannot be read: {error.Message.TrimEnd('.')}"));
        }
    }

    private void AddProject(string project)
    {
        found++;
        if (!seen.Add(real.Of(project)))
            return;
        string folder = Path.GetDirectoryName(project)!;
        string scratch = Path.Combine(folder, "obj") + Path.DirectorySeparatorChar;
        var below = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 6 };
        string? Newest(string pattern) => Directory.EnumerateFiles(folder, pattern, below)
            .Where(file => !file.StartsWith(scratch, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).MaxBy(File.GetLastWriteTimeUtc);

        // The list of dependencies identifies an assembly that is not named after its project.
        string? built = Newest(Path.GetFileNameWithoutExtension(project) + ".dll")
            ?? Newest("*.deps.json")?.Replace(".deps.json", ".dll", StringComparison.Ordinal);
        if (built is null)
        {
            Problems.Add(new PluginProblem(project, "the project is not built yet; run 'dotnet build' on it"));
        }
        else if (Newest("*.cs") is { } source
            && File.GetLastWriteTimeUtc(source) > File.GetLastWriteTimeUtc(built).AddSeconds(1))
        {
            Problems.Add(new PluginProblem(project, $"{Path.GetFileName(source)} has changed since the last build; "
                + "run 'dotnet build', or name the .dll itself"));
        }
        else
        {
            AddFile(built, ModelSource.User);
        }
    }
}
