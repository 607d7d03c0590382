namespace Cyl.Host.Samples;

/// <summary>
/// Rows that come from rounded components or positions, such as pixels. Their lengths are h, h√2, 2h, h√5 and so on,
/// and their cells are squares, so neither column has a grid of its own.
/// </summary>
internal static class SquareLattice
{
    // Above the noise in a difference of two large coordinates, and too little to be met by chance.
    private const double Tolerance = 1e-4;

    /// <summary>The side h of the lattice on which vectors of these lengths lie; null if there is none.</summary>
    public static double? Side(ReadOnlySpan<double> lengths)
    {
        double side = double.PositiveInfinity;
        foreach (double length in lengths)
            side = length == 0 ? side : Math.Min(side, length);
        bool hasDiagonal = false;
        foreach (double length in lengths)
        {
            double square = Math.Pow(length / side, 2);
            if (!(side > 0 && Math.Abs(square - Math.Round(square)) < Tolerance))
                return null;
            hasDiagonal |= Math.Round(square) == 2;
        }
        return hasDiagonal ? side : null;
    }

    /// <summary>The radius of the disc that is as large as the square of lengths that are written as zero.</summary>
    public static double CalmRadius(double side) => side / Math.Sqrt(Math.PI);
}
