using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Cyl.Host.Utilities;

namespace Cyl.Host.Reading.NetCdf;

/// <summary>
/// The classic format and its two 64-bit forms (CDF-1, 2 and 5), from Unidata's File Format Specifications. Every size
/// in the header is held against the length of the file before anything is allocated.
/// </summary>
internal sealed class ClassicFormat(Stream stream, string label)
{
    private const int DimensionTag = 10, VariableTag = 11, AttributeTag = 12;

    // Names, attributes and each variable of a record are padded to a multiple of so many bytes.
    private const int Alignment = 4;

    private readonly long length = stream.Length;
    private int version;

    /// <exception cref="InputException">The file is damaged or cut short.</exception>
    public List<Variable> Variables()
    {
        stream.Position = "CDF".Length;
        version = stream.ReadByte();
        long records = Integer(CountBytes);
        List<(string Name, long Length)> dimensions = List(DimensionTag, () => (Name(), Count()));
        _ = Attributes();
        List<Stored> variables = List(VariableTag, () => ReadVariable(dimensions));

        // A lone variable of the records is not padded.
        List<Stored> inRecords = variables.FindAll(variable => variable.IsInRecords);
        double recordBytes = inRecords is [var only] ? only.Bytes : inRecords.Sum(variable => Padded(variable.Bytes));

        // A file that was written as a stream does not say how many records it has.
        if (records == -1)
            records = recordBytes == 0
                ? 0
                : (long)Math.Max(0, (length - inRecords.Min(variable => variable.Begin)) / recordBytes);
        foreach (Stored variable in variables.Where(variable => records != 0 || !variable.IsInRecords))
            RequireBytes(variable.Begin + variable.Bytes + (variable.IsInRecords ? (records - 1) * recordBytes : 0));
        List<Dimension> sized = dimensions.ConvertAll(dimension =>
            (dimension.Length == 0 ? records : dimension.Length) is >= 0 and <= int.MaxValue and long size
                ? new Dimension(dimension.Name, (int)size)
                : throw Damaged($"the dimension {Messages.Quote(dimension.Name)} has no possible length"));
        return variables.ConvertAll(variable =>
        {
            Dimension[] own = Array.ConvertAll(variable.DimensionIds, id => sized[id]);
            return new Variable(variable.Name, variable.Type, own, variable.Attributes,
                (start, count) => ReadBox(variable, own, (long)recordBytes, start, count));
        });
    }

    private int CountBytes => version == 5 ? sizeof(long) : sizeof(int);

    private static double Padded(double bytes) => Math.Ceiling(bytes / Alignment) * Alignment;

    private static Span<byte> BytesOf(Array values, StoredType type, int first, int count) => MemoryMarshal.CreateSpan(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), (nint)first * type.Size()),
        checked(count * type.Size()));

    private void Fill(Array values, StoredType type, int first, int count)
    {
        Span<byte> bytes = BytesOf(values, type, first, count);
        stream.ReadExactly(bytes);
        switch (BitConverter.IsLittleEndian ? type.Size() : 1)
        {
            case sizeof(short):
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, short>(bytes), MemoryMarshal.Cast<byte, short>(bytes));
                break;
            case sizeof(int):
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, int>(bytes), MemoryMarshal.Cast<byte, int>(bytes));
                break;
            case sizeof(long):
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, long>(bytes), MemoryMarshal.Cast<byte, long>(bytes));
                break;
        }
    }

    // In runs of elements that follow each other in the file.
    private Array ReadBox(Stored variable, Dimension[] dimensions, long recordBytes, int[] start, int[] count)
    {
        Array values = variable.Type.NewArray(count.Aggregate(1, (product, size) => product * size));
        var strides = new long[count.Length];
        for ((int axis, long stride) = (count.Length - 1, variable.Type.Size()); axis >= 0;
            stride *= dimensions[axis--].Length)
            strides[axis] = axis == 0 && variable.IsInRecords ? recordBytes : stride;
        int outer = count.Length, run = 1;
        while (outer > 0 && strides[outer - 1] == (long)run * variable.Type.Size())
            run *= count[--outer];
        for (int first = 0; first < values.Length; first += run)
        {
            long position = variable.Begin;
            for (int axis = count.Length - 1, rest = first; axis >= 0; rest /= count[axis--])
                position += (start[axis] + rest % count[axis]) * strides[axis];
            stream.Position = position;
            Fill(values, variable.Type, first, run);
        }
        return values;
    }

    private Stored ReadVariable(List<(string Name, long Length)> dimensions)
    {
        string name = Name();
        int[] ids = [.. Repeat(Count(), () => Count() is var id && id < dimensions.Count
            ? (int)id
            : throw Damaged($"{Messages.Quote(name)} has an unknown dimension"))];
        Dictionary<string, AttributeValue> attributes = Attributes();
        StoredType type = Type();

        // The size that the header gives is too small a field for a large variable, and follows from the rest.
        _ = Integer(CountBytes);
        long begin = Integer(version == 1 ? sizeof(int) : sizeof(long));
        bool isInRecords = ids is [int first, ..] && dimensions[first].Length == 0;
        double bytes = ids.Skip(isInRecords ? 1 : 0)
            .Aggregate((double)type.Size(), (product, id) => product * dimensions[id].Length);
        return begin >= 0 && bytes > 0
            ? new Stored(name, type, ids, attributes, begin, bytes, isInRecords)
            : throw Damaged($"{Messages.Quote(name)} has no possible place or shape");
    }

    private Dictionary<string, AttributeValue> Attributes() =>
        List(AttributeTag, () => (Name: Name(), Value: Value(Type()))).DistinctBy(pair => pair.Name).ToDictionary();

    private string Name() => Value(StoredType.Char).Text!;

    private AttributeValue Value(StoredType type)
    {
        long count = Count();
        double end = stream.Position + Padded((double)count * type.Size());
        RequireBytes(end);
        Array values = type.NewArray(
            count <= ReadLimits.LineBytes ? (int)count : throw Damaged("a name or an attribute is too long"));
        Fill(values, type, 0, values.Length);
        stream.Position = (long)end;
        return type == StoredType.Char
            ? AttributeValue.Of(Encoding.UTF8.GetString((byte[])values))
            : AttributeValue.Of(type, values);
    }

    private StoredType Type() =>
        Integer(sizeof(int)) is >= (int)StoredType.Byte and < (int)StoredType.String and long code
            ? (StoredType)code
            : throw Damaged("a type is unknown");

    private List<T> List<T>(int tag, Func<T> read) => (Integer(sizeof(int)), Count()) switch
    {
        (0, 0) => [],
        (long found, long count) when found == tag => Repeat(count, read),
        _ => throw Damaged("a list has the wrong tag"),
    };

    private List<T> Repeat<T>(long count, Func<T> read) => count <= ReadLimits.Columns
        ? [.. Enumerable.Range(0, (int)count).Select(_ => read())]
        : throw Damaged($"a list claims more than the limit of {Text.Count(ReadLimits.Columns, "element")}");

    private long Count() => Integer(CountBytes) is >= 0 and long count ? count : throw Damaged("a count is negative");

    private long Integer(int size)
    {
        RequireBytes(stream.Position + size);
        Span<byte> bytes = stackalloc byte[size];
        stream.ReadExactly(bytes);
        return size == sizeof(int)
            ? BinaryPrimitives.ReadInt32BigEndian(bytes)
            : BinaryPrimitives.ReadInt64BigEndian(bytes);
    }

    private void RequireBytes(double end)
    {
        if (!(end <= length))
            throw NetCdfFile.CutShort(label, end, length);
    }

    private InputException Damaged(string cause) => new($"{label}: the NetCDF header is damaged: {cause}.");

    // Bytes is the size of the whole variable, or of its part of one record.
    private sealed record Stored(
        string Name, StoredType Type, int[] DimensionIds, Dictionary<string, AttributeValue> Attributes, long Begin,
        double Bytes, bool IsInRecords);
}
