using System.Buffers.Binary;
using System.Text;

namespace Cyl.Tests.Data;

/// <summary>Writes NetCDF's 64-bit offset format without records, for tests and benchmarks.</summary>
internal sealed class ClassicWriter
{
    private readonly List<(string Name, int Length)> dimensions = [];
    private readonly List<(string Name, string[] Dimensions, Array Values, (string Name, object Value)[] Attributes)>
        variables = [];

    public ClassicWriter Dimension(string name, int length)
    {
        dimensions.Add((name, length));
        return this;
    }

    /// <summary>A dimension with its coordinate.</summary>
    public ClassicWriter Axis(string name, Array values, params (string, object)[] attributes) =>
        Dimension(name, values.Length).Variable(name, name, values, attributes);

    /// <summary>
    /// The dimensions have spaces between them. Bytes are characters, and an attribute is a text or an array.
    /// </summary>
    public ClassicWriter Variable(string name, string along, Array values, params (string, object)[] attributes)
    {
        variables.Add((name, along.Split(' ', StringSplitOptions.RemoveEmptyEntries), values, attributes));
        return this;
    }

    public byte[] ToBytes()
    {
        byte[][] data = [.. variables.Select(variable => Padded(variable.Values))];
        var file = new MemoryStream();
        foreach (byte[] part in data.Prepend(Header(Header(0, data).Length, data)))
            file.Write(part);
        return file.ToArray();
    }

    private static int TypeOf(Array values) => 1 + Array.IndexOf(
        (Type[])[typeof(sbyte[]), typeof(byte[]), typeof(short[]), typeof(int[]), typeof(float[]), typeof(double[])],
        values.GetType());

    private static byte[] Padded(Array values)
    {
        int length = Buffer.ByteLength(values), size = length / Math.Max(1, values.Length);
        var bytes = new byte[(length + 3) / 4 * 4];
        Buffer.BlockCopy(values, 0, bytes, 0, length);
        for (int at = 0; at < length; at += size)
            Array.Reverse(bytes, at, size);
        return bytes;
    }

    private byte[] Header(long begin, byte[][] data)
    {
        List<byte> header = [.. "CDF\u0002"u8];
        void Integers(params int[] numbers) => header.AddRange(
            numbers.SelectMany(number => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(number))));
        void Counted(Array values)
        {
            Integers(values.Length);
            header.AddRange(Padded(values));
        }

        Integers(0, 10, dimensions.Count);
        foreach ((string name, int length) in dimensions)
        {
            Counted(Encoding.UTF8.GetBytes(name));
            Integers(length);
        }
        Integers(0, 0, 11, variables.Count);
        foreach ((var variable, byte[] bytes) in variables.Zip(data))
        {
            Counted(Encoding.UTF8.GetBytes(variable.Name));
            Integers(
                [
                    variable.Dimensions.Length,
                    .. variable.Dimensions.Select(name => dimensions.FindIndex(known => known.Name == name)),
                ]);
            Integers(12, variable.Attributes.Length);
            foreach ((string name, object value) in variable.Attributes)
            {
                Array values = value as Array ?? Encoding.UTF8.GetBytes((string)value);
                Counted(Encoding.UTF8.GetBytes(name));
                Integers(TypeOf(values));
                Counted(values);
            }
            Integers(TypeOf(variable.Values), bytes.Length, (int)(begin >> 32), (int)begin);
            begin += bytes.Length;
        }
        return [.. header];
    }
}
