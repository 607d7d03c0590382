using System.Globalization;
using System.Text;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>A box of one column's elements, held as they are stored. Immutable.</summary>
internal sealed class Hyperslab
{
    private readonly Array stored;
    private readonly int textLength = 1;

    /// <summary>Reads it, from its start and size in each of the column's dimensions.</summary>
    public Hyperslab(CfColumn column, int[] start, int[] size)
    {
        (Column, Start, Size) = (column, start, size);
        if (column.Variable.Dimensions.Length > size.Length)
            (textLength, start, size) = (column.Variable.Dimensions[^1].Length,
                [.. start, 0], [.. size, column.Variable.Dimensions[^1].Length]);
        stored = column.Variable.Read(start, size);
    }

    public CfColumn Column { get; }

    public int[] Start { get; }

    public int[] Size { get; }

    public int Count => Size.Aggregate(1, (product, size) => product * size);

    public static Hyperslab Whole(CfColumn column) => new(
        column, new int[column.Dimensions.Length], Array.ConvertAll(column.Dimensions, dimension => dimension.Length));

    /// <summary>NaN if it is missing. A text counts as the number that it spells.</summary>
    public double Number(int index) => !Column.IsText ? Column.Decode(StoredTypes.NumberAt(stored, index))
        : double.TryParse(Text(index), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) ? number
        : double.NaN;

    public IEnumerable<double> Numbers() => Enumerable.Range(0, Count).Select(Number);

    /// <summary>Empty if it is missing.</summary>
    public string Text(int index) => stored switch
    {
        string?[] texts => texts[index]?.Trim() ?? "",
        byte[] letters when Column.IsText =>
            Encoding.UTF8.GetString(letters, index * textLength, textLength).Split('\0')[0].Trim(),
        _ when Column.Time is { } time => CfTime.Show(time.Seconds(Number(index))),
        _ => Number(index) is var number && !double.IsNaN(number) ? Messages.Number(number + 0.0) : "",
    };
}

/// <summary>One series of a hyperslab.</summary>
/// <param name="Hyperslab">Holds it.</param>
/// <param name="First">Its first element.</param>
/// <param name="Stride">From one row to the next; 0 if the column is the same in all.</param>
/// <param name="Versions">How many versions each element has. The first that is not missing counts.</param>
/// <param name="VersionStride">From one version to the next.</param>
internal readonly record struct Strip(Hyperslab Hyperslab, int First, int Stride, int Versions, int VersionStride)
{
    public double Number(int row)
    {
        double number = Hyperslab.Number(First + row * Stride);
        for (int version = 1; version < Versions && double.IsNaN(number); version++)
            number = Hyperslab.Number(First + row * Stride + version * VersionStride);
        return number;
    }

    public string Text(int row) => Versions == 1 || Hyperslab.Column.IsText
        ? Hyperslab.Text(First + row * Stride)
        : Number(row) is var number && !double.IsNaN(number) ? Messages.Number(number) : "";
}
