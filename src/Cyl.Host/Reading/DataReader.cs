using Cyl.Host.Reading;
using Cyl.Host.Samples;

namespace Cyl.Host;

/// <summary>
/// Reads observations from tables of text, packed by gzip or not, from workbooks and from NetCDF. Thread-safe.
/// </summary>
public static class DataReader
{
    /// <summary>Reads a file; "-" is standard input.</summary>
    /// <exception cref="InputException">The file cannot be read, or the options do not fit it.</exception>
    public static DataSet Read(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using Stream stream = Open(path);
        return ReadStream(stream, Label(path), options, cancellation);
    }

    /// <summary>
    /// Reads a stream to its end and leaves it open. <paramref name="label"/> names it in messages and results.
    /// </summary>
    /// <exception cref="InputException">The stream cannot be read, or the options do not fit it.</exception>
    public static DataSet ReadStream(
        Stream stream, string label, ReadOptions? options = null, CancellationToken cancellation = default) =>
        new TableReader(label, options ?? new ReadOptions(), null, false, cancellation).Read(stream).Build();

    /// <summary>
    /// Reads a file as one group for each name in <paramref name="byColumn"/>, in the order of their first rows.
    /// Several columns, with commas between them, give a group for each combination.
    /// The unit and the missing codes are decided over the whole file. A wrong row is an error of its group alone.
    /// </summary>
    /// <exception cref="InputException">The file as a whole cannot be read, or the options do not fit it.</exception>
    public static IReadOnlyList<DataGroup> ReadGroups(
        string path, string byColumn, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(byColumn);
        using Stream stream = Open(path);
        return new TableReader(Label(path), options ?? new ReadOptions(), byColumn, false, cancellation).Read(stream)
            .BuildGroups().Groups.ConvertAll(group => group.ToDataGroup());
    }

    /// <summary>
    /// Reads points at which to evaluate a model, one for each row and in the file's order. No number is guessed to be
    /// a missing code, and a row with a missing field is an error unless <see cref="ReadOptions.SkipBadRows"/> is set.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or the options do not fit it.</exception>
    public static DataSet ReadPoints(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        if (options is { Weight: not null } or { Calm: not null })
            throw new InputException("--weight and --calm do not apply to a file of points.");
        using Stream stream = Open(path);
        return new TableReader(Label(path), options ?? new ReadOptions(), null, true, cancellation).Read(stream)
            .BuildPoints();
    }

    /// <summary>
    /// Reads a file of the covariates that a model has. The times are in the fit's columns, or in "time".
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or has none of them.</exception>
    internal static Covariates ReadCovariates(string path, IEnumerable<string> names, DataSummary? fit)
    {
        using Stream stream = Open(path);
        return new CovariateReader(Label(path), [.. names], fit).Read(stream);
    }

    /// <summary>The same with the fit's own angles and values, for predictions.</summary>
    internal static NewRows ReadNewRows(string path, IEnumerable<string> names, DataSummary? fit, AngleUnit? unit)
    {
        using Stream stream = Open(path);
        return new CovariateReader(Label(path), [.. names], fit).ReadWithResponses(stream, unit);
    }

    /// <summary>The covariates of one row that is given as texts.</summary>
    internal static Covariates ReadCovariates(
        IEnumerable<(string Name, string Text)> entries, string label, IEnumerable<string> names, DataSummary? fit) =>
        new CovariateReader(label, [.. names], fit).Read(entries);

    private static string Label(string path) => path == "-" ? "standard input" : path;

    private static Stream Open(string path)
    {
        if (path == "-")
            return Console.OpenStandardInput();
        try
        {
            // A logger or a spreadsheet may still have the file open.
            return new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                    ? "there is no such file."
                : error is UnauthorizedAccessException ? "there is no permission to read the file."
                : $"the file could not be opened: {error.Message}";
            throw new InputException($"{path}: {cause}", error);
        }
    }
}
