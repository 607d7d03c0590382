using System.Buffers.Binary;
using Cyl.Host.Utilities;
using PureHDF;
using PureHDF.VOL.Native;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>NetCDF-4, which is HDF5 with dimension scales. PureHDF loads only when this is used.</summary>
internal static class HdfFormat
{
    // Groups may link to each other in a circle.
    private const int MaxDepth = 4;

    private const string OnlyDimension = "This is a netCDF dimension but not a netCDF variable";
    private const string NoCoordinate = "_nc4_non_coord_";

    /// <exception cref="InputException">The file is cut short.</exception>
    public static List<Variable> Variables(Stream bytes, string label)
    {
        RequireWhole(bytes, label);
        NativeFile file = H5File.Open(bytes, leaveOpen: true);
        Dictionary<NativeObjectReference1, string> scales = [];
        string ScaleName(NativeObjectReference1 scale) =>
            scales.TryGetValue(scale, out string? name) ? name : scales[scale] = file.Get(scale).Name.Split('/')[^1];
        Found[] found =
        [
            .. from entry in Datasets(file, "", 0).Take(ReadLimits.Columns)
               let attributes = AttributesOf(entry.Dataset)
               select new Found(
                   entry.Path, entry.Dataset, attributes, DimensionNames(entry.Dataset, attributes, ScaleName)),
        ];

        // A variable may be shorter than its unlimited dimension.
        Dictionary<(string, string), Dimension> dimensions = found
            .SelectMany(one => one.DimensionNames.Zip(
                one.Dataset.Space.Dimensions, (name, length) => (Key: (one.Group, name), length)))
            .GroupBy(use => use.Key)
            .ToDictionary(uses => uses.Key, uses => uses.Max(use => use.length) is <= int.MaxValue and ulong length
                ? new Dimension(uses.Key.name, (int)length)
                : throw new InputException(
                    $"{label}: the header gives the dimension {Messages.Quote(uses.Key.name)} no possible length."));
        List<Variable> variables = [];
        foreach (Found one in found)
        {
            string kind = one.Attributes.GetValueOrDefault("NAME")?.Text ?? "";
            bool isOnlyDimension = kind.StartsWith(OnlyDimension, StringComparison.Ordinal);
            if (isOnlyDimension || one.Dataset.Space.Type == H5DataspaceType.Null
                || TypeOf(one.Dataset.Type) is not { } type)
                continue;
            string name = found.Count(other => other.Name == one.Name) > 1 ? one.Group + one.Name : one.Name;
            Dimension[] own = Array.ConvertAll(one.DimensionNames, dimension => dimensions[(one.Group, dimension)]);
            variables.Add(
                new Variable(name, type, own, one.Attributes, (start, count) => ReadBox(one, type, start, count)));
        }
        return variables;
    }

    // The superblock gives the end of the file, at a place that depends on its version.
    private static void RequireWhole(Stream bytes, string label)
    {
        const int Version = 8, Needed = 56;
        Span<byte> head = stackalloc byte[Needed];
        bytes.Position = 0;
        if (bytes.ReadAtLeast(head, Needed, throwOnEndOfStream: false) < Needed)
            throw NetCdfFile.CutShort(label, Needed, bytes.Length);
        (int offsetSize, int end) = head[Version] switch { 0 => (13, 40), 1 => (13, 44), _ => (9, 28) };
        ulong promised = BinaryPrimitives.ReadUInt64LittleEndian(head[end..]);
        if (head[offsetSize] == sizeof(ulong) && promised > (ulong)bytes.Length)
            throw NetCdfFile.CutShort(label, promised, bytes.Length);
        bytes.Position = 0;
    }

    private static IEnumerable<(string Path, IH5Dataset Dataset)> Datasets(IH5Group group, string path, int depth) =>
        group.Children().SelectMany(child => child switch
        {
            IH5Dataset dataset => [(path, dataset)],
            IH5Group inner when depth < MaxDepth => Datasets(inner, $"{path}{inner.Name}/", depth + 1),
            _ => [],
        });

    // Without a scale, dimensions of one length are taken to be the same.
    private static string[] DimensionNames(
        IH5Dataset dataset, Dictionary<string, AttributeValue> attributes,
        Func<NativeObjectReference1, string> scaleName)
    {
        NativeObjectReference1[][] scales = dataset.AttributeExists("DIMENSION_LIST")
            ? dataset.Attribute("DIMENSION_LIST").Read<NativeObjectReference1[][]>()
            : [];
        bool isScale = attributes.GetValueOrDefault("CLASS")?.Text == "DIMENSION_SCALE";
        return
        [
            .. dataset.Space.Dimensions.Select((length, axis) =>
                scales.ElementAtOrDefault(axis) is [var scale, ..] ? scaleName(scale)
                    : axis == 0 && isScale ? dataset.Name
                    : Text.Invariant($"dimension{length}")),
        ];
    }

    private static Dictionary<string, AttributeValue> AttributesOf(IH5Dataset dataset)
    {
        Dictionary<string, AttributeValue> attributes = [];
        foreach (IH5Attribute attribute in dataset.Attributes())
        {
            ulong count = attribute.Space.Dimensions.Aggregate(1UL, (product, length) => checked(product * length));
            if (attribute.Space.Type == H5DataspaceType.Null || count is 0 or > ReadLimits.Columns
                || TypeOf(attribute.Type) is not { } type)
                continue;
            attributes[attribute.Name] = type is StoredType.Char or StoredType.String
                ? AttributeValue.Of(string.Join(' ', attribute.Read<string[]>([count])))
                : AttributeValue.Of(type, Typed(type, new AttributeReader(attribute, count)));
        }
        return attributes;
    }

    private static StoredType? TypeOf(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => StoredType.Float,
        (H5DataTypeClass.FloatingPoint, 8) => StoredType.Double,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? StoredType.Byte : StoredType.UnsignedByte,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? StoredType.Short : StoredType.UnsignedShort,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? StoredType.Int : StoredType.UnsignedInt,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? StoredType.Long : StoredType.UnsignedLong,
        (H5DataTypeClass.String, 1) => StoredType.Char,
        (H5DataTypeClass.String, _) => StoredType.String,
        (H5DataTypeClass.VariableLength, _) when type.VariableLength.BaseType.Size == 1 => StoredType.String,
        _ => null,
    };

    private static Array ReadBox(Found variable, StoredType type, int[] start, int[] count)
    {
        double fill = variable.Attributes.GetValueOrDefault("_FillValue")?.Numbers is [double own, ..]
            ? own
            : type.DefaultFill();
        var box = new HdfBox((NativeDataset)variable.Dataset, start, count);
        return type switch
        {
            StoredType.String => box.Read(""),
            StoredType.Char =>
                Array.ConvertAll(box.Read(""), text => text is [char letter, ..] ? (byte)letter : (byte)0),
            _ => Typed(type, new BoxReader(box, fill)),
        };
    }

    // PureHDF converts no types.
    private static Array Typed(StoredType type, IReader reader) => type switch
    {
        StoredType.Byte => reader.Read<sbyte>(),
        StoredType.UnsignedByte => reader.Read<byte>(),
        StoredType.Short => reader.Read<short>(),
        StoredType.UnsignedShort => reader.Read<ushort>(),
        StoredType.Int => reader.Read<int>(),
        StoredType.UnsignedInt => reader.Read<uint>(),
        StoredType.Long => reader.Read<long>(),
        StoredType.UnsignedLong => reader.Read<ulong>(),
        StoredType.Float => reader.Read<float>(),
        _ => reader.Read<double>(),
    };

    private interface IReader
    {
        T[] Read<T>() where T : System.Numerics.INumber<T>;
    }

    private sealed class AttributeReader(IH5Attribute attribute, ulong count) : IReader
    {
        public T[] Read<T>() where T : System.Numerics.INumber<T> => attribute.Read<T[]>([count]);
    }

    private sealed class BoxReader(HdfBox box, double fill) : IReader
    {
        public T[] Read<T>() where T : System.Numerics.INumber<T> => box.Read(T.CreateSaturating(fill));
    }

    private sealed record Found(
        string Group, IH5Dataset Dataset, Dictionary<string, AttributeValue> Attributes, string[] DimensionNames)
    {
        public string Name { get; } = Dataset.Name.Replace(NoCoordinate, "", StringComparison.Ordinal);
    }
}
