namespace Cyl.Host.Samples;

/// <summary>
/// What is known of one coordinate of a row: that it lies between two numbers. An exact one has equal ends.
/// </summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>All that is known of an angle that was not seen.</summary>
    public static Interval Turn => new(-Math.PI, Math.PI);

    public bool IsExact => Lower == Upper;

    public double Width => Upper - Lower;

    public double Middle => (Lower + Upper) / 2;

    public static Interval Exactly(double number) => new(number, number);

    public static Interval UpTo(double number) => new(double.NegativeInfinity, number);

    /// <summary>From the lowest to the highest finite end of some ranges, each of which has at least one.</summary>
    public static Interval Extent(int count, Func<int, Interval> rangeAt)
    {
        double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
        for (int i = 0; i < count; i++)
        {
            (double lower, double upper) = rangeAt(i);
            lowest = Math.Min(lowest, double.IsFinite(lower) ? lower : upper);
            highest = Math.Max(highest, double.IsFinite(upper) ? upper : lower);
        }
        return new Interval(lowest, highest);
    }

    public bool Contains(double number) => number >= Lower && number <= Upper;
}

/// <summary>The part of the cylinder in which a row is known to lie.</summary>
/// <param name="Angle">An arc in radians, running upward.</param>
/// <param name="Value">A range of values, of which one end may be infinite.</param>
internal readonly record struct RowCell(Interval Angle, Interval Value)
{
    /// <summary>A value of exactly 0, which counts by a mass there whatever its angle.</summary>
    public static RowCell Zero => new(Interval.Turn, Interval.Exactly(0));

    /// <summary>Whether a mass at zero lies in it, as in a calm's.</summary>
    public bool MayBeZero => !HasAngle && Value.Contains(0);

    public bool IsExact => Angle.IsExact && Value.IsExact;

    public bool HasAngle => Angle.Width < Math.Tau;
}
