using System.IO.Enumeration;
using Cyl.Host.Batches.Running;
using Cyl.Host.Utilities;

namespace Cyl.Host.Batches.Files;

/// <summary>
/// The files that a batch's arguments name: each once, in natural order, and named from the folder that holds them all.
/// </summary>
internal sealed class InputFiles
{
    private static readonly string[] DataExtensions =
    [
        ".csv", ".tsv", ".tab", ".txt", ".dat", ".data", ".prn", ".asc", ".gz", ".xls", ".xlsx", ".xlsm", ".xlsb",
        ".nc", ".nc4",
    ];

    private readonly RealPaths real = new();
    private readonly string output, root;
    private readonly Dictionary<string, (string First, int Count)> leftOut = [];

    /// <exception cref="InputException">An argument names no file.</exception>
    public InputFiles(IEnumerable<string> arguments, RunFolder folder)
    {
        output = real.Of(folder.FullPath);
        List<string> paths = [.. arguments.SelectMany(Expand)];
        paths.Sort(NaturalOrder.Compare);
        HashSet<string> seen = [];
        paths.RemoveAll(path => real.Of(path) is var target && (
            IsInOutput(target)
                ? LeaveOut("it lies in the folder of the results", path)
                : !seen.Add(target) && LeaveOut("it is named twice", path)));
        if (paths.Count == 0)
        {
            throw new InputException(leftOut.Count == 0
                ? "There is no file to read."
                : $"{folder.Name}: the data lie inside this folder. Give --out a folder of its own.");
        }

        root = Path.GetDirectoryName(paths[0])!;
        foreach (string path in paths)
        {
            while (!Contains(root, path))
                root = Path.GetDirectoryName(root)
                    ?? throw new InputException("The files of a batch must lie on one drive.");
        }
        Names = [.. paths.Select(path => Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/'))
            .Order(NaturalOrder.Comparer)];
    }

    public IReadOnlyList<string> Names { get; }

    public IEnumerable<string> Warnings => leftOut.Select(pair =>
        $"{Path.GetRelativePath(root, pair.Value.First)} is left out: {pair.Key}." +
        (pair.Value.Count > 1 ? $" The same goes for {Text.Count(pair.Value.Count - 1, "more file")}." : ""));

    public string PathOf(string name) => Path.Combine(root, name);

    private static bool Contains(string folder, string path) => path.StartsWith(
        Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, RealPaths.Comparison);

    private static bool IsPattern(string text) => text.AsSpan().ContainsAny('*', '?');

    // Hidden files, and the lock files of open workbooks, are nobody's data.
    private static bool IsHidden(string path) => Path.GetFileName(path) is ['.', ..] or ['~', '$', ..];

    private bool IsInOutput(string realPath) => realPath == output || Contains(output, realPath);

    private bool IsResults(string folder) =>
        IsInOutput(real.Of(folder)) || File.Exists(Path.Combine(folder, RunFolder.RecordName));

    private bool LeaveOut(string reason, string path)
    {
        leftOut[reason] = leftOut.TryGetValue(reason, out (string First, int Count) known)
            ? (known.First, known.Count + 1)
            : (path, 1);
        return true;
    }

    private List<string> Expand(string argument)
    {
        if (argument is "-" or "" || argument.Contains('\0', StringComparison.Ordinal))
            throw new InputException("A batch reads its files again when it resumes, so it needs their names, and "
                + $"cannot take '{argument}'.");
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(argument));
        try
        {
            if (Directory.Exists(path))
            {
                // The shell's * names the results too, once they exist.
                if (IsResults(path))
                    return real.Of(path) == output && !File.Exists(Path.Combine(path, RunFolder.RecordName))
                        ? [path]
                        : [];
                return DataFiles(path) is [_, ..] files
                    ? files
                    : throw new InputException($"{argument}: this folder has no file that ends in "
                        + $"{Text.List(DataExtensions, "or")}. A pattern takes any file.");
            }
            if (File.Exists(path) || !IsPattern(argument))
                return [path];
            string start = path;
            while (IsPattern(start) && !Directory.Exists(start))
                start = Path.GetDirectoryName(start)!;
            List<string> matches =
                [.. Match(start, Path.GetRelativePath(start, path).Split(Path.DirectorySeparatorChar))];
            return matches.Count > 0 ? matches : throw new InputException($"{argument}: no file matches this pattern.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{argument}: its files cannot be listed: {error.Message}", error);
        }
    }

    private List<string> DataFiles(string folder)
    {
        List<string> files = [.. Match(folder, ["**", "*"])];
        files.RemoveAll(file => !DataExtensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
            && LeaveOut("in a folder only tables, workbooks and NetCDF are read, by their extensions", file));
        return files;
    }

    private IEnumerable<string> Match(string folder, string[] parts)
    {
        if (!Directory.Exists(folder))
            return [];
        bool Fits(string path) => (!IsHidden(path) || parts[0] == Path.GetFileName(path) || parts[0][0] == '.')
            && FileSystemName.MatchesSimpleExpression(
                parts[0], Path.GetFileName(path), ignoreCase: OperatingSystem.IsWindows());
        IEnumerable<string> folders = Directory.EnumerateDirectories(folder)
            .Where(inner => Fits(inner) && !IsResults(inner));
        // A link to a folder may lead in a circle, so ** does not follow one.
        IEnumerable<string> unlinked = folders.Where(inner => new DirectoryInfo(inner).LinkTarget is null);
        return parts switch
        {
            ["**"] => Match(folder, ["**", "*"]),
            ["**", .. var rest] => Match(folder, rest).Concat(unlinked.SelectMany(inner => Match(inner, parts))),
            [_] => Directory.EnumerateFiles(folder).Where(Fits),
            _ => folders.SelectMany(inner => Match(inner, parts[1..])),
        };
    }
}
