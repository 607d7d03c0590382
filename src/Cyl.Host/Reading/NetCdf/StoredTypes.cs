namespace Cyl.Host.Reading.NetCdf;

/// <summary>Arrays of the stored types, and their elements as doubles.</summary>
internal static class StoredTypes
{
    // A float has seven digits, and powers of ten are exact in a double up to this one.
    private const int FloatDigits = 7, ExactPowers = 22;

    private static readonly double[] Powers =
        [.. Enumerable.Range(0, ExactPowers + 1).Select(power => Math.Pow(10, power))];

    public static int Size(this StoredType type) => type switch
    {
        StoredType.Byte or StoredType.UnsignedByte or StoredType.Char => 1,
        StoredType.Short or StoredType.UnsignedShort => 2,
        StoredType.Int or StoredType.UnsignedInt or StoredType.Float => 4,
        _ => 8,
    };

    public static bool IsReal(this StoredType type) => type is StoredType.Float or StoredType.Double;

    public static Array NewArray(this StoredType type, int length) => type switch
    {
        StoredType.Byte => new sbyte[length],
        StoredType.Char or StoredType.UnsignedByte => new byte[length],
        StoredType.Short => new short[length],
        StoredType.UnsignedShort => new ushort[length],
        StoredType.Int => new int[length],
        StoredType.UnsignedInt => new uint[length],
        StoredType.Long => new long[length],
        StoredType.UnsignedLong => new ulong[length],
        StoredType.Float => new float[length],
        StoredType.Double => new double[length],
        _ => new string[length],
    };

    /// <summary>What the NetCDF library writes where nothing was written. Bytes have none, by its own advice.</summary>
    public static double DefaultFill(this StoredType type) => type switch
    {
        StoredType.Short => -32767,
        StoredType.UnsignedShort => ushort.MaxValue,
        StoredType.Int => -2147483647,
        StoredType.UnsignedInt => uint.MaxValue,
        StoredType.Long => -9223372036854775806,
        StoredType.UnsignedLong => 18446744073709551614,
        StoredType.Float or StoredType.Double => 9.9692099683868690e36,
        _ => double.NaN,
    };

    /// <summary>An element exactly as it is stored.</summary>
    public static double NumberAt(Array stored, int index)
    {
        // A pattern would take an array of unsigned integers for one of signed ones.
        Type type = stored.GetType();
        return type == typeof(float[]) ? ((float[])stored)[index]
            : type == typeof(short[]) ? ((short[])stored)[index]
            : type == typeof(double[]) ? ((double[])stored)[index]
            : type == typeof(int[]) ? ((int[])stored)[index]
            : type == typeof(sbyte[]) ? ((sbyte[])stored)[index]
            : type == typeof(long[]) ? ((long[])stored)[index]
            : Convert.ToDouble(stored.GetValue(index), null);
    }

    /// <summary>
    /// The decimal number that a float stands for: 2.11 and not 2.1099999. Rounding is then seen as such.
    /// </summary>
    public static double AsWritten(double single)
    {
        double decimals = FloatDigits - 1 - Math.Floor(Math.Log10(Math.Abs(single)));
        if (!(decimals is >= 0 and <= ExactPowers))
            return single;
        double rounded = Math.Round(single * Powers[(int)decimals]) / Powers[(int)decimals];
        return (float)rounded == (float)single ? rounded : single;
    }
}
