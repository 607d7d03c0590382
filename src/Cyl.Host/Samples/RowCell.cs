namespace Cyl.Host;

/// <summary>What is known of one coordinate of a row: that it lies between two numbers. An exact one has equal ends.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public bool IsExact => Lower == Upper;

    public double Width => Upper - Lower;

    public static Interval Exactly(double number) => new(number, number);
}

/// <summary>The part of the cylinder in which a row is known to lie.</summary>
/// <param name="Angle">An arc in radians, running upward.</param>
/// <param name="Value">A range of values.</param>
internal readonly record struct RowCell(Interval Angle, Interval Value);
