using System.Globalization;

namespace Cyl.Host;

/// <summary>Reads observations from tables of text and from workbooks.</summary>
public static class DataReader
{
    /// <summary>Reads a file; "-" is standard input.</summary>
    /// <exception cref="InputException">The file cannot be read, or the options do not fit it.</exception>
    public static DataSet Read(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        if (path != "-" && !File.Exists(path))
            throw new InputException($"{path}: there is no such file.");
        using Stream stream = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        return Read(stream, path, options, cancellation);
    }

    /// <summary>Reads a stream to its end and leaves it open. <paramref name="label"/> names it in messages and results.</summary>
    /// <exception cref="InputException">The stream cannot be read, or the options do not fit it.</exception>
    public static DataSet Read(Stream stream, string label, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        string[] names = (reader.ReadLine() ?? "").Split(',');
        List<double> angles = [], values = [];
        while (reader.ReadLine() is { } line)
        {
            cancellation.ThrowIfCancellationRequested();
            string[] cells = line.Split(',');
            if (cells.Length < 2 || !double.TryParse(cells[0], CultureInfo.InvariantCulture, out double angle)
                || !double.TryParse(cells[1], CultureInfo.InvariantCulture, out double value))
                throw new InputException($"{label}, line {angles.Count + 2}: expected an angle and a value.");
            angles.Add(angle);
            values.Add(value);
        }
        if (angles.Count == 0)
            throw new InputException($"{label}: the file has no data rows.");
        AngleUnit unit = options?.Unit ?? (angles.Max() > 7 ? AngleUnit.Degrees : AngleUnit.Radians);
        double scale = unit switch { AngleUnit.Degrees => Math.PI / 180, AngleUnit.Hours => Math.PI / 12, _ => 1 };
        var summary = new DataSummary
        {
            Source = label,
            DirectionColumns = [names[0]],
            ValueColumn = names[^1],
            AngleUnit = unit,
            AngleUnitSource = options?.Unit is null ? "from the range" : "from --unit",
            Rows = angles.Count,
            Used = angles.Count,
        };
        return new DataSet(Observations.Own(angles.Select(angle => angle * scale).ToArray(), [.. values]), summary, []);
    }
}
