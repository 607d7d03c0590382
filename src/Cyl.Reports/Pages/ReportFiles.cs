using Cyl.Host;
using Cyl.Host.Utilities;

namespace Cyl.Reports.Pages;

/// <summary>
/// Where a report goes. The places are checked when this is made, so that no long run ends with nowhere to write.
/// </summary>
internal sealed class ReportFiles
{
    private readonly string? page, figures;

    /// <exception cref="InputException">A place cannot be written, or writing would destroy the input or a file of
    /// another kind.</exception>
    public ReportFiles(string? page, string? figures, params IEnumerable<string> inputs)
    {
        (this.page, this.figures) = (page, figures);
        if (page is not null)
            Check("--report", page, () => CheckPage(page, inputs));
        if (figures is not null)
            Check("--figures", figures, () => CheckFigures(figures, inputs));
        if (page is not null && figures is not null)
            RequireRoom(page, "--figures", figures);
    }

    /// <exception cref="InputException">
    /// The page would take the place of that flag's folder, or of one above it.
    /// </exception>
    public static void RequireRoom(string page, string flag, string folder)
    {
        if ((Real(folder) + Path.DirectorySeparatorChar)
            .StartsWith(Real(page) + Path.DirectorySeparatorChar, RealPaths.Comparison))
            throw new InputException($"--report {page}: {flag} needs a folder of that name.");
    }

    /// <exception cref="InputException">
    /// The file cannot be written, or it is an input or a file of another kind.
    /// </exception>
    public static void RequireTable(string flag, string path, IEnumerable<string> inputs) => Check(flag, path, () =>
        Directory.Exists(path) || !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? "this needs the name of a file that ends in .csv"
        : IsInput(path, inputs) ? "this is an input file, and it would be overwritten"
        : CheckFolder(Path.GetDirectoryName(Path.GetFullPath(path))!));

    /// <exception cref="InputException">The file could take the place of one of a run's own.</exception>
    public static void RequireOutside(string flag, string path, string folder, string allowedEnding)
    {
        bool isInside = (Real(path) + Path.DirectorySeparatorChar)
            .StartsWith(Real(folder) + Path.DirectorySeparatorChar, RealPaths.Comparison);
        if (isInside && !path.EndsWith(allowedEnding, StringComparison.OrdinalIgnoreCase))
            throw new InputException(
                $"{flag} {path}: inside --out, which has tables of its own, the name must end in {allowedEnding}.");
    }

    /// <summary>Writes the page and the figures, and says so in a sentence.</summary>
    public string Write(ComparisonReport report)
    {
        List<string> written = [];
        if (figures is not null)
            written.Add(Write(report.Figures));
        if (page is not null)
        {
            AtomicFile.Write(page, report.ToHtml());
            written.Insert(0, $"the report to {page}");
        }
        return $"Wrote {Text.List(written)}.";
    }

    /// <summary>Writes figures, and says how many and where.</summary>
    public string Write(IReadOnlyList<Figure> drawn)
    {
        foreach (Figure figure in drawn)
            AtomicFile.Write(Path.Combine(figures!, figure.Name + ".svg"), figure.Svg);
        return $"{Text.Count(drawn.Count, "figure")} to {figures}";
    }

    private static void Check(string flag, string path, Func<string?> fault)
    {
        try
        {
            if ((path is "" or ['-', ..]
                ? $"this needs the name of a {(flag == "--figures" ? "folder" : "file")}"
                : fault()) is { } cause)
                throw new InputException($"{$"{flag} {path}".TrimEnd()}: {cause}.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                UnauthorizedAccessException => "permission denied",
                PathTooLongException => "the name is too long",
                _ => error.Message.TrimEnd('.')
            };
            throw new InputException($"{flag} {path}: cannot be written: {cause}.", error);
        }
    }

    private static string? CheckPage(string page, IEnumerable<string> inputs) => Directory.Exists(page)
        || Path.EndsInDirectorySeparator(page) ? "this is a folder; name a file, such as report.html"
        : IsInput(page, inputs) ? "this is the input file, and it would be overwritten"
        : File.Exists(page) && Path.GetExtension(page).ToUpperInvariant() is not (".HTML" or ".HTM")
            ? "this file exists, and only one that ends in .html is replaced"
        : CheckFolder(Path.GetDirectoryName(Path.GetFullPath(page))!);

    private static string? CheckFigures(string folder, IEnumerable<string> inputs) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*.svg").Any(figure => IsInput(figure, inputs))
            ? "the input file is one of its .svg files, and could be overwritten"
            : CheckFolder(Path.GetFullPath(folder));

    // Only a trial shows whether a folder can be written. A missing one is made later, inside the nearest that exists.
    private static string? CheckFolder(string folder)
    {
        for (; !Directory.Exists(folder);
            folder = Path.GetDirectoryName(folder) ?? throw new IOException("there is no such drive"))
        {
            if (File.Exists(Path.TrimEndingDirectorySeparator(folder)))
                return $"{Path.GetFileName(Path.TrimEndingDirectorySeparator(folder))} is a file, not a folder";
        }
        File.Create(Path.Combine(folder, $".cyl-{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        return null;
    }

    // Case is ignored, since many file systems ignore it.
    private static bool IsInput(string path, IEnumerable<string> inputs) => File.Exists(path)
        && inputs.Where(File.Exists).Select(Real).Contains(Real(path), StringComparer.OrdinalIgnoreCase);

    private static string Real(string path) =>
        new RealPaths().Of(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
}
