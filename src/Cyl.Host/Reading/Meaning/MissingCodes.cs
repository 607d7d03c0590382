namespace Cyl.Host.Reading.Meaning;

/// <summary>Tells the numbers that stand for a missing field from the same numbers when they are real.</summary>
internal static class MissingCodes
{
    /// <summary>
    /// Runs of nines, loggers' codes, the ends of 16-bit ranges and the fill values of gridded data, in rising order.
    /// </summary>
    public static readonly double[] Usual =
    [
        -3.4028235e38, float.MinValue, -1e34, -9.99e33, -1e30, -1e20, -9.99e8, -9999999, -999999, -99999.9, -99999,
        -32768, -32767,
        -9999.99, -9999.9, -9999, -8888, -7999, -7777, -6999,
        -999.99, -999.9, -999.25, -999, -888, -777, -99.99, -99.9, -99, -9.99, -9.9, -9, -1,
        99, 99.9, 99.99, 888, 990, 999, 999.9, 999.99, 6999, 7999, 8888, 9990, 9999, 9999.9, 9999.99, 32767, 65535,
        99999, 99999.9, 999999,
        9999999, 1e20, 1e20f, 9.999e20, 1e30, 9.96921e36f, 9.96921e36,
    ];

    public static int IndexOf(double number) => Array.BinarySearch(Usual, number);

    public static bool IsUsual(double number) => IndexOf(number) >= 0;

    /// <summary>
    /// Whether a usual code in a column of angles is one. <paramref name="limit"/> is the largest real angle.
    /// </summary>
    public static bool IsAngleCode(double code, double count, ColumnProfile others, double limit)
    {
        if (Math.Abs(code) > limit)
            return true;
        // A file that counts its degrees from 0 to 360 has no use for one negative number.
        return code < 0 && limit == 360 && others.Low >= 0 && (others.High > 180 || (code <= -99 && count > 1));
    }

    /// <summary>
    /// Whether a usual code in a column of values is one: it is if it stands apart from all the other values.
    /// </summary>
    public static bool IsValueCode(double code, double count, ColumnProfile others, ReadOnlySpan<double> numbers)
    {
        // These are common as real values, and as codes they belong to directions.
        if (code is -1 or 888 or 990)
            return false;
        if (others.IsEmpty || (code <= -99 && others.Low >= 0))
            return Math.Abs(code) >= 99;
        double gap = double.PositiveInfinity;
        foreach (double number in numbers)
            gap = Math.Abs(number - code) < gap && !IsUsual(number) ? Math.Abs(number - code) : gap;
        bool outside = code < others.Low || code > others.High, apart = gap > 0.25 * Math.Abs(code);
        if (code is < 0 and > -99)
            return others.Low >= 0 && (count >= 3 || gap > others.High - others.Low);
        // One far value may be the tail of the data. The same far value again and again is not.
        return apart && (count >= 3 || (outside && (code <= -999 || gap > others.High - others.Low)));
    }

    /// <summary>Whether a usual code that was kept is odd enough for the user to be told.</summary>
    public static bool IsDoubtful(double code, ColumnProfile others) => (code < 0 && others.Low >= 0) || (Math.Abs(
        code) >= 99
        && code is not (888 or 990)
        && Math.Max(code - others.High, others.Low - code) > 0.1 * Math.Max(others.High - others.Low, Math.Abs(code)));
}
