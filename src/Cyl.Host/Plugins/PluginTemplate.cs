using Cyl.Host.Plugins;
using Cyl.Host.Utilities;
using Cyl.Numerics;

namespace Cyl.Host;

/// <summary>Writes a working plugin to start from.</summary>
public static class PluginTemplate
{
    /// <summary>Writes NAME.cs into a folder, and returns its path. No file is ever overwritten.</summary>
    /// <exception cref="InputException">
    /// The name is not a model's name, or the file exists or cannot be written.
    /// </exception>
    public static string WriteFile(string name, string folder)
    {
        string path = SourcePath(name, folder);
        AtomicFile.Write(path, Fill("Model.cs", name));
        return path;
    }

    /// <summary>
    /// Writes NAME.cs, NAME.csproj, and under lib/ the two assemblies that they compile against, so that no package
    /// feed is needed. Returns the project's path.
    /// </summary>
    /// <exception cref="InputException">
    /// As for <see cref="WriteFile"/>, or the folder already holds C# code.
    /// </exception>
    public static string WriteProject(string name, string folder)
    {
        string source = SourcePath(name, folder), project = source + "proj", library = Path.Combine(folder, "lib");
        string[] shared = [.. new[] { typeof(IModel), typeof(Special) }.Select(type => type.Assembly.Location)
            .SelectMany(file => new[] { file, Path.ChangeExtension(file, ".xml") }).Where(File.Exists)];
        string CopyOf(string file) => Path.Combine(library, Path.GetFileName(file));

        // A project compiles every source file below it.
        IEnumerable<string> present = Directory.Exists(folder)
            ? Directory.EnumerateFiles(
                folder, "*.cs*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 3 })
            : [];
        present = present.Where(file => PluginFinder.Is(file, ".cs") || PluginFinder.Is(file, ".csproj"));
        if (present.Concat(shared.Select(CopyOf).Where(Path.Exists)).FirstOrDefault() is { } other)
            throw new InputException(
                $"A project needs a folder of its own, and {other} is there. Try {Path.Combine(folder, name)}.");
        foreach (string file in shared)
            AtomicFile.Write(CopyOf(file), File.ReadAllBytes(file));
        AtomicFile.Write(source, Fill("Model.cs", name));
        AtomicFile.Write(project, Fill("Model.csproj", name));
        return project;
    }

    private static string SourcePath(string name, string folder)
    {
        if (!ModelDeclaration.IsName(name) || name.Equals("all", StringComparison.OrdinalIgnoreCase))
            throw new InputException(
                $"'{name}' cannot be a name: use a letter, then up to 59 letters, digits, - or _, but not 'all'.");
        if (string.IsNullOrWhiteSpace(folder))
            throw new InputException("The folder for the plugin has no name.");
        string path = Path.Combine(folder, name + ".cs");
        return Path.Exists(path)
            ? throw new InputException($"{path} exists already. Choose another name or folder.")
            : path;
    }

    private static string Fill(string template, string name)
    {
        using var reader = new StreamReader(typeof(PluginTemplate).Assembly.GetManifestResourceStream(template)!);

        // The suffix keeps a name such as Math or class from breaking the code.
        return reader.ReadToEnd()
            .Replace("__CLASS__", name.Replace('-', '_') + "Plugin", StringComparison.Ordinal)
            .Replace("__VERSION__", Product.Version, StringComparison.Ordinal)
            .Replace("__NAME__", name, StringComparison.Ordinal);
    }
}
