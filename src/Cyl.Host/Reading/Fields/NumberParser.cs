using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Cyl.Host.Reading.Fields;

/// <summary>Parses plain decimal numbers, correctly rounded, and tells which decimal mark they use.</summary>
internal static class NumberParser
{
    private const int MaxDigits = 18, MaxExactPower = 22;

    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    /// <summary>The number that was meant: 1,234 is over a thousand where the decimal mark is a point.</summary>
    public static double Under(DecimalMark? mark, FieldKind kind, double number) => (kind, mark)
        is (FieldKind.PointOrThousands, DecimalMark.Comma) or (FieldKind.CommaOrThousands, DecimalMark.Point)
        ? Math.Round(1000 * number)
        : number;

    /// <summary>
    /// Takes a sign, digits, one point or comma and an exponent. Anything else, or an overflow, is text.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FieldKind Parse(ReadOnlySpan<byte> text, out double number)
    {
        number = 0;
        // Signs follow no pattern, so they are handled without a branch.
        int sign = text.IsEmpty ? 0 : text[0], minus = sign == '-' ? 1 : 0;
        int first = minus | (sign == '+' ? 1 : 0), at = first, decimals = 0, exponent = 0;
        long digits = 0;
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)text[at] - '0') <= 9; at++)
            digits = digits * 10 + digit;
        int wholes = at - first;
        FieldKind kind = FieldKind.Whole;
        if (at < text.Length && text[at] is (byte)'.' or (byte)',')
        {
            kind = text[at++] == '.' ? FieldKind.Point : FieldKind.Comma;
            for (; at + 8 <= text.Length && TryEightDigits(text.Slice(at, 8), out uint eight); at += 8)
                digits = digits * 100_000_000 + eight;
            for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)text[at] - '0') <= 9; at++)
                digits = digits * 10 + digit;
            decimals = at - first - wholes - 1;
            if (decimals == 0 && kind == FieldKind.Comma)
                return FieldKind.Text;
            if (decimals == 3 && wholes is >= 1 and <= 3 && text[first] != '0' && at == text.Length)
                kind++;
        }
        if (wholes + decimals == 0 || (at < text.Length && !TryExponent(text[at..], out exponent)))
            return FieldKind.Text;
        bool fits = wholes + decimals <= MaxDigits || SignificantDigits(text[first..at]) <= MaxDigits;
        if (!fits || !TryScale(digits, exponent - decimals, out number))
            return TryGeneral(text, out number) ? kind : FieldKind.Text;
        number *= 1 - 2 * minus;
        return kind;
    }

    // Joins the digits in pairs, fours and eights within one word (Lemire 2021, "Number parsing at a gigabyte per
    // second").
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryEightDigits(ReadOnlySpan<byte> text, out uint number)
    {
        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(text) ^ 0x3030303030303030;
        ulong pairs = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
        ulong fours = (pairs * 100 + (pairs >> 16)) & 0x0000FFFF0000FFFF;
        number = (uint)(fours * 10_000 + (fours >> 32));
        return ((word | (word + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0) == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryScale(long digits, int power, out double number)
    {
        number = digits;
        if (power is < -MaxExactPower or > MaxExactPower)
            return false;
        double scale = PowersOfTen[power < 0 ? -power : power], high = number;
        // Up to 2^53 both operands are exact, so one operation rounds correctly (Clinger 1990). A lower cut keeps the
        // branch predictable.
        number = power < 0 ? high / scale : high * scale;
        if (digits < 1L << 40)
            return true;
        // Otherwise the exact remainder gives a correction, good to 2^-51 of itself. It is safe unless a rounding
        // boundary is that near.
        double low = digits - (long)high, rough = number;
        double correction = power < 0
            ? (Math.FusedMultiplyAdd(-rough, scale, high) + low) / scale
            : Math.FusedMultiplyAdd(low, scale, Math.FusedMultiplyAdd(high, scale, -rough));
        number = rough + correction * (1 + 1e-12);
        return number == rough + correction * (1 - 1e-12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SignificantDigits(ReadOnlySpan<byte> mantissa)
    {
        int count = 0;
        foreach (byte letter in mantissa)
            count += letter > '0' || (letter == '0' && count > 0) ? 1 : 0;
        return count;
    }

    // Fortran writes D for E.
    private static bool TryExponent(ReadOnlySpan<byte> text, out int exponent)
    {
        exponent = 0;
        return text.Length is > 1 and < 7 && (text[0] | 0x20) is 'e' or 'd' && text[^1] != 0
            && int.TryParse(text[1..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent);
    }

    private static bool TryGeneral(ReadOnlySpan<byte> text, out double number)
    {
        Span<byte> plain = text.Length <= 128 ? stackalloc byte[text.Length] : new byte[text.Length];
        for (int i = 0; i < text.Length; i++)
            plain[i] =
                text[i] switch { (byte)',' => (byte)'.', (byte)'d' or (byte)'D' => (byte)'e', byte other => other };
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            && double.IsFinite(number);
    }
}
