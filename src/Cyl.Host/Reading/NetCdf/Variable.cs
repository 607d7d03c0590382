using System.Globalization;

namespace Cyl.Host.Reading.NetCdf;

internal sealed record Dimension(string Name, int Length);

/// <summary>The types of NetCDF, by their numbers in the classic format.</summary>
internal enum StoredType
{
    Byte = 1,
    Char,
    Short,
    Int,
    Float,
    Double,
    UnsignedByte,
    UnsignedShort,
    UnsignedInt,
    Long,
    UnsignedLong,
    String,
}

/// <summary>An attribute's value: a text, or numbers of some type.</summary>
internal sealed record AttributeValue(StoredType Type, string? Text, double[] Numbers)
{
    public static AttributeValue Of(string text) => new(StoredType.Char, text.Trim('\0', ' '), []);

    public static AttributeValue Of(StoredType type, Array stored) =>
        new(type, null, [.. Enumerable.Range(0, stored.Length).Select(i => StoredTypes.NumberAt(stored, i))]);
}

/// <summary>A variable as the file stores it.</summary>
/// <param name="Name">With its group's path.</param>
/// <param name="Type">Of each element.</param>
/// <param name="Dimensions">The last varies fastest.</param>
/// <param name="Attributes">By name.</param>
/// <param name="Read">The elements of a box, from its start and its size in each dimension.</param>
internal sealed record Variable(
    string Name, StoredType Type, Dimension[] Dimensions, IReadOnlyDictionary<string, AttributeValue> Attributes,
    Func<int[], int[], Array> Read)
{
    /// <summary>Empty if there is no such text.</summary>
    public string Text(string attribute) => Attributes.GetValueOrDefault(attribute)?.Text ?? "";

    public string[] Words(string attribute) =>
        Text(attribute).Split([' ', ',', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Some writers give numbers as text.</summary>
    public double[] Numbers(string attribute) => Attributes.GetValueOrDefault(attribute) is { Text: null } stored
        ? stored.Numbers
        : [.. Words(attribute).SelectMany(word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? [number]
                : (double[])[])];

    public Array ReadAll() =>
        Read(new int[Dimensions.Length], Array.ConvertAll(Dimensions, dimension => dimension.Length));
}
